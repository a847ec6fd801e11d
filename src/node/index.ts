// The library as Node imports it: the same functions, and threads for training.
import { availableParallelism } from 'node:os';
import { type Data, type TrainedModel, type TrainOptions, train as trainAnywhere } from '../engine';

export * from '../engine';

export async function train(data: Data, options: TrainOptions): Promise<TrainedModel> {
  (await import('./threads')).installThreads();
  return trainAnywhere(data, { ...options, threads: options?.threads ?? Math.min(availableParallelism(), 8) });
}
