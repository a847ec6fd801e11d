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

const completeColumns = new WeakMap<object, boolean>();

/** `allFinite` for the values of a table's column, which never change, so that each is read once. */
export function isComplete(values: Float64Array | SparseValues): boolean {
  const complete = completeColumns.get(values) ?? allFinite(values);
  completeColumns.set(values, complete);
  return complete;
}
