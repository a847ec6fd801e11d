// The library as Node imports it: the same functions, with threads.
import { availableParallelism } from 'node:os';
import * as anywhere from '../engine';
import { installMemberPool } from '../engine/training/memberPool';
import { openMemberPool } from './memberPool';
import { installThreads } from './threads';

export * from '../engine';

installThreads();
installMemberPool(openMemberPool);

/** All cores, up to 8, unless the caller chose. What is not a plain object stays as it is, for the library to refuse. */
function threaded<Options extends anywhere.ProgressOptions | undefined>(options: Options): Options {
  if (options !== undefined && (typeof options !== 'object' || options === null || Symbol.iterator in options))
    return options;
  return { ...options, threads: options?.threads ?? Math.min(availableParallelism(), 8) };
}

export const readTable: typeof anywhere.readTable = (source, options) => anywhere.readTable(source, threaded(options));
export const inspect: typeof anywhere.inspect = (data, options) => anywhere.inspect(data, threaded(options));
export const train: typeof anywhere.train = (data, options) => anywhere.train(data, threaded(options));
export const tune: typeof anywhere.tune = (data, options) => anywhere.tune(data, threaded(options));
export const predict: typeof anywhere.predict = (model, data, options) =>
  anywhere.predict(model, data, threaded(options));
export const predictCsv: typeof anywhere.predictCsv = (model, data, options) =>
  anywhere.predictCsv(model, data, threaded(options));
export const evaluate: typeof anywhere.evaluate = (model, data, options) =>
  anywhere.evaluate(model, data, threaded(options));
export const explain: typeof anywhere.explain = (model, data, options) =>
  anywhere.explain(model, data, threaded(options));
