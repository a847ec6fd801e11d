import type { Dataset } from '../../features/types';
import { binOf } from '../bins';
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
  values: number[];
  masses: number[];
}

/** The distinct values with their weights. Spark counts the non-zero ones, and gives what is left of `total` to 0. */
function weighValues(values: Float64Array, weights: Float64Array | undefined, total: number): Masses {
  const nonZero = values.filter((value) => value !== 0).sort();
  const distinct = nonZero.filter((value, at) => value !== nonZero[at - 1]);
  const masses = new Float64Array(distinct.length);
  const counted = weights ? values : nonZero;
  for (let at = 0; at < counted.length; at++) {
    if (counted[at] !== 0) masses[binOf(distinct, counted[at])] += weights ? weights[at] : 1;
  }
  const found = { values: Array.from(distinct), masses: Array.from(masses) };
  const zeros = total - masses.reduce((sum, mass) => sum + mass, 0);
  if (nonZero.length > 0 && zeros > Number.EPSILON * nonZero.length * 100) {
    found.values.splice(binOf(distinct, 0), 0, 0);
    found.masses.splice(binOf(distinct, 0), 0, zeros);
  }
  return found;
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
  const sampled = (valueAt: (position: number) => number): Float64Array =>
    new Float64Array(positions.length).map((_, at) => valueAt(positions[at]));
  const all = data.weights;
  const weights = all && sampled((position) => all[train[position]]);
  const total = fraction * trainingWeight(data);
  return (values) =>
    chooseThresholds(
      weighValues(
        sampled((position) => values[position]),
        weights,
        total,
      ),
      bins,
      total,
    );
}
