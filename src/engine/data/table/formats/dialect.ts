import { Refusal } from '../../../messages';
import { quoted } from '../../../wording';
import type { RecordBatch } from '../batches';
import { extentOf, filledCells, isRule, kindOf, SEPARATOR_LINE } from '../shape/cells';
import { commonest } from '../shape/profile';
import { lineEnd } from '../text/blocks';
import { utf8Text } from '../text/decoding';
import type { Dialect } from '../text/fields';
import { RecordReader } from '../text/records';

/** Where two fit alike, the earlier wins: it is less likely to be part of a cell. */
const DELIMITERS = ['\t', ';', '|', ',', '~', '^'];
const SAMPLE_BYTES = 1 << 16;
const SAMPLE_RECORDS = 200;

function trial(sample: Uint8Array, dialect: Dialect): { records: string[][]; strayShare: number } {
  const reader = new RecordReader(dialect);
  const [batch] = reader.read(sample, 0, true) as Generator<RecordBatch>;
  const filled = (batch?.records ?? []).filter((cells) => extentOf(cells) > 0 && !isRule(filledCells(cells)));
  const bare = filled.filter(([first]) => !first.startsWith('#'));
  const records = (bare.length > 1 ? bare : filled).slice(0, SAMPLE_RECORDS);
  return { records, strayShare: reader.strayQuotes.count / Math.max(1, records.length) };
}

function isValue(cell: string): boolean {
  return ['number', 'date'].includes(kindOf(cell));
}

/** Higher for steady field counts, a header as wide as the rows, cells that are values, and no other delimiter left in them. */
function score(sample: Uint8Array, delimiter: string): number {
  const { records, strayShare } = trial(sample, { delimiter, quote: '"' });
  const split = records.filter((cells) => cells.length > 1);
  if (split.length === 0) return -Infinity;
  const width = commonest(split.map((cells) => cells.length));
  const steady = split.filter((cells) => cells.length === width);
  const below = records.slice(records.indexOf(steady[0]));
  // Half the records must split, unless those that do form a table with a header below a long preamble.
  const preambled = steady.length > 1 && steady.length > 0.6 * below.length && !steady[0].some(isValue);
  if (split.length < (preambled ? 0 : 0.5) * records.length) return -Infinity;
  const cells = steady.slice(-20).flatMap((record) => record.slice(0, 50));
  const words = cells.filter((cell) => !isValue(cell));
  const dirty = words.filter((cell) => /[\t;|,]/.test(cell)).length;
  const headed = split
    .slice(0, 20)
    .some(
      (record) =>
        record.length >= width - 1 &&
        record.length > 1 &&
        !record.some(isValue) &&
        !record.some((cell) => /[\t;|]/.test(cell)),
    );
  const fit = (steady.length + split.length) / records.length - strayShare + (headed ? 0.5 : 0);
  return fit + 1 - (words.length + dirty) / cells.length - 0.5 / width;
}

/** One column of numbers with decimal commas, or of dates with times, must not be split. */
function isOneColumn(sample: Uint8Array): boolean {
  const lines = utf8Text(sample)
    .split(/[\r\n]+/, SAMPLE_RECORDS)
    .filter((line) => line.trim() !== '');
  const [first = '', ...rest] = lines;
  return (
    !/[\t;|,]/.test(first) && rest.length > 0 && rest.every((line) => !line.includes('\t') && kindOf(line) !== 'word')
  );
}

/** Whether spaces are the delimiter. If another one also fits (`rival`), most cells must be numbers or dates. */
function isSpaced(sample: Uint8Array, rival: boolean): boolean {
  const { records } = trial(sample, { delimiter: ' ', quote: '"' });
  const width = commonest(records.map((cells) => cells.length));
  const steady = records.filter((cells) => cells.length === width);
  const valued =
    steady.filter((cells) => cells.filter(isValue).length > (rival ? width / 2 : 0)).length >= steady.length / 2;
  return width > 1 && steady.length > 1 && steady.length >= 0.8 * records.length - 1 && records[0].length > 1 && valued;
}

