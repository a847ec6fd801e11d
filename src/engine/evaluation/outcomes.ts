import { maxIndex } from 'd3-array';
import { weightsFor } from '../data/features/counts';
import type { Dataset } from '../data/features/types';
import type { Model } from '../model/types';
import { answersFrom } from '../scoring/answers';
import type { Outcomes } from './types';
import { unitsOf } from './units';

function pick(values: Float64Array, rows: Int32Array): Float64Array {
  return new Float64Array(rows.length).map((_, at) => values[rows[at]]);
}

/** `scores` are `predictScores` of `rows`. */
export function outcomesOf(model: Model, data: Dataset, rows: Int32Array, scores: Float64Array): Outcomes {
  const answers = answersFrom(model, scores);
  const weights = weightsFor(data, rows);
  return {
    ...answers,
    actual: pick(data.target, rows),
    ranks: model.task === 'binary' ? [scores.map((score) => -score), scores] : answers.probabilities,
    weights: weights && pick(weights, rows),
    areCounts: data.pipeline.countsDivided && weights !== undefined,
    units: unitsOf(data, rows),
  };
}

/** The same outcomes under the model's present threshold and positive class. */
export function redecide(model: Model, outcomes: Outcomes): Outcomes {
  return model.task === 'binary'
    ? { ...outcomes, predicted: answersFrom(model, outcomes.ranks[1]).predicted }
    : outcomes;
}

/** The baseline: the training rows' mean or class shares, predicted for every row. */
export interface Baseline {
  /** The mean, per unit of exposure if there is one, or the most frequent class. */
  predicted: number;
  /** Each class's share of the rows. */
  shares: number[];
}

export function baselineOf({ actual, probabilities, weights }: Outcomes, exposures?: Float64Array): Baseline {
  const sums = probabilities.map(() => 0);
  let total = 0;
  let sum = 0;
  actual.forEach((value, row) => {
    const weight = weights ? weights[row] : 1;
    total += weight * (exposures?.[row] ?? 1);
    sum += weight * value;
    if (sums.length > 0) sums[value] += weight;
  });
  return { predicted: sums.length > 0 ? maxIndex(sums) : sum / total, shares: sums.map((own) => own / total) };
}

export function baselineOutcomes(
  outcomes: Outcomes,
  { predicted, shares }: Baseline,
  exposures?: Float64Array,
): Outcomes {
  const constant = (value: number): Float64Array => new Float64Array(outcomes.actual.length).fill(value);
  const probabilities = shares.map(constant);
  return {
    ...outcomes,
    predicted: exposures?.map((exposure) => exposure * predicted) ?? constant(predicted),
    probabilities,
    ranks: probabilities,
  };
}
