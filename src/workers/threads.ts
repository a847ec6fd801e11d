import { installSpawner } from '../engine/kernels/threads';

/** Lets the engine use threads in this worker, where the page is cross-origin isolated. */
export function installThreads(): void {
  if (!globalThis.crossOriginIsolated || typeof Worker === 'undefined') return;
  installSpawner((seat, onFailure) => {
    const helper = new Worker(new URL('./threads.worker.ts', import.meta.url), { type: 'module' });
    helper.addEventListener('error', onFailure, { once: true });
    helper.postMessage(seat);
  }, navigator.hardwareConcurrency || 1);
}
