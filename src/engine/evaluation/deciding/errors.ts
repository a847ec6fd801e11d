import type { Model } from '../../model/types';
import { lossOf } from '../../recipes';
import type { ScoredPart } from '../evaluate';
import { baselineRows, paired, rowLosses } from '../paired';
import type { Outcomes } from '../types';
import type { ErrorFigures } from './types';

function percentageError({ actual, predicted, weights }: Outcomes): ErrorFigures['percentageError'] {
  if (actual.some((value) => value <= 0)) return undefined;
  const errors = actual.map((value, row) => Math.abs(value - predicted[row]) / value);
  const weightOf = (row: number): number => (weights ? weights[row] : 1);
  const total = errors.reduce((sum, _, row) => sum + weightOf(row), 0);
  let passed = 0;
  const middle = Int32Array.from(errors.keys())
    .sort((a, b) => errors[a] - errors[b])
    .find((row) => {
      passed += weightOf(row);
      return passed >= total / 2;
    });
  return {
    mean: errors.reduce((sum, error, row) => sum + error * weightOf(row), 0) / total,
    median: errors[middle ?? 0],
  };
}

/** Deviance where the model's loss is one, and percentage error where every target is above 0. */
export function errorFigures(model: Model, part: ScoredPart, baselineFrom: ScoredPart): ErrorFigures {
  if (model.task !== 'regression') return {};
  const { label } = lossOf(model);
  const figures = { percentageError: percentageError(part.outcomes) };
  if (!label.includes('deviance')) return figures;
  const { loss, rival } = paired(
    rowLosses(model, part),
    rowLosses(model, baselineRows(model, part, baselineFrom)),
    part.outcomes,
  );
  return { ...figures, deviance: { label, value: loss, explained: 1 - loss / rival } };
}
