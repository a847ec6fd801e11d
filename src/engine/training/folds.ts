import { makeFolds } from '../data/features/splits';
import type { Dataset, RowSplit } from '../data/features/types';
import { foldCount, foldModel } from '../model/members';
import { predictScores } from '../model/predict';
import type { Model } from '../model/types';
import type { Settings } from '../settings/types';

function merged(first: Int32Array, second: Int32Array): Int32Array {
  const rows = new Int32Array(first.length + second.length);
  rows.set(first);
  rows.set(second, first.length);
  return rows.sort();
}

/**
 * Whether each member can hold out other rows. Under a time order none may learn from later rows than it is judged on,
 * and where counts were divided a row lies in every part, so there all members share the one split.
 */
export function foldsRotate({ split, time }: Dataset): boolean {
  return split.validation.length > 0 && !time && !split.counts;
}

/** The dataset's own split first, then splits that share out its training rows for validation. Groups stay whole. */
export function foldSplits(data: Dataset, { split: method, seed }: Settings, folds: number): RowSplit[] {
  const { split, target, groups } = data;
  if (folds === 1) return [split];
  const others =
    folds === 2
      ? [{ train: new Int32Array(0), validation: split.train }]
      : makeFolds(split.train, { method, seed, target, classes: data.classes.length, groups, folds: folds - 1 });
  return [
    split,
    ...others.map(({ train, validation }) => ({
      train: merged(train, split.validation),
      validation,
      test: split.test,
    })),
  ];
}

/** The rows that at least one member learns from. */
export function pooledRows({ split }: Dataset): Int32Array {
  return merged(split.train, split.validation);
}

/** Some table rows with their row-major scores. */
export interface Scores {
  rows: Int32Array;
  scores: Float64Array;
}

export type Scorer = (model: Model, rows: Int32Array) => Promise<Float64Array>;

/** The validation rows, scored by trees that did not learn from them. With folds, they come fold by fold. */
export async function validationScores(
  model: Model,
  data: Dataset,
  score: Scorer = async (own, rows) => predictScores(own, data.matrix, { rows }),
): Promise<Scores> {
  const { validation } = data.split;
  if (foldCount(model) === 1 || !model.training) return { rows: validation, scores: await score(model, validation) };
  const outputs = model.start.length;
  const rows = new Int32Array(data.split.train.length + validation.length);
  const scores = new Float64Array(rows.length * outputs);
  let filled = 0;
  for (const [fold, { validation: held }] of foldSplits(data, model.training.settings, foldCount(model)).entries()) {
    rows.set(held, filled);
    scores.set(await score(foldModel(model, fold), held), filled * outputs);
    filled += held.length;
  }
  return { rows: rows.subarray(0, filled), scores: scores.subarray(0, filled * outputs) };
}
