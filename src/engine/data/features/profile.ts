import { bisectLeft } from 'd3-array';
import { sampleRows, seededRandom } from '../../random';
import { mixed } from './copies';
import type { Dataset, FeatureProfile, FeatureValues, TrainingProfile } from './types';

const PROFILED_ROWS = 2000;
const HASHED_ROWS = 4096;
const BANDS = 10;
const NAMED_CODES = 20;

/** The share of the filled-in rows in each band or code. One more entry holds the rest. */
export function sharesOf(values: FeatureValues, rows: Int32Array, marks: number[], areCodes: boolean): number[] {
  const counts = new Array<number>(marks.length + 1).fill(0);
  let filled = 0;
  for (const row of rows) {
    if (Number.isNaN(values[row])) continue;
    const place = areCodes ? marks.indexOf(values[row]) : bisectLeft(marks, values[row]);
    counts[place < 0 ? marks.length : place]++;
    filled++;
  }
  return counts.map((count) => Math.round((1e4 * count) / (filled || 1)) / 1e4);
}

function commonestCodes(sorted: Float64Array): number[] {
  const counts = new Map<number, number>();
  for (const code of sorted) counts.set(code, (counts.get(code) ?? 0) + 1);
  return [...counts.keys()].sort((a, b) => Number(counts.get(b)) - Number(counts.get(a))).slice(0, NAMED_CODES);
}

function profileFeature(values: FeatureValues, all: Int32Array, sample: Int32Array, areCodes: boolean): FeatureProfile {
  const sorted = new Float64Array(sample.length)
    .map((_, at) => values[sample[at]])
    .filter(Number.isFinite)
    .sort();
  const deciles = Array.from(
    { length: BANDS - 1 },
    (_, band) => sorted[Math.floor(((band + 1) * sorted.length) / BANDS)],
  );
  const marks = areCodes || sorted.length === 0 ? commonestCodes(sorted) : [...new Set(deciles)];
  const profile = {
    blank: 1 - sorted.length / sample.length,
    marks,
    shares: sharesOf(values, sample, marks, areCodes),
  };
  if (areCodes || sorted.length === 0) return profile;
  let [low, high] = [sorted[0], sorted[0]];
  for (let at = 0; at < all.length; at++) {
    const value = values[all[at]];
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return { ...profile, range: [low, high] };
}

/** A hash of each row's features and target. */
export function rowHashes({ matrix, target }: Pick<Dataset, 'matrix' | 'target'>, rows: Int32Array): Int32Array {
  const hashes = new Int32Array(rows.length);
  for (const values of [...matrix.columns, target])
    for (let at = 0; at < rows.length; at++) hashes[at] = mixed(hashes[at], values[rows[at]]);
  return hashes;
}

/** What a model remembers of its training rows, to compare other files with. */
export function profileOf(data: Dataset): TrainingProfile {
  const { train } = data.split;
  const sample = sampleRows(train, PROFILED_ROWS, seededRandom(1));
  const hashed = sampleRows(train, HASHED_ROWS, seededRandom(2));
  return {
    rows: train.length,
    profiled: sample.length,
    features: data.matrix.columns.map((values, feature) =>
      profileFeature(values, train, sample, data.pipeline.features[feature].levels !== undefined),
    ),
    hashes: Array.from(rowHashes(data, hashed).sort()),
  };
}
