import { inputMatrix } from '../data/features/apply';
import { emptySheet } from '../data/features/replay';
import { inputSlots } from '../data/features/slots';
import type { Pipeline } from '../data/features/types';
import { Fault } from '../data/formulas/fault';
import type { Term } from '../data/formulas/operations';
import { emptyColumn } from '../data/formulas/sheet';
import type { SourceColumn } from '../data/formulas/types';
import { findColumn } from '../data/table/columns';
import type { Column, Table } from '../data/table/types';
import type { Edit } from './whatIf';

/** A cell of the file that a formula among the features reads. */
export interface SourceCell extends SourceColumn {
  value: Edit['value'];
  /** Index into `Pipeline.inputs` of the first formula that reads it. */
  input: number;
}

const MOST_LEVELS = 200;

function sourcesOf({ inputs, formulas = [] }: Pipeline): Omit<SourceCell, 'value'>[] {
  const all = inputs.flatMap(({ column }, input) =>
    (formulas.find(({ name }) => name === column)?.reads ?? []).map((source) => ({ ...source, input })),
  );
  return all.filter(({ column }, at) => all.findIndex((other) => other.column === column) === at);
}

export function sourceCells(pipeline: Pipeline, table: Table, row: number): SourceCell[] {
  return sourcesOf(pipeline).map((source) => {
    const column = findColumn(table, source.column);
    const cell = 'codes' in column ? column.levels[column.codes[row]] : column.values[row];
    if (cell === undefined || Number.isNaN(cell)) return { ...source, value: null };
    return { ...source, value: source.type === 'category' ? String(cell) : cell };
  });
}

/** For a made-up row. A column that is no feature itself is blank, since the model knows none of its values. */
export function madeUpCells(pipeline: Pipeline, inputValues: number[]): SourceCell[] {
  const slots = inputSlots(pipeline.inputs);
  return sourcesOf(pipeline).map((source) => {
    const slot = pipeline.inputs.findIndex(({ column }) => column === source.column);
    const value = slot < 0 ? null : (slots[slot].levels?.[inputValues[slot]] ?? inputValues[slot]);
    return { ...source, value: value === null || source.type === 'category' ? value : Number(value) };
  });
}

export function editedCells(cells: SourceCell[], edits: Edit[]): SourceCell[] {
  return cells.map((cell) => ({ ...cell, ...edits.find(({ column }) => column === cell.column) }));
}

function columnOf(cell: SourceCell): Column {
  const { column: name, type, value } = cell;
  if (type === 'category')
    return { name, type, codes: Int32Array.of(value === null ? -1 : 0), levels: [String(value)] };
  // A number that is used as a category is edited by its level's name.
  return { ...emptyColumn(cell), values: Float64Array.of(Number(value ?? Number.NaN)) } as Column;
}

/** A row's input values, with those of the formulas worked out again from these cells. */
export function withFormulasOn(pipeline: Pipeline, inputValues: number[], cells: SourceCell[]): number[] {
  if (cells.length === 0) return inputValues;
  const inputs = pipeline.inputs.filter(({ column }) => pipeline.formulas?.some(({ name }) => name === column));
  const reading = { fileName: 'The row', format: 'generated', options: {} } as const;
  const { columns } = inputMatrix(
    { ...pipeline, inputs },
    { rowCount: 1, columns: cells.map(columnOf), notices: [], reading },
  );
  return pipeline.inputs.map((input, slot) => columns[inputs.indexOf(input)]?.[0] ?? inputValues[slot]);
}

/** The texts that the model's formulas hold. */
function writtenTexts(pipeline: Pipeline): string[] {
  const sheet = emptySheet(pipeline);
  const terms = new Set<Term>();
  for (const { name } of pipeline.formulas ?? []) {
    const compiled = sheet.named(name);
    if (!(compiled instanceof Fault)) terms.add(compiled.term);
  }
  for (const term of terms) if ('operands' in term) for (const operand of term.operands) terms.add(operand);
  return [...terms].flatMap((term) => ('constant' in term && typeof term.constant === 'string' ? term.constant : []));
}

/** What a text cell can be changed to: the table's levels, or without a table the texts that the formulas hold. */
export function levelsFor(pipeline: Pipeline, table: Table | undefined, cells: SourceCell[]): string[] {
  const column = table && findColumn(table, cells[0].column);
  const known = column && 'levels' in column ? column.levels.slice(0, MOST_LEVELS) : writtenTexts(pipeline);
  return [...new Set([...known, ...cells.flatMap(({ value }) => (value === null ? [] : String(value)))])];
}
