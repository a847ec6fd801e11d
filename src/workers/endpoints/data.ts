import { relativesOf, roleWarnings } from '../../engine/data/features/formulaRoles';
import type { Problem } from '../../engine/data/features/types';
import { leakNotices } from '../../engine/data/roles/leaks';
import { suggestRoles } from '../../engine/data/roles/roles';
import { cellText } from '../../engine/data/table/columns';
import { readOpening } from '../../engine/data/table/read';
import { type ColumnSummary, summariseColumn } from '../../engine/data/table/summary';
import type { Column } from '../../engine/data/table/types';
import { type LossSuggestion, suggestLoss } from '../../engine/losses/suggest';
import type { Notice } from '../../engine/messages';
import { shownRows, shownTable } from '../formulaTable';
import type { CallContext } from '../protocol';

const OPENING_RECORDS = 12;
const SHOWN_LETTERS = 200;

export interface ColumnFacts extends ColumnSummary {
  name: string;
  /** Why the column is best set aside. */
  reason: string | undefined;
}

type Columns = Pick<Problem, 'formulas'>;

const summaries = new WeakMap<Column, ColumnSummary>();

export async function columnFacts(
  { names, target, formulas }: Columns & { names: string[]; target: string },
  context: CallContext,
): Promise<ColumnFacts[]> {
  const table = await shownTable(context.session.requireFile(), formulas);
  const roles = suggestRoles(table);
  const tied = new Map(relativesOf(table, target).map(({ name, reason }) => [name, reason]));
  const wanted = new Set(names);
  const facts: ColumnFacts[] = [];
  for (const [index, column] of table.columns.entries()) {
    if (!wanted.has(column.name)) continue;
    const summary = summaries.get(column) ?? summariseColumn(column);
    summaries.set(column, summary);
    facts.push({ ...summary, name: column.name, reason: tied.get(column.name) ?? roles[index].reason });
    await context.pause();
  }
  return facts;
}

export async function leaks(problem: Problem, { session }: CallContext): Promise<Notice[]> {
  const table = await shownTable(session.requireFile(), problem.formulas);
  const known = roleWarnings(table, problem);
  const isNew = ({ column }: Notice): boolean =>
    column === undefined || known.every((other) => other.column !== column);
  return [...known, ...leakNotices(table, problem).filter(isNew)];
}

/** Rows and columns, each from the first up to but not including the second. */
export interface CellWindow {
  rows: [number, number];
  columns: [number, number];
}

/** The cells as they were understood. An empty one is missing. */
export async function cells(
  { rows, columns, formulas }: CellWindow & Columns,
  { session }: CallContext,
): Promise<CellWindow & { cells: string[][] }> {
  const table = await shownTable(session.requireFile(), formulas);
  const shown = table.columns.slice(...columns);
  const length = Math.max(0, Math.min(rows[1], table.rowCount) - rows[0]);
  const rowAt = (row: number): string[] => shown.map((column) => cellText(column, row).slice(0, SHOWN_LETTERS));
  return { rows, columns, cells: Array.from({ length }, (_, at) => rowAt(rows[0] + at)) };
}

export async function opening(_: undefined, { session }: CallContext): Promise<{ line: number; cells: string[] }[]> {
  const { source, table } = session.requireFile();
  const records = await readOpening(source, table.reading, OPENING_RECORDS);
  return records.map(({ line, cells }) => ({
    line,
    cells: cells.slice(0, 20).map((cell) => cell.slice(0, SHOWN_LETTERS)),
  }));
}

export async function lossSuggestion(
  { target, formulas, filter }: Pick<Problem, 'target' | 'formulas' | 'filter'>,
  { session }: CallContext,
): Promise<LossSuggestion | null> {
  const file = session.requireFile();
  const column = (await shownTable(file, formulas)).columns.find(({ name }) => name === target);
  if (column?.type !== 'number') return null;
  const kept = shownRows(file, { formulas, filter });
  return suggestLoss(column.name, kept ? column.values.filter((_, row) => kept[row]) : column.values) ?? null;
}
