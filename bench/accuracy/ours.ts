import { sum } from 'd3-array';
import { fileSource } from '../../src/cli/files';
import { columnTypesFor } from '../../src/engine/data/features/apply';
import { datasetFor } from '../../src/engine/data/features/dataset';
import { prepareDataset } from '../../src/engine/data/features/prepare';
import type { Dataset, Problem, RowSplit } from '../../src/engine/data/features/types';
import { suggestProblem } from '../../src/engine/data/roles/roles';
import { readTable } from '../../src/engine/data/table/read';
import type { Table } from '../../src/engine/data/table/types';
import { decide, predictScores } from '../../src/engine/model/predict';
import type { TrainedModel } from '../../src/engine/model/types';
import { lossOf } from '../../src/engine/recipes';
import type { SettingOverrides, Settings } from '../../src/engine/settings/types';
import { averageFolds } from '../../src/engine/training/members';
import { trainModel } from '../../src/engine/training/train';
import { sharedPath } from '../../test/shared';
import type { Result } from './peers';
import type { BenchTable } from './tables';

export interface OpenTable {
  table: Table;
  problem: Problem;
}

/** Reads a table as `boostlab train --task --features --weight` would. */
export async function openTable({ path, target, task, drop = [], weight }: BenchTable): Promise<OpenTable> {
  const table = await readTable(await fileSource(path));
  const suggested = suggestProblem(table, target);
  const kept = (names: string[]): string[] => names.filter((name) => ![target, weight, ...drop].includes(name));
  const features = kept(table.columns.map(({ name }) => name));
  return { table, problem: { ...suggested, task, weight, features, categorical: kept(suggested.categorical) } };
}

export function defaultsFor({ table, problem }: OpenTable): Settings {
  return prepareDataset(table, { problem, recipe: 'standard', settings: {} }).settings;
}

export interface OurResult extends Result {
  rounds: number;
  model: TrainedModel;
  data: Dataset;
}

export async function runOurs(
  { table, problem }: OpenTable,
  split: RowSplit,
  settings: SettingOverrides,
): Promise<OurResult> {
  const splitRows = split.train.length + split.validation.length + split.test.length;
  if (splitRows !== table.rowCount) {
    throw new Error(`${table.reading.fileName} has ${table.rowCount} rows here and ${splitRows} for the peers.`);
  }
  const began = process.cpuUsage();
  const { model: first, data } = await trainModel(table, { problem, recipe: 'standard', settings, split });
  const model = first.training.settings.folds > 1 ? await averageFolds(first, data, {}) : first;
  const { user, system } = process.cpuUsage(began);
  const outputs = model.start.length;
  const scores = predictScores(model, data.matrix, { rows: split.test });
  const { value } = lossOf(model);
  const weightOf = (row: number): number => data.weights?.[row] ?? 1;
  const lossAt = (row: number, index: number): number =>
    value(data.target[row], scores.subarray(index * outputs, (index + 1) * outputs));
  const mean = sum(split.test, (row, index) => weightOf(row) * lossAt(row, index)) / sum(split.test, weightOf);
  const loss = model.task === 'regression' ? Math.sqrt(mean) : mean;
  return { loss, seconds: (user + system) / 1e6, rounds: model.roundsInUse, model, data };
}

/** Trains on the churn tutorial's larger file as plain `boostlab train` does, and tests on its smaller one. */
export async function churnAccuracy(settings: SettingOverrides): Promise<number> {
  const table = await readTable(await fileSource(sharedPath('datasets/churn-bigml-80.csv')));
  const { model } = await trainModel(table, { problem: suggestProblem(table, 'Churn'), recipe: 'standard', settings });
  const testFile = await fileSource(sharedPath('datasets/churn-bigml-20.csv'));
  const test = datasetFor(model, await readTable(testFile, { columnTypes: columnTypesFor(model) }));
  const { respond } = lossOf(model);
  const right = predictScores(model, test.matrix).filter(
    (score, row) => decide(model, respond([score])) === test.target[row],
  );
  return right.length / test.matrix.rowCount;
}
