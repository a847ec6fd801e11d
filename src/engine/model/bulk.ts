import * as binary from '../kernels/generated/bulk';
import { type Kernels, tileRows } from '../kernels/generated/bulk';
import { canUseThreads, defaultThreads } from '../kernels/threads';
import { reserveOverhead, Workspace } from '../kernels/workspace';
import { flatten, offsetsIn, survey, walkedRows } from './forest';
import { layOutRanked, rankedBytes, rankingOf } from './rankedTrees';
import { type Batch, RowBlock } from './rowBlock';
import type { Tree } from './types';

/** In rows times trees: the least that is worth starting a thread for, and the most for one task of ranked trees. */
const workPerThread = 10_000_000;
const workPerTask = 2_000_000;
const maxThreads = 16;
/** So that a thread which falls behind holds the others up less. */
const tasksPerThread = 2;

export interface BulkOptions {
  /** Defaults to the host's number. */
  threads?: number;
  /** Called between steps, with the share that is done. It may throw to end the work. */
  pace?: (share: number) => Promise<void>;
}

/** `addTrees` for many rows, to the same bits: in steps, and on all threads. */
export async function addTreesInBulk(
  trees: Tree[],
  given: Omit<Batch, 'firstOutput' | 'sign'>,
  { threads: wanted = defaultThreads(), pace }: BulkOptions = {},
): Promise<void> {
  const batch: Batch = { ...given, firstOutput: 0, sign: 1 };
  const rowCount = batch.rows?.length ?? batch.matrix.rowCount;
  const useful = Math.min(wanted, maxThreads, Math.floor((rowCount * trees.length) / workPerThread));
  const threads = canUseThreads() ? Math.max(1, useful) : 1;
  const sizes = survey(trees);
  const ranking = rankingOf(trees);
  const walked = walkedRows(sizes.features.length, batch.outputs);
  const size = ranking ? tileRows * Math.ceil(Math.min(walked, workPerTask / trees.length) / tileRows) : walked;
  const shape = { features: sizes.features, size };
  const tasks = threads > 1 ? tasksPerThread * threads : 1;
  const treeBytes = ranking ? rankedBytes(ranking, trees.length, threads) : sizes.bytes;
  const blockBytes = RowBlock.bytes(shape, batch.outputs) + reserveOverhead;
  const workspace = Workspace.open<Kernels>(treeBytes + tasks * blockBytes, threads, binary);
  try {
    const ranked = ranking ? layOutRanked(workspace, trees, ranking, offsetsIn(shape)) : 0;
    const roots = ranking ? 0 : flatten(workspace, trees, sizes, shape, 1);
    const blocks = Array.from(
      { length: tasks },
      () => new RowBlock(workspace, shape, batch, { roots, treeCount: trees.length }),
    );
    const forests = workspace.pointersTo(blocks.map(({ forest }) => forest));
    for (let begin = 0; begin < rowCount; begin += tasks * size) {
      await pace?.(begin / rowCount);
      const used = blocks.slice(0, Math.ceil((rowCount - begin) / size));
      for (const [task, block] of used.entries()) block.load(begin + task * size);
      workspace.run('addToBlock', used.length, forests, ranked);
      for (const block of used) block.store();
    }
  } finally {
    workspace.release();
  }
}
