import { quantile } from 'd3-array';
import { type Random, sampleRows } from '../random';
import type { MetricName, MetricValues } from '../settings/metrics';
import { measure } from './metrics';
import type { Outcomes, PartEvaluation } from './types';

const RESAMPLES = 200;
const ROW_LIMIT = 10_000;

/** At most `limit` of the rows, chosen at random. */
export function sampleOutcomes(outcomes: Outcomes, limit: number, random: Random): Outcomes {
  if (outcomes.actual.length <= limit) return outcomes;
  const rows = sampleRows(
    new Int32Array(outcomes.actual.length).map((_, row) => row),
    limit,
    random,
  );
  const take = (values: Float64Array): Float64Array => Float64Array.from(rows, (row) => values[row]);
  return {
    actual: take(outcomes.actual),
    predicted: take(outcomes.predicted),
    probabilities: outcomes.probabilities.map(take),
    ranks: outcomes.ranks.map(take),
    weights: outcomes.weights && take(outcomes.weights),
  };
}

/**
 * 95% percentile intervals around `values`. A resample is a set of weights, so rows are sorted only once. Past the row
 * limit a sample is resampled, and its spread shrunk by the root of its share of the rows.
 */
export function bootstrapIntervals(
  outcomes: Outcomes,
  options: { names: MetricName[]; values: MetricValues; positive: number; random: Random },
): PartEvaluation['intervals'] {
  const { names, values, positive, random } = options;
  const sample = sampleOutcomes(outcomes, ROW_LIMIT, random);
  const size = sample.actual.length;
  if (size < 2) return {};
  const weights = new Float64Array(size);
  const resamples = Array.from({ length: RESAMPLES }, () => {
    weights.fill(0);
    for (let draw = 0; draw < size; draw++) {
      const row = Math.floor(random() * size);
      weights[row] += sample.weights ? sample.weights[row] : 1;
    }
    return measure({ ...sample, weights }, names, positive);
  });
  const centres = measure(sample, names, positive);
  const shrink = Math.sqrt(size / outcomes.actual.length);
  const intervals: PartEvaluation['intervals'] = {};
  for (const name of names) {
    const end = (share: number): number => {
      const offset = Number(quantile(resamples, share, (resample) => resample[name])) - Number(centres[name]);
      return Number(values[name]) + offset * shrink;
    };
    if (Number.isFinite(end(0.025))) intervals[name] = [end(0.025), end(0.975)];
  }
  return intervals;
}
