import type { Notice } from '../../../messages';
import { whole } from '../../../wording';
import type { Declaration, RecordBatch, Records } from '../batches';
import { nameKey } from '../columns';
import { limits, tooLarge } from '../limits';
import type { SparseValues } from '../sparse';
import { MOST_FILLED, sparseColumn } from '../sparseColumn';
import type { TextFile } from '../text/blocks';
import type { FieldReading, NumberColumn, ReadOptions, ReadProgress, Table } from '../types';
import { ItemStore } from './libsvmColumns';
import { Items, labelOf, parseLine } from './libsvmLines';

const BATCH_CELLS = 1 << 16;

async function survey(
  text: TextFile,
  keepsValues: boolean,
  progress: ReadProgress,
): Promise<{ store: ItemStore; hasQueries: boolean }> {
  const { name } = text.content;
  const store = new ItemStore(keepsValues);
  let [items, hasQueries] = [new Items(0), false];
  for await (const { lines, first, share } of text.lines([])) {
    const letters = lines.reduce((sum, line) => sum + line.length, 0);
    if (4 * items.values.length < letters) items = new Items(2 * letters);
    items.clear();
    for (const [at, line] of lines.entries()) items.add(name, line, first + at);
    store.add(items);
    hasQueries ||= lines.some((line) => line.includes('qid:') && labelOf(line) !== '');
    await progress.pause?.();
    progress.signal?.throwIfAborted();
    if (keepsValues && store.itemCount + store.rowCount > limits.cells) {
      const millions = whole(Math.ceil((store.itemCount + store.rowCount) / share / 1e6));
      throw tooLarge(name, `about ${millions} million values, and the limit is ${limits.cells / 1e6} million`);
    }
  }
  return { store, hasQueries };
}

function remarks(hasQueries: boolean, zeroBased: boolean, trainedFromOne: boolean): Notice[] {
  const notices: Notice[] = [];
  if (hasQueries)
    notices.push({
      code: 'queryIdsIgnored',
      level: 'info',
      text: 'The qid items were left out: Boostlab does not rank.',
    });
  if (zeroBased && trainedFromOne) {
    const text = 'This file has an index 0 and the training file had none. Check that both count features alike.';
    notices.push({ code: 'indexBaseDiffers', level: 'warning', text });
  } else if (zeroBased)
    notices.push({ code: 'zeroBasedIndices', level: 'info', text: 'The indices start at 0, so index 0 is feature_0.' });
  return notices;
}

/** Tells the columns that the reader of text must see: those with an odd value, a missing marker or a chosen type. */
function textRule({
  columnTypes = [],
  missingMarkers = [],
  trainedOn,
}: ReadOptions): (name: string, values: SparseValues) => boolean {
  if (trainedOn && trainedOn.format !== 'libsvm') return () => true;
  const retyped = new Set(columnTypes.flatMap(([name, type]) => (type === 'number' ? [] : nameKey(name))));
  const odd = [Number.NaN, ...missingMarkers.filter((marker) => marker.trim() !== '').map(Number)];
  return (name, { filled }) =>
    (retyped.size > 0 && retyped.has(nameKey(name))) || odd.some((value) => value === 0 || filled.includes(value));
}

function numberColumn(name: string, values: SparseValues): NumberColumn {
  const isSparse = values.rows.length <= MOST_FILLED * values.length;
  return isSparse ? sparseColumn(name, values) : { name, type: 'number', values: values.subarray() };
}

/** Puts the columns that were read from text, which keep their order, among those that are `held` already. */
function merged(table: Table, declared: Declaration[], held: (SparseValues | undefined)[]): Table {
  const [read, readFields] = [table.columns.values(), (table.reading.fields ?? []).values()];
  const columns = declared.map(({ name }, field) => {
    const values = held[field];
    return values ? numberColumn(name, values) : read.next().value;
  }) as Table['columns'];
  const fields = declared.map(({ name }, field) =>
    held[field] ? { name, type: 'number', missing: [], decimalMark: '.', formatted: false } : readFields.next().value,
  ) as FieldReading[];
  return { ...table, columns, reading: { ...table.reading, fields } };
}

/** Absent entries are 0. As in Spark, index 1 is `feature_0`, unless the file counts from 0 as scikit-learn's do. */
export async function openLibsvm(text: TextFile, options: ReadOptions, progress: ReadProgress): Promise<Records> {
  const { name } = text.content;
  const trained = options.trainedOn?.format === 'libsvm' ? options.trainedOn : undefined;
  const { store, hasQueries } = await survey(text, !options.sampleRows, progress);
  const zeroBased = store.lowest === 0 || trained?.zeroBased === true;
  const shift = zeroBased ? 1 : 0;
  const width = Math.max(1 + store.highest + shift, trained?.fields?.length ?? 0);
  const declared = Array.from(
    { length: width },
    (_, field): Declaration => ({ name: field === 0 ? 'label' : `feature_${field - 1}`, type: 'number' }),
  );

  /** The records with only these fields, of which the label is the first. */
  function recordsWith(fields: number[]): Records {
    const places = new Int32Array(width).fill(-1);
    for (const [place, field] of fields.entries()) places[field] = place;
    const recordOf = (line: string, number: number): string[] => {
      const record = new Array<string>(fields.length).fill('0');
      record[0] = labelOf(line);
      const row = fields.length > 1 ? parseLine(name, line, number) : undefined;
      if (!row) return record;
      for (const [item, index] of row.indices.entries())
        if (places[index + shift] > 0) record[places[index + shift]] = row.values[item];
      return record;
    };
    return {
      format: 'libsvm',
      storesNumbers: true,
      options: { encoding: text.encoding ?? 'utf-8' },
      ...(zeroBased && { zeroBased }),
      declared: fields.map((field) => declared[field]),
      async *batches(notices) {
        for await (const { lines, first, share } of text.lines(notices)) {
          let batch: RecordBatch = { records: [], lines: [], share };
          for (const [at, line] of lines.entries()) {
            const record = recordOf(line, first + at);
            if (record[0] === '') continue;
            batch.lines.push(first + at);
            if (batch.records.push(record) * fields.length < BATCH_CELLS) continue;
            yield batch;
            batch = { records: [], lines: [], share };
          }
          yield batch;
        }
        notices.push(...remarks(hasQueries, zeroBased, trained !== undefined && !trained.zeroBased));
      },
    };
  }

  const all = [...declared.keys()];
  if (options.sampleRows) return recordsWith(all);
  const byIndex = store.takeColumns(width - 1 - shift);
  const needsText = textRule(options);
  const held = declared.map((column, field) =>
    field === 0 || needsText(column.name, byIndex[field - shift]) ? undefined : byIndex[field - shift],
  );
  const narrowed = recordsWith(all.filter((field) => !held[field]));
  return { ...recordsWith(all), narrowed: { ...narrowed, complete: (table) => merged(table, declared, held) } };
}
