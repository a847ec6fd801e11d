import { describe, expect, test } from 'vitest';
import { read } from '../../../../test/tables';
import { seededRandom } from '../../random';
import { parseExpression } from '../../teaching/course/expression';
import { cellText } from '../table/columns';
import { derive } from './derive';
import { Sheet } from './sheet';
import { withColumnRenamed } from './syntax';

const { table } = await read(`a,b,sale price,city,start,end,paid,a-b,x.y,odd]name,2020,wait
6,4,1000,Paris,2024-01-31,2024-03-01 18:00,TRUE,1,1,1,1,1:30:00
-7,2,0,Oslo,2020-02-29,2024-02-28 06:00,FALSE,2,2,2,2,0:45:00
,0,-5,,,2024-01-01 00:00,,3,3,3,3,2:00:00
`);

const columnOf = (formula, on = table) => derive(on, { formulas: [{ name: 'f', formula }] }).columns.at(-1);
const cellsOf = (formula) => [0, 1, 2].map((row) => cellText(columnOf(formula), row)).join('|');
const noticesOf = (derivation) => derive(table, derivation).derived.notices;

// Worked by hand. Where no cell is blank, they are also what a spreadsheet gives.
test.each([
  ['a + b * 2', '14|-3|'],
  ['=(a + b) * 2', '20|-10|'],
  ['a - b - 1', '1|-10|'],
  ['a / b / 2', '0.75|-1.75|'],
  ['2 * b ^ 2 + b ** -1', '32.25|8.5|'],
  ['-(b ^ 2) + +1', '-15|-3|1'],
  ['a ^ 0', '1|1|'],
  ['8 / b', '2|4|'],
  ['[sale price] + sale_price + [odd]]name] + x.y + [a-b] + [2020]', '2004|8|2'],
  ['LOG([sale price])', '3||'],
  ['log(b, 2) + LOG(1000, 10) + LOG10(b / b)', '5|4|'],
  ['ROUND(LN(b), 4)', '1.3863|0.6931|'],
  ['ROUND(EXP(b), 2) + SQRT(b * b) + POWER(b, 2)', '74.6|13.39|1'],
  ['EXP(b * 200) > 0', '|1|1'],
  ['SQRT(a * 6)', '6||'],
  ['ROUND(a / 2)', '3|-4|'],
  ['ROUND(1.005 + b * 0, 2) + ROUND(b * 125, -2)', '501.01|301.01|1.01'],
  ['INT(a / 2)', '3|-4|'],
  ['MOD(a, b)', '2|1|'],
  ['MOD(b, -3)', '-2|-1|0'],
  ['MIN(a, b, 5)', '4|-7|'],
  ['MAX(ABS(a), b)', '6|7|'],
  ['(a > b) * 10 + (a >= 6) + (a <= -7) * 2 + (a < 6) * 4', '11|6|'],
  ['a <> 6', '0|1|'],
  ['a == 6 && b != 2 || b = 0', '1|0|1'],
  ['b = 2 OR b = 4 AND a = 0', '0|1|0'],
  ['a > 0 and b = 0', '0|0|'],
  ['OR(a > 0, b = 9, FALSE)', '1|0|'],
  ['NOT(AND(a > 0, TRUE()))', '0|1|'],
  ['IF(a > 0, "up", "down")', 'up|down|'],
  ['IF(b = 0, 0, 8 / b)', '2|4|0'],
  ['IF(b > 2, b, "")', '4||'],
  ['IF(b > 2, BLANK(), city)', '|Oslo|'],
  ['IFERROR(8 / b, -1) + COALESCE(a, b, 9)', '8|-3|-1'],
  ['ISBLANK(city) + (a = "") + (start <> "") * 10', '10|10|2'],
  ['city = " PARIS"', '1|0|'],
  ["city <> 'Paris'", '0|1|'],
  ['paid = TRUE', '1|0|'],
  ['city & " ""x"" " & LEFT(city, 1) & RIGHT(city, 2)', 'Paris "x" Pis|Oslo "x" Olo|'],
  ['LEN(city) + CONTAINS(city, "AR")', '6|4|'],
  ['end - start', '30.75|1460.25|'],
  ['DAYS(end, start)', '30|1460|'],
  ['end - "2024-01-01"', '60.75|58.25|0'],
  ['start + 30', '2024-03-01|2020-03-30|'],
  ['end - 0.25', '2024-03-01 12:00:00|2024-02-28 00:00:00|2023-12-31 18:00:00'],
  ['DATEDIF(start, end, "m") * 10 + DATEDIF(start, end, "Y")', '10|473|'],
  ['DATEDIF(end, start, "D")', '||'],
  ['YEAR(end) * 1e6 + MONTH(end) * 1e4 + DAY(end) * 100 + HOUR(end)', '2024030118|2024022806|2024010100'],
  ['WEEKDAY(end) * 10 + WEEKDAY(end, 2)', '65|43|21'],
  ['DATE(2023, 12 + b, 0)', '2024-03-31|2024-01-31|2023-11-30'],
  ['start >= "2024-01-31"', '1|0|'],
  ['MAX(start, "2022-06-01")', '2024-01-31|2022-06-01|'],
  ['start + 1e9', '||'],
])('%s gives %s', (formula, cells) => {
  expect(cellsOf(formula)).toBe(cells);
});

