import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Grow, OpenMemberPool } from '../engine/training/memberPool';

/** The build puts it beside this code. Where it is absent, as in source or in another bundle, members grow in turn. */
const workerFile = 'memberWorker.js';

export const openMemberPool: OpenMemberPool = (data, size) => {
  const workers: Worker[] = [];
  const start = async (): Promise<Grow> => {
    const worker = new Worker(new URL(workerFile, import.meta.url), { workerData: data, execArgv: [] });
    workers.push(worker);
    await once(worker, 'message');
    return async (job) => {
      worker.postMessage(job);
      return (await once(worker, 'message'))[0];
    };
  };
  return {
    growers: Array.from({ length: size }, start),
    close() {
      for (const worker of workers) void worker.terminate();
    },
  };
};
