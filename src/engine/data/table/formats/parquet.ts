import { parquetMetadata, parquetRead, parquetSchema, type SchemaElement } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { Refusal } from '../../../messages';
import type { Records } from '../batches';
import { dateText } from '../columns';
import { checkWidth, limits, tooManyCells } from '../limits';
import type { ReadOptions } from '../types';
import { storedText } from './stored';

const BATCH_ROWS = 500;
const PER_MILLISECOND = { MILLIS: 1, MICROS: 1e3, NANOS: 1e6 };

function unreadable(name: string, error: unknown): Refusal {
  const cause = error instanceof Error ? error.message.slice(0, 200) : 'unknown cause';
  return new Refusal(
    'fileDamaged',
    `${name} is a Parquet file that is damaged or cannot be read (${cause}). Export it again, or as CSV.`,
  );
}

function spellerOf({
  logical_type: logical,
  converted_type: converted,
  scale,
}: SchemaElement): (value: unknown) => string {
  if (logical?.type === 'TIME') {
    const unit = PER_MILLISECOND[logical.unit];
    return (value) =>
      value == null ? '' : dateText(Math.round(Number(value) / unit), { hasDate: false, hasTime: true });
  }
  // The library scales decimals by multiplying, which leaves 12.340000000000002.
  if (converted === 'DECIMAL') return (value) => (typeof value === 'number' ? value.toFixed(scale) : storedText(value));
  return storedText;
}

function describe(name: string, file: ArrayBuffer) {
  try {
    const metadata = parquetMetadata(file);
    const elements = parquetSchema(metadata).children.map(({ element }) => element);
    const grouped = metadata.row_groups.reduce((total, group) => total + Number(group.num_rows), 0);
    const named = elements.length > 0 && elements.every((element) => typeof element.name === 'string');
    if (!named || grouped !== Number(metadata.num_rows)) throw new Error('its description does not add up');
    return { metadata, elements };
  } catch (error) {
    throw unreadable(name, error);
  }
}

export function openParquet(name: string, { buffer: file }: Uint8Array<ArrayBuffer>, options: ReadOptions): Records {
  const { metadata, elements } = describe(name, file);
  const rowCount = Number(metadata.num_rows);
  checkWidth(name, elements.length);
  if (!options.sampleRows && rowCount * elements.length > limits.cells)
    throw tooManyCells(name, rowCount * elements.length);
  const spellers = elements.map(spellerOf);

  /** One row group's values, column by column. */
  async function readGroup(rowStart: number, rowEnd: number): Promise<ArrayLike<unknown>[]> {
    const pieces = new Map<string, ArrayLike<unknown>[]>(elements.map((element) => [element.name, []]));
    await parquetRead({
      ...{ file, metadata, compressors, rowStart, rowEnd },
      onChunk: ({ columnName, columnData }) => pieces.get(columnName)?.push(columnData),
    });
    return elements.map((element) => {
      const parts = pieces.get(element.name) ?? [];
      const values = parts.length === 1 ? parts[0] : parts.flatMap((part) => Array.from(part));
      if (values.length !== rowEnd - rowStart) throw new Error('a column has the wrong number of rows');
      return values;
    });
  }

  return {
    format: 'parquet',
    storesNumbers: true,
    options: {},
    declared: elements.map((element) => ({ name: element.name })),
    async *batches() {
      let done = 0;
      for (const group of metadata.row_groups) {
        const count = Number(group.num_rows);
        if (count <= 0) continue;
        const columns = await readGroup(done, done + count).catch((error) => {
          throw unreadable(name, error);
        });
        for (let from = 0; from < count; from += BATCH_ROWS) {
          const length = Math.min(BATCH_ROWS, count - from);
          const records = Array.from({ length }, (_, row) =>
            columns.map((values, field) => spellers[field](values[from + row])),
          );
          yield { records, lines: records.map((_, row) => done + row + 1), share: (done + length) / rowCount };
          done += length;
        }
      }
    },
  };
}
