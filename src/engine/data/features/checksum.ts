import type { FeatureMatrix } from './types';

const ROWS_READ = 4096;

/** Tells one labelled table from another, by every target and by the features of evenly spaced rows. */
export function checksum({ rowCount, columns }: FeatureMatrix, target: Float64Array): string {
  const number = new Float64Array(1);
  const halves = new Int32Array(number.buffer);
  let hash = 0;
  const add = (value: number): void => {
    // NaN has many bit patterns.
    number[0] = Number.isNaN(value) ? Number.POSITIVE_INFINITY : value;
    hash = Math.imul(hash ^ halves[0], 0x9e3779b1);
    hash = Math.imul(hash ^ (hash >>> 15) ^ halves[1], 0x85ebca6b);
    hash ^= hash >>> 13;
  };
  const stride = Math.ceil(rowCount / ROWS_READ);
  for (let row = 0; row < rowCount; row++) add(target[row]);
  for (const values of columns) for (let row = 0; row < rowCount; row += stride) add(values[row]);
  return `${rowCount}:${(hash >>> 0).toString(16)}`;
}
