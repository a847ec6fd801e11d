import { withoutRelatives } from '../../engine/data/features/formulaRoles';
import type { Problem } from '../../engine/data/features/types';
import { type Derivation, filterRows, formulaNotices, nameFault } from '../../engine/data/formulas/derive';
import { Fault } from '../../engine/data/formulas/fault';
import { functions, usageOf } from '../../engine/data/formulas/functions';
import { type Compiled, Sheet } from '../../engine/data/formulas/sheet';
import { withColumnRenamed } from '../../engine/data/formulas/syntax';
import type { Formula, Place } from '../../engine/data/formulas/types';
import { suggestProblem } from '../../engine/data/roles/roles';
import { cellText, findColumn, typeOf } from '../../engine/data/table/columns';
import type { Column, Table } from '../../engine/data/table/types';
import type { Notice } from '../../engine/messages';
import { shownTable } from '../formulaTable';
import type { CallContext } from '../protocol';
import type { TableSummary } from '../summaries';

const SHOWN_ROWS = 4;
const SHOWN_SOURCES = 4;

export async function columns(formulas: Formula[], { session }: CallContext): Promise<TableSummary['columns']> {
  const file = session.requireFile();
  const added = (await shownTable(file, formulas)).columns.slice(file.table.columns.length);
  return added.map((column) => ({ name: column.name, type: typeOf(column) }));
}

/** The suggested roles, with these formulas among the columns. */
export async function problemFor(
  { target, formulas }: Pick<Problem, 'target' | 'formulas'>,
  { session }: CallContext,
): Promise<Problem> {
  const table = await shownTable(session.requireFile(), formulas);
  return withoutRelatives(table, suggestProblem(table, target));
}

/** Why a formula cannot have this name beside the file's columns and the other formulas, or null if it can. */
export function checkName(
  { name, others }: { name: string; others: string[] },
  { session }: CallContext,
): string | null {
  return nameFault(name, [...session.requireFile().table.columns.map((column) => column.name), ...others]) ?? null;
}

/** The formulas and the filter with each mention of one formula column under its new name. */
export function renamed({ formulas = [], filter, from, to }: Derivation & { from: string; to: string }): Derivation {
  return {
    formulas: formulas.map((one) => ({ ...one, formula: withColumnRenamed(one.formula, from, to) })),
    filter: filter && withColumnRenamed(filter, from, to),
  };
}

export function usages(): string[] {
  return Object.keys(functions).map(usageOf);
}

export interface Trial {
  formula: string;
  /** Undefined for the filter. */
  name?: string;
  others: Formula[];
}

export type TrialResult = { formula: string } & (
  | { fault: Place & { text: string } }
  | {
      fault?: undefined;
      /** The rows that have a value, or that the filter keeps. */
      count: number;
      notices: Notice[];
      /** Some columns that it reads, and their cells in a few rows. A formula's own cell comes last. */
      header: string[];
      rows: { row: number; cells: string[] }[];
    }
);

/** The first row of each of the first few results, then a blank one, and others to fill up. */
function tellingRows(column: Column, rowCount: number): number[] {
  const cells = 'codes' in column ? column.codes : column.values;
  const firsts = new Map<number, number>();
  for (let row = 0; row < rowCount && firsts.size < SHOWN_ROWS; row++)
    if (!firsts.has(cells[row])) firsts.set(cells[row], row);
  const blank = 'codes' in column ? column.codes.indexOf(-1) : column.values.findIndex(Number.isNaN);
  const rows = new Set([...(blank < 0 ? [] : [blank]), ...firsts.values()]);
  for (let row = 0; row < Math.min(rowCount, SHOWN_ROWS); row++) rows.add(row);
  return [...rows].slice(0, SHOWN_ROWS).sort((a, b) => a - b);
}

function shortCell(column: Column, row: number): string {
  const text = cellText(column, row);
  return column.type === 'number' && /\.\d{6}/.test(text)
    ? String(Number(column.values[row].toPrecision(6)))
    : text.slice(0, 60);
}

function examples(
  table: Table,
  { reads }: Compiled,
  rows: number[],
  own: Column[],
): Pick<Extract<TrialResult, { count: number }>, 'header' | 'rows'> {
  const shown = [...reads.slice(0, SHOWN_SOURCES).map(({ column }) => findColumn(table, column)), ...own];
  return {
    header: shown.map(({ name }) => name),
    rows: rows.map((row) => ({ row, cells: shown.map((column) => shortCell(column, row)) })),
  };
}

/** Works a formula or the filter out on every row, as it is being typed. A filter's examples are rows that it leaves out. */
export function trial({ formula, name, others }: Trial, { session }: CallContext): TrialResult {
  const { table } = session.requireFile();
  const sheet = new Sheet(table, name === undefined ? others : [...others, { name, formula }]);
  const compiled = name === undefined ? sheet.compile(formula, 'condition') : sheet.named(name);
  if (compiled instanceof Fault) return { formula, fault: { ...compiled.place, text: compiled.message } };
  if (name === undefined) {
    const { kept, count, notices } = filterRows(sheet, compiled);
    const left: number[] = [];
    for (let row = kept.indexOf(0); row >= 0 && left.length < SHOWN_ROWS; row = kept.indexOf(0, row + 1))
      left.push(row);
    return { formula, count, notices, ...examples(table, compiled, left, []) };
  }
  const computed = sheet.valuesOf(name);
  const { column, blanks } = computed;
  const shown = examples(table, compiled, tellingRows(column, table.rowCount), [column]);
  return { formula, count: table.rowCount - blanks, notices: formulaNotices(compiled, computed), ...shown };
}
