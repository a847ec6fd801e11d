import { type Notice, Refusal } from '../../messages';
import type { ColumnType, Table } from '../table/types';
import { readInputs } from './inputs';
import { Ledger } from './ledger';
import { noteReplay, withInputFormulas } from './replay';
import { inputSlots } from './slots';
import { applyStage, type Vectors } from './stages';
import type { FeatureMatrix, FeatureValues, FittedProblem, Input, Pipeline } from './types';

export interface Applied {
  matrix: FeatureMatrix;
  /** 1 for each row that a stage dropped; undefined if none was. */
  dropped: Uint8Array | undefined;
  notices: Notice[];
}

export function checkRunnable({ unsupported }: Pipeline): void {
  if (!unsupported?.length) return;
  throw new Refusal(
    'unsupportedPipeline',
    `This model cannot score rows here, because its Spark pipeline uses ${unsupported.join(', ')}. Its trees can still be browsed; score new rows in Spark.`,
  );
}

function runStages(pipeline: Pipeline, columns: FeatureValues[], ledger: Ledger): FeatureValues[] {
  const start: Vectors = { slots: inputSlots(pipeline.inputs), columns };
  return pipeline.stages.reduce((vectors, stage) => applyStage(stage, vectors, ledger), start).columns;
}

/** Turns a table into a model's features, matching columns by name. With `rows`, notices cover only those. */
export function applyPipeline(pipeline: Pipeline, table: Table, rows?: Int32Array): Applied {
  checkRunnable(pipeline);
  const ledger = new Ledger(table.rowCount, rows);
  const inputs = readInputs(pipeline.inputs, withInputFormulas(pipeline, table), ledger);
  noteReplay(pipeline, table, ledger);
  const columns = runStages(pipeline, inputs, ledger);
  return { matrix: { rowCount: table.rowCount, columns }, dropped: ledger.dropped, notices: ledger.notices() };
}

/** The values before any stage, one array per entry of `pipeline.inputs`. Categories are codes. */
export function inputMatrix(pipeline: Pipeline, table: Table): FeatureMatrix {
  checkRunnable(pipeline);
  const silent = new Ledger(table.rowCount, new Int32Array(0));
  return { rowCount: table.rowCount, columns: readInputs(pipeline.inputs, withInputFormulas(pipeline, table), silent) };
}

/** From input values, as `inputMatrix` gives them, to features. It drops and refuses no row: such a value is NaN. */
export function transformMatrix(pipeline: Pipeline, { rowCount, columns }: FeatureMatrix): FeatureMatrix {
  checkRunnable(pipeline);
  return { rowCount, columns: runStages(pipeline, columns, new Ledger(rowCount, new Int32Array(0))) };
}

/** `transformMatrix` for one row. */
export function transformRow(pipeline: Pipeline, inputValues: number[]): number[] {
  const columns = inputValues.map((value) => Float64Array.of(value));
  return transformMatrix(pipeline, { rowCount: 1, columns }).columns.map((values) => values[0]);
}

function columnTypeOf(input: Input): ColumnType {
  return input.kind === 'category' && input.numeric ? 'number' : input.kind;
}

/** The types with which a second file's columns must be read, so that its cells mean what they did in training. */
export function columnTypesFor({ pipeline, problem, classes }: FittedProblem): [string, ColumnType][] {
  const types = new Map(pipeline.inputs.map((input) => [input.column, columnTypeOf(input)]));
  const numeric = classes.every((name) => String(Number(name)) === name);
  types.set(problem.target, numeric ? 'number' : 'category');
  if (problem.weight !== undefined) types.set(problem.weight, 'number');
  const { formulas = [], filter } = pipeline;
  const used = formulas.filter(({ name }) => types.has(name) || name === problem.timeColumn || name === problem.group);
  for (const { name } of formulas) types.delete(name);
  for (const { reads } of filter ? [...used, filter] : used)
    for (const { column, type } of reads) types.set(column, type);
  return [...types];
}
