import { expect, test } from 'vitest';
import { read } from '../../../../test/tables';
import { seededRandom } from '../../random';
import { summariseColumn } from '../table/summary';
import { leakNotices } from './leaks';
import { suggestProblem, suggestRoles, suggestTarget } from './roles';

const random = seededRandom(1);

async function tableOf(columns: Record<string, (row: number) => string | number>) {
  const rows = Array.from({ length: 200 }, (_, row) => Object.values(columns).map((cell) => cell(row)));
  return (await read([Object.keys(columns), ...rows].join('\n'))).table;
}

test('ids, constants and free text are set aside, and unique measurements are not', async () => {
  const table = await tableOf({
    '': (row) => row,
    CustomerID: (row) => (row * 7919) % 10_007,
    store_id: (row) => row % 5,
    income: (row) => 20_000 + 37 * row,
    weight: () => random(),
    year: (row) => 1800 + row,
    paid: (row) => 3 * row,
    country: () => 'NO',
    flag: (row) => (row % 2 ? 'x' : ''),
    nothing: () => '',
    comment: (row) => `it was the best of ${row} times`,
    email: (row) => `u${row}@example.org`,
  });
  const aside = suggestRoles(table).flatMap(({ name, reason }) =>
    reason ? `${name}: ${reason.split(/[:,.]/)[0]}` : [],
  );
  expect(aside).toEqual([
    'column_1: it is an id',
    'CustomerID: it is an id',
    'country: it is constant',
    'nothing: it has no values',
    'comment: it is free text',
    'email: it is an id or a name',
  ]);
});

test('the target and the task are suggested from names and values', async () => {
  const table = await tableOf({ label: (row) => row % 3, rooms: (row) => row % 4, sold: (row) => row % 2 });
  expect(suggestTarget(table)).toBe('label');
  expect(['label', 'rooms', 'sold'].map((name) => suggestProblem(table, name).task)).toEqual([
    'classification',
    'regression',
    'classification',
  ]);
});

test('a column that gives the target away is named, and a merely strong one is not', async () => {
  const amounts = Array.from({ length: 200 }, () => Math.round(1000 * random()));
  const table = await tableOf({
    strong: (row) => amounts[row] + 400 * random(),
    tax: (row) => 0.19 * amounts[row],
    reason: (row) => (amounts[row] > 700 && row % 4 ? `r${row % 3}` : ''),
    amount: (row) => amounts[row],
    large: (row) => (amounts[row] > 600 ? 'yes' : 'no'),
  });
  const leaks = (target: string) => leakNotices(table, suggestProblem(table, target)).map(({ column }) => column);
  expect(leaks('amount')).toEqual(['tax']);
  expect(leaks('large')).toEqual(['tax', 'reason', 'amount']);
});

test('a summary counts what is missing and how the rest is spread', async () => {
  const { table } = await read('n,k\n1,a\n3,b\n,b\n3,\n');
  expect(table.columns.map(summariseColumn)).toMatchObject([
    { missing: 1, distribution: { min: 1, max: 3, sum: 7, counts: [1, 0, 2] } },
    {
      missing: 1,
      distribution: {
        distinct: 2,
        top: [
          { level: 'b', count: 2 },
          { level: 'a', count: 1 },
        ],
      },
    },
  ]);
});

test('a column that the file declares as its index is set aside, whatever it holds', async () => {
  const table = await tableOf({ station: (row) => row % 7, rain: random, y: random });
  table.reading.fields = [{ name: 'station', isIndex: true }];
  expect(suggestProblem(table, 'y').features).toEqual(['rain']);
});