/** Whether tabs part only some of the fields, and leave several numbers with spaces between them in one cell. */
function mixesSpacesWithTabs(sample: Uint8Array): boolean {
  const { records } = trial(sample, { delimiter: '\t', quote: '"' });
  const holdsSeveral = (cell: string): boolean => {
    const words = cell.trim().split(/ +/);
    return (
      words.length > 1 &&
      !isValue(cell) &&
      words.filter((word) => kindOf(word) === 'number').length > Math.max(1, words.length / 2)
    );
  };
  if (records.filter((cells) => cells.some(holdsSeveral)).length <= records.length / 2) return false;
  const widths = trial(sample, { delimiter: ' ', quote: '"' }).records.map((cells) => cells.length);
  return widths.filter((width) => width === widths[0]).length >= 0.95 * widths.length;
}

function detectDelimiter(sample: Uint8Array): string {
  if (sample.length < 1000 && /^[\s,]*$/.test(utf8Text(sample))) return ',';
  if (isOneColumn(sample)) return ';';
  const candidates = DELIMITERS.filter((delimiter) => sample.includes(delimiter.charCodeAt(0)));
  const scores = candidates.map((delimiter) => score(sample, delimiter) - 0.02 * DELIMITERS.indexOf(delimiter));
  const best = Math.max(...scores);
  if (best < 2.2 && isSpaced(sample, best > -Infinity) && score(sample, ' ') > best + 0.5) return ' ';
  if (candidates[scores.indexOf(best)] === '\t' && mixesSpacesWithTabs(sample)) return ' ';
  if (best > -Infinity) return candidates[scores.indexOf(best)];
  const inside = candidates.find((delimiter) => isWrapped(sample, delimiter));
  return (
    inside ??
    DELIMITERS.slice(0, 4)
      .toReversed()
      .find((delimiter) => !candidates.includes(delimiter)) ??
    ','
  );
}

/** Whether records that are one quoted cell hold rows of a steady width, the header among them. */
function isWrapped(sample: Uint8Array, delimiter: string): boolean {
  const outer = trial(sample, { delimiter, quote: '"' }).records;
  if (outer.length < 2 || !outer.some((cells) => cells.length === 1 && cells[0].includes(delimiter))) return false;
  const inner = trial(sample, { delimiter, quote: '"', wrapped: true }).records;
  return inner[0]?.length > 1 && inner.every((cells) => cells.length === inner[0].length);
}

/** `start` is the first block of the file. Everything but the delimiter follows from it and the text. */
export function detectDialect(start: Uint8Array, chosen: string | undefined): Dialect {
  if (chosen !== undefined && !/^[^"\r\n\ufeff]+$/.test(chosen)) {
    throw new Refusal(
      'badOption',
      `${quoted(chosen)} cannot be a delimiter. Use a character such as a comma, a semicolon or a tab.`,
    );
  }
  let end = lineEnd(start, Math.min(SAMPLE_BYTES, start.length - 1));
  for (let more = 0; more < 4 && end < start.length - 1; more++) end = lineEnd(start, end + 1);
  const sample = start.subarray(0, end + 1);
  const delimiter =
    chosen ?? SEPARATOR_LINE.exec(utf8Text(sample.subarray(0, 200)))?.[1].replace('"', ',') ?? detectDelimiter(sample);
  const lines = utf8Text(sample)
    .split(/[\r\n]+/, 20)
    .filter(Boolean)
    .slice(1);
  const singles =
    lines.length > 0 &&
    lines.every((line) => line.split(delimiter).some((cell) => /^ ?'[^']*'$/.test(cell)) && !line.includes('"'));
  return { delimiter, quote: singles ? "'" : '"', wrapped: isWrapped(sample, delimiter) };
}
