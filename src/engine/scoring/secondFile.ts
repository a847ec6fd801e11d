import { columnTypesFor } from '../features/apply';
import type { Progress } from '../messages';
import type { Model } from '../model/types';
import { readTable } from '../table/read';
import type { ByteSource, ReadOptions, Table } from '../table/types';

/** What a second file takes over from the training file, so that a cell means the same in both. The rest is detected. */
export function readOptionsFor(model: Model): ReadOptions {
  const { missingMarkers, dateOrder } = model.reading?.options ?? {};
  return { columnTypes: columnTypesFor(model), missingMarkers, dateOrder };
}

export function readForModel(
  model: Model,
  source: ByteSource,
  chosen: ReadOptions = {},
  progress?: Progress,
): Promise<Table> {
  return readTable(source, { ...readOptionsFor(model), ...chosen }, progress);
}
