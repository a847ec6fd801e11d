import type { Table } from '../../engine/data/table/types';
import { type Job, type JobResult, runJob } from '../../engine/evaluation/tuning/job';

/** A fold worker is given its table once, and then jobs. */
export interface FoldApi {
  hold(table: Table): void;
  run(job: Job): Promise<JobResult>;
}

export function createFoldApi(): FoldApi {
  let held: Table;
  return {
    hold(table) {
      held = table;
    },
    run: (job) => runJob(held, job),
  };
}
