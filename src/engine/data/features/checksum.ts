import { SparseValues } from '../table/sparse';
import { hashCells, hashesOfFilled, mixed } from './copies';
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
  const hash = hashCells(target.reduce(mixed, 0), hashedColumns(matrix), rows);
  return `${rowCount}:${(hash >>> 0).toString(16)}`;
}
