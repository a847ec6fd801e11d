import type { Pause } from './messages';

const millisecondsBetweenPauses = 50;

/** Yields to the event loop now and then, so that the signal can be heard, and throws once it is aborted. */
export function pauseFor(signal: AbortSignal | undefined): Pause {
  let paused = performance.now();
  return async () => {
    if (signal && performance.now() - paused > millisecondsBetweenPauses) {
      await new Promise((resume) => setTimeout(resume));
      paused = performance.now();
    }
    signal?.throwIfAborted();
  };
}
