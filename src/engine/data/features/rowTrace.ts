import { cellText, numbersOf } from '../table/columns';
import { valueAt } from '../table/sparse';
import type { Column, Table } from '../table/types';
import { checkRunnable } from './apply';
import { columnsFor, readInputs } from './inputs';
import { Ledger } from './ledger';
import { isComplete } from './rows';
import { inputSlots, stageName } from './slots';
import { applyStage, type Vectors } from './stages';
import type { Pipeline, StageName } from './types';

export interface SlotValue {
  name: string;
  /** Index into `Pipeline.inputs`. */
  input: number;
  /** NaN is missing. */
  value: number;
}

export interface RowPathStep {
  /** `inputs` turns cells into numbers; the rest are the pipeline's stages. */
  kind: 'inputs' | StageName;
  slots: SlotValue[];
  /** The row goes no further. */
  drops: boolean;
}

/** One row on its way through a pipeline. */
export interface RowTrace {
  /** The cell behind each input; empty where it is blank. */
  cells: string[];
  /** Ends early with the step that drops the row, if one does. */
  steps: RowPathStep[];
}

function oneCell(column: Column, row: number): Column {
  if ('codes' in column) return { ...column, codes: column.codes.slice(row, row + 1) };
  if (column.type === 'date') return { ...column, values: column.values.slice(row, row + 1) };
  const { name, type, isDuration } = column;
  return { name, type, isDuration, values: Float64Array.of(valueAt(numbersOf(column), row)) };
}

export function traceRow(pipeline: Pipeline, table: Table, row: number): RowTrace {
  checkRunnable(pipeline);
  const single = { ...table, rowCount: 1, columns: table.columns.map((column) => oneCell(column, row)) };
  const ledger = new Ledger(1, new Int32Array(0));
  const describe = (kind: RowPathStep['kind'], { slots, columns }: Vectors): RowPathStep => ({
    kind,
    slots: slots.map(({ name, input }, slot) => ({ name, input, value: columns[slot][0] })),
    drops: ledger.dropped !== undefined,
  });
  let vectors: Vectors = { slots: inputSlots(pipeline.inputs), columns: readInputs(pipeline.inputs, single, ledger) };
  const steps = [describe('inputs', vectors)];
  for (const stage of pipeline.stages) {
    if (ledger.dropped) break;
    vectors = applyStage(stage, vectors, ledger);
    steps.push(describe(stageName(stage), vectors));
  }
  return { cells: columnsFor(pipeline.inputs, single).map((column) => cellText(column, 0)), steps };
}

/** The first row from `from` on, going round, in which an input is blank. */
export function nextRowWithBlank({ inputs }: Pipeline, table: Table, from: number): number | undefined {
  const columns = [...new Set(columnsFor(inputs, table))].filter(
    (column) => 'codes' in column || !isComplete(numbersOf(column)),
  );
  const firstBetween = (begin: number, end: number): number | undefined => {
    let first = end;
    for (const column of columns) {
      let row = begin;
      if ('codes' in column) while (row < first && column.codes[row] >= 0) row++;
      else while (row < first && !Number.isNaN(column.values[row])) row++;
      first = row;
    }
    return first < end ? first : undefined;
  };
  return firstBetween(from, table.rowCount) ?? firstBetween(0, from);
}
