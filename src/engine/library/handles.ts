import type { ByteSource, ReadOptions, Table as TableData } from '../data/table/types';
import { Refusal } from '../messages';
import type { Model as ModelData } from '../model/types';
import type { Tuning as TuningData } from '../settings/tuning';
import type { Model, Table, Tuning } from './types';

/** Freezes plain data at every depth. */
function frozen<Value>(value: Value): Value {
  if (typeof value === 'object' && value !== null) Object.values(Object.freeze(value)).forEach(frozen);
  return value;
}

/** Ties the public facts of a table, model or search to the engine's data, which callers cannot reach. */
class Handles<Handle extends object, Contents> {
  private readonly contents = new WeakMap<object, Contents>();

  constructor(private readonly advice: string) {}

  create<Facts extends Handle>(facts: Facts, contents: Contents): Facts {
    const handle = frozen(structuredClone(facts));
    this.contents.set(handle, contents);
    return handle;
  }

  has(value: unknown): value is Handle {
    return this.contents.has(value as object);
  }

  open(handle: Handle): Contents {
    const contents = this.contents.get(handle);
    if (!contents) throw new Refusal('badOption', this.advice);
    return contents;
  }
}

/** The source and the options are kept, because a model may need the cells read in another way. */
export interface OpenedTable {
  table: TableData;
  source: ByteSource;
  options: ReadOptions;
}

export const tables = new Handles<Table, OpenedTable>('This is not a table. Pass what readTable gave, once awaited.');

/** `save` comes with the model, so that `saveModel` can be synchronous while the file format still loads lazily. */
export const models = new Handles<Model, { model: ModelData; save(): string }>(
  'This is not a model. Pass what train or loadModel gave, once awaited. To copy a model, use saveModel.',
);

export const tunings = new Handles<Tuning, TuningData>('This is not a search. Pass what tune gave, once awaited.');
