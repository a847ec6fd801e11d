import type { Dataset } from '../../data/features/types';
import { binOf } from '../binned';
import { candidateSample } from './sampling';

/** Spark never makes more bins than it has rows. */
export function binLimit(maxBins: number, rows: number): number {
  return Math.min(maxBins, rows);
}

/** With more training rows than this, Spark finds its thresholds in a sample. */
export function rowsForCandidates(bins: number): number {
  return Math.max(bins * bins, 10_000);
}

/** Summed in row order. */
export function trainingWeight({ weights, split }: Dataset): number {
  return weights ? split.train.reduce((sum, row) => sum + weights[row], 0) : split.train.length;
}

interface Masses {
  values: Float64Array;
  masses: Float64Array;
}

/** The distinct values, with how often each occurs. */
function countValues(sample: Float64Array): Masses {
  const values = sample.toSorted();
  const masses = new Float64Array(values.length);
  let last = -1;
  for (let at = 0; at < values.length; at++) {
    if (last < 0 || values[at] !== values[last]) values[++last] = values[at];
    masses[last]++;
  }
  return { values: values.subarray(0, last + 1), masses: masses.subarray(0, last + 1) };
}

/**
 * The distinct values with their weights. Spark weighs the non-zero ones, and gives what is left of `total` to 0.
 * `sample` must hold a 0, so that it has a place.
 */
function weighValues(sample: Float64Array, weights: Float64Array | undefined, total: number): Masses {
  const { values, masses } = countValues(sample);
  const zero = binOf(values, 0);
  const nonZero = sample.length - masses[zero];
  if (weights) {
    masses.fill(0);
    for (let at = 0; at < weights.length; at++) masses[binOf(values, sample[at])] += weights[at];
  }
  masses[zero] = 0;
  masses[zero] = total - masses.reduce((sum, mass) => sum + mass, 0);
  if (masses[zero] > Number.EPSILON * nonZero * 100) return { values, masses };
  const withoutZero = (array: Float64Array): Float64Array => array.copyWithin(zero, zero + 1).subarray(0, -1);
  return { values: withoutZero(values), masses: withoutZero(masses) };
}

function midpoint(low: number, high: number): number {
  return Number.isFinite(low + high) ? (low + high) / 2 : low / 2 + high / 2;
}

/** Every midpoint if the bins allow it; otherwise those nearest to equal steps of weight. */
function chooseThresholds({ values, masses }: Masses, bins: number, total: number): number[] {
  const thresholds: number[] = [];
  const stride = total / bins;
  let target = stride;
  let seen = masses[0];
  for (let at = 1; at < values.length; at++) {
    const after = seen + masses[at];
    if (values.length <= bins || Math.abs(seen - target) < Math.abs(after - target)) {
      thresholds.push(midpoint(values[at - 1], values[at]));
      target += stride;
    }
    seen = after;
  }
  return thresholds;
}

/** Returns the way to find a number feature's thresholds from its values in the training rows. */
export function candidateFinder(data: Dataset, maxBins: number, seed: number): (values: Float64Array) => number[] {
  const { train } = data.split;
  const bins = binLimit(maxBins, train.length);
  const fraction = Math.min(1, rowsForCandidates(bins) / train.length);
  const positions = fraction < 1 ? candidateSample(train.length, fraction, seed) : train.map((_, at) => at);
  const all = data.weights;
  const weights = all && Float64Array.from(positions, (position) => all[train[position]]);
  const total = fraction * trainingWeight(data);
  // The last entry stays 0.
  const sample = new Float64Array(positions.length + 1);
  return (values) => {
    for (let at = 0; at < positions.length; at++) sample[at] = values[positions[at]];
    return chooseThresholds(weighValues(sample, weights, total), bins, total);
  };
}
