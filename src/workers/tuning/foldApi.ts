import type { Dataset } from '../../engine/data/features/types';
import { type PackedTable, unpackTable } from '../../engine/data/table/sparseColumn';
import type { Table } from '../../engine/data/table/types';
import { type Job, type JobResult, runJob } from '../../engine/evaluation/tuning/job';
import { type Grow, received } from '../../engine/training/memberPool';
import { growMember } from '../../engine/training/members';

/** A fold worker is given its rows once, and then jobs: a table for a search's, or a dataset for an average's members. */
export interface FoldApi {
  hold(table: PackedTable): void;
  run(job: Job): Promise<JobResult>;
  holdDataset(data: Dataset): void;
  grow: Grow;
}

export function createFoldApi(): FoldApi {
  let held: Table;
  let dataset: Dataset;
  return {
    hold(table) {
      held = unpackTable(table);
    },
    run: (job) => runJob(held, job),
    holdDataset(data) {
      dataset = received(data);
    },
    grow: (job) => growMember(dataset, job),
  };
}
