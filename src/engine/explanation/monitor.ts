import type { Tree } from '../model/types';

/** How a long explanation reports progress and lets itself be cancelled. A worker's `CallContext` is one. */
export interface Monitor {
  pause(): Promise<void>;
  /** `share` runs from 0 to 1. */
  onProgress(share: number): void;
}

export const unmonitored: Monitor = { pause: async () => {}, onProgress: () => {} };

/** Reports `done` of `total` steps, at most a hundred times in all, and pauses. */
export function advance(monitor: Monitor, done: number, total: number): Promise<void> {
  if (done % Math.ceil(total / 100) === 0) monitor.onProgress(done / total);
  return monitor.pause();
}

/** The work's `index`-th of `count` equal parts. */
export function partOf(monitor: Monitor, index: number, count: number): Monitor {
  return { pause: monitor.pause, onProgress: (share) => monitor.onProgress((index + share) / count) };
}

export function nodeCount(trees: Tree[]): number {
  return trees.reduce((count, tree) => count + tree.feature.length, 0);
}