test.each([
  ['a + »aera«', 'has no column "aera"'],
  ['a / »sale_prize«', 'Did you mean "sale price"?'],
  ['city = »Paris«', 'Text goes in quotes'],
  ['sale »price« / 2', 'square brackets'],
  ['MAX(a »b«)', 'comma is missing'],
  ['a +»«', 'ends where a value should follow'],
  ['»(«a + b', 'never closed'],
  ['a + b»)«', 'closes nothing'],
  ['MAX(a,»,«b)', 'missing'],
  ['MAX(a, b,»)«', 'missing'],
  ['»[«a + 1', 'no closing ]'],
  ['city = »"«Paris', 'no closing quote'],
  ['a > 1»,«5', 'like 1500.5'],
  ['a * »(1,5)«', 'like 1500.5'],
  ['MIN(a, »1,500«)', 'two numbers'],
  ['IF(a > 1,»000«, 2)', 'not a number'],
  ['a * »2b«', 'starts with a digit'],
  ['a > 5»%«', 'no % sign'],
  ['IF(a > 1»;« 2; 3)', 'commas'],
  ['a > 1 »?« 2 : 3', 'operator'],
  ['»-a ^ 2«', 'two ways'],
  ['»a ^ b ^ 2«', 'two ways'],
  ['»1 < a < 9«', 'chained'],
  ['a = 1 OR »2«', 'a number, where a condition is needed'],
  ['»NOT« a > 1', 'NOT(age > 30)'],
  ['»a-b«', 'Write [a-b]'],
  ['start > »2024-01-31«', 'in quotes'],
  ['start > »1/2/2024«', 'in quotes'],
  ['start > »"01/02/2024"«', 'not a date like'],
  ['start > »"2023-02-29"«', 'not a date like'],
  ['start > »2024«', 'where a date is needed'],
  ['start + »wait«', 'in seconds'],
  ['start + »end«', 'where a number is needed'],
  ['a = »"6"«', 'without quotes'],
  ['»city« * 2', 'text, where a number is needed'],
  ['»city < "M"«', 'no order'],
  ['»"city"« <> "Paris"', 'compares no column'],
  ['»"city"«', 'same in every row'],
  ['IF(a > 0, b, »"none"«)', 'where a number is needed'],
  ['»IF(a > 0, 1)«', 'IF(condition, then, else)'],
  ['a / »MAX(a)«', 'MAX(a, b, …)'],
  ['a / »SUM«(a)', 'one row at a time'],
  ['»TODAY«() - start', 'must not change'],
  ['»constructor«(a)', 'no function "CONSTRUCTOR"'],
  ['»__proto__«', 'has no column'],
  ['a + »f«', 'depend on itself'],
])('the fault of %s is marked', (marked, words) => {
  const refused = () => columnOf(marked.replace(/[»«]/g, ''));
  expect(refused).toThrow(`At character ${marked.indexOf('»') + 1} of ${marked}: `);
  expect(refused).toThrow(words);
});

test('formulas name each other in any order, and the first cause of a fault is the one reported', () => {
  const formulas = (inner) => [
    { name: 'outer', formula: 'IF(big, inner, 0)' },
    { name: 'big', formula: 'inner > 5' },
    { name: 'inner', formula: inner },
  ];
  const { columns, derived } = derive(table, { formulas: formulas('b * 2') });
  expect([...columns.at(-3).values]).toEqual([8, 0, 0]);
  expect(derived.fitted.formulas[0].reads).toEqual([{ column: 'b', type: 'number' }]);
  expect(() => derive(table, { formulas: formulas('b *') })).toThrow('The formula for "inner"');
  expect(() => derive(table, { formulas: formulas('outer') })).toThrow('"outer" would depend on itself');
});

test.each(['', ' x', 'a', 'Sale_Price'])('a formula cannot be called "%s"', (name) => {
  expect(() => derive(table, { formulas: [{ name, formula: 'b' }] })).toThrow(/needs a name|already a column/);
});

test.each([`${'('.repeat(900)}a${')'.repeat(900)}`, `${'-'.repeat(1900)}a`, `a${'+a'.repeat(5000)}`])(
  'a huge formula is refused, and does not overflow the stack: %#',
  (formula) => expect(() => columnOf(formula)).toThrow('Split it into several'),
);

