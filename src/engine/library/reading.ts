import { typeOf } from '../data/table/columns';
import { objectSource } from '../data/table/objects';
import { readTable as readColumns } from '../data/table/read';
import { folderSource } from '../data/table/source';
import type { ByteSource, ReadOptions as ReaderOptions } from '../data/table/types';
import { Refusal } from '../messages';
import { contentSource } from './content';
import { type OpenedTable, tables } from './handles';
import { checkOptions, objectOf, oneOf, progressRules, type Rules, text, texts, wholeNumber } from './options';
import { startStage } from './progress';
import type { Content, Data, DataFolder, DataOptions, ProgressOptions, ReadOptions, Table, TableSource } from './types';

const fileRules = {
  encoding: text,
  delimiter: text,
  decimalMark: oneOf(['.', ',']),
  headerRow: wholeNumber(0),
  sheet: text,
};

const readRules: Rules<ReadOptions> = {
  name: text,
  ...fileRules,
  dateOrder: oneOf(['dayFirst', 'monthFirst']),
  centuryStart: wholeNumber(1000, 2900),
  missingMarkers: texts,
  columnTypes: objectOf(oneOf(['number', 'category', 'date', 'duration', 'text'])),
  sampleRows: wholeNumber(1),
};

function sourceOf(data: TableSource, options: ReadOptions): ByteSource {
  if (Array.isArray(data)) {
    const misplaced = Object.keys(fileRules).find((name) => options[name as keyof ReadOptions] !== undefined);
    if (misplaced) throw new Refusal('badOption', `The option ${misplaced} is for files. Leave it out for objects.`);
    return objectSource(options.name ?? 'The data', data);
  }
  const { files, name } = (data ?? {}) as Partial<DataFolder>;
  if (Array.isArray(files)) {
    const sources = files.map((file) => contentSource(file, undefined, 'Files in the folder'));
    return folderSource(options.name ?? name ?? 'The folder', sources);
  }
  return contentSource(data as Content, options.name, 'a table, an array of objects, a Uint8Array, a Blob or a string');
}

function readerOptions({ name: _, columnTypes, missingMarkers, ...rest }: ReadOptions): ReaderOptions {
  const options: ReaderOptions = {
    ...rest,
    missingMarkers: missingMarkers && [...missingMarkers],
    columnTypes: columnTypes && Object.entries(columnTypes),
  };
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

/** Where the data comes from. `table` is present where it has been read already. */
export function locate(data: Data, read?: ReadOptions): Omit<OpenedTable, 'table'> & Partial<OpenedTable> {
  if (tables.has(data)) {
    if (read) throw new Refusal('badOption', 'This table has been read already. Give the read options to readTable.');
    return tables.open(data);
  }
  const options = read ?? {};
  checkOptions('read', options, readRules);
  return { source: sourceOf(data, options), options: readerOptions(options) };
}

export async function openData(data: Data, { read, ...progress }: DataOptions): Promise<OpenedTable> {
  const stage = startStage('reading', progress);
  const { table, source, options } = locate(data, read);
  return { source, options, table: table ?? (await readColumns(source, options, stage)) };
}

export async function readTable(source: TableSource, options: ReadOptions & ProgressOptions): Promise<Table> {
  checkOptions('readTable', options, { ...readRules, ...progressRules });
  const { signal, onProgress, threads, ...read } = options;
  const opened = await openData(source, { read, signal, onProgress, threads });
  const { reading, rowCount, columns, notices } = opened.table;
  const types = columns.map((column) => ({ name: column.name, type: typeOf(column) }));
  return tables.create({ name: reading.fileName, rowCount, columns: types, notices }, opened);
}
