import { describe, expect, test } from 'vitest';
import { gridOf, read } from '../../../../test/tables';
import { readTarget } from '../features/target';
import type { ReadOptions } from './types';

/** Reads cells, parted by `|`, as one column of a tab-separated file. */
async function column(cells: string, options: ReadOptions = {}, name = 'x') {
  const rows = cells.split('|').map((cell, row) => `r${row}\t${cell}\n`);
  const { table, said } = await read(`key\t${name}\n${rows.join('')}`, { headerRow: 1, ...options });
  const values = gridOf(table)
    .slice(1)
    .map(([, cell]) => cell);
  return { type: table.columns[1].type, values: values.join('|'), said, reading: table.reading };
}

describe('numbers', () => {
  test.each([
    ['1,5|2,25|1,234', '1.5|2.25|1.234', /comma was read as the decimal/],
    ['1,234.5|12,345,678|1,234', '1234.5|12345678|1234', /thousands separators/],
    ['1.234,5|1.234|7', '1234.5|1234|7', /thousands separators/],
    ["1 234,5|1\u00a0000|2'000|3\u202f000", '1234.5|1000|2000|3000', /thousands separators/],
    ['12,34,567.5|1,000', '1234567.5|1000', /thousands separators/],
    ['1,234|950', '1234|950', /warning: .*no cell shows which mark/],
    ['1.050|950', '1050|950', /warning: .*no cell shows which mark/],
    ['1.5|2,5|3.25', '1.5|2.5|3.25', /warning: .*are mixed/],
    ['$1,200.50|-$3|($4.25)|$ -', '1200.5|-3|-4.25|0', /unit "\$" was dropped/],
    ['12,50 €|3 €', '12.5|3', /unit "€"/],
    ['$5|£6', '5|6', /warning: .*are mixed/],
    ['12%|7.5 %', '12|7.5', /12% was read as 12/],
    ['(5)|6-|−7|+8', '-5|-6|-7|8', /negative numbers/],
    ['36 months|1 month', '36|1', /was dropped/],
    ['1.5E+03|2e-2|.5|5.|１２', '1500|0.02|0.5|5|12', /^$/],
    ['1||NA|?|-|#N/A|***|NULL|.|2', '1|||||||||2', /were read as missing/],
    ['1|2|3|4|5|6|oops|inf', '1|2|3|4|5|6||', /warning: .*2 cells are not numbers.*"oops" and "inf"/],
  ])('%s', async (cells, values, notice) => {
    const read = await column(cells);
    expect([read.type, read.values]).toEqual(['number', values]);
    expect(read.said).toMatch(notice);
  });

  test('a marker that is a number is missing however it is spelled', async () => {
    expect((await column('1|-999|-999.0|unk', { missingMarkers: ['-999', 'UNK'] })).values).toBe('1|||');
  });

  test('late rows overturn what the first ones suggested', async () => {
    expect((await column(`${'1.234|'.repeat(3000)}1.234,5`)).values).toMatch(/^1234\|.*\|1234.5$/);
    expect((await column(`${'7|'.repeat(1000)}${'red|'.repeat(2000)}blue`)).type).toBe('category');
    expect((await column(`${'|'.repeat(3000)}1.5`)).type).toBe('number');
  });
});

describe('labels', () => {
  test.each([
    '00501|10001|02134',
    '10000169349117863715|10000169349117863716',
    '713752e1|12345678|7e091613',
    'NA|US|DE',
    '+|-|+',
    '*|***|**',
    '5 kg|6 lb',
    'None|Attached',
    '1.2.3|1.10.2',
  ])('%s is kept as written', async (cells) => {
    expect(await column(cells)).toMatchObject({ type: 'category', values: cells });
  });

  test.each([
    ['Paris| paris |Paris|PARIS.|Rome', 'Paris|Paris|Paris|Paris|Rome'],
    ['yes|no|TRUE|N|yes|no|NA', 'yes|no|yes|no|yes|no|'],
    ['a|?|N/A|-|b', 'a||||b'],
    ['"=""007"""|"=""012"""', '007|012'],
  ])('%s', async (cells, values) => {
    expect((await column(cells)).values).toBe(values);
  });

  test.each([
    ['1.5K|2.5M|3K|4.1K|5M', /warning: .*"1.5K" hold a number and something else/],
    ['1|2|3|4|5|a|b|c', /warning: .*most cells are numbers/],
    ['24/01/31|24/02/01|24/02/15', /warning: .*If the year comes first/],
  ])('%s is not passed over in silence', async (cells, notice) => {
    expect((await column(cells)).said).toMatch(notice);
  });

  test('NA in a text column is a level, says so, and can be made missing', async () => {
    expect((await column('NA|EU')).said).toMatch(/"NA" was kept as a label/);
    expect((await column('NA|EU', { missingMarkers: ['NA'] })).values).toBe('|EU');
  });

  test('blank targets are left out and counted, not read as 0', async () => {
    const { table } = await read('x,y\n1,5\n2,\n3,7\n');
    const { rows, notices } = readTarget(table, { target: 'y', task: 'regression', features: ['x'], categorical: [] });
    expect([...rows]).toEqual([0, 2]);
    expect(notices[0].text).toMatch(/Left out 1 row/);
  });
});

