import { describe, expect, test } from 'vitest';
import { read } from '../../../../test/tables';
import { exportModel, inspect, loadModel, predict, saveModel, train } from '../../index';
import { typeOf } from './columns';
import type { ReadOptions } from './types';

async function column(name: string, cells: string, options: ReadOptions = {}) {
  const { table, said } = await read(
    `k\t${name}\n${cells
      .split('|')
      .map((cell) => `a\t${cell}\n`)
      .join('')}`,
    options,
  );
  const found = table.columns[1];
  const values = 'values' in found ? [...found.values] : found.levels;
  return { type: typeOf(found), values, said, reading: table.reading };
}

const dozen = Array.from({ length: 12 }, (_, at) => 2600 + at);
const days = (...texts: string[]) => texts.map((text) => Date.parse(text));

describe('durations', () => {
  test.each([
    ['x', '1:31:31|16:19|6:02', [5491, 979, 362]],
    ['x', '08:30:00|47:30:00', [30_600, 171_000]],
    ['x', '0 days 14:35:17|2 days 00:00:00.250000|-1 days +23:00:00', [52_517, 172_800.25, -3600]],
    ['x', '1 day, 0:00:01|0:00:05|-0:01:00', [86_401, 5, -60]],
    ['x', '1:23.45|0:59.9', [83.45, 59.9]],
    ['x', 'PT1H2M3S|P1DT0.5S|1h 5m|45s', [3723, 86_400.5, 3900, 45]],
    ['lap', '01:10|01:12', [70, 72]],
    ['hours worked', '7:30|41:15', [27_000, 148_500]],
  ])('%s: %s', async (name, cells, values) => {
    expect(await column(name, cells)).toMatchObject({ type: 'duration', values });
  });

  test.each([
    ['09:30|17:45|24:00', 'date'],
    ['9:30:11|17:45:02', 'date'],
    ['08:15:07|16:19|23:00:41', 'date'],
    ['3 days|5 days', 'number'],
    ['5m|2h|1d', 'category'],
    ['+01:00|-05:00|+02:00', 'category'],
  ])('%s stays a %s', async (cells, type) => {
    expect((await column('x', cells)).type).toBe(type);
  });

  test('one late cell past 24 hours decides for the column', async () => {
    const { type, values } = await column('x', `${'12:00:00|'.repeat(700)}25:00:00`);
    expect([type, values.at(-1)]).toEqual(['duration', 90_000]);
  });

  test('two parts alone warn, and asking for a number gives seconds', async () => {
    expect((await column('x', '25:30|4:10')).said).toMatch(/warning: .*"25:30" was read as minutes and seconds/);
    expect((await column('x', '12:00:01|13:00:00', { columnTypes: [['x', 'number']] })).values).toEqual([
      43_201, 46_800,
    ]);
  });

  test('as feature and target they give the model of their seconds, which exports carry or refuse', async () => {
    const minutes = Array.from({ length: 40 }, (_, row) => 10 + row);
    const options = { target: 'y', settings: { rounds: 5, minLeafRows: 2 } };
    const text = saveModel(await train(`x,y\n${minutes.map((at) => `${at}:00,30:${at}:00\n`).join('')}`, options));
    const twin = await train(
      minutes.map((at) => ({ x: 60 * at, y: 108_000 + 60 * at })),
      options,
    );
    const model = await loadModel(text);
    const { prediction } = await predict(twin, [{ x: 720 }, { x: 1380 }]);
    expect(prediction[0]).toBeLessThan(prediction[1] as number);
    expect((await predict(model, 'x\n12:00\n0 days 00:23:00\n')).prediction).toEqual(prediction);
    expect(JSON.parse(text).requires).toContain('reading durations');
    expect((await exportModel(model, { format: 'onnx' })).notices.at(-2)?.text).toMatch(/"x" as numbers of seconds/);
    await expect(exportModel(model, { format: 'pyspark' })).rejects.toThrow(/cannot read the durations in "x"/);
    expect((await inspect('x\n0:05\n1:00:01\n')).columns[0]).toMatchObject({ type: 'duration', max: '1:00:01' });
  });
});

describe('dates', () => {
  test("quarters and months are their first day, and weeks that of Python's date.fromisocalendar", async () => {
    expect((await column('x', '2004-Q1|2004Q2|Q4 2004|2005M02')).values).toEqual(
      days('2004-01-01', '2004-04-01', '2004-10-01', '2005-02-01'),
    );
    expect((await column('x', '2020-W01|2020W53|2021-W01-7')).values).toEqual(
      days('2019-12-30', '2020-12-28', '2021-01-10'),
    );
    expect((await column('x', '2021-W53|2021-W00')).type).toBe('category');
  });

  test('two-digit years in the future warn; a chosen century settles it, for a second file too', async () => {
    expect((await column('x', '03/28/68|01/20/99')).said).toMatch(/warning: .*2068.*century start/);
    expect((await column('x', '03/28/18|01/20/99')).said).not.toMatch(/warning/);
    const { values, said, reading } = await column('x', '03/28/68|01/20/29', { centuryStart: 1930 });
    expect([values, /warning/.test(said)]).toEqual([days('1968-03-28', '2029-01-20'), false]);
    expect((await column('x', '03/28/45', { trainedOn: reading })).values).toEqual(days('1945-03-28'));
  });
});

