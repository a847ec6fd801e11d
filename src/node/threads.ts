import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { createWaiter, takeTasks } from '../engine/kernels/tasks';
import { installSpawner } from '../engine/kernels/threads';

/** Given as text, a helper needs no file of its own, whether this code is bundled or run from source. */
const helperScript = `{
  const { module, memory, board, thread } = process.getBuiltinModule('node:worker_threads').workerData;
  (${takeTasks})(board, new WebAssembly.Instance(module, { env: { memory } }).exports, thread, (${createWaiter})());
}`;

/** Lets the engine use threads in Node. Idle helpers do not keep the process alive. */
export function installThreads(): void {
  installSpawner((seat, onFailure) => {
    new Worker(helperScript, { eval: true, workerData: seat, execArgv: [] }).once('error', onFailure).unref();
  }, availableParallelism());
}