describe('dates', () => {
  test.each([
    ['2024-01-31|2024/2/1', '2024-01-31|2024-02-01'],
    ['01/02/2024|31/01/2024', '2024-02-01|2024-01-31'],
    ['01/02/2024|1/31/24', '2024-01-02|2024-01-31'],
    ['01.02.2024|03.04.2024', '2024-02-01|2024-04-03'],
    [
      '31 Jan 2024|February 1st, 2024|3. März 2024|05-APR-24|2024年5月6日',
      '2024-01-31|2024-02-01|2024-03-03|2024-04-05|2024-05-06',
    ],
    ['2024-01-31T10:00:00+02:00|2024-01-31 1:05 PM', '2024-01-31 08:00:00|2024-01-31 13:05:00'],
    [
      '31JAN2024:10:00:00|31-JAN-24 10.00.00.000000 PM|Wed Jan 31 09:00:00 UTC 2024',
      '2024-01-31 10:00:00|2024-01-31 22:00:00|2024-01-31 09:00:00',
    ],
    ['2024-01-31 10:00:00.250|31.01.2024 10:00', '2024-01-31 10:00:00.250|2024-01-31 10:00:00'],
    ['Jan-24|Feb 2024', '2024-01-01|2024-02-01'],
    ['7:00|19:30', '07:00:00|19:30:00'],
    ['2024-01-31|0000-00-00|NaT', '2024-01-31||'],
  ])('%s', async (cells, values) => {
    expect(await column(cells)).toMatchObject({ type: 'date', values });
  });

  test('an order that nothing shows is a warning, and can be chosen', async () => {
    expect((await column('01/02/2024|03/04/2024')).said).toMatch(/warning: .*whether the day or the month/);
    expect((await column('01/02/2024', { dateOrder: 'dayFirst' })).values).toBe('2024-02-01');
  });

  test('serial numbers are dates only under a name that says so', async () => {
    expect((await column('45322|20240201', {}, 'OrderDate')).values).toBe('2024-01-31|2024-02-01');
    expect((await column('45322|45323', {}, 'sales_to_date')).type).toBe('number');
  });
});

describe('a second file is read like the training file', () => {
  test.each([
    ['1,5|2,25', '1,234', '1.234'],
    ['1.234,5|7', '1.234', '1234'],
    ['1,5|2,25', '1.5|1.234', '1.5|1.234'],
    ['31/01/2024', '01/02/2024', '2024-02-01'],
    ['31/01/2024', '01/02/2024|01/31/2024', '2024-01-02|2024-01-31'],
    ['00501|10001', '501|10001', '00501|10001'],
    ['yes|no', 'TRUE|0|NA', 'yes|no|'],
    ['0|1', 'TRUE|false', '1|0'],
    ['+|-', '-', '-'],
    ['A1|7|B2', '7', '7'],
  ])('after %s, %s', async (first, second, values) => {
    const { reading, type } = await column(first);
    expect(await column(second, { trainedOn: reading, columnTypes: [['X', type]] })).toMatchObject({ type, values });
  });

  test('a percent sign that only one file has is a warning', async () => {
    const { reading } = await column('12%|7%');
    expect((await column('0.12', { trainedOn: reading })).said).toMatch(/warning: .*check that the scale is the same/);
  });
});
