import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import { parquetWriteBuffer } from 'hyparquet-writer';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { read } from '../../../../test/tables';
import { seededRandom } from '../../random';
import { trainModel } from '../../training/train';
import { suggestProblem } from '../roles/roles';
import { typeOf } from './columns';
import type { Table } from './types';

function valuesOf({ columns }: Table) {
  return columns.map((column) => ({
    name: column.name,
    type: typeOf(column),
    values:
      'codes' in column
        ? Array.from(column.codes, (code) => column.levels[code] ?? null)
        : Array.from(column.values, (value) => (Number.isNaN(value) ? null : value)),
  }));
}

async function modelOf(table: Table) {
  const settings = { rounds: 3, minLeafRows: 2, patience: 0 };
  const { model } = await trainModel(table, {
    problem: suggestProblem(table, 'y'),
    recipe: 'standard',
    settings,
    threads: 1,
  });
  return [model.pipeline, model.rounds];
}

async function expectAlike(files: [string, string | Uint8Array][], expected: unknown, trains: boolean) {
  const models = [];
  for (const [name, content] of files) {
    const { table, said } = await read(content);
    expect(valuesOf(table), name).toEqual(expected);
    expect(said, name).not.toMatch(/warning/);
    if (trains) models.push(await modelOf(table));
  }
  for (const model of models.slice(1)) expect(model).toEqual(models[0]);
}

// Written by parity/typed_tables.py.
const recorded = unzipSync(readFileSync(process.env.WRITERS_ZIP ?? new URL('fixtures/writers.zip', import.meta.url)));
const folders = [...new Set(Object.keys(recorded).map((path) => path.split('/')[0]))];

test.each(folders)('what pandas, pyarrow and openpyxl wrote gives their values and one model: %s', async (folder) => {
  const files = Object.entries(recorded).filter(([path]) => path.startsWith(`${folder}/`) && !path.endsWith('.json'));
  expect(files).not.toEqual([]);
  await expectAlike(files, JSON.parse(strFromU8(recorded[`${folder}/expected.json`])), folder.startsWith('random'));
});

test('the index of a pandas frame is marked', async () => {
  const { table } = await read(recorded['declared/table.parquet']);
  expect(table.reading.fields?.filter(({ isIndex }) => isIndex).map(({ name }) => name)).toEqual(['__index_level_0__']);
});

test('a model from before Parquet durations were understood still gets their stored integers', async () => {
  const bytes = recorded['random-0/table.parquet'];
  const [now, before] = [await read(bytes), await read(bytes, { legacy: true })];
  const second = await read(bytes, { trainedOn: before.table.reading });
  const span = ({ table }: typeof now) => valuesOf(table).find(({ name }) => name === 'span');
  expect([span(now)?.type, span(before)?.type]).toEqual(['duration', 'number']);
  expect(span(second)).toEqual(span(before));
});

test('a random typed table gives the same values and model from CSV, xlsx, Parquet and JSON', async () => {
  const kinds = fc.array(fc.constantFrom('number', 'category', 'date', 'duration'), { minLength: 1, maxLength: 5 });
  const property = fc.asyncProperty(kinds, fc.nat(), async (types, seed) => {
    const random = seededRandom(seed);
    const below = (limit: number) => Math.floor(random() * limit);
    const two = (part: number) => String(Math.floor(part) % 60).padStart(2, '0');
    /** The value that is meant, its text, and what the two typed formats are given. */
    const cellOf = (type: string) => {
      if (type === 'date') {
        const date = new Date(1000 * below(2e9));
        return {
          meant: +date,
          text: date.toISOString(),
          sheet: { value: date, format: 'dd.mm.yy hh:mm' },
          stored: date,
        };
      }
      if (type === 'duration') {
        const meant = below(4e5);
        const text = `${Math.floor(meant / 3600)}:${two(meant / 60)}:${two(meant)}`;
        return { meant, text, sheet: { value: meant / 86_400, format: '[h]:mm:ss' }, stored: text };
      }
      const meant =
        type === 'number' ? (random() - 0.3) * 10 ** (below(20) - 8) : ['Zoë', 'a,b', '<"&>', '007'][below(4)];
      return { meant, text: meant, sheet: meant, stored: meant };
    };
    const columns = [...types, 'number'].map((type, at) => ({
      name: at === types.length ? 'y' : `${type}${at}`,
      type,
      cells: Array.from({ length: 30 }, () => (at < types.length && random() < 0.1 ? undefined : cellOf(type))),
    }));
    const names = columns.map(({ name }) => name);
    const rows = <Key extends 'text' | 'sheet'>(key: Key) =>
      columns[0].cells.map((_, row) => columns.map(({ cells }) => cells[row]?.[key] ?? null));
    const columnData = columns.map(({ name, cells }) => ({ name, data: cells.map((cell) => cell?.stored ?? null) }));
    await expectAlike(
      [
        ['csv', Papa.unparse([names, ...rows('text')])],
        [
          'json',
          JSON.stringify(rows('text').map((row) => Object.fromEntries(row.map((cell, at) => [names[at], cell])))),
        ],
        ['xlsx', await writeWorkbook([names, ...rows('sheet')]).toBuffer()],
        ['parquet', new Uint8Array(parquetWriteBuffer({ columnData, rowGroupSize: 7 }))],
      ],
      columns.map(({ name, type, cells }) => ({ name, type, values: cells.map((cell) => cell?.meant ?? null) })),
      true,
    );
  });
  await fc.assert(property, { seed: 18, numRuns: 10 });
});
