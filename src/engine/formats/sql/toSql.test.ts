import initSqlJs from 'sql.js';
import { expect, test } from 'vitest';
import { read } from '../../../../test/tables';
import { lossNames, randomCells, requestFor, tableOf } from '../../../../test/training';
import { predictTable } from '../../scoring/predictions';
import { trainModel } from '../../training/train';
import { exportModel } from '../formats';
import { toSql } from './toSql';

// SQLite runs here as WebAssembly. parity/exports.py runs all four engines.
const { Database } = await initSqlJs({ useOldExtensionFunctions: false });

async function trained(cells, settings, { recipe = 'standard', table = tableOf(cells) } = {}) {
  return (await trainModel(table, { ...requestFor(cells, settings), recipe })).model;
}

async function run(model, cells) {
  const database = new Database();
  const names = Object.keys(cells);
  database.run(`CREATE TABLE input (${names.map((name) => `"${name.replaceAll('"', '""')}"`)})`);
  for (const row of cells[names[0]].keys())
    database.run(
      `INSERT INTO input VALUES (${names.map(() => '?')})`,
      names.map((name) => cells[name][row]),
    );
  const [result] = database.exec((await exportModel(model, 'sql')).content);
  database.close();
  return result;
}

async function expectSameAnswers(model, cells, table = tableOf(cells)) {
  const { classes } = model;
  const { predicted, probabilities, dropped } = await predictTable(model, table);
  const expected = [...predicted].map((value, row) => {
    const answers = [
      classes[value] ?? expect.closeTo(value, 9),
      ...probabilities.map((own) => expect.closeTo(own[row], 12)),
    ];
    return dropped?.[row] ? answers.map(() => null) : answers;
  });
  expect((await run(model, cells)).values.map((row) => row.slice(Object.keys(cells).length))).toEqual(expected);
}

test.each([
  ...lossNames.map((loss) => ['standard', { loss }]),
  ['standard', { loss: 'squared', scaler: 'normalizer' }],
  ['standard', { loss: 'logistic', scaler: 'standard', minCategoryRows: 8 }],
  ['spark', { loss: 'absolute', maxBins: 48, maxCategories: 4, imputer: 'median' }],
  ['spark', { loss: 'logistic', maxBins: 48, imputer: 'dropRows', handleInvalid: 'skip' }],
])('SQLite gives our predictions: %s recipe, %j', async (recipe, settings) => {
  const model = await trained(randomCells({ rows: 300, loss: settings.loss }), settings, { recipe });
  const cells = randomCells({ rows: 80, seed: 2, loss: settings.loss });
  cells.few0 = cells.few0.map((level, row) => (row % 10 < 2 ? ['unseen', null][row % 10] : level));
  await expectSameAnswers(model, cells);
});

test.each([
  [{ exposure: 'years' }, 'poisson'],
  [{ logTarget: true }, 'squared'],
  [{ exposure: 'years', logTarget: true }, 'squared'],
])('SQLite gives our predictions with %j', async (rules, loss) => {
  const cells = randomCells({ rows: 120, loss: 'gamma' });
  cells.years = cells.y.map((_, row) => [0.5, 1, 3, 2, 0, null, -1][row % 7]);
  const request = requestFor(cells, { loss });
  const { model } = await trainModel(tableOf(cells), { ...request, problem: { ...request.problem, ...rules } });
  await expectSameAnswers(model, cells);
});

test('a table of text is read as its file was: markers, spellings, dates and awkward names', async () => {
  const column = (cell) => Array.from({ length: 140 }, (_, row) => cell(row));
  const cells = {
    'x"; --': column((row) => ['-200', '1.5', '5', '', '?'][row % 5]),
    kind: column((row) => ["it's", " IT'S", "'); DROP TABLE input; --", 'Ärger'][row % 4]),
    day: column((row) => new Date(Date.UTC(1969, 10, 3 * row)).toISOString().slice(0, 10)),
    y: column((row) => String([9, 1, 5, 9, 9][row % 5] + 10 * Math.max(1, row % 4) + (row % 7))),
  };
  const lines = [Object.keys(cells), ...column((row) => Object.values(cells).map((own) => own[row]))];
  const csv = lines.map((line) => line.map((cell) => `"${cell.replaceAll('"', '""')}"`).join()).join('\n');
  const { table } = await read(csv, { missingMarkers: ['-200'] });
  await expectSameAnswers(await trained(cells, { rounds: 12 }, { table }), cells, table);
});

test("a long model stays within SQLite's limit of 1,000 on an expression's depth", async () => {
  const cells = { x: [1, 2, 3, 4], y: [1, 5, 2, 9] };
  await expectSameAnswers(await trained(cells, { rounds: 1200, learningRate: 0.001, maxDepth: 1 }), cells);
});

test('an added column does not take the name of a feature', async () => {
  const cells = { Prediction: [1, 2, 3, 4], y: [1, 5, 2, 9] };
  expect((await run(await trained(cells, {}), cells)).columns).toEqual(['Prediction', 'y', 'prediction_2']);
});

test('cells that a query cannot read are named', async () => {
  const { table } = await read('price,day,y\n"$1,200",31.01.2024,1\n"$2,500",15.02.2024,2\n$900,20.03.2024,4\n');
  const { notices } = toSql(await trained({ price: [], day: [] }, {}, { table }), {});
  expect(notices.map(({ text }) => text).join()).toMatch(/wrote "price" with units.*wrote "day" like "31.01.2024"/);
});
