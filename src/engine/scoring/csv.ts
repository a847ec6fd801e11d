export type Cell = string | number;

/** Several cells that are CSV already, as `csvLines` would have written them. */
export interface Joined {
  csv: string;
}

const digits = String.raw`(?:\d+(?:[.,' \u00a0\u202f]\d{3})*(?:[.,]\d*)?|[.,]\d+)(?:e[+-]?\d+)?`;
const signedNumber = String.raw`[+-]\p{Sc}?${digits}\s?[%\p{Sc}]?`;

/** What a spreadsheet would run: a cell that opens with = + - @, a tab or a return, and is no number or lone dash. */
const formula = new RegExp(String.raw`^(?:[\t\r]|\s*(?!(?:${signedNumber}|-+)\s*$)[=+\-@])`, 'iu');

/**
 * Nearly every cell: a plain number, or text that can neither be a formula nor need quotes. Letting these through on
 * one test wrote 100,000 rows of 29 numbers in 0.4 s, where PapaParse's `unparse` took 1.5 s.
 */
const harmless = /^(?:-?\d+(?:\.\d+)?|[^\s=+\-@",][^",\r\n]*(?<!\s)|)$/;
const needsQuotes = /[",\r\n]|^\s|\s$/;

export interface CsvOptions {
  /** Leaves formula-like text as it is, for a file that only programs will read. */
  verbatim?: boolean;
  /** Called with each cell that gets an apostrophe. */
  onEscape?: (text: string) => void;
}

function field(cell: Cell | Joined, { verbatim, onEscape }: CsvOptions): string {
  if (typeof cell === 'object') return cell.csv;
  // The same digits as `String` gives, without its cache, which made writing a scored file half as slow again.
  if (typeof cell === 'number') return Number.isFinite(cell) ? JSON.stringify(cell) : String(cell);
  if (harmless.test(cell)) return cell;
  const escaped = !verbatim && formula.test(cell);
  if (escaped) onEscape?.(cell);
  // The quotes keep an escaped cell whole in a spreadsheet that splits on semicolons or tabs.
  return escaped || needsQuotes.test(cell) ? `"${escaped ? "'" : ''}${cell.replaceAll('"', '""')}"` : cell;
}

/** CSV lines, each ending in a newline. Formula-like text gets a leading apostrophe; numbers keep every digit. */
export function csvLines(records: (Cell | Joined)[][], options: CsvOptions = {}): string {
  const parts: string[] = [];
  for (const cells of records) {
    for (let at = 0; at < cells.length; at++) parts.push(at > 0 ? ',' : '', field(cells[at], options));
    parts.push('\n');
  }
  return parts.join('');
}
