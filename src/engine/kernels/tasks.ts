/** Where the main thread posts one job at a time. Every array lives in shared memory. */
export interface Board {
  /** Changes with each job; -1 sends the helpers home. */
  posted: Int32Array;
  /** For each thread, how many of the tasks dealt to it are unclaimed. Task t is dealt to thread t modulo their number. */
  unclaimed: Int32Array[];
  unfinished: Int32Array;
  failed: Int32Array;
  /** The index into `kernelNames`, the number of arguments, then the arguments. */
  job: Float64Array;
  kernelNames: string[];
  /** The most and the fewest times to look again before sleeping. */
  maxSpins: number;
  minSpins: number;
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
 * Runs a thread's own tasks, whose rows are in its cache, and then any that others have not begun. The main thread
 * then returns; a helper waits for more until it is sent home.
 * Node's helpers are started from this function's text, so it must name nothing outside itself.
 */
export function takeTasks(board: Board, kernels: WebAssembly.Exports, thread: number): void {
  const { posted, unclaimed, unfinished, failed, job, kernelNames, maxSpins, minSpins } = board;
  const threads = unclaimed.length;
  let spins = maxSpins;
  for (let seen = Atomics.load(posted, 0); seen >= 0; seen = Atomics.load(posted, 0)) {
    for (let turn = 0; turn < threads; turn++) {
      const owner = (thread + turn) % threads;
      for (let left = Atomics.load(unclaimed[owner], 0); left > 0; left = Atomics.load(unclaimed[owner], 0)) {
        if (Atomics.compareExchange(unclaimed[owner], 0, left, left - 1) !== left) continue;
        // The job cannot change while one of its tasks is unfinished, so it is read only after the claim.
        const values = [owner + (left - 1) * threads, thread];
        for (let index = 0; index < job[1]; index++) values.push(job[2 + index]);
        try {
          (kernels[kernelNames[job[0]]] as (...values: number[]) => void)(...values);
        } catch {
          Atomics.store(failed, 0, 1);
        }
        if (Atomics.sub(unfinished, 0, 1) === 1 && thread > 0) Atomics.notify(unfinished, 0);
      }
    }
    if (thread === 0) return;
    let idle = 0;
    while (idle < spins && Atomics.load(posted, 0) === seen) idle++;
    // Spinning in vain suggests that the main thread is waiting for this very core, so it is done less next time.
    spins = idle < spins ? Math.min(maxSpins, 2 * spins) : Math.max(minSpins, spins - (spins >> 2));
    if (Atomics.load(posted, 0) === seen) Atomics.wait(posted, 0, seen);
  }
}
