import { wrap } from 'comlink';
import type { Problem } from '../../engine/data/features/types';
import type { Table } from '../../engine/data/table/types';
import type { Runner } from '../../engine/evaluation/tuning/search';
import { Refusal } from '../../engine/messages';
import type { FoldApi } from './foldApi';

const MAX_WORKERS = 8;
/** Each worker holds a copy of the columns, their features and their bins. */
const BYTES_PER_CELL = 16;
const MEMORY_BUDGET = 800e6;

export interface Pool {
  runners: Runner[];
  /** Ends the workers at once, in mid-job too. */
  close(): void;
}

/** One worker per core, or fewer where the jobs or the memory would not go round. */
export function openPool(table: Table, { features, target, weight, timeColumn, group }: Problem, jobs: number): Pool {
  const needed = new Set([...features, target, weight, timeColumn, group]);
  const copy = { ...table, columns: table.columns.filter(({ name }) => needed.has(name)) };
  const affordable = Math.floor(MEMORY_BUDGET / (BYTES_PER_CELL * copy.rowCount * copy.columns.length));
  const size = Math.max(1, Math.min(navigator.hardwareConcurrency || 1, MAX_WORKERS, jobs, affordable));
  const workers = Array.from(
    { length: size },
    () => new Worker(new URL('./foldWorker.ts', import.meta.url), { type: 'module', name: 'boostlab-tuning' }),
  );
  const runners = workers.map((worker): Runner => {
    const api = wrap<FoldApi>(worker);
    const died = new Promise<never>((_, reject) => {
      const message =
        'A tuning worker stopped, perhaps for lack of memory. The finished results are kept. Search again, with fewer rows or columns if it recurs.';
      worker.addEventListener('error', () => reject(new Refusal('workerFailed', message)));
    });
    const ready = api.hold(copy);
    return async (job) => {
      await Promise.race([ready, died]);
      return Promise.race([api.run(job), died]);
    };
  });
  return {
    runners,
    close() {
      for (const worker of workers) worker.terminate();
    },
  };
}
