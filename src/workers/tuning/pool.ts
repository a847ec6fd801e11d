import { type Remote, wrap } from 'comlink';
import { sum } from 'd3-array';
import type { Problem } from '../../engine/data/features/types';
import { packTable } from '../../engine/data/table/sparseColumn';
import type { Table } from '../../engine/data/table/types';
import type { Runner } from '../../engine/evaluation/tuning/search';
import { Refusal } from '../../engine/messages';
import { affordableWorkers, type Grow, type OpenMemberPool } from '../../engine/training/memberPool';
import type { FoldApi } from './foldApi';

export interface Pool {
  runners: Runner[];
  /** Ends the workers at once, in mid-job too. */
  close(): void;
}

/** Calls a worker, and fails if that worker has died or dies first. */
type Caller = <Result>(call: (api: Remote<FoldApi>) => Promise<Result>) => Promise<Result>;

function startWorkers(size: number): { callers: Caller[] } & Pick<Pool, 'close'> {
  const workers = Array.from(
    { length: size },
    () => new Worker(new URL('./foldWorker.ts', import.meta.url), { type: 'module', name: 'boostlab-tuning' }),
  );
  const callers = workers.map((worker): Caller => {
    const api = wrap<FoldApi>(worker);
    const died = new Promise<never>((_, reject) => {
      const message =
        'A tuning worker stopped, perhaps for lack of memory. The finished results are kept. Search again, with fewer rows or columns if it recurs.';
      worker.addEventListener('error', () => reject(new Refusal('workerFailed', message)));
    });
    return (call) => Promise.race([call(api), died]);
  });
  return {
    callers,
    close() {
      for (const worker of workers) worker.terminate();
    },
  };
}

/** One worker per core, or fewer where the jobs or the memory would not go round. */
export function openPool(table: Table, { features, target, weight, timeColumn, group }: Problem, jobs: number): Pool {
  const needed = new Set([...features, target, weight, timeColumn, group]);
  const copy = packTable({ ...table, columns: table.columns.filter(({ name }) => needed.has(name)) });
  const cells = sum(copy.columns, (column) => (column.type === 'sparse' ? column.filled.length : copy.rowCount));
  const wanted = Math.min(navigator.hardwareConcurrency || 1, jobs);
  const { callers, close } = startWorkers(Math.max(1, affordableWorkers(wanted, cells)));
  const runners = callers.map((call): Runner => {
    const ready = call((api) => api.hold(copy));
    return async (job) => {
      await ready;
      return call(async (api) => api.run(job));
    };
  });
  return { runners, close };
}

export const openMemberPool: OpenMemberPool = (data, size) => {
  const { callers, close } = startWorkers(size);
  const growers = callers.map(async (call): Promise<Grow> => {
    await call((api) => api.holdDataset(data));
    return (job) => call((api) => api.grow(job));
  });
  return { growers, close };
};
