import { median, sum } from 'd3-array';
import { type Bounds, crossValidatedCoverage, predictRanges, rowsNeededFor } from '../model/ranges';
import type { Model } from '../model/types';
import type { ScoredPart } from './evaluate';
import type { RangeCoverage } from './types';

const USUAL_LEVEL = 0.9;

/** The weight of the rows whose actual value lies within their bounds. */
export function weightCovered(
  { lower, upper }: Bounds,
  { actual, weights }: { actual: Float64Array; weights: Float64Array | undefined },
): number {
  return sum(actual, (value, at) => (lower[at] <= value && value <= upper[at] ? (weights?.[at] ?? 1) : 0));
}

/** How the usual ranges fare on a part. The validation rows calibrated them, so their share is the cross-validated one. */
export function coverageOn(model: Model, { name, data, rows, outcomes }: ScoredPart): RangeCoverage | undefined {
  const { ranges } = model;
  if (ranges?.rounds !== model.roundsInUse || ranges.rows < rowsNeededFor(USUAL_LEVEL)) return undefined;
  const bounds = predictRanges(model, { matrix: data.matrix, rows, predicted: outcomes.predicted }, USUAL_LEVEL);
  const covered =
    name === 'validation'
      ? crossValidatedCoverage(ranges, USUAL_LEVEL)
      : weightCovered(bounds, outcomes) / (outcomes.weights ? sum(outcomes.weights) : rows.length);
  const medianWidth = Number(median(bounds.upper, (upper, at) => upper - bounds.lower[at]));
  return { level: USUAL_LEVEL, covered, medianWidth };
}
