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
}

/** All that a helper thread needs. It survives `postMessage`. */
export interface Seat {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  board: Board;
  /** From 1; the main thread is 0. */
  thread: number;
}

/** Returns once the counter no longer holds `value`. */
export type Waiter = (counter: Int32Array, value: number) => void;

// Node's helpers are started from the text of the two functions below, so neither may name anything outside itself.

/**
 * Waking a sleeping thread takes longer than many a task, so a waiter first spins for about 2 ms. On a busy or
 * one-core machine that only keeps the awaited thread from running. So after a few spins in vain it sleeps at once,
 * and tries again only now and then.
 */
export function createWaiter(): Waiter {
  let inVain = 0;
  return (counter, value) => {
    if (Atomics.load(counter, 0) !== value) return;
    let spins = inVain < 4 || inVain % 32 === 0 ? 200_000 : 0;
    while (spins > 0 && Atomics.load(counter, 0) === value) spins--;
    inVain = spins > 0 ? 0 : inVain + 1;
    while (Atomics.load(counter, 0) === value) Atomics.wait(counter, 0, value);
  };
}

/**
 * Runs a thread's own tasks, whose rows are in its cache, and then any that others have not begun. The main thread
 * then returns; a helper, which brings a `waitWhile`, waits for more until it is told to exit.
 */
export function takeTasks(board: Board, kernels: WebAssembly.Exports, thread: number, waitWhile?: Waiter): void {
  const { posted, unclaimed, unfinished, failed, job, kernelNames } = board;
  const threads = unclaimed.length;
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
        Atomics.sub(unfinished, 0, 1);
        if (thread > 0) Atomics.notify(unfinished, 0);
      }
    }
    if (!waitWhile) return;
    waitWhile(posted, seen);
  }
}
