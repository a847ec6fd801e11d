import type { Problem } from '../../engine/data/features/types';
import { suggestProblem, suggestTarget } from '../../engine/data/roles/roles';
import { readTable } from '../../engine/data/table/read';
import type { ReadOptions, Table } from '../../engine/data/table/types';
import { Refusal } from '../../engine/messages';
import type { CallContext } from '../protocol';
import { type OpenFile, replaceRun, requireFile, session } from '../session';
import { summariseTable, type TableSummary } from '../summaries';

/** Read, but not yet taken up by the page, which may have cancelled in the meantime. */
let staged: OpenFile | undefined;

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
  staged = { id, source: file, table };
  return { table: summariseTable(staged), problem: usualProblem(table, target) };
}

export function adopt(id: number): void {
  if (staged?.id !== id) return;
  session.file = staged;
  staged = undefined;
  replaceRun(undefined);
}

export function problemFor(target: string): Problem {
  return suggestProblem(requireFile().table, target);
}
