import { Refusal } from '../../../messages';
import { quoted, whole } from '../../../wording';
import type { RecordBatch, Records } from '../batches';
import { limits, tooManyCells } from '../limits';
import type { TextFile } from '../text/blocks';
import type { ReadOptions, ReadProgress } from '../types';

const BATCH_CELLS = 1 << 16;
const NUMBER = /^[-+]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?|nan|inf|infinity)$/i;

interface SparseRow {
  label: string;
  indices: number[];
  values: string[];
}

/** Undefined for a blank line or a comment. */
function parseLine(name: string, text: string, line: number): SparseRow | undefined {
  const [label, ...items] = text.replace(/#.*/, '').trim().split(/\s+/);
  if (label === '') return undefined;
  const refuse = (fault: string): Refusal => new Refusal('badLine', `Line ${line} of ${name} ${fault}.`);
  if (!NUMBER.test(label))
    throw refuse(`starts with ${quoted(label)}. A LIBSVM line starts with one number, its label`);
  const row: SparseRow = { label, indices: [], values: [] };
  for (const item of items) {
    if (item.startsWith('qid:')) continue;
    const [, index, value] = /^(\d+):(.*)$/.exec(item) ?? [];
    if (!index || !NUMBER.test(value)) throw refuse(`has ${quoted(item)}. A LIBSVM item is index:value, such as 3:0.5`);
    if (Number(index) >= limits.columns) {
      throw refuse(
        `has the index ${quoted(index)}, and the limit is ${whole(limits.columns)} columns with the label. Keep fewer features`,
      );
    }
    row.indices.push(Number(index));
    row.values.push(value);
  }
  if (new Set(row.indices).size < row.indices.length)
    throw refuse('gives one index twice. Keep one value for each index');
  return row;
}

/** Absent entries are 0. As in Spark, index 1 is `feature_0`, unless the file counts from 0 as scikit-learn's do. */
export async function openLibsvm(
  text: TextFile,
  { trainedOn, sampleRows }: ReadOptions,
  progress: ReadProgress,
): Promise<Records> {
  const { name } = text.content;
  const trained = trainedOn?.format === 'libsvm' ? trainedOn : undefined;
  let [lowest, highest, rowCount, queries] = [1, 0, 0, false];
  for await (const { lines, first, share } of text.lines([])) {
    for (const [at, line] of lines.entries()) {
      const row = parseLine(name, line, first + at);
      if (!row) continue;
      rowCount++;
      queries ||= line.includes('qid:');
      lowest = Math.min(lowest, ...row.indices);
      highest = Math.max(highest, ...row.indices);
    }
    await progress.pause?.();
    progress.signal?.throwIfAborted();
    if (!sampleRows && rowCount * highest > limits.cells) throw tooManyCells(name, (rowCount * highest) / share);
  }
  const zeroBased = lowest === 0 || trained?.zeroBased === true;
  const shift = zeroBased ? 1 : 0;
  const width = Math.max(1 + highest + shift, trained?.fields?.length ?? 0);
  return {
    format: 'libsvm',
    storesNumbers: true,
    options: { encoding: text.encoding ?? 'utf-8' },
    ...(zeroBased && { zeroBased }),
    declared: Array.from({ length: width }, (_, field) => ({
      name: field === 0 ? 'label' : `feature_${field - 1}`,
      type: 'number',
    })),
    async *batches(notices) {
      for await (const { lines, first, share } of text.lines(notices)) {
        let batch: RecordBatch = { records: [], lines: [], share };
        for (const [at, line] of lines.entries()) {
          const row = parseLine(name, line, first + at);
          if (!row) continue;
          const record = new Array<string>(width).fill('0');
          record[0] = row.label;
          for (const [item, index] of row.indices.entries()) record[index + shift] = row.values[item];
          batch.lines.push(first + at);
          if (batch.records.push(record) * width < BATCH_CELLS) continue;
          yield batch;
          batch = { records: [], lines: [], share };
        }
        yield batch;
      }
      if (queries)
        notices.push({
          code: 'queryIdsIgnored',
          level: 'info',
          text: 'The qid items were left out: Boostlab does not rank.',
        });
      if (zeroBased && trained && !trained.zeroBased) {
        notices.push({
          code: 'indexBaseDiffers',
          level: 'warning',
          text: 'This file has an index 0 and the training file had none. Check that both count features alike.',
        });
      } else if (zeroBased)
        notices.push({
          code: 'zeroBasedIndices',
          level: 'info',
          text: 'The indices start at 0, so index 0 is feature_0.',
        });
    },
  };
}
