import { type Board, type Seat, takeTasks } from './tasks';

/** Starts a thread that instantiates `seat.module` and calls `takeTasks`. Calls `onFailure` if it cannot start. */
export type Spawner = (seat: Seat, onFailure: () => void) => void;

let spawner: Spawner | undefined;

/** The engine cannot start threads itself. A host that has shared memory lends it the means. */
export function installSpawner(spawn: Spawner): void {
  spawner = spawn;
}

export function canUseThreads(): boolean {
  return spawner !== undefined;
}

const maxArguments = 16;
/** About 0.1 ms: longer than the gap between two jobs of one tree, and short enough to waste little. */
const spins = 20_000;

/** Helper threads bound to one memory. No job waits for a helper to start: whoever is there takes the tasks. */
export class Helpers {
  /** Those that started or are still starting. */
  count: number;
  private readonly board: Board;
  private readonly kernels: WebAssembly.Exports;

  constructor(count: number, { module, memory }: Pick<Seat, 'module' | 'memory'>, kernels: WebAssembly.Exports) {
    const buffer = new SharedArrayBuffer(192 + 8 * (3 + maxArguments));
    this.count = count;
    this.kernels = kernels;
    // Each counter has a cache line to itself.
    this.board = {
      unclaimed: new Int32Array(buffer, 0, 1),
      unfinished: new Int32Array(buffer, 64, 1),
      failed: new Int32Array(buffer, 128, 1),
      job: new Float64Array(buffer, 192),
      kernelNames: Object.keys(kernels),
      spins,
    };
    for (let thread = 1; thread <= count; thread++) {
      spawner?.({ module, memory, board: this.board, thread }, () => this.count--);
    }
  }

  run(kernel: string, tasks: number, values: number[]): void {
    const { unclaimed, unfinished, failed, job, kernelNames } = this.board;
    job[0] = kernelNames.indexOf(kernel);
    job[1] = tasks;
    job[2] = values.length;
    job.set(values, 3);
    Atomics.store(unfinished, 0, tasks);
    Atomics.store(unclaimed, 0, tasks);
    Atomics.notify(unclaimed, 0);
    takeTasks(this.board, this.kernels, 0);
    for (let idle = 0, left = Atomics.load(unfinished, 0); left > 0; left = Atomics.load(unfinished, 0)) {
      if (++idle > spins) Atomics.wait(unfinished, 0, left);
    }
    if (Atomics.exchange(failed, 0, 0)) throw new Error(`The ${kernel} kernel failed.`);
  }

  dismiss(): void {
    Atomics.store(this.board.unclaimed, 0, -1);
    Atomics.notify(this.board.unclaimed, 0);
  }
}
