import type { RecipeName, Settings } from '../../settings/types';
import { matchName } from '../table/columns';
import type { Table } from '../table/types';
import { applyPipeline, checkRunnable } from './apply';
import { checksum } from './checksum';
import { groupsBy } from './groups';
import { type Dealt, datasetOf, dealRows } from './prepare';
import { keptByFilter, unlessRefused, withAllFormulas } from './replay';
import { sourcesOf } from './sources';
import { readTarget, readWeights, type Target } from './target';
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

type Fitted = FittedProblem & { recipe: RecipeName; training?: { settings: Settings } };

function weightsOf(table: Table, { weight }: Problem, rows: Int32Array): Float64Array | undefined {
  const names = table.columns.map(({ name }) => name);
  const name = weight === undefined ? undefined : names[matchName(names, weight)];
  return name === undefined ? undefined : readWeights(table, name, rows);
}

/** The rows that the model's filter keeps, if the table may be the training file and some of them have a target. */
function filteredTarget({ pipeline, problem, classes }: Fitted, table: Table): Target | undefined {
  const kept = pipeline.fittedOn?.startsWith(`${table.rowCount}:`) && keptByFilter(pipeline, table);
  return kept ? unlessRefused(() => readTarget(table, problem, () => classes, kept)) : undefined;
}

/**
 * A model's own pipeline and classes on a labelled table. The training file gets its filter and its split back; any other
 * file, and any file with `allRows`, has all its usable rows in `split.train`, in file order.
 */
export function datasetFor(model: Fitted, file: Table, { allRows = false } = {}): Dataset {
  const { pipeline, problem, classes } = model;
  const settings = model.training?.settings;
  checkRunnable(pipeline);
  const table = withAllFormulas(model, file);
  const filtered = allRows ? undefined : filteredTarget(model, table);
  const target = filtered ?? readTarget(table, problem, () => classes);
  const applied = { pipeline, ...applyPipeline(pipeline, table, target.rows) };
  const isOwn = !allRows && isTrainingData({ ...applied, target: target.values });
  if (filtered && !isOwn) return datasetFor(model, table, { allRows: true });
  const weights = weightsOf(table, problem, target.rows);
  if (problem.weight !== undefined && !weights) {
    applied.notices.push({
      code: 'weightColumnAbsent',
      level: 'warning',
      text: `The file has no weight column "${problem.weight}", so every row counts once.`,
    });
  }
  const dealt =
    isOwn && settings
      ? dealRows(
          model.recipe,
          { table, problem, settings, sources: sourcesOf(table, problem), target, weights },
          pipeline,
        )
      : onePart(table, problem, target.rows);
  return datasetOf(applied, { target, weights }, dealt);
}
