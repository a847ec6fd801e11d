/** Where the main thread posts one job at a time. Every array lives in shared memory. */
export interface Board {
  /** Tasks that no thread has claimed yet; -1 sends the helpers home. */
  unclaimed: Int32Array;
  unfinished: Int32Array;
  failed: Int32Array;
  /** The index into `kernelNames`, the number of tasks, the number of arguments, then the arguments. */
  job: Float64Array;
  kernelNames: string[];
  /** How often to look again before sleeping. */
  spins: number;
}

/** All that a helper thread needs. It survives `postMessage`. */
export interface Seat {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  board: Board;
  /** From 1; the main thread is 0. */
  thread: number;
}

/**
 * Claims and runs tasks. The main thread returns when none is left; a helper waits for more until it is sent home.
 * Node's helpers are started from this function's text, so it must name nothing outside itself.
 */
export function takeTasks(board: Board, kernels: WebAssembly.Exports, thread: number): void {
  const { unclaimed, unfinished, failed, job, kernelNames, spins } = board;
  for (let idle = 0; ; ) {
    const left = Atomics.load(unclaimed, 0);
    if (left < 0 || (left === 0 && thread === 0)) return;
    if (left === 0) {
      if (++idle > spins) Atomics.wait(unclaimed, 0, 0);
    } else if (Atomics.compareExchange(unclaimed, 0, left, left - 1) === left) {
      // The job cannot change while one of its tasks is unfinished, so it is read only after the claim.
      const values = [job[1] - left, thread];
      for (let index = 0; index < job[2]; index++) values.push(job[3 + index]);
      try {
        (kernels[kernelNames[job[0]]] as (...values: number[]) => void)(...values);
      } catch {
        Atomics.store(failed, 0, 1);
      }
      if (Atomics.sub(unfinished, 0, 1) === 1 && thread > 0) Atomics.notify(unfinished, 0);
      idle = 0;
    }
  }
}
