import initSqlJs from 'sql.js';
import { expect, test } from 'vitest';
import { read } from '../../../../test/tables';
import { exportModel, predict, train } from '../..';
import { derive } from '../../data/formulas/derive';
import { functions } from '../../data/formulas/functions';
import { seededRandom } from '../../random';
import { dialects } from './dialects';
import { formulaSteps } from './formulas';

// SQLite runs here as WebAssembly. parity/exports.py runs all four engines.
const { Database } = await initSqlJs({ useOldExtensionFunctions: false });

const random = seededRandom(2);
const pick = (...choices) => choices[Math.floor(random() * choices.length)];
const moment = () => new Date(Math.floor((random() - 0.3) * 4e5) * 36e5).toISOString().slice(0, 19).replace('T', ' ');
const header = ['a', 'b', 'city', 'paid', 'zip', 'start', 'end', 'y'];
const cells = Array.from({ length: 200 }, () => [
  pick('', '?', '-200', '0', '-2.5', '3', '1.005', '7', '1000'),
  pick('0', '2', '-3', '0.5', '12'),
  pick('Paris', ' PARIS', 'Ünter', "O'Hare", ''),
  pick('yes', 'yes', 'Y', 'no', 'no', 'false'),
  pick('00501', '01234', '90210'),
  pick(moment(), moment(), moment(), ''),
  moment(),
  String(random()),
]);
const file = [header, ...cells].map((row) => row.join(',')).join('\n');

const formulas = [
  ...[
    'a + b - a * b',
    'a / b',
    '(a > 0) / (2 + (b > 0))',
    'a - -2',
    'a ^ b',
    'POWER(b, -1)',
    'SQRT(a)',
    'EXP(a)',
    'EXP(-a)',
  ],
  ...[
    'LN(a)',
    'LOG(a)',
    'LOG10(b)',
    'LOG(a, b)',
    'ROUND(a, 2)',
    'ROUND(a)',
    'INT(a) / 2',
    'MOD(a, b)',
    'ABS(a)',
    'MIN(a, b)',
    'MAX(a, b, 1)',
  ],
  ...[
    'a = 3',
    'a <= b',
    'AND(a > 0, b > 0)',
    'OR(a > 0, b > 0, FALSE)',
    'NOT(a > 0) AND TRUE',
    'IF(a > 0, b, BLANK())',
  ],
  ...[
    'ISBLANK(a) + ISBLANK(city)',
    'COALESCE(a, b)',
    'IFERROR(1 / b, 9)',
    'city = "paris"',
    'city <> "ÜNTER"',
    `city = "O'Hare"`,
  ],
  ...[
    'paid = "yes"',
    'zip = "00501"',
    'LEFT(zip, 2) = "01"',
    'RIGHT(city, 3) & paid = "risyes"',
    'LEN(city)',
    'CONTAINS(city, "AR")',
    'IF(b > 0, city, "") = city',
  ],
  ...[
    'end - start',
    'DAYS(end, start)',
    'start + b > end',
    'YEAR(start)',
    'MONTH(start + a)',
    'DAY(start)',
    'HOUR(start)',
    'WEEKDAY(start)',
  ],
  ...['DATE(2000, b, a) - end', 'DATEDIF(start, end, "M")', 'DATEDIF(start, end, "Y")', 'start < "1970-01-01 12:00"'],
];

function run(query) {
  const database = new Database();
  database.run(`CREATE TABLE input (${header.map((name) => `"${name}"`)})`);
  for (const row of cells) database.run(`INSERT INTO input VALUES (${header.map(() => '?')})`, row);
  const [{ values }] = database.exec(query);
  database.close();
  return values.map((row) => row.at(-1));
}

const { table } = await read(file, { missingMarkers: ['-200'] });

test('every function is tried', () => {
  expect(Object.keys(functions).filter((name) => !formulas.some((formula) => formula.includes(name)))).toEqual([]);
});

test.each(formulas)('SQLite works out %s as we do', (formula) => {
  const { columns, derived } = derive(table, { formulas: [{ name: 'f', formula }] });
  const input = { kind: 'number', column: 'f' };
  const model = { pipeline: { ...derived.fitted, inputs: [input] }, origin: { reading: table.reading } };
  const { steps, values } = formulaSteps(model, dialects.sqlite);
  const theirs = run(dialects.sqlite.select({ table: 'input', steps, answers: [['f', values[0]]] }));
  const ours = columns.at(-1).values;
  expect(new Set(ours).size).toBeGreaterThan(1);
  expect(theirs.map((value, row) => (value === null ? null : value === ours[row] ? 1 : value / ours[row]))).toEqual(
    Array.from(ours, (value) => (Number.isNaN(value) ? null : expect.closeTo(1, 12))),
  );
});

test('the query predicts as the model does, from formulas of every type', async () => {
  const own = {
    ratio: 'a / b',
    marker: 'b * -100',
    kind: 'IF(ratio > 1, "High", city) & paid',
    due: 'start + b',
    code: 'MOD(b, 4)',
  };
  const model = await train(file, {
    ...{ target: 'y', derive: own, features: ['a', ...Object.keys(own)], categorical: ['code'] },
    settings: { rounds: 20, validation: 0, minLeafRows: 2, minCategoryRows: 1 },
    read: { missingMarkers: ['-200'] },
  });
  const { prediction } = await predict(model, file);
  const { content, notices } = await exportModel(model, { format: 'sql' });
  expect(run(content)).toEqual(prediction.map((value) => expect.closeTo(value, 9)));
  expect(notices).toEqual([]);
});

test('a formula that would swell without bound is refused', async () => {
  const model = await train(file, {
    target: 'y',
    derive: { f: `${'ROUND('.repeat(30)}a${')'.repeat(30)}` },
    settings: { rounds: 1 },
  });
  await expect(exportModel(model, { format: 'sql' })).rejects.toThrow('nested too deeply for SQL');
});
