import { env, InferenceSession, Tensor } from 'onnxruntime-web';
import { describe, expect, test } from 'vitest';
import { read } from '../../../../test/tables';
import { lossNames, randomCells, requestFor, tableOf } from '../../../../test/training';
import { cellText } from '../../data/table/columns';
import { predictTable } from '../../scoring/predictions';
import { trainModel } from '../../training/train';
import { toOnnx } from './toOnnx';

env.wasm.numThreads = 1;

async function train(table, cells, settings, recipe = 'standard') {
  return (await trainModel(table, { ...requestFor(cells, settings), recipe })).model;
}

async function runOnnx(model, table) {
  const session = await InferenceSession.create(toOnnx(model).content, { graphOptimizationLevel: 'disabled' });
  const feeds = table.columns
    .filter(({ name }) => session.inputNames.includes(name))
    .map((column) => [
      column.name,
      'codes' in column
        ? new Tensor(
            'string',
            Array.from(column.codes, (_, row) => cellText(column, row)),
            [table.rowCount, 1],
          )
        : new Tensor('float64', column.values, [table.rowCount, 1]),
    ]);
  return session.run(Object.fromEntries(feeds));
}

/** The outputs are float32, which holds about seven digits. */
async function expectSameAnswers(model, table) {
  const { prediction, probabilities } = await runOnnx(model, table);
  const ours = await predictTable(model, table);
  const { classes } = model;
  const rows = [...ours.rows];
  const expected = rows.flatMap((row) =>
    (classes.length > 0 ? ours.probabilities : [ours.predicted]).map((values) =>
      ours.dropped?.[row] ? NaN : values[row],
    ),
  );
  const found = [...(probabilities ?? prediction).data];
  expect(found.map(Number.isNaN)).toEqual(expected.map(Number.isNaN));
  expect(Math.max(...expected.map((value, at) => Math.abs(found[at] / value - 1) || 0))).toBeLessThan(1e-5);
  if (classes.length > 0)
    expect(prediction.data).toEqual(rows.map((row) => (ours.dropped?.[row] ? '' : classes[ours.predicted[row]])));
}

/** Other rows, with levels and blanks that training never saw. */
function newRows(loss) {
  const cells = randomCells({ rows: 200, seed: 2, loss });
  cells.few0 = cells.few0.map((level, row) => (row % 10 < 2 ? ['unseen', null][row % 10] : level));
  cells.smooth0 = cells.smooth0.map((value, row) => (row % 13 < 2 ? [Infinity, null][row % 13] : value));
  return tableOf(cells);
}

describe('ONNX Runtime gives our predictions', () => {
  test.each([
    ...lossNames.map((loss) => ['standard', { loss }]),
    ['standard', { loss: 'squared', scaler: 'normalizer' }],
    ['standard', { loss: 'logistic', scaler: 'standard', minCategoryRows: 8 }],
    ['spark', { loss: 'logistic', maxBins: 48, imputer: 'median' }],
    ['spark', { loss: 'absolute', maxBins: 48, maxCategories: 4, scaler: 'standard' }],
    ['spark', { loss: 'logistic', maxBins: 48, imputer: 'dropRows', handleInvalid: 'skip' }],
  ])('%s recipe, %j', async (recipe, settings) => {
    const cells = randomCells({ rows: 400, loss: settings.loss });
    await expectSameAnswers(await train(tableOf(cells), cells, settings, recipe), newRows(settings.loss));
  });

  test('with the rounds in use, the positive class and the threshold', async () => {
    const cells = randomCells({ rows: 300, loss: 'logistic' });
    const model = await train(tableOf(cells), cells, { loss: 'logistic' });
    await expectSameAnswers(
      { ...model, roundsInUse: 2, decision: { positiveClass: 0, threshold: 0.3 } },
      newRows('logistic'),
    );
    await expectSameAnswers({ ...model, roundsInUse: 0 }, newRows('logistic'));
  });

  test('where float32 cannot tell the two sides of a threshold apart', async () => {
    const steps = Array.from({ length: 64 }, (_, row) => row % 8);
    const cells = { x: steps.map((step) => 1 + step * 2 ** -40), y: steps.map((step) => 1 + step ** 2) };
    const model = await train(tableOf(cells), cells, {});
    expect(new Set(cells.x.map(Math.fround)).size).toBe(1);
    expect(new Set((await runOnnx(model, tableOf(cells))).prediction.data).size).toBeGreaterThan(5);
    await expectSameAnswers(model, tableOf(cells));
  });

  test('with the parts of a date, from 1895 to 2105', async () => {
    const times = Array.from({ length: 900 }, (_, row) => Date.UTC(1895, 0, 1) + row * 7_373_737_373);
    const partsOf = (date) => [
      date.getUTCFullYear() / 20,
      date.getUTCMonth(),
      date.getUTCDate() / 3,
      date.getUTCDay(),
      date.getUTCHours() / 2,
    ];
    const cells = {
      when: [null, ...times],
      y: [1, ...times.map((time) => partsOf(new Date(time)).reduce((a, b) => a + b))],
    };
    const table = tableOf(cells);
    Object.assign(table.columns[0], { type: 'date', hasDate: true, hasTime: true });
    const model = await train(table, cells, { rounds: 20 });
    expect(new Set(model.rounds.flatMap(([tree]) => tree.feature)).size).toBe(1 + 6);
    await expectSameAnswers(model, table);
  });
});

test('what a graph cannot express is refused by name', async () => {
  const cells = { prediction: [1, 2, 3, 4], y: [1, 2, 3, 5] };
  const model = await train(tableOf(cells), cells, {});
  expect(() => toOnnx(model)).toThrow('The feature "prediction" has the name of an ONNX output');
  expect(() => toOnnx({ ...model, pipeline: { ...model.pipeline, unsupported: ['PCA'] } })).toThrow('uses PCA');
});

test('the graph knows the missing markers, and the spellings that the reader merged', async () => {
  const lines = Array.from({ length: 120 }, (_, row) => {
    const [x, paid, zip] = [
      [-200, 1, 5, ''][row % 4],
      ['yes', 'Y', 'no', 'FALSE', 'yes'][row % 5],
      ['00501', '02134', '10001'][row % 3],
    ];
    return [x, paid, zip, (row % 4 === 0 || x === '' ? 9 : x) + 20 * /y/i.test(paid) + 50 * (row % 3)];
  });
  const { table } = await read(['x,paid,zip,y', ...lines].join('\n'), { missingMarkers: ['-200'] });
  const model = await train(table, { x: [], paid: [], zip: [] }, { rounds: 10 });
  const session = await InferenceSession.create(toOnnx(model).content);
  const { prediction } = await session.run({
    x: new Tensor(
      'float64',
      lines.map(([x]) => (x === '' ? NaN : x)),
      [120, 1],
    ),
    paid: new Tensor(
      'string',
      lines.map(([, paid]) => paid),
      [120, 1],
    ),
    zip: new Tensor(
      'string',
      lines.map(([, , zip]) => String(Number(zip))),
      [120, 1],
    ),
  });
  const { predicted } = await predictTable(model, table);
  expect([...prediction.data]).toEqual([...predicted].map((value) => expect.closeTo(value, 4)));
});
