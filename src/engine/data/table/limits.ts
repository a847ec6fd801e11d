import { Refusal } from '../../messages';
import { whole } from '../../wording';

export const limits = {
  textBytes: 2 * 2 ** 30,
  /** Zip, xlsx and Parquet files are held in memory whole. */
  packedBytes: 2 ** 30,
  /** A workbook's XML is parsed as one string. */
  workbookBytes: 400 * 2 ** 20,
  cells: 150_000_000,
  columns: 10_000,
  /** A LIBSVM file's cost follows its values, so it may have more columns. */
  sparseColumns: 100_000,
  /** A JavaScript Map holds about 16 million keys. */
  distinctLabels: 16_000_000,
  lineBytes: 16 * 2 ** 20,
  /** A quote that stays open for longer is a stray one, or else its cell is refused. */
  quotedBytes: 4 * 2 ** 20,
};

/** A size estimated from a part of the file must pass its limit by this factor to be refused early. */
export const ESTIMATE_MARGIN = 1.25;

/** `has` completes the sentence "FILE has ...". */
export function tooLarge(name: string, has: string): Refusal {
  return new Refusal(
    'tooLarge',
    `${name} has ${has}. Keep fewer rows or columns, or read a random sample of its rows.`,
  );
}

export function tooMuchText(name: string): Refusal {
  return tooLarge(name, 'more than 2 GB of text, which is the most that Boostlab reads');
}

export function tooManyCells(name: string, cells: number): Refusal {
  return tooLarge(
    name,
    `about ${whole(Math.ceil(cells / 1e6))} million cells, and the limit is ${limits.cells / 1e6} million`,
  );
}

export function checkWidth(name: string, columns: number): void {
  if (columns <= limits.columns) return;
  throw new Refusal(
    'tooManyColumns',
    `${name} has ${whole(columns)} columns, and the limit is ${whole(limits.columns)}. Keep fewer columns.`,
  );
}
