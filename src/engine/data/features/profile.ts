import { bisectLeft } from 'd3-array';
import { sampleRows, seededRandom } from '../../random';
import { gatherRows, SparseValues } from '../table/sparse';
import { hashedColumns } from './checksum';
import { hashRows } from './copies';
import { extremesOf } from './rows';
import type { Dataset, FeatureProfile, FeatureValues, TrainingProfile } from './types';

const PROFILED_ROWS = 2000;
const HASHED_ROWS = 4096;
const BANDS = 10;
const NAMED_CODES = 20;

function asShares(counts: number[]): number[] {
  const filled = counts.reduce((sum, count) => sum + count);
  return counts.map((count) => Math.round((1e4 * count) / (filled || 1)) / 1e4);
}

function countsOf(cells: Float64Array, marks: number[], areCodes: boolean): number[] {
  const counts = new Array<number>(marks.length + 1).fill(0);
  for (let at = 0; at < cells.length; at++) {
    if (Number.isNaN(cells[at])) continue;
    const place = areCodes ? marks.indexOf(cells[at]) : bisectLeft(marks, cells[at]);
    counts[place < 0 ? marks.length : place]++;
  }
  return counts;
}

/** The share of the filled-in rows in each band or code. One more entry holds the rest. */
export function sharesOf(values: FeatureValues, rows: Int32Array, marks: number[], areCodes: boolean): number[] {
  return asShares(countsOf(gatherRows(values, rows), marks, areCodes));
}

function commonestCodes(sorted: Float64Array): number[] {
  const counts = new Map<number, number>();
  for (const code of sorted) counts.set(code, (counts.get(code) ?? 0) + 1);
  return [...counts.keys()].sort((a, b) => Number(counts.get(b)) - Number(counts.get(a))).slice(0, NAMED_CODES);
}

/** Rows to profile a feature on; and by table row, 1 for a training row and 2 for one of the sample. */
interface Profiled {
  sample: Int32Array;
  standing: Uint8Array;
}

/** The finite values of the sample in ascending order, but for `zeros` that a sparse feature leaves out. */
function sampleOf(values: FeatureValues, { sample, standing }: Profiled): { sorted: Float64Array; zeros: number } {
  if (values instanceof SparseValues) {
    const sorted = values.filled.filter((_, at) => standing[values.rows[at]] === 2).sort();
    return { sorted, zeros: sample.length - sorted.length };
  }
  const sorted = gatherRows(values, sample).sort();
  return { sorted: sorted.subarray(0, 1 + sorted.findLastIndex(Number.isFinite)), zeros: 0 };
}

function extentWhere(cells: ArrayLike<number>, standing: Uint8Array): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (let at = 0; at < cells.length; at++) {
    const value = cells[at];
    if (value < low && standing[at]) low = value;
    if (value > high && standing[at]) high = value;
  }
  return [low, high];
}

function rangeOf(values: FeatureValues, standing: Uint8Array, trainRows: number): [number, number] {
  const known = values instanceof Float64Array ? extremesOf(values) : undefined;
  if (known?.isComplete && standing[known.lowAt] && standing[known.highAt])
    return [values[known.lowAt], values[known.highAt]];
  if (!(values instanceof SparseValues)) return extentWhere(values, standing);
  const own = new Uint8Array(values.rows.length).map((_, at) => standing[values.rows[at]]);
  const [low, high] = extentWhere(values.filled, own);
  const hasZeros = own.length < trainRows || own.filter(Boolean).length < trainRows;
  return hasZeros ? [Math.min(low, 0), Math.max(high, 0)] : [low, high];
}

function profileFeature(values: FeatureValues, rows: Profiled, trainRows: number, areCodes: boolean): FeatureProfile {
  const { sorted, zeros } = sampleOf(values, rows);
  const count = sorted.length + zeros;
  const negative = bisectLeft(sorted, 0);
  const ranked = (rank: number): number =>
    rank < negative ? sorted[rank] : rank < negative + zeros ? 0 : sorted[rank - zeros];
  const deciles = Array.from({ length: BANDS - 1 }, (_, band) => ranked(Math.floor(((band + 1) * count) / BANDS)));
  const marks = areCodes || count === 0 ? commonestCodes(sorted) : [...new Set(deciles)];
  const counts = countsOf(sorted, marks, areCodes);
  if (zeros > 0) counts[bisectLeft(marks, 0)] += zeros;
  const profile = { blank: 1 - count / rows.sample.length, marks, shares: asShares(counts) };
  return areCodes || count === 0 ? profile : { ...profile, range: rangeOf(values, rows.standing, trainRows) };
}

/** A hash of each row's features and target. */
export function rowHashes({ matrix, target }: Pick<Dataset, 'matrix' | 'target'>, rows: Int32Array): Int32Array {
  return hashRows([...hashedColumns(matrix), target], rows);
}

/** What a model remembers of its training rows, to compare other files with. */
export function profileOf(data: Dataset): TrainingProfile {
  const { train } = data.split;
  const sample = sampleRows(train, PROFILED_ROWS, seededRandom(1));
  const hashed = sampleRows(train, HASHED_ROWS, seededRandom(2));
  const standing = new Uint8Array(data.matrix.rowCount);
  for (const row of train) standing[row] = 1;
  for (const row of sample) standing[row] = 2;
  return {
    rows: train.length,
    profiled: sample.length,
    features: data.matrix.columns.map((values, feature) =>
      profileFeature(values, { sample, standing }, train.length, data.pipeline.features[feature].levels !== undefined),
    ),
    hashes: Array.from(rowHashes(data, hashed).sort()),
  };
}
