import { createLoss } from '../../losses';
import type { Model, Origin, TrainingRecord } from '../../model/types';
import { recipes } from '../../recipes';
import { checksumOf } from './checksum';

/** A model as the file holds it. Every field of version 1 keeps its place, for the programs that read them. */
export interface Stored
  extends Omit<Model, 'origin' | 'training'>,
    Pick<Origin, 'reading' | 'notices'>,
    Partial<TrainingRecord> {
  origin: Omit<Origin, 'reading' | 'notices'>;
}

export type Version1 = Omit<Stored, 'origin' | 'link'>;

export function toStored({ origin: { reading, notices, ...origin }, training, ...rest }: Model): Stored {
  return { ...rest, origin, reading, notices, ...training };
}

export function fromStored({ origin, reading, notices, settings, history, tuning, ...rest }: Stored): Model {
  const model: Model = { ...rest, origin: { ...origin, reading, notices } };
  if (settings && history) model.training = { settings, history, ...(tuning && { tuning }) };
  return model;
}

/** Covers whatever decides a prediction, fields that this release does not know included. */
export function storedChecksum({
  problem,
  origin,
  reading,
  notices,
  settings,
  history,
  tuning,
  ...predictor
}: Stored): string {
  return checksumOf(predictor);
}

export function version1Checksum(stored: Version1): string {
  const { recipe, loss, classes, pipeline, start, roundsInUse, decision, rounds } = stored;
  return checksumOf([recipe, loss, classes, pipeline, start, roundsInUse, decision, rounds]);
}

export function migrateVersion1(stored: Version1): Stored {
  // A loss that the recipe lacks is refused by the structure check, whatever the link.
  const loss = recipes[stored.recipe].losses[stored.loss];
  // This notice is the only trace that version 1 keeps of an import.
  const version = stored.notices.map(({ text }) => /^Imported from Spark (.*)\.$/.exec(text)?.[1]).find(Boolean);
  return {
    ...stored,
    link: loss ? createLoss(loss).link : 'identity',
    origin: version ? { producer: 'Spark', version } : { producer: 'Boostlab' },
    notices: stored.notices.map((notice) => ({ ...notice, code: 'legacy' })),
  };
}
