import { fileColumnsOf } from '../engine/data/features/needs';
import { nameKey } from '../engine/data/table/columns';
import type { ByteSource, ReadOptions, Table } from '../engine/data/table/types';
import type { Model } from '../engine/model/types';
import { readForModel, readOptionsFor } from '../engine/scoring/secondFile';
import type { Cache } from './cache';
import type { CallContext } from './protocol';

/** A file beside the open one. `id` changes each time that the user picks a file. */
export interface SecondFile {
  id: number;
  file: File;
}

/** Reads a file the model's way into the file's cache, and again only for a model that needs it read differently. */
export function readCached(
  model: Model,
  { source, cache, chosen }: { source: ByteSource; cache: Cache; chosen?: ReadOptions },
  context: CallContext,
): Promise<Table> {
  return cache.recent('table', [readOptionsFor(model)], () => readForModel(model, source, chosen, context));
}

/** Whether a table has most of the columns that a model needs. One that has not is plainly for something else. */
export function hasMostFeatures({ problem, pipeline }: Model, table: Table): boolean {
  const features = fileColumnsOf(pipeline, problem.features);
  const names = new Set(table.columns.map(({ name }) => nameKey(name)));
  return 2 * features.filter((name) => names.has(nameKey(name))).length > features.length;
}

/** Reports progress and lets messages in, between steps of scoring. */
export function paceOf(context: CallContext): (share: number) => Promise<void> {
  return (share) => {
    context.onProgress(share);
    return context.pause();
  };
}
