import type { Problem } from '../../engine/data/features/types';
import { leakNotices } from '../../engine/data/roles/leaks';
import { suggestRoles } from '../../engine/data/roles/roles';
import { cellText } from '../../engine/data/table/columns';
import { readOpening } from '../../engine/data/table/read';
import { type ColumnSummary, summariseColumn } from '../../engine/data/table/summary';
import { type LossSuggestion, suggestLoss } from '../../engine/losses/suggest';
import type { Notice } from '../../engine/messages';
import type { CallContext } from '../protocol';

const OPENING_RECORDS = 12;
const SHOWN_LETTERS = 200;

export interface ColumnFacts extends ColumnSummary {
  name: string;
  /** Why the column is best set aside. */
  reason: string | undefined;
}

export async function columnFacts(names: string[], context: CallContext): Promise<ColumnFacts[]> {
  const { table, cache } = context.session.requireFile();
  const roles = suggestRoles(table);
  const wanted = new Set(names);
  const facts: ColumnFacts[] = [];
  for (const [index, column] of table.columns.entries()) {
    if (!wanted.has(column.name)) continue;
    const summary = cache.once(column, () => summariseColumn(column));
    facts.push({ ...summary, name: column.name, reason: roles[index].reason });
    await context.pause();
  }
  return facts;
}

export function leaks(problem: Problem, { session }: CallContext): Notice[] {
  return leakNotices(session.requireFile().table, problem);
}

/** Rows and columns, each from the first up to but not including the second. */
export interface CellWindow {
  rows: [number, number];
  columns: [number, number];
}

/** The cells as they were understood. An empty one is missing. */
export function cells({ rows, columns }: CellWindow, { session }: CallContext): CellWindow & { cells: string[][] } {
  const { table } = session.requireFile();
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

export function lossSuggestion(target: string, { session }: CallContext): LossSuggestion | null {
  const column = session.requireFile().table.columns.find(({ name }) => name === target);
  return (column?.type === 'number' && suggestLoss(column.name, column.values)) || null;
}