test('a part that is used many times is worked out once', () => {
  expect(cellsOf(`${'ROUND('.repeat(35)}a${')'.repeat(35)}`)).toBe('6|-7|');
});

test('rows without a result are counted, but not blanks that came from the file or were caught', () => {
  const texts = (formula) => noticesOf({ formulas: [{ name: 'f', formula }] }).map(({ text }) => text);
  expect(texts('LN([sale price])')).toEqual([expect.stringContaining('"f" is blank in 2 rows')]);
  expect([...texts('a * 2'), ...texts('IFERROR(1 / b, 0)'), ...texts('IF(b = 0, "", 1 / b)')]).toEqual([]);
  expect(texts('LOG(b + 1)')).toEqual([expect.stringContaining('LOG has base 10')]);
  expect(texts('b - 2020')).toEqual([expect.stringContaining('The column of that name is [2020]')]);
  expect(texts('city = "Pariss"')).toEqual([expect.stringContaining('No row has "Pariss" in "city"')]);
});

test('a filter keeps the rows where it is true, and counts those where it is blank', () => {
  expect([...derive(table, { filter: 'city <> "Paris"' }).derived.kept]).toEqual([0, 1, 0]);
  expect(noticesOf({ filter: 'city <> "Paris"' })).toMatchObject([
    { code: 'rowsFiltered', text: expect.stringContaining('keeps 1 of 3 rows') },
    { level: 'warning', text: expect.stringContaining('leaves out 1 row in which it is blank') },
  ]);
  expect(() => noticesOf({ filter: 'city = "Rome"' })).toThrow(/keeps none of the 3 rows. No row has "Rome"/);
  expect(() => noticesOf({ filter: 'b' })).toThrow('where a condition is needed');
});

test('renaming a column changes its mentions and nothing else', () => {
  expect(withColumnRenamed('IF(city = "len", LEN(city), len + [Len])', 'len', 'new ]')).toBe(
    'IF(city = "len", LEN(city), [new ]]] + [new ]]])',
  );
});

test("jsep's operators stay as lessons need them", () => {
  cellsOf('a = 1 AND b <> 2');
  expect(() => parseExpression('a = 1')).toThrow();
});

describe('against slow twins', () => {
  const random = seededRandom(5);
  const whole = (low, high) => low + Math.floor(random() * (high - low + 1));
  const numbers = (cells) => ({
    ...table,
    rowCount: cells.x.length,
    columns: Object.entries(cells).map(([name, values]) => ({
      name,
      type: 'number',
      values: Float64Array.from(values),
    })),
  });

  test('random arithmetic, written with only the brackets that it needs', () => {
    const cells = Object.fromEntries(
      ['x', 'y'].map((name) => [
        name,
        Array.from({ length: 30 }, () => (random() < 0.1 ? Number.NaN : whole(-4, 4) / 2)),
      ]),
    );
    const signs = {
      '+': (a, b) => a + b,
      '-': (a, b) => a - b,
      '*': (a, b) => a * b,
      '/': (a, b) => (b === 0 ? Number.NaN : a / b),
    };
    const draw = (depth) => {
      if (depth === 0) {
        const name = 'xy'[whole(0, 1)];
        return { text: name, rank: 3, at: (row) => cells[name][row] };
      }
      const sign = '+-*/'[whole(0, 3)];
      const rank = '+-'.includes(sign) ? 1 : 2;
      const [a, b] = [draw(whole(0, depth - 1)), draw(whole(0, depth - 1))];
      const text = `${a.rank < rank ? `(${a.text})` : a.text}${sign}${b.rank <= rank ? `(${b.text})` : b.text}`;
      return { text, rank, at: (row) => signs[sign](a.at(row), b.at(row)) };
    };
    for (let trial = 0; trial < 200; trial++) {
      const { text, at } = draw(5);
      expect([...columnOf(text, numbers(cells)).values], text).toEqual(cells.x.map((_, row) => at(row) + 0));
    }
  });

  test("the calendar, against JavaScript's", () => {
    const column = (low, high) => Array.from({ length: 2000 }, () => whole(low, high));
    const cells = { x: column(1600, 2400), m: column(-14, 26), d: column(-40, 70) };
    const sheet = new Sheet(numbers(cells), [
      { name: 'date', formula: 'DATE(x, m, d)' },
      { name: 'weekday', formula: 'WEEKDAY(date)' },
    ]);
    const times = cells.x.map((year, row) => Date.UTC(year, cells.m[row] - 1, cells.d[row]));
    expect([...sheet.valuesOf('date').column.values]).toEqual(times);
    expect([...sheet.valuesOf('weekday').column.values]).toEqual(times.map((time) => new Date(time).getUTCDay() + 1));
  });
});
