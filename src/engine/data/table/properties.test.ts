import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { strToU8, zipSync } from 'fflate';
import { parquetWriteBuffer } from 'hyparquet-writer';
import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { gridOf, read } from '../../../../test/tables';
import { Refusal } from '../../messages';
import { seededRandom } from '../../random';

const LABELS = ['red', 'Zoë', 'a,b', 'x;y', 'say "hi"', 'p|q', 'NA', 'two words', ''];

const dialect = fc.record({
  delimiter: fc.constantFrom(',', ';', '\t', '|'),
  ends: fc.constantFrom(['\n'], ['\r\n'], ['\r'], ['\n', '\r\n', '\r']),
  encoding: fc.constantFrom('utf-8', 'utf-16le', 'utf-16be', 'windows-1252'),
  addBOM: fc.boolean(),
  quoteAll: fc.boolean(),
  comma: fc.boolean(),
  grouped: fc.boolean(),
  dayFirst: fc.boolean(),
  title: fc.boolean(),
  footnote: fc.boolean(),
  chunkBytes: fc.constantFrom(61, 4096),
});
const kinds = fc.array(fc.constantFrom('number', 'label', 'date'), { minLength: 1, maxLength: 5 });

test('a random table in a random dialect reads back as it was', async () => {
  const property = fc.asyncProperty(
    dialect,
    kinds,
    fc.constantFrom(3, 7, 12, 40, 600),
    fc.nat(),
    async (style, more, rows, seed) => {
      const random = seededRandom(seed);
      const pick = <Item>(items: readonly Item[]) => items[Math.floor(random() * items.length)];
      const columns = ['number', ...more];
      /** A cell as it should be understood, and as it is written. The first row proves the date order. */
      const cell = (kind: string, row: number): [string, string] => {
        if (kind === 'label') return Array(2).fill(row === 0 ? 'red' : pick(LABELS)) as [string, string];
        if (kind === 'date') {
          const [day, month] = [row === 0 ? 28 : 1 + Math.floor(random() * 28), 1 + Math.floor(random() * 12)].map(
            (part) => String(part).padStart(2, '0'),
          );
          return [`2023-${month}-${day}`, style.dayFirst ? `${day}/${month}/2023` : `${month}/${day}/2023`];
        }
        const value = Math.round((random() - 0.3) * 10 ** pick([3, 5, 9])) / 100 + 0;
        return [
          String(value),
          value.toLocaleString(style.comma ? 'de' : 'en', { useGrouping: style.grouped, minimumFractionDigits: 2 }),
        ];
      };
      const cells = Array.from({ length: rows }, (_, row) => columns.map((kind) => cell(kind, row)));
      const names = columns.map((kind, field) => `${kind} ${'abcdef'[field]}`);
      const records = cells.map((row) => row.map(([, written]) => written));
      const quote = (text: string) =>
        style.quoteAll || text.includes(style.delimiter) || text.includes('"')
          ? `"${text.replaceAll('"', '""')}"`
          : text;
      const lines = [
        ...(style.title ? ['Yearly report', ''] : []),
        ...[names, ...records].map((record) => record.map(quote).join(style.delimiter)),
        ...(style.footnote ? ['', 'Source: made up'] : []),
      ];
      const text = lines.map((line) => line + pick(style.ends)).join('');
      const { table, written } = await read(iconv.encode(text, style.encoding, style), {}, style.chunkBytes);
      expect(gridOf(table)).toEqual([names, ...cells.map((row) => row.map(([meant]) => meant))]);
      expect(await written()).toEqual(records);
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 40 });
});

test('the kernel gives labels of every length the codes that a Map gives', async () => {
  const random = seededRandom(4);
  const labels = Array.from(
    { length: 6000 },
    () => `${'k'.repeat(Math.floor(random() ** 3 * 140))}${'aéz'[Math.floor(random() * 3)]}`,
  );
  const { table } = await read(`a,b\n${labels.map((label, row) => `${label},${labels[5999 - row]}\n`).join('')}`);
  expect(gridOf(table).slice(1)).toEqual(labels.map((label, row) => [label, labels[5999 - row]]));
});

test('arbitrary and damaged bytes give a table whose records line up, or a refusal', async () => {
  const csv = strToU8('a,b\n"x",1\ny,2\n');
  const files = [
    ...[csv, gzipSync(csv), zipSync({ 'a.csv': csv }), strToU8('1 1:2 3:4\n0 2:1\n')],
    strToU8('@relation r\n@attribute a real\n@attribute b {x,y}\n@data\n1,x\n{1 y}\n'),
    new Uint8Array(parquetWriteBuffer({ columnData: [{ name: 'a', data: [1, 2, 3] }] })),
  ];
  const damaged = fc
    .tuple(fc.constantFrom(...files), fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 3 }))
    .map(([file, edits]) => {
      const bytes = Uint8Array.from(file);
      for (const [at, byte] of edits) bytes[at % bytes.length] = byte;
      return bytes;
    });
  const unit = fc.constantFrom(...'",;\t\n\n\r \'\\#-.:01a', 'Total', '\n,', '1,', 'é');
  const soup = fc.string({ unit, maxLength: 80, size: 'max' }).map((text) => strToU8(text));
  const property = fc.asyncProperty(
    fc.oneof(fc.uint8Array({ maxLength: 200, size: 'max' }), soup, soup, damaged),
    async (bytes) => {
      const result = await read(bytes).catch((error) => expect(error).toBeInstanceOf(Refusal));
      if (!result || !('table' in result)) return;
      const { rowCount, columns } = result.table;
      expect(columns.length).toBeGreaterThan(0);
      expect((await result.written()).map((record) => record.length)).toEqual(Array(rowCount).fill(columns.length));
    },
  );
  await fc.assert(property, { seed: 6, numRuns: 250 });
});
