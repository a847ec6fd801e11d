import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { read } from '../../../../test/tables';
import { readTable } from './read';
import { textSource } from './source';
import type { ByteSource } from './types';

const CSV = 'a,b\nx,1.5\ny,2\n';
const CELLS = 'a|b / x|1.5 / y|2';

describe('archives', () => {
  test('gzip, also of several members', async () => {
    expect((await read(gzipSync(CSV), {}, 5)).cells).toBe(CELLS);
    expect((await read(Buffer.concat([gzipSync(CSV.slice(0, 7)), gzipSync(CSV.slice(7))]))).cells).toBe(CELLS);
  });

  test('zip, with a choice among its files', async () => {
    const zip = zipSync({
      'README.txt': strToU8('words '.repeat(99)),
      '__MACOSX/._train.csv': strToU8('x'),
      'test.csv': strToU8('c\n1\n'),
      'train.csv': strToU8(CSV),
    });
    const { cells, said, written } = await read(zip);
    expect(cells).toBe(CELLS);
    expect(said).toMatch(/Only "train.csv" was read/);
    expect(await written()).toHaveLength(2);
    expect((await read(zip, { sheet: 'test.csv' })).cells).toBe('c / 1');
  });

  test('a changed digit or a lost end is refused, never read', async () => {
    for (const packed of [gzipSync(CSV, { level: 0 }), Buffer.from(zipSync({ 'a.csv': strToU8(CSV) }, { level: 0 }))]) {
      await expect(read(packed.subarray(0, -9))).rejects.toThrow(/damaged or cut short/);
      packed[packed.indexOf('1.5')]++;
      await expect(read(packed)).rejects.toThrow(/damaged or cut short/);
    }
  });
});

test('xlsx: the sheet with the table, its title, dates and text', async () => {
  const day = (text: string) => ({ value: new Date(text), format: 'dd/mm/yyyy' });
  const table = [
    ['Report'],
    [],
    ['zip', 'n', 'when', 'ok'],
    ['00501', 1.234, day('2024-02-01'), true],
    ['10001', 950, day('2024-03-04'), false],
  ];
  const bytes = await writeWorkbook([
    { sheet: 'Cover', data: [['note'], ['hello']] },
    { sheet: 'Data', data: table },
  ]).toBuffer();
  const { cells, table: result, said } = await read(bytes);
  expect(cells).toBe('zip|n|when|ok / 00501|1.234|2024-02-01|true / 10001|950|2024-03-04|false');
  expect(result.reading).toMatchObject({
    format: 'xlsx',
    sheets: ['Cover', 'Data'],
    options: { sheet: 'Data', headerRow: 3 },
  });
  expect(said).not.toMatch(/warning/);
  expect((await read(bytes, { sheet: 'Cover' })).cells).toBe('note / hello');
  await expect(read(bytes, { sheet: 'Nope' })).rejects.toThrow(/Its sheets are "Cover" and "Data"/);
});

test('xlsx: numbers typed as text follow their own mark, and stored ones never do', async () => {
  const bytes = await writeWorkbook([
    ['a', 'b', 'c'],
    ['1,5', '2.162', 2.162],
    ['2,25', '950', 950],
  ]).toBuffer();
  expect((await read(bytes)).cells).toBe('a|b|c / 1.5|2162|2.162 / 2.25|950|950');
});

test('Parquet: row groups, nulls, long ids and timestamps', async () => {
  const columnData = [
    { name: 'id', data: [9007199254740993n, 2n, 3n] },
    { name: 'x', data: [0.1, null, 1e-9] },
    { name: 'at', data: [new Date('2024-01-31T10:00:00Z'), null, new Date('2024-02-01')] },
  ];
  const { cells } = await read(new Uint8Array(parquetWriteBuffer({ columnData, rowGroupSize: 2 })));
  expect(cells).toBe('id|x|at / 9007199254740993|0.1|2024-01-31 10:00:00 / 2|| / 3|1e-9|2024-02-01 00:00:00');
});

test('ARFF: quotes, declared types and sparse rows', async () => {
  const text =
    "% note\n@RELATION r\n@attribute 'a b' real\n@attribute k {1,2}\n@attribute s string\n@data\n1.5,2,'it\\'s, ok'\n?,1,x\n{2 'y z'}\n";
  expect(await read(text)).toMatchObject({
    cells: "a b|k|s / 1.5|2|it's, ok / |1|x / 0|1|y z",
    types: 'number category category',
  });
});

