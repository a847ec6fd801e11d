import { SparseValues } from '../table/sparse';

/** The rows, of `rowCount`, that pass the test, ascending. */
export function rowsWhere(rowCount: number, passes: (row: number) => boolean): Int32Array {
  const rows = new Int32Array(rowCount);
  let count = 0;
  for (let row = 0; row < rowCount; row++) if (passes(row)) rows[count++] = row;
  return count === rowCount ? rows : rows.slice(0, count);
}

export function withoutDropped(rows: Int32Array, dropped: Uint8Array | undefined): Int32Array {
  return dropped ? rows.filter((row) => !dropped[row]) : rows;
}

/** Whether no value is NaN or infinite. */
export function allFinite(values: ArrayLike<number>): boolean {
  if (values instanceof SparseValues) return true;
  for (let row = 0; row < values.length; row++) if (values[row] - values[row] !== 0) return false;
  return true;
}

export interface Extremes {
  /** Whether no value is NaN or infinite. */
  isComplete: boolean;
  /** The first rows with the lowest and the highest value. They hold only for complete values. */
  lowAt: number;
  highAt: number;
}

function findExtremes(values: Float64Array): Extremes {
  let [lowAt, highAt] = [0, 0];
  let low = values[0];
  let high = values[0];
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (value >= low && value <= high) continue;
    if (value < low) [low, lowAt] = [value, row];
    else if (value > high) [high, highAt] = [value, row];
    else return { isComplete: false, lowAt, highAt };
  }
  return { isComplete: values.length === 0 || (low > -Infinity && high < Infinity), lowAt, highAt };
}

const knownExtremes = new WeakMap<Float64Array, Extremes>();

/** For values that never change, such as a table's, so that they are read once. */
export function extremesOf(values: Float64Array): Extremes {
  const extremes = knownExtremes.get(values) ?? findExtremes(values);
  knownExtremes.set(values, extremes);
  return extremes;
}

/** `allFinite` for the values of a table's column. */
export function isComplete(values: Float64Array | SparseValues): boolean {
  return values instanceof SparseValues || extremesOf(values).isComplete;
}
