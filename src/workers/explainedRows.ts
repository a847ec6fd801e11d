import { inputMatrix } from '../engine/data/features/apply';
import { gatherRows } from '../engine/data/table/sparse';
import { scoredFeatures, usedFeatures } from '../engine/explanation/grove';
import { type Monitor, nodeCount } from '../engine/explanation/monitor';
import { type Shap, treeShap } from '../engine/explanation/shap';
import { recordOf } from '../engine/model/record';
import type { Model, Tree } from '../engine/model/types';
import { sampleRows, seededRandom } from '../engine/random';
import { perRun } from './cache';
import type { Run, RunWithData } from './session';

/** What an explanation is about. */
export interface Subject {
  /** The rounds in use. */
  rounds: number;
  /** The class whose score and probability are explained; 0 for regression. */
  shownClass: number;
}

/** The trees that make the shown class's score. A two-class model has one score, which counts against the first class. */
export function outputOf({ task }: Model, { shownClass }: Subject): { output: number; sign: 1 | -1 } {
  return { output: task === 'multiclass' ? shownClass : 0, sign: task === 'binary' && shownClass === 0 ? -1 : 1 };
}

/** Keeps these samples apart from the other uses of the seed. */
const sampleStream = 302;

/** A sample shrinks as the model grows: `steps` in all, at `stepsPerRow` each, but within the row limits. */
const budgets = {
  shap: { steps: 2e8, fewest: 100, most: 1000 },
  shapOfAllClasses: { steps: 5e8, fewest: 50, most: 1000 },
  permutation: { steps: 2e6, fewest: 150, most: 5000 },
  curves: { steps: 3e5, fewest: 40, most: 300 },
};

/** A step for each node. A feature counts as 50, which holds the values of a sample to about 30 MB. */
export function shapSteps(trees: Tree[]): number {
  return Math.max(nodeCount(trees), 50 * usedFeatures(trees).length);
}

/** Rows of weight 0 stand for nothing, and are left out. */
export function sampleWithin(
  { model, data: { weights } }: RunWithData,
  rows: Int32Array,
  budget: keyof typeof budgets,
  stepsPerRow: number,
): Int32Array {
  const { steps, fewest, most } = budgets[budget];
  const limit = Math.max(fewest, Math.min(most, 50 * Math.floor(steps / stepsPerRow / 50)));
  const counting = weights ? rows.filter((row) => weights[row] > 0) : rows;
  return sampleRows(counting, limit, seededRandom(recordOf(model).settings.seed, sampleStream));
}

export const labelledRows = perRun(({ data: { split } }: RunWithData): Int32Array => {
  const rows = new Int32Array(split.train.length + split.validation.length + split.test.length);
  rows.set(split.train);
  rows.set(split.validation, split.train.length);
  rows.set(split.test, rows.length - split.test.length);
  return rows.sort();
});

/** The rows' values before any feature stage. */
export const inputsOf = perRun(({ model: { pipeline }, data, file }: RunWithData) =>
  pipeline.stages.length === 0 ? data.matrix : inputMatrix(pipeline, file.table),
);

/** The rows that partial dependence averages. Of a table that no stage reshapes, they hold only the inputs in use. */
export function sweptRows(run: RunWithData, rounds: number): { inputValues: number[]; weight: number }[] {
  const { pipeline, start } = run.model;
  const { columns } = inputsOf(run);
  const rows = sampleWithin(run, labelledRows(run), 'curves', rounds * start.length);
  const swept = Array.from(rows, (row) => ({ inputValues: [] as number[], weight: run.data.weights?.[row] ?? 1 }));
  for (const input of pipeline.stages.length === 0 ? scoredFeatures(run.model, rounds) : columns.keys()) {
    for (const [index, value] of gatherRows(columns[input], rows).entries()) swept[index].inputValues[input] = value;
  }
  return swept;
}

const rememberedAnswers = 12;

/** Computes an explanation unless it is among the run's latest. */
export function remembered<Answer>(run: Run, question: unknown[], compute: () => Promise<Answer>): Promise<Answer> {
  return run.cache.recent('explanations', question, compute, rememberedAnswers);
}

export function shapSample(run: RunWithData, subject: Subject, monitor: Monitor): Promise<Shap & { rows: Int32Array }> {
  const { model, data } = run;
  const { rounds } = subject;
  const { output } = outputOf(model, subject);
  return remembered(run, ['shap', rounds, output], async () => {
    const steps = shapSteps(model.rounds.slice(0, rounds).map((trees) => trees[output]));
    const rows = sampleWithin(run, labelledRows(run), 'shap', steps);
    return { rows, ...(await treeShap(model, data.matrix, { rows, output, rounds }, monitor)) };
  });
}
