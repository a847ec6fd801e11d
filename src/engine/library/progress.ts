import { pauseFor } from '../pause';
import type { ProgressOptions, ProgressStage } from './types';

export interface StageProgress {
  signal: AbortSignal | undefined;
  threads: number | undefined;
  onProgress(share: number): void;
  /** Yields to the event loop now and then, and throws once the signal is aborted. */
  pause(): Promise<void>;
  /** Reports, then pauses. */
  pace(share: number): Promise<void>;
}

/** One stage's progress, in the forms that the engine takes. Throws if the call is cancelled already. */
export function startStage(stage: ProgressStage, { signal, onProgress, threads }: ProgressOptions): StageProgress {
  signal?.throwIfAborted();
  let reported = -1;
  const progress: StageProgress = {
    signal,
    threads,
    onProgress(share) {
      // The reader may go through a file twice, and a progress bar should not run backwards.
      if (share <= reported) return;
      reported = share;
      onProgress?.(share, stage);
      signal?.throwIfAborted();
    },
    pause: pauseFor(signal),
    pace(share) {
      progress.onProgress(share);
      return progress.pause();
    },
  };
  return progress;
}
