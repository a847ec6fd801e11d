import { resultsCsv } from '../../engine/evaluation/tuning/results';
import { prepareSearch, runSearch, type SearchRequest } from '../../engine/evaluation/tuning/search';
import { gainImportance } from '../../engine/explanation/importance';
import type { Tuning } from '../../engine/settings/tuning';
import type { CallContext } from '../protocol';
import { openPool } from '../tuning/pool';

export interface SearchProgress {
  tuning: Tuning;
  /** How many rows are dealt into folds. */
  rows: number;
  share: number;
  workers: number;
}

const REPORT_EVERY_MS = 150;

/** Sends the results so far as folds finish, so that the caller keeps them if it cancels. */
export async function search(asked: SearchRequest, context: CallContext<SearchProgress>): Promise<SearchProgress> {
  const { table } = await context.session.fileFor(asked.request.problem);
  const prepared = prepareSearch(table, asked);
  const pool = openPool(table, asked.request.problem, prepared.assignments.length);
  const progress = { tuning: prepared.tuning, rows: prepared.rows, share: 0, workers: pool.runners.length };
  let timer: ReturnType<typeof setTimeout> | undefined;
  const report = (): void => {
    timer = undefined;
    context.onUpdate(progress);
  };
  const onProgress = (_: Tuning, share: number): void => {
    progress.share = share;
    timer ??= setTimeout(report, REPORT_EVERY_MS);
  };
  try {
    report();
    await runSearch(prepared, pool.runners, { signal: context.signal, onProgress });
    return progress;
  } finally {
    clearTimeout(timer);
    pool.close();
  }
}

/** The search that chose the model's settings. */
export function recorded(_: undefined, { session }: CallContext): Tuning | undefined {
  return session.requireRun().model.training?.tuning;
}

export function resultsFile(tuning: Tuning): Blob {
  return new Blob([resultsCsv(tuning)], { type: 'text/csv' });
}

/** Each table column's share of the gain, largest first. The parts of a date count together. */
export function columnShares(_: undefined, { session }: CallContext): { column: string; share: number }[] {
  const { model } = session.requireRun();
  const { inputs, features } = model.pipeline;
  const shares = new Map(model.problem.features.map((column) => [column, 0]));
  for (const [feature, share] of gainImportance(model, model.roundsInUse).entries()) {
    const { column } = inputs[features[feature].input];
    shares.set(column, (shares.get(column) ?? 0) + share);
  }
  return Array.from(shares, ([column, share]) => ({ column, share })).sort(
    (first, second) => second.share - first.share,
  );
}
