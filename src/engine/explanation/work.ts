import type { Tree } from '../model/types';

/** How a long explanation reports progress and lets itself be cancelled. A worker's `CallContext` is one. */
export interface Work {
  pause(): Promise<void>;
  /** `share` runs from 0 to 1. */
  onProgress(share: number): void;
}

export const unwatched: Work = { pause: async () => {}, onProgress: () => {} };

/** Reports `done` of `total` steps, at most a hundred times in all, and pauses. */
export function advance(work: Work, done: number, total: number): Promise<void> {
  if (done % Math.ceil(total / 100) === 0) work.onProgress(done / total);
  return work.pause();
}

/** The work's `index`-th of `count` equal parts. */
export function partOf(work: Work, index: number, count: number): Work {
  return { pause: work.pause, onProgress: (share) => work.onProgress((index + share) / count) };
}

export function nodeCount(trees: Tree[]): number {
  return trees.reduce((count, tree) => count + tree.feature.length, 0);
}
