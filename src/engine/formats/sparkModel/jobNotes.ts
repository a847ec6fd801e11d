import * as v from 'valibot';
import type { Reading } from '../../data/table/types';
import { Refusal } from '../../messages';
import type { Model } from '../../model/types';
import type { SettingOverrides } from '../../settings/types';
import { datePartSchema, decisionSchema, readingSchema, settingsSchema } from '../boostlab/schema';
import { jobNotesFolder, partsIn, type SavedFiles } from './files';
import { damagedModel } from './saved';
import type { Slot } from './slots';

const notesSchema = v.object({
  version: v.literal(1),
  columns: v.array(
    v.object({
      sparkName: v.string(),
      column: v.string(),
      part: v.nullish(datePartSchema),
      fill: v.nullish(v.string()),
    }),
  ),
  settings: settingsSchema,
  decision: decisionSchema,
  /** null where Spark's split is not the one that we would draw. */
  fittedOn: v.nullish(v.string()),
  reading: v.nullable(readingSchema),
});

/** What our own job writes beside Spark's files: the real column names, and how the rows were read and split. */
export type StoredJobNotes = Omit<v.InferInput<typeof notesSchema>, 'reading'> & { reading: Reading };

export interface JobNotes {
  sources: Map<string, Slot>;
  settings: SettingOverrides;
  decision: Model['decision'];
  fittedOn: string | undefined;
  reading: Reading | null;
}

function parseNotes(bytes: Uint8Array): v.InferOutput<typeof notesSchema> {
  let stored: unknown;
  try {
    stored = JSON.parse(new TextDecoder().decode(bytes));
    return v.parse(notesSchema, stored);
  } catch {
    if (v.is(v.object({ version: v.pipe(v.number(), v.minValue(2)) }), stored))
      throw new Refusal(
        'modelTooNew',
        'This model was trained by the job of a newer Boostlab. Update Boostlab to open it.',
      );
    throw damagedModel(`"${jobNotesFolder}" cannot be read`);
  }
}

export function readJobNotes(files: SavedFiles, root: string): JobNotes | undefined {
  const [bytes] = partsIn(files, `${root}${jobNotesFolder}/`);
  if (!bytes) return undefined;
  const { columns, settings, decision, fittedOn, reading } = parseNotes(bytes);
  const sources = columns.map(({ sparkName, column, part, fill }): [string, Slot] => [
    sparkName,
    {
      name: column,
      fill: fill ?? undefined,
      input: part ? { kind: 'date', column, part } : { kind: 'number', column },
    },
  ]);
  return { sources: new Map(sources), settings, decision, fittedOn: fittedOn ?? undefined, reading };
}
