import { expose } from 'comlink';
import { type Job, type JobResult, runJob } from '../../engine/evaluation/tuning/job';
import type { Table } from '../../engine/table/types';

let held: Table;

const api = {
  hold(table: Table): void {
    held = table;
  },
  run: (job: Job): Promise<JobResult> => runJob(held, job),
};

export type FoldWorker = typeof api;

expose(api);
