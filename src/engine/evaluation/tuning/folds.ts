import { prepareDataset } from '../../data/features/prepare';
import { pysparkFolds } from '../../data/features/sparkSplit';
import { makeFolds, type Ordering, splitRows } from '../../data/features/splits';
import type { RowSplit } from '../../data/features/types';
import type { Table } from '../../data/table/types';
import type { Notice } from '../../messages';
import type { Task } from '../../model/types';
import { ruleOf } from '../../settings/resolve';
import type { RecipeName, Settings } from '../../settings/types';
import type { TrainingRequest } from '../../training/types';

/** The rows that a search may use: the model's training rows, with what is needed to split them into folds. */
export interface SearchRows {
  rows: Int32Array;
  recipe: RecipeName;
  task: Task;
  /** The settings that every trial starts from. */
  settings: Settings;
  ordering: Ordering;
  notices: Notice[];
}

const randomFolds = { standard: makeFolds, spark: pysparkFolds };

export function searchRows(table: Table, request: TrainingRequest): SearchRows {
  const { recipe } = request;
  // A `maxBins` below a category's level count must fail only the trials that use it, not this preparation.
  const bins = ruleOf(recipe, 'maxBins')?.allowed;
  const maxBins = bins && 'max' in bins ? bins.max : undefined;
  const { data, settings, task } = prepareDataset(table, { ...request, settings: { ...request.settings, maxBins } });
  const ordering: Ordering = {
    method: settings.split,
    seed: settings.seed,
    target: data.target,
    classes: data.classes.length,
    time: data.time,
    groups: data.groups,
    counts: data.split.counts?.train,
  };
  return { rows: data.split.train, recipe, task, settings, ordering, notices: data.notices };
}

/**
 * One split per fold, whose test part is the fold. A single split is the last quarter, which for the Spark recipe
 * is just what PySpark's TrainValidationSplit holds out.
 */
export function foldsOf({ rows, recipe, ordering }: SearchRows, count: number): RowSplit[] {
  const make = ordering.method === 'random' && !ordering.groups ? randomFolds[recipe] : makeFolds;
  const quarters = ordering.method === 'time' ? 3 : 4;
  return make(rows, { ...ordering, folds: count === 1 ? quarters : count })
    .slice(-count)
    .map(({ train, validation, counts }) => ({
      train,
      validation: new Int32Array(0),
      test: validation,
      ...(counts && { counts: { train: counts.train, validation: counts.test, test: counts.validation } }),
    }));
}

/** Sets some of a fold's training rows aside for early stopping. Stopping on the fold itself would flatter its score. */
export function withStoppingRows({ train, test, counts }: RowSplit, { ordering, settings }: SearchRows): RowSplit {
  const split = splitRows(train, { ...ordering, counts: counts?.train, validation: settings.validation, test: 0 });
  return { ...split, test, ...(counts && split.counts && { counts: { ...split.counts, test: counts.test } }) };
}
