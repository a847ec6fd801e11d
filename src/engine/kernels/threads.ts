import { type Board, createWaiter, type Seat, takeTasks } from './tasks';

/** Starts a thread that instantiates `seat.module` and calls `takeTasks`. Calls `onFailure` if it cannot start. */
export type Spawner = (seat: Seat, onFailure: () => void) => void;

let spawner: Spawner | undefined;
let hostCores = 1;

/** The engine cannot start threads itself. A host that has shared memory lends it the means. */
export function installSpawner(spawn: Spawner, cores = 1): void {
  spawner = spawn;
  hostCores = cores;
}

/** For work whose caller names no number of threads. */
export function defaultThreads(): number {
  return Math.min(hostCores, 8);
}

export function canUseThreads(): boolean {
  return spawner !== undefined;
}

const maxArguments = 16;
const cacheLine = 64;

/** Helper threads bound to one memory. No job waits for a helper to start: whoever is there takes the tasks. */
export class Helpers {
  /** Those that started or are still starting. */
  count: number;
  private readonly board: Board;
  private readonly kernels: WebAssembly.Exports;
  private readonly waitWhile = createWaiter();

  constructor(count: number, { module, memory }: Pick<Seat, 'module' | 'memory'>, kernels: WebAssembly.Exports) {
    const buffer = new SharedArrayBuffer((4 + count) * cacheLine + 8 * (2 + maxArguments));
    // Each counter has a cache line to itself.
    const counters = Array.from({ length: 4 + count }, (_, index) => new Int32Array(buffer, index * cacheLine, 1));
    const [posted, unfinished, failed, ...unclaimed] = counters;
    const job = new Float64Array(buffer, counters.length * cacheLine);
    this.count = count;
    this.kernels = kernels;
    this.board = { posted, unclaimed, unfinished, failed, job, kernelNames: Object.keys(kernels) };
    for (let thread = 1; thread <= count; thread++) {
      spawner?.({ module, memory, board: this.board, thread }, () => this.count--);
    }
  }

  run(kernel: string, tasks: number, values: number[]): void {
    this.post(kernel, tasks, values, tasks - 1);
    this.finish();
  }

  /** Sets the helpers to work and returns at once. `finish` must come before the next job. */
  post(kernel: string, tasks: number, values: number[], wakes = tasks): void {
    const { posted, unclaimed, unfinished, job, kernelNames } = this.board;
    job[0] = kernelNames.indexOf(kernel);
    job[1] = values.length;
    for (let index = 0; index < values.length; index++) job[2 + index] = values[index];
    Atomics.store(unfinished, 0, tasks);
    for (let thread = 0; thread < unclaimed.length; thread++) {
      Atomics.store(unclaimed[thread], 0, Math.ceil((tasks - thread) / unclaimed.length));
    }
    Atomics.store(posted, 0, (posted[0] + 1) % 2 ** 30);
    Atomics.notify(posted, 0, wakes);
  }

  /** Takes the tasks that are left, and waits for the others. */
  finish(): void {
    const { unfinished, failed, job, kernelNames } = this.board;
    takeTasks(this.board, this.kernels, 0);
    for (let left = Atomics.load(unfinished, 0); left > 0; left = Atomics.load(unfinished, 0)) {
      this.waitWhile(unfinished, left);
    }
    if (Atomics.exchange(failed, 0, 0)) throw new Error(`The ${kernelNames[job[0]]} kernel failed.`);
  }

  dismiss(): void {
    Atomics.store(this.board.posted, 0, -1);
    Atomics.notify(this.board.posted, 0);
  }
}
