import Papa from 'papaparse';
import { type Progress, Refusal } from '../messages';
import { readBytes } from './source';
import type { ByteSource, Column, ColumnType, Reading, ReadOptions, Table } from './types';

async function parse(source: ByteSource, progress?: Progress): Promise<string[][]> {
  const text = new TextDecoder().decode(await readBytes(source)).replace(/\r\n?/g, '\n');
  progress?.signal?.throwIfAborted();
  if (/^\S+ \d+:/.test(text)) {
    const lines = text
      .trim()
      .split('\n')
      .map((line) => line.trim().split(' '));
    const width = Math.max(...lines.map((items) => Number.parseInt(items[items.length - 1], 10)));
    const records = lines.map(([label, ...items]) => {
      const record = [label, ...new Array(width).fill('0')];
      for (const item of items) record[Number.parseInt(item, 10)] = item.split(':')[1];
      return record;
    });
    return [['label', ...Array.from({ length: width }, (_, index) => `feature_${index}`)], ...records];
  }
  return Papa.parse<string[]>(text, { skipEmptyLines: 'greedy' }).data;
}

function toColumn(name: string, cells: string[], chosen: ColumnType | undefined): Column {
  const numeric = cells.every((cell) => /^(|NA|\?)$/.test(cell) || Number.isFinite(Number(cell)));
  if (chosen ? chosen === 'number' : numeric) {
    return { name, type: 'number', values: Float64Array.from(cells, (cell) => (cell ? Number(cell) : Number.NaN)) };
  }
  const levels = [...new Set(cells)].filter(Boolean);
  const codes = new Map(levels.map((level, code) => [level, code]));
  return { name, type: 'category', levels, codes: Int32Array.from(cells, (cell) => codes.get(cell) ?? -1) };
}

export async function readTable(source: ByteSource, options: ReadOptions = {}, progress?: Progress): Promise<Table> {
  const [header, ...records] = await parse(source, progress);
  if (records.length === 0) throw new Refusal(`${source.name} has no rows of data.`);
  const types = new Map(options.columnTypes);
  const columns = header.map((name, index) =>
    toColumn(
      name,
      records.map((record) => record[index]?.trim() ?? ''),
      types.get(name),
    ),
  );
  const format = header[1] === 'feature_0' && header[0] === 'label' ? 'libsvm' : 'csv';
  return { rowCount: records.length, columns, notices: [], reading: { fileName: source.name, format, options } };
}

/** Batches of the cells as written: one record for each row of the table, aligned with its columns. */
export async function* readRecords(
  source: ByteSource,
  _reading: Reading,
  progress?: Progress,
): AsyncGenerator<string[][]> {
  yield (await parse(source, progress)).slice(1);
}
