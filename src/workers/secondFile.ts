import type { ByteSource, ReadOptions, Table } from '../engine/data/table/types';
import type { Model } from '../engine/model/types';
import { readForModel, readOptionsFor } from '../engine/scoring/secondFile';
import type { CallContext } from './protocol';

/** A file beside the open one. `id` changes each time that the user picks a file. */
export interface SecondFile {
  id: number;
  file: File;
}

/** Remembers the last answer, and gives it again while the key stays the same. A failure is not remembered. */
export function lastAnswer<Value>(): (key: unknown, build: () => Promise<Value>) => Promise<Value> {
  let last: { key: string; value: Value } | undefined;
  return async (facts, build) => {
    const key = JSON.stringify(facts);
    if (last?.key === key) return last.value;
    last = undefined;
    const value = await build();
    last = { key, value };
    return value;
  };
}

interface FileToRead {
  id: number;
  file: ByteSource;
  chosen?: ReadOptions;
}

/** Holds one second file, and reads it again only for a model that needs it read differently. */
export function secondFileReader(): (model: Model, second: FileToRead, context: CallContext) => Promise<Table> {
  const remembered = lastAnswer<Table>();
  return (model, { id, file, chosen }, context) =>
    remembered([id, readOptionsFor(model)], () => readForModel(model, file, chosen, context));
}

/** Reports progress and lets messages in, between steps of scoring. */
export function paceOf(context: CallContext): (share: number) => Promise<void> {
  return (share) => {
    context.onProgress(share);
    return context.pause();
  };
}
