import type { Problem } from '../../engine/data/features/types';
import { suggestProblem, suggestTarget } from '../../engine/data/roles/roles';
import { readTable } from '../../engine/data/table/read';
import type { ReadOptions, Table } from '../../engine/data/table/types';
import { Refusal } from '../../engine/messages';
import type { CallContext } from '../protocol';
import { summariseTable, type TableSummary } from '../summaries';

/** A table can be worth looking at although nothing in it can be learned yet. */
function usualProblem(table: Table, target: string | undefined): Problem | undefined {
  try {
    return suggestProblem(table, table.columns.find(({ name }) => name === target)?.name ?? suggestTarget(table));
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** Reads a file and leaves the open one in place until `adopt`. */
export async function read(
  { id, file, options, target }: { id: number; file: File; options: ReadOptions; target: string | undefined },
  context: CallContext,
): Promise<{ table: TableSummary; problem: Problem | undefined }> {
  const table = await readTable(file, options, context);
  context.signal.throwIfAborted();
  context.session.stageFile({ id, source: file, table });
  return { table: summariseTable({ id, table }), problem: usualProblem(table, target) };
}

export function adopt(id: number | undefined, { session }: CallContext): void {
  session.adoptFile(id);
}

export function discardStaged(_: undefined, { session }: CallContext): void {
  session.discardStaged();
}

/** Frees all that was read and scored from a second file. */
export function release(id: number, { session }: CallContext): void {
  session.release(id);
}

export function problemFor(target: string, { session }: CallContext): Problem {
  return suggestProblem(session.requireFile().table, target);
}
