import { type FileMetaData, parquetMetadata, parquetRead, parquetSchema } from 'hyparquet';
import { compressors } from 'hyparquet-compressors';
import { type Notice, Refusal } from '../../../../messages';
import { quoted } from '../../../../wording';
import type { Records } from '../../batches';
import { isLegacy } from '../../legacy';
import { checkWidth, limits, tooManyCells } from '../../limits';
import type { ReadOptions } from '../../types';
import { causeOf } from '../stored';
import { annotationsOf } from './annotations';
import { type ColumnType, columnTypeOf } from './columnTypes';

const BATCH_ROWS = 500;

type ParquetColumn = ColumnType & { name: string };

function unreadable(name: string, cause: string): Refusal {
  return new Refusal(
    'fileDamaged',
    `${name} is a Parquet file that is damaged or cannot be read (${cause}). Export it again, or as CSV.`,
  );
}

function describe(
  name: string,
  file: ArrayBuffer,
  legacy: boolean,
  notices: Notice[],
): { metadata: FileMetaData; columns: ParquetColumn[] } {
  try {
    const metadata = parquetMetadata(file);
    const elements = parquetSchema(metadata).children.map(({ element }) => element);
    const counts = metadata.row_groups.map((group) => Number(group.num_rows));
    const named = elements.length > 0 && elements.every((element) => typeof element.name === 'string');
    if (
      !named ||
      counts.some((count) => count < 0) ||
      counts.reduce((total, count) => total + count, 0) !== Number(metadata.num_rows)
    )
      throw new Error('its description does not add up');
    const { annotations, damaged } = annotationsOf(metadata);
    if (damaged) {
      const text =
        'The notes that pandas or Arrow left in the file are damaged. Check the types of categories, durations and periods.';
      notices.push({ code: 'partUnreadable', level: 'warning', text });
    }
    const columns = elements.map((element) => {
      const { spell, raw, ...declared } = columnTypeOf(element, legacy ? undefined : annotations.get(element.name));
      if (raw) Object.assign(element, { converted_type: undefined, logical_type: undefined });
      return { name: element.name, spell, raw, ...(!legacy && declared) };
    });
    return { metadata, columns };
  } catch (error) {
    throw unreadable(name, causeOf(error));
  }
}

export async function openParquet(
  name: string,
  { buffer: file }: Uint8Array<ArrayBuffer>,
  options: ReadOptions,
  notices: Notice[],
): Promise<Records> {
  const { metadata, columns: all } = describe(name, file, isLegacy(options, 'parquet'), notices);
  const rowCount = Number(metadata.num_rows);
  checkWidth(name, all.length);
  if (!options.sampleRows && rowCount * all.length > limits.cells) throw tooManyCells(name, rowCount * all.length);
  const groups = metadata.row_groups.filter((group) => group.num_rows > 0);

  async function readColumn(column: ParquetColumn, group: (typeof groups)[number]): Promise<ArrayLike<unknown>> {
    const parts: ArrayLike<unknown>[] = [];
    const chunks = group.columns.filter((chunk) => chunk.meta_data?.path_in_schema[0] === column.name);
    await parquetRead({
      ...{ file, compressors, utf8: !column.raw },
      metadata: { ...metadata, num_rows: group.num_rows, row_groups: [{ ...group, columns: chunks }] },
      onChunk: ({ columnData }) => parts.push(columnData),
    });
    const values = parts.length === 1 ? parts[0] : parts.flatMap((part) => Array.from(part));
    if (values.length !== Number(group.num_rows)) throw new Error('it has the wrong number of rows');
    return values;
  }

  // The first row group shows which columns can be read.
  const first = new Map<ParquetColumn, ArrayLike<unknown>>();
  const faults: string[] = [];
  for (const column of all) {
    try {
      first.set(column, groups.length > 0 ? await readColumn(column, groups[0]) : []);
    } catch (error) {
      faults.push(causeOf(error));
      const text = `Left out the column ${quoted(column.name)}, which cannot be read (${causeOf(error)}). To use it, export it as another type.`;
      notices.push({ code: 'partUnreadable', level: 'warning', text });
    }
  }
  const columns = [...first.keys()];
  if (columns.length === 0) throw unreadable(name, faults[0]);

  function refuse(column: ParquetColumn, error: unknown): never {
    throw unreadable(name, `in the column ${quoted(column.name)}, ${causeOf(error)}`);
  }

  function spelled(column: ParquetColumn, value: unknown): string {
    try {
      return value === null || value === undefined ? '' : column.spell(value);
    } catch (error) {
      return refuse(column, error);
    }
  }

  return {
    format: 'parquet',
    storesNumbers: true,
    options: {},
    declared: columns,
    async *batches() {
      let done = 0;
      for (const group of groups) {
        const count = Number(group.num_rows);
        const values = await Promise.all(
          group === groups[0]
            ? first.values()
            : columns.map((column) => readColumn(column, group).catch((error) => refuse(column, error))),
        );
        for (let from = 0; from < count; from += BATCH_ROWS) {
          const length = Math.min(BATCH_ROWS, count - from);
          const records = Array.from({ length }, (_, row) =>
            columns.map((column, field) => spelled(column, values[field][from + row])),
          );
          yield { records, lines: records.map((_, row) => done + row + 1), share: (done + length) / rowCount };
          done += length;
        }
      }
    },
  };
}
