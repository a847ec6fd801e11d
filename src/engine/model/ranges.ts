import type { FeatureMatrix } from '../data/features/types';
import { gatherRows } from '../data/table/sparse';
import { type Notice, Refusal } from '../messages';
import { counted } from '../wording';
import { addTrees } from './forest';
import type { Model, Ranges } from './types';

/** The shares of rows that a range may be asked to cover. */
export const rangeLevels = { min: 0.5, max: 0.99 };

/** Some table rows, with the model's prediction for each. */
export interface Predicted {
  matrix: FeatureMatrix;
  rows: Int32Array;
  predicted: Float64Array;
}

export interface Bounds {
  lower: Float64Array;
  upper: Float64Array;
}

/** What the spread model's trees ask about, with a row for each of `rows`: the prediction, then the chosen features. */
export function spreadMatrix(features: number[], { matrix, rows, predicted }: Predicted): FeatureMatrix {
  return {
    rowCount: rows.length,
    columns: [predicted, ...features.map((feature) => gatherRows(matrix.columns[feature], rows))],
  };
}

/** The size of error to expect in each row of a `spreadMatrix`. */
export function spreadsOf({ start, trees }: Pick<Ranges, 'start' | 'trees'>, matrix: FeatureMatrix): Float64Array {
  const scores = new Float64Array(matrix.rowCount).fill(start);
  addTrees(trees, { matrix, rows: undefined, scores, outputs: 1, firstOutput: 0, sign: 1 });
  return scores.map(Math.exp);
}

/** A new value falls below the i-th of n sorted ones with probability i / (n + 1). */
function quantileOf(sorted: number[], share: number): number {
  const place = Math.max(0, Math.min(sorted.length - 1, share * (sorted.length + 1) - 1));
  const below = Math.floor(place);
  return sorted[below] + (place - below) * (sorted[Math.ceil(place)] - sorted[below]);
}

/** Ranges that miss equally often on both sides, but are widened where they would leave out the prediction. */
export function boundsFrom(
  { bands, onLogScale, floor = -Infinity }: Pick<Ranges, 'bands' | 'onLogScale' | 'floor'>,
  { predicted, spreads }: { predicted: Float64Array; spreads: Float64Array },
  level: number,
): Bounds {
  const lows = bands.map(({ errors }) => Math.min(0, quantileOf(errors, (1 - level) / 2)));
  const highs = bands.map(({ errors }) => Math.max(0, quantileOf(errors, (1 + level) / 2)));
  const bounds = { lower: new Float64Array(predicted.length), upper: new Float64Array(predicted.length) };
  const moved = (value: number, error: number): number => (onLogScale ? value * Math.exp(error) : value + error);
  for (let at = 0; at < predicted.length; at++) {
    const value = predicted[at];
    let band = bands.length - 1;
    while (band > 0 && value < bands[band].from) band--;
    bounds.lower[at] = Math.min(value, Math.max(floor, moved(value, lows[band] * spreads[at])));
    bounds.upper[at] = Math.max(floor, moved(value, highs[band] * spreads[at]));
  }
  return bounds;
}

/** The fewest calibration rows whose smallest and largest errors enclose this share of new ones. */
export function rowsNeededFor(level: number): number {
  return Math.ceil(2 / (1 - level) - 1e-9) - 1;
}

const asPercent = (share: number, digits: number): string => `${Number((100 * share).toFixed(digits))}%`;

function whyNoRanges({ task, training, origin, ranges, problem }: Model): string {
  if (task !== 'regression') return 'Ranges are for a model of a number. For classes, use the probabilities.';
  if (!training || origin.producer !== 'Boostlab')
    return `This model comes from ${origin.producer}, and was not calibrated for ranges. Train a model here to get them.`;
  if (ranges)
    return `This model's ranges were calibrated for ${counted(ranges.rounds, 'round')}. Use that many, or open its training file.`;
  return `This model has no ranges: they are calibrated in training, on at least ${rowsNeededFor(0.9)} validation rows${problem.weight === undefined ? '' : ' of like weight'}. Train it again with validation rows, or with Best accuracy (--folds 5), which validates on every row.`;
}

/** The model's ranges, or a refusal that says why it has none of this level and how to get them. */
export function requireRanges(model: Model, level: number): Ranges {
  if (!(level >= rangeLevels.min && level <= rangeLevels.max)) {
    const text = `A range covers from ${rangeLevels.min} to ${rangeLevels.max} of the rows, not ${level}. For 90%, ask for 0.9.`;
    throw new Refusal('badOption', text);
  }
  const { ranges } = model;
  if (ranges?.rounds !== model.roundsInUse) throw new Refusal('noRanges', whyNoRanges(model));
  if (ranges.rows >= rowsNeededFor(level)) return ranges;
  throw new Refusal(
    'noRanges',
    `A ${asPercent(level, 1)} range needs ${counted(rowsNeededFor(level), 'validation row')}, and this model had ${ranges.rows}. Ask for a narrower range, or train with Best accuracy (--folds 5), which validates on every row.`,
  );
}

/** A range around each prediction that should hold the actual value in this share of new rows. */
export function predictRanges(model: Model, some: Predicted, level: number): Bounds {
  const ranges = requireRanges(model, level);
  const spreads = spreadsOf(ranges, spreadMatrix(ranges.features, some));
  return boundsFrom(ranges, { predicted: some.predicted, spreads }, level);
}

/** At the nearest whole percent. */
export function crossValidatedCoverage({ coverage }: Ranges, level: number): number {
  return coverage[Math.round(100 * (level - rangeLevels.min))];
}

/** Says what the ranges rest on, and how they fared on rows that had no part in calibrating them. */
export function rangeNotice(model: Model, level: number): Notice {
  const ranges = requireRanges(model, level);
  const covered = crossValidatedCoverage(ranges, level);
  return {
    code: 'rangeCoverage',
    level: 'info',
    text: `The ranges are calibrated on ${counted(ranges.rows, 'held-out row')}. In cross-validation on them, ${asPercent(level, 0)} ranges held ${asPercent(covered, 0)} of the actual values.`,
  };
}
