import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gridOf } from '../../../../test/tables';
import { objectSource } from './objects';
import { readTable } from './read';

const read = (rows) => readTable(objectSource('rows', rows));
const columnOf = async (values) => (await read(values.map((value) => ({ value })))).columns[0];

test('every finite number and every moment comes back exactly', async () => {
  const number = fc.oneof(fc.double({ noNaN: true, noDefaultInfinity: true }), fc.constantFrom(1.234, 20, 950, 1e16));
  const date = fc.date({ min: new Date('1000-01-01'), max: new Date('9999-12-31'), noInvalidDate: true });
  await fc.assert(
    fc.asyncProperty(fc.array(fc.record({ number, date }), { minLength: 1 }), async (rows) => {
      const [numbers, dates] = (await read(rows)).columns;
      expect([numbers.type, dates.type]).toEqual(['number', 'date']);
      expect([...numbers.values]).toEqual(rows.map((row) => row.number + 0));
      expect([...dates.values]).toEqual(rows.map((row) => row.date.getTime()));
    }),
    { seed: 1 },
  );
});

test('columns are the keys of all rows, and no row is taken for a header, a blank line or a total', async () => {
  const rows = [{ a: 'a', n: 1 }, {}, { n: 2, b: true }, { a: null, n: Number.NaN, b: false }, { a: 'Total', n: 3 }];
  expect(gridOf(await read(rows)).map((cells) => cells.join('|'))).toEqual([
    'a|n|b',
    'a|1|',
    '||',
    '|2|true',
    '||false',
    'Total|3|',
  ]);
});

test('one leading zero in many rows keeps codes as written', async () => {
  const zips = [...Array.from({ length: 1200 }, (_, row) => String(100 + (row % 7) * 1111)), '00501'];
  const { type, levels, codes } = await columnOf(zips);
  expect([type, levels[codes[1200]], codes.length]).toEqual(['category', '00501', 1201]);
});

test('bigints are numbers unless digits would be lost, and numbers are never dates', async () => {
  expect([...(await columnOf([3n, 4])).values]).toEqual([3, 4]);
  expect((await columnOf([2n ** 53n + 1n, 2n ** 53n])).levels).toEqual(['9007199254740993', '9007199254740992']);
  expect((await read([{ date: 20240131 }, { date: 20240201 }])).columns[0].type).toBe('number');
});

test("strings are read as a file's cells, and an infinity is reported", async () => {
  expect([...(await columnOf(['12.5', '', 7])).values]).toEqual([12.5, Number.NaN, 7]);
  expect((await read([{ zip: '10001', n: 1 }])).notices).toMatchObject([{ code: 'stringsAsNumbers', column: 'zip' }]);
  expect((await columnOf(['2024-01-31', new Date(0)])).type).toBe('date');
  expect((await read([{ x: 1 }, { x: Infinity }])).notices).toMatchObject([{ code: 'unreadableCells', column: 'x' }]);
});

test('later changes to the rows do not reach the table', async () => {
  const rows = [{ x: 1, day: new Date('2024-01-31') }];
  const source = objectSource('rows', rows);
  rows[0].x = 2;
  rows[0].day.setTime(0);
  expect(gridOf(await readTable(source))[1]).toEqual(['1', '2024-01-31']);
});

test.each([
  [[], 'noRows'],
  [[{}], 'noRows'],
  [[[1, 2]], 'badValue'],
  [[{ x: 1 }, null], 'badValue'],
  [[new Map([['x', 1]])], 'badValue'],
  [[{ x: { nested: 1 } }], 'badValue'],
])('%j is refused', (rows, code) => {
  expect(() => objectSource('rows', rows)).toThrow(expect.objectContaining({ code }));
});
