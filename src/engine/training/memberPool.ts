import { sum } from 'd3-array';
import type { Dataset, Problem, RowSplit } from '../data/features/types';
import { SparseValues } from '../data/table/sparse';
import type { Pause } from '../messages';
import type { Model } from '../model/types';
import type { RecipeName, Settings } from '../settings/types';

/** What tells one member's training from another's. They share the features. */
export interface MemberJob {
  problem: Problem;
  recipe: RecipeName;
  settings: Settings;
  split: RowSplit;
  /** Whether its trees start from a smooth curve for each column. */
  fromCurves: boolean;
}

/** A member's trees, and their row-major scores for its validation rows. */
export type GrownMember = Pick<Model, 'start' | 'rounds' | 'roundsInUse'> & { scores: Float64Array };

export type Grow = (job: MemberJob) => Promise<GrownMember>;

/** Threads that each hold a copy of the dataset. */
export interface MemberPool {
  /** Each settles once its thread is ready, or has failed to start. */
  growers: Promise<Grow>[];
  /** Ends the threads at once, in mid-job too. */
  close(): void;
}

export type OpenMemberPool = (data: Dataset, size: number) => MemberPool;

/** A dataset as it arrives in another thread, where its sparse columns have lost their class. */
export function received(data: Dataset): Dataset {
  const columns = data.matrix.columns.map((values) =>
    'filled' in values ? new SparseValues(values.length, values.rows, values.filled) : values,
  );
  return { ...data, matrix: { ...data.matrix, columns } };
}

let installed: OpenMemberPool | undefined;

/** The engine cannot start threads itself. A host that can lends it the means. */
export function installMemberPool(open: OpenMemberPool): void {
  installed = open;
}

const MAX_WORKERS = 8;
/** Each worker holds a copy of the columns, their features and their bins. */
const BYTES_PER_CELL = 16;
const MEMORY_BUDGET = 800e6;

/** As many of the wanted workers as memory allows, for a table of so many cells. It may be none. */
export function affordableWorkers(wanted: number, cells: number): number {
  return Math.floor(Math.min(wanted, MAX_WORKERS, MEMORY_BUDGET / (BYTES_PER_CELL * cells)));
}

const WAIT_MS = 5;

/**
 * Runs the jobs in a pool of `size` threads. `here` runs them while no thread is at hand, so a pool that starts slowly
 * or fails only costs time. The results do not depend on where they were grown.
 */
export async function growAll(
  data: Dataset,
  jobs: MemberJob[],
  options: { size: number; here: Grow; pause?: Pause; onProgress?: (share: number) => void },
): Promise<GrownMember[]> {
  const { here, pause, onProgress } = options;
  const cells = sum(data.matrix.columns, (values) => ('filled' in values ? values.filled : values).length);
  const size = affordableWorkers(Math.min(options.size, jobs.length), cells);
  const pool = size > 1 ? installed?.(data, size) : undefined;
  const waiting = [...jobs.keys()];
  const grown: GrownMember[] = [];
  let [done, working] = [0, 0];
  const growNext = async (grow: Grow): Promise<void> => {
    const [index] = waiting.splice(0, 1);
    try {
      grown[index] = await grow(jobs[index]);
      done++;
    } catch (error) {
      waiting.push(index);
      throw error;
    }
  };
  const work = async (grow: Grow): Promise<void> => {
    working++;
    try {
      while (waiting.length > 0) await growNext(grow);
    } finally {
      working--;
    }
  };
  // A job that failed in a thread is back in line, and fails here again if the fault was its own.
  for (const grower of pool?.growers ?? []) grower.then(work).catch(() => {});
  try {
    while (done < jobs.length) {
      if (working === 0) await growNext(here);
      if (pool) await new Promise((resume) => setTimeout(resume, working && WAIT_MS));
      onProgress?.(done / jobs.length);
      await pause?.();
    }
    return grown;
  } finally {
    waiting.length = 0;
    pool?.close();
  }
}
