import { quantile } from 'd3-array';
import { binomial } from '../data/features/counts';
import { type Random, sampleRows } from '../random';
import type { MetricName, MetricValues } from '../settings/metrics';
import { measure } from './metrics';
import type { Outcomes, PartEvaluation } from './types';
import { numbered, unitCount } from './units';

const RESAMPLES = 200;
const ROW_LIMIT = 10_000;
const FEWEST_UNITS = 30;

/** About `limit` rows, as whole units chosen at random. */
function rowsOfSomeUnits(units: Int32Array, limit: number, random: Random): Int32Array {
  const all = new Int32Array(unitCount(units)).map((_, unit) => unit);
  const chosen = new Set(
    sampleRows(all, Math.max(FEWEST_UNITS, Math.ceil((all.length * limit) / units.length)), random),
  );
  return units.map((_, row) => row).filter((row) => chosen.has(units[row]));
}

/** About `limit` of the rows at most, chosen at random. */
export function sampleOutcomes(outcomes: Outcomes, limit: number, random: Random): Outcomes {
  if (outcomes.actual.length <= limit) return outcomes;
  const { units } = outcomes;
  const all = new Int32Array(outcomes.actual.length).map((_, row) => row);
  const rows = units ? rowsOfSomeUnits(units, limit, random) : sampleRows(all, limit, random);
  const take = (values: Float64Array): Float64Array => Float64Array.from(rows, (row) => values[row]);
  return {
    actual: take(outcomes.actual),
    predicted: take(outcomes.predicted),
    probabilities: outcomes.probabilities.map(take),
    ranks: outcomes.ranks.map(take),
    weights: outcomes.weights && take(outcomes.weights),
    areCounts: outcomes.areCounts,
    units: units && numbered(rows.map((row) => units[row])),
  };
}

/**
 * 95% percentile intervals around `values`. A resample is a set of weights, so rows are sorted only once. Past the row
 * limit a sample is resampled, and its spread shrunk by the root of its share of the rows. A unit is drawn whole.
 */
export function bootstrapIntervals(
  outcomes: Outcomes,
  options: { names: MetricName[]; values: MetricValues; positive: number; random: Random },
): PartEvaluation['intervals'] {
  const { names, values, positive, random } = options;
  const sample = sampleOutcomes(outcomes, ROW_LIMIT, random);
  const size = sample.actual.length;
  const { units } = sample;
  const draws = new Int32Array(units ? unitCount(units) : size);
  if (draws.length < 2) return {};
  const weights = new Float64Array(size);
  const resamples = Array.from({ length: RESAMPLES }, () => {
    // Taking each case twice or not at all, by a coin, varies a count as a bootstrap does.
    if (sample.areCounts)
      return measure(
        { ...sample, weights: sample.weights?.map((count) => 2 * binomial(count, 0.5, random)) },
        names,
        positive,
      );
    draws.fill(0);
    for (let draw = 0; draw < draws.length; draw++) draws[Math.floor(random() * draws.length)]++;
    for (let row = 0; row < size; row++) weights[row] = draws[units ? units[row] : row] * (sample.weights?.[row] ?? 1);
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