describe('LIBSVM', () => {
  test('counts from 1 as Spark does, or from 0 where the file does', async () => {
    expect((await read('# c\n+1 1:0.5 3:2\n-1\n\n-1 2:1e-3 # why\n')).cells).toBe(
      'label|feature_0|feature_1|feature_2 / 1|0.5|0|2 / -1|0|0|0 / -1|0|0.001|0',
    );
    expect((await read('1 0:5 1:6\n')).cells).toBe('label|feature_0|feature_1 / 1|5|6');
  });

  test("a second file gets the training file's width and base", async () => {
    const { table } = await read('1 0:5 2:6\n');
    expect((await read('0 1:7\n', { trainedOn: table.reading })).cells).toBe(
      'label|feature_0|feature_1|feature_2 / 0|0|7|0',
    );
  });

  test('a huge index or a broken item is refused by line', async () => {
    await expect(read('1 1:1\n0 4000000000:1\n')).rejects.toThrow(/Line 2 .* limit is [\d,]+ (columns|features)/);
    await expect(read('1 1:1\n0 2:1\n0 2:x\n')).rejects.toThrow(/Line 3 .* "2:x"/);
  });
});

test.each([
  ['\x89PNG\r\n\x1a\n\0\0', 'a PNG picture'],
  ['\xff\xd8\xff\xe0', 'a JPEG picture'],
  ['%PDF-1.7\n', 'a PDF document'],
  ['[[1, 2], [3, 4]]', 'a JSON file'],
  ['{"a": {"0": 1}}', 'a JSON file'],
  ['<!DOCTYPE html><html>', 'a web page'],
  ['\xd0\xcf\x11\xe0\xa1\xb1', 'an old Excel'],
  ['\x7fELF\x02\x01\x01\x03\x04\x05\0\0', 'a binary file'],
])('%j is said to look like %s', async (start, what) => {
  await expect(read(Buffer.from(start, 'latin1'))).rejects.toThrow(`looks like ${what}`);
});

describe('limits', () => {
  /** Claims a size, and repeats its rows for ever. */
  function endless(size: number): ByteSource & { served: number } {
    const rows = strToU8(`${'1,2,3,4,5,6,7,8,9,0\n'.repeat(10_000)}`);
    const source = {
      ...{ name: 'big.csv', size, served: 0 },
      stream: () =>
        new ReadableStream({
          pull(controller) {
            source.served += rows.length;
            controller.enqueue(rows);
          },
        }),
    };
    return source;
  }

  test.each([
    [3e9, /more than 2 GB/],
    [1e9, /about 50\d million cells/],
  ])('a file of %d bytes is refused after a glance', async (size, message) => {
    const source = endless(size);
    await expect(readTable(source)).rejects.toMatchObject({
      code: 'tooLarge',
      message: expect.stringMatching(message),
    });
    expect(source.served).toBeLessThan(30e6);
  });

  test('too many columns', async () => {
    await expect(read(`${'1,'.repeat(10_000)}1\n`.repeat(2))).rejects.toThrow(/10,001 columns/);
  });

  test('a sample is exact in size, spread over the file, repeatable and aligned with its records', async () => {
    const text = `n,k\n${Array.from({ length: 10_000 }, (_, row) => `${row},a\n`).join('')}`;
    const { table, said, written, cells } = await read(text, { sampleRows: 500 });
    const values = [...(table.columns[0] as { values: Float64Array }).values];
    expect([values.length, table.reading.sampledFrom]).toEqual([500, 10_000]);
    // The mean of a fair sample has a standard error of 126.
    expect(Math.abs(values.reduce((sum, value) => sum + value) / 500 - 5000)).toBeLessThan(400);
    expect((await written()).map(([cell]) => Number(cell))).toEqual(values);
    expect((await read(text, { sampleRows: 500 }, 99)).cells).toBe(cells);
    expect(said).toMatch(/random sample of 500 rows, out of 10,000/);
  });

  test('reading reports progress and can be cancelled', async () => {
    const controller = new AbortController();
    const source = textSource('a.csv', `a,b\n${'1,2\n'.repeat(9000)}`);
    await expect(
      readTable(source, {}, { signal: controller.signal, onProgress: () => controller.abort() }),
    ).rejects.toThrow(/abort/);
  });
});
