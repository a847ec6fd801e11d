import Papa from 'papaparse';

const digits = String.raw`(?:\d+(?:[.,' \u00a0\u202f]\d{3})*(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?`;
const signedNumber = String.raw`[+-]\p{Sc}?${digits}\s?[%\p{Sc}]?`;

/** What a spreadsheet would run: a cell that opens with = + - @, a tab or a return, and is no number or lone dash. */
const formula = new RegExp(String.raw`^(?:[\t\r]|\s*(?!(?:${signedNumber}|-+)\s*$)[=+\-@])`, 'iu');

/** CSV lines, each ending in a newline. Formula-like text gets a leading apostrophe; numbers keep every digit. */
export function csvLines(records: (string | number)[][]): string {
  return records.length === 0 ? '' : `${Papa.unparse(records, { escapeFormulae: formula, newline: '\n' })}\n`;
}
