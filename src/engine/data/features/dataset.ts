import type { RecipeName, Settings } from '../../settings/types';
import { matchName } from '../table/columns';
import type { Table } from '../table/types';
import { applyPipeline, checkRunnable } from './apply';
import { checksum } from './checksum';
import { groupsBy } from './groups';
import { type Dealt, datasetOf, dealRows } from './prepare';
import { sourcesOf } from './sources';
import { readTarget, readWeights } from './target';
import type { Dataset, FittedProblem, Problem } from './types';

export { type DatasetRequest, prepareDataset } from './prepare';

/** Another file than the training file is one part, whose intervals follow its groups or its times if it has them. */
function onePart(table: Table, { group, timeColumn }: Problem, rows: Int32Array): Dealt {
  const [grouping, timing] = [group, timeColumn].map((wanted) => table.columns.find(({ name }) => name === wanted));
  return {
    split: { train: rows, validation: new Int32Array(0), test: new Int32Array(0) },
    groups: grouping && groupsBy(grouping, rows),
    time: timing && 'values' in timing ? timing.values : undefined,
  };
}

/** Whether a dataset from `datasetFor` was made from the very table that the model was trained on. */
export function isTrainingData({ pipeline, matrix, target }: Pick<Dataset, 'pipeline' | 'matrix' | 'target'>): boolean {
  return pipeline.fittedOn === checksum(matrix, target);
}

/**
 * A model's own pipeline and classes on a labelled table. The training file gets its split back; any other file, and
 * any file with `allRows`, has all its usable rows in `split.train`, in file order.
 */
export function datasetFor(
  model: FittedProblem & { recipe: RecipeName; training?: { settings: Settings } },
  table: Table,
  { allRows = false } = {},
): Dataset {
  const { pipeline, problem, classes } = model;
  const settings = model.training?.settings;
  checkRunnable(pipeline);
  const target = readTarget(table, problem, () => classes);
  const applied = applyPipeline(pipeline, table, target.rows);
  const weightColumn =
    problem.weight === undefined
      ? undefined
      : table.columns[
          matchName(
            table.columns.map(({ name }) => name),
            problem.weight,
          )
        ];
  const weights = weightColumn && readWeights(table, weightColumn.name, target.rows);
  if (problem.weight !== undefined && !weights) {
    applied.notices.push({
      code: 'weightColumnAbsent',
      level: 'warning',
      text: `The file has no weight column "${problem.weight}", so every row counts once.`,
    });
  }
  const dealt =
    !allRows && settings && isTrainingData({ pipeline, matrix: applied.matrix, target: target.values })
      ? dealRows(
          model.recipe,
          { table, problem, settings, sources: sourcesOf(table, problem), target, weights },
          pipeline,
        )
      : onePart(table, problem, target.rows);
  return datasetOf({ pipeline, ...applied }, { target, weights }, dealt);
}
