import type { HistogramPlan } from '../../kernels/generated/bindings';

// How a level's work is dealt out. None of it can change a model.

/** In rows per mean bin: a node below the first is searched straight from its rows, and one from the second keeps its histogram. */
export const rowsPerBin = { small: 0.15, kept: 2 };
/** Searching a node and its sibling costs about as much as summing this many rows. */
const searchRows = 500;
/** From this many rows, a node is summed shard by shard in any case, which keeps rows in their thread's cache. */
const manyRows = 16_384;
const fewRows = 1024;
/** Up to this many rows, a panel and its pairs fit in one core's cache. */
const cachedRows = 32_768;

/** For each of the nodes to sum, given by their rows: whether every shard sums its own part, or else one task all of it. */
export function sumsByShard(nodeRows: number[], plan: HistogramPlan, trainCount: number, shards: number): boolean[] {
  const panels = Math.ceil(plan.laneCount / plan.panelWidth);
  const fairShare = (panels * nodeRows.reduce((sum, rows) => sum + rows + searchRows, 0)) / shards;
  return nodeRows.map((rows) =>
    rows >= manyRows && trainCount > cachedRows ? true : shards > 1 && rows >= fewRows && rows > 0.5 * fairShare,
  );
}

/** How many lanes one task takes: a whole panel, unless that would leave threads idle. */
export function lanesPerTask({ laneCount, panelWidth }: HistogramPlan, jobs: number, threads: number): number {
  let width = panelWidth;
  while (threads > 1 && width % 8 === 0 && jobs * Math.ceil(laneCount / width) < 2 * threads) width /= 2;
  return width;
}
