import { expose } from 'comlink';
import type { Table } from '../../engine/data/table/types';
import { type Job, type JobResult, runJob } from '../../engine/evaluation/tuning/job';

let held: Table;

const api = {
  hold(table: Table): void {
    held = table;
  },
  run: (job: Job): Promise<JobResult> => runJob(held, job),
};

export type FoldWorker = typeof api;

expose(api);
