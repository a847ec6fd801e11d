import { prepareSearch, runSearch, type SearchRequest } from '../../engine/evaluation/tuning/search';
import type { Tuning } from '../../engine/evaluation/tuning/types';
import type { CallContext } from '../protocol';
import { requireFile, requireRun } from '../session';
import { openPool } from '../tuning/pool';

export interface SearchProgress {
  tuning: Tuning;
  share: number;
  workers: number;
}

/** Sends the results so far after every fold, so that the caller keeps them if it cancels. */
export async function search(asked: SearchRequest, context: CallContext<SearchProgress>): Promise<Tuning> {
  const { table } = requireFile();
  const prepared = prepareSearch(table, asked);
  const pool = openPool(table, asked.request.problem, prepared.assignments.length);
  const onProgress = (tuning: Tuning, share: number): void =>
    context.onUpdate({ tuning, share, workers: pool.runners.length });
  try {
    onProgress(prepared.tuning, 0);
    return await runSearch(prepared, pool.runners, { signal: context.signal, onProgress });
  } finally {
    pool.close();
  }
}

/** Records on the model the search that chose its settings, for the model file and the exports. */
export function attach(tuning: Tuning): void {
  requireRun().model.tuning = tuning;
}

export function attached(): Tuning | undefined {
  return requireRun().model.tuning;
}