describe('numbers with marks', () => {
  test('bounds keep their number, in a second file too', async () => {
    const { values, reading } = await column('x', `2,500-|250,000+|${dozen.join('|')}`);
    expect(values).toEqual([2500, 250_000, ...dozen]);
    expect((await column('x', '2,500-', { trainedOn: reading })).values).toEqual([2500]);
  });

  test.each([
    ['5-|7-', [-5, -7]],
    ['9000-|9000-', [-9000, -9000]],
    ['5-|-3', [-5, -3]],
  ])('%s are negative', async (cells, values) => {
    expect((await column('x', `${cells}|${dozen.join('|')}`)).values).toEqual([...values, ...dozen]);
  });

  test('status flags are dropped with a warning', async () => {
    const { values, said } = await column('x', `17.2 u|3.5 bp|4.5 (e)|6*|: c|${dozen.join('|')}`);
    expect(values).toEqual([17.2, 3.5, 4.5, 6, Number.NaN, ...dozen]);
    expect(said).toMatch(/warning: .*status flags/);
  });

  test.each(['0|1|2|3+|'.repeat(9), dozen.map((at) => `${at} b|`).join('')])('%s are labels', async (cells) => {
    expect((await column('x', cells.slice(0, -1))).type).toBe('category');
  });

  test('a code that went through floats finds its zeros again', async () => {
    const { reading } = await column('x', '01101|30303');
    const options: ReadOptions = { trainedOn: reading, columnTypes: [['x', 'category']] };
    expect((await column('x', '1101.0|30303.0', options)).values).toEqual(['01101', '30303']);
  });
});

test('a model from version 1 gets the values that it was trained on', async () => {
  const cells = `2500-|9000+|17.2 u|${Array(4).fill(dozen.join('|')).join('|')}`;
  const { reading } = await column('x', cells, { legacy: true });
  expect(reading.rules).toBeUndefined();
  expect((await column('x', cells, { trainedOn: reading })).values.slice(0, 3)).toEqual([
    -2500,
    Number.NaN,
    Number.NaN,
  ]);
  expect((await column('lap', '1:10|1:12', { legacy: true })).type).toBe('date');
});

describe('several header rows', () => {
  const rows = (row: (at: number) => string) => Array.from({ length: 12 }, (_, at) => `${row(at)}\n`).join('');
  const answer = (at: number) => ['Yes', 'No'][at % 2];
  const imports = ['a', 'b', 'c'].map((id) => `"{""ImportId"":""${id}""}"`).join();
  const cases: [string, (at: number) => string, string][] = [
    [
      'id,Member?,Rank,,\n,Response,Tea,Milk,Cola',
      (at) => `${at},${answer(at)},1,2,3`,
      'id|Member?|Rank Tea|Rank Milk|Rank Cola',
    ],
    ['id,Cycle?,Car?\n,Response,Open-Ended Response', (at) => `${at},${answer(at)},word${at}`, 'id|Cycle?|Car?'],
    [
      'Who?,Own which?,\n,A car,A bike',
      (at) => `${answer(at)},${answer(at + 1)},${answer(at)}`,
      'Who?|Own which? A car|Own which? A bike',
    ],
    [`Q1,Q1,Q2\nRate food,Rate room,Nights\n${imports}`, (at) => `${at},2,3`, 'Q1 Rate food|Q1 Rate room|Q2'],
    [`Q1,Q2,Q3\nHappy?,Again?,Why?\n${imports}`, (at) => `${answer(at)},${answer(at)},word${at}`, 'Q1|Q2|Q3'],
    [',sales,sales\n,2020,2021\nshop,,', (at) => `s${at},${at}.5,3`, 'shop|sales 2020|sales 2021'],
    [
      'Sales report\n\nshop,Spring,,Fall,\n,in,out,in,out',
      (at) => `s${at},1,2,3,${at}`,
      'shop|Spring in|Spring out|Fall in|Fall out',
    ],
    ['Made by,Ann,Draft\na,b,b,c,d', (at) => `${at},7,2,3,4`, 'a|b|b_2|c|d'],
  ];

  test.each(cases)('%j', async (header, row, names) => {
    const { table, cells, written } = await read(`${header}\n${rows(row)}`);
    expect([cells.split(' / ')[0], table.rowCount, (await written()).length]).toEqual([names, 12, 12]);
    const second = await read(`${header}\n${row(0)}\n`, { trainedOn: table.reading });
    expect(second.cells).toBe(cells.split(' / ').slice(0, 2).join(' / '));
  });

  test('a first row with a rare answer and no id is data', async () => {
    expect((await read(`id,a,b\n,Maybe,Maybe\n${rows((at) => `${at},${answer(at)},No`)}`)).table.rowCount).toBe(13);
  });

  test('a model from version 1 finds the names that it knows', async () => {
    const text = `id,Spring,,Fall\n,in,out,\n${rows((at) => `${at},7,2,3`)}`;
    const before = await read(text, { legacy: true });
    expect((await read(text, { trainedOn: before.table.reading })).cells).toBe(before.cells);
    expect((await read(text)).cells).not.toBe(before.cells);
  });
});
