import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readTable } from '../read';
import { gatherRows } from '../sparse';
import { summariseColumn } from '../summary';

function read(text, options) {
  const blob = new Blob([text]);
  return readTable({ name: 'a.libsvm', size: blob.size, stream: () => blob.stream() }, options);
}

/** A sample larger than the file takes every cell through the readers of text. */
async function bothWays(text, options) {
  const tables = [await read(text, options), await read(text, { ...options, sampleRows: 1e6 })];
  return tables.map((table) => ({
    ...table,
    columns: table.columns.map((column) => ({ ...column, summary: summariseColumn(column) })),
  }));
}

const value = fc.oneof(
  fc.constantFrom('0', '-0', '0.0', '1', '-1', '+2', '.5', '5.', '1e-3', '1E400', 'nan', '-inf', '-999', '007'),
  fc.constantFrom('12345678901234567', '0.1234567890123456789', '999999999999999', '0.000000000000001'),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
  fc.integer().map((whole) => String(whole / 1000)),
);
const line = fc
  .record({
    label: fc.constantFrom('0', '1', '+1', '-1', '2.5'),
    items: fc.uniqueArray(fc.tuple(fc.nat(12), value), { selector: ([index]) => index, maxLength: 3 }),
    gap: fc.constantFrom(' ', ' ', ' ', '\t', '  '),
    end: fc.constantFrom('', '', ' ', ' # 3:4', '\n'),
  })
  .map(({ label, items, gap, end }) => [label, ...items.map((item) => item.join(':'))].join(gap) + end);
const options = fc.constantFrom(
  {},
  { missingMarkers: ['-999'] },
  { missingMarkers: ['0'] },
  { columnTypes: [['Feature 1', 'category']] },
  { columnTypes: [['label', 'category']] },
);

test('columns that are held sparse equal those read cell by cell, with the same notices', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(line, { maxLength: 30, size: 'max' }), options, async (lines, chosen) => {
      const [held, spelled] = await bothWays(`1 2:1 3:2\n${lines.join('\n')}`, chosen);
      expect(held).toEqual(spelled);
    }),
    { seed: 19, numRuns: 150 },
  );
});

test('100,000 features are read, and take no room for their zeros', async () => {
  const { columns } = await read(`1 1:2 100000:0.5\n${'0 1:1\n'.repeat(30)}0 7:-3\n`);
  expect(columns.map(({ name }) => name).slice(-1)).toEqual(['feature_99999']);
  expect(columns.reduce((sum, { sparse }) => sum + (sparse?.filled.length ?? 0), 0)).toBe(2);
  const { sparse } = columns[7];
  expect([sparse[31], sparse[0], sparse[32]]).toEqual([-3, 0, undefined]);
  expect([...gatherRows(sparse, [31, 2, 31])]).toEqual([-3, 0, -3]);
  await expect(read('1 1:1\n0 100001:1\n')).rejects.toThrow(/Line 2 .* limit is 100,000 features/);
});

test.each(['1:1 1:2', '1:', ':1', '1:1x', '1:-', '1:1.2.3', '1:.'])('the items %s are refused', async (items) => {
  await expect(read(`${'1 1:1\n'.repeat(25)}0 ${items}\n`)).rejects.toThrow(/Line 26 /);
});
