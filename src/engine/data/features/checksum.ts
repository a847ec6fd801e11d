import { gatherRows, SparseValues } from '../table/sparse';
import { hashesOfFilled, mixed } from './copies';
import type { FeatureMatrix } from './types';

const ROWS_READ = 4096;
/** Saved models hold these hashes, so this can never change. */
const WIDEST_IN_FULL = 10_000;

/**
 * What stored hashes are taken of. In a very wide and sparse table one column of hashes stands for all, so that the
 * zeros cost nothing.
 */
export function hashedColumns({ rowCount, columns }: FeatureMatrix): ArrayLike<number>[] {
  const sparse = columns.filter((values) => values instanceof SparseValues);
  return sparse.length > WIDEST_IN_FULL ? [hashesOfFilled(columns, rowCount)] : columns;
}

/** Tells one labelled table from another, by every target and by the features of evenly spaced rows. */
export function checksum(matrix: FeatureMatrix, target: Float64Array): string {
  const { rowCount } = matrix;
  const stride = Math.ceil(rowCount / ROWS_READ);
  const rows = Int32Array.from({ length: Math.ceil(rowCount / stride) || 0 }, (_, at) => at * stride);
  const cells = new Float64Array(rows.length);
  let hash = foldedIn(0, target);
  for (const values of hashedColumns(matrix)) hash = foldedIn(hash, gatherRows(values, rows, cells));
  return `${rowCount}:${(hash >>> 0).toString(16)}`;
}

function foldedIn(start: number, cells: Float64Array): number {
  let hash = start;
  for (let at = 0; at < cells.length; at++) hash = mixed(hash, cells[at]);
  return hash;
}
