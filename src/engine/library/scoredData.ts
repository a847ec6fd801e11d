import type { ByteSource, Table } from '../data/table/types';
import { Refusal } from '../messages';
import type { Model } from '../model/types';
import { withAllNames, withFeatureNames } from '../scoring/naming';
import { readForModel } from '../scoring/secondFile';
import { counted } from '../wording';
import { startStage } from './progress';
import { locate } from './reading';
import type { Data, DataOptions } from './types';

/**
 * The data as a model must see it. A table that was read on its own may have guessed other types, date orders or decimal
 * marks than the training file had, so its source is read again with the training file's.
 */
async function readLikeTraining(
  model: Model,
  data: Data,
  options: DataOptions,
): Promise<{ source: ByteSource; table: Table }> {
  const stage = startStage('reading', options);
  const { source, options: chosen, table: own } = locate(data, options.read);
  if (own && own.reading === model.origin.reading) return { source, table: own };
  const table = await readForModel(model, source, chosen, stage);
  if (!own || own.rowCount === table.rowCount) return { source, table };
  throw new Refusal(
    'rowsDiffer',
    `${source.name} has ${counted(own.rowCount, 'row')} when read on its own, and ${table.rowCount} when read like the training file. Give readTable its headerRow, or pass the file itself.`,
  );
}

/**
 * Also gives the model with the names that an imported one takes from this table, and adds what was assumed to the
 * table's notices. With `labelled`, the target and the classes are named too.
 */
export async function readToScore(
  given: Model,
  data: Data,
  options: DataOptions,
  labelled?: { target?: string },
): Promise<{ source: ByteSource; table: Table; model: Model }> {
  const { source, table } = await readLikeTraining(given, data, options);
  const model = labelled ? withAllNames(given, table, labelled.target) : withFeatureNames(given, table);
  const assumed = model.origin.notices.filter((notice) => !given.origin.notices.includes(notice));
  return { source, model, table: assumed.length > 0 ? { ...table, notices: [...table.notices, ...assumed] } : table };
}
