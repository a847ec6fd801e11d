import { describe, expect, test } from 'vitest';
import { randomCells, requestFor, tableOf, trainOn } from '../../../test/training';
import { predictScores } from '../model/predict';
import { createInspector } from './inspector';
import { refitRequest, startTraining, trainModel } from './train';

const column = (length, value) => Array.from({ length }, (_, row) => value(row));
const x = column(100, (row) => row);
const warnings = (model) => model.origin.notices.map(({ text }) => text).join(' ');

test('grows a tree worked by hand', async () => {
  // The start is 4, so the residuals are -3, -1, 1, 3. Cutting in the middle gains 16/3 + 16/3.
  const { model } = await trainOn({ x: [1, 2, 3, 4], y: [1, 3, 5, 7] }, { rounds: 1, maxDepth: 1, learningRate: 0.5 });
  expect(model.start).toEqual([4]);
  expect(model.rounds[0][0]).toMatchObject({
    threshold: [2.5, 0, 0],
    value: [0, -4 / 3, 4 / 3],
    gain: [32 / 3, 0, 0],
    leafReason: [null, 'maxDepth', 'maxDepth'],
  });
});

test('the absolute loss starts at the median and gives each leaf the median of its errors', async () => {
  const cells = { x: [0, 0, 0, 1, 1, 1], y: [1, 2, 4, 10, 20, 900] };
  const { model } = await trainOn(cells, { loss: 'absolute', rounds: 1 });
  expect(model.start).toEqual([7]);
  expect(model.rounds[0][0].value.slice(1)).toEqual([2 - 7, 20 - 7]);
});

test('a weight of 2 is a repeated row', async () => {
  const cells = randomCells({ rows: 200, loss: 'logistic' });
  const weighted = await trainOn({ ...cells, weight: column(200, (row) => (row < 80 ? 2 : 1)) }, { loss: 'logistic' });
  const longer = Object.entries(cells).map(([name, values]) => [name, [...values, ...values.slice(0, 80)]]);
  const repeated = await trainOn(Object.fromEntries(longer), { loss: 'logistic' });
  expect(weighted.model.training.history.train[4]).toBeCloseTo(repeated.model.training.history.train[4], 9);
});

test('sampling shows each tree its share of the rows and each node its share of the features', async () => {
  const cells = randomCells({ rows: 2000 });
  const settings = { rounds: 12, rowFraction: 0.5, featureFraction: 0.4 };
  const { model, data } = await trainOn(cells, settings);
  const trees = model.rounds.flat();
  for (const tree of trees) expect(Math.abs(tree.rows[0] - 1000)).toBeLessThan(90);
  const inspector = await createInspector(model, data);
  const offers = trees[0].feature.map((_, node) => {
    const { features } = inspector.evidence({ round: 1, output: 0, node });
    return features.slice(0, 5).flatMap(({ feature, offered }) => (offered ? feature : []));
  });
  inspector.dispose();
  expect(new Set(offers.map(({ length }) => length))).toEqual(new Set([2]));
  expect(new Set(offers.flat()).size).toBe(5);
  expect((await trainOn(cells, { ...settings, seed: 5 })).model.rounds.flat()).not.toEqual(trees);
});

test('one cut can sort 3,000 levels, and levels beyond the limit are pooled with a notice', async () => {
  const cellsOf = (levels) => ({
    code: column(2 * levels, (row) => `level ${row % levels}`),
    y: column(2 * levels, (row) => Number((row % levels) % 3 === 0)),
  });
  const { model } = await trainOn(cellsOf(3000), { rounds: 1, maxDepth: 1, learningRate: 1, l2: 0 });
  expect(model.rounds[0][0].leftCodes[0]).toHaveLength(1000);
  expect(model.training.history.train[1]).toBeCloseTo(0, 12);
  expect(warnings((await trainOn(cellsOf(5000))).model)).toMatch(/pooled into one: 906 of 5,?000/);
});

test('early stopping uses the best round, and a refit trains that many rounds on all rows', async () => {
  const cells = randomCells({ rows: 300 });
  const { model } = await trainOn(cells, { rounds: 500, validation: 0.3, patience: 7 });
  const { validation } = model.training.history;
  expect(model.roundsInUse).toBe(validation.indexOf(Math.min(...validation)));
  expect(model.rounds).toHaveLength(model.roundsInUse + 7);
  const refitted = (await trainModel(tableOf(cells), refitRequest(model))).model;
  expect([refitted.rounds.length, refitted.roundsInUse]).toEqual([model.roundsInUse, model.roundsInUse]);
  expect(refitted.rounds[0][0].rows[0]).toBe(300);
});

test('trainings that are open at once do not disturb each other', async () => {
  const cells = randomCells({ rows: 300 });
  const first = await startTraining(tableOf(cells), requestFor(cells));
  while (first.step()) await trainOn(randomCells({ rows: 200, seed: 9 }));
  expect(first.model.rounds).toEqual((await trainOn(cells)).model.rounds);
});

test('training can be left in the middle of a round, and the model is whole', async () => {
  const cells = randomCells({ rows: 300, loss: 'softmax' });
  const training = await startTraining(tableOf(cells), requestFor(cells, { loss: 'softmax' }));
  training.step();
  for (let level = 0; level < 7; level++) training.advance();
  training.dispose();
  const {
    rounds,
    training: { history },
    roundsInUse,
  } = (await trainOn(cells, { loss: 'softmax', rounds: 1 })).model;
  expect(training.model).toMatchObject({ rounds, training: { history }, roundsInUse });
});

test('a signal ends training', async () => {
  const cells = randomCells({ rows: 100 });
  const controller = new AbortController();
  let rounds = 0;
  const progress = { signal: controller.signal, onProgress: () => ++rounds === 3 && controller.abort() };
  await expect(trainModel(tableOf(cells), requestFor(cells, { rounds: 99 }), progress)).rejects.toThrow(/abort/);
  expect(rounds).toBe(3);
});

describe('degenerate input', () => {
  test('a constant target is predicted exactly', async () => {
    const { model, data } = await trainOn({ x, y: column(100, () => 0.1) });
    expect(new Set(predictScores(model, data.matrix))).toEqual(new Set([0.1]));
  });

  test.each([
    ['two rows', { x: [1, 2], y: [3, 5] }, {}],
    ['huge values', { x: column(100, (row) => (row - 50) * 3e306), y: column(100, (row) => row * 1e140) }, {}],
    ['tiny values', { x: column(100, (row) => row * 5e-324), y: column(100, (row) => row * 1e-100) }, {}],
    ['a huge offset', { x, y: column(100, (row) => 1e15 + row) }, {}],
    ['huge weights', { x, y: x, weight: column(100, () => 1e300) }, {}],
    ['huge counts', { x, y: column(100, (row) => (row < 50 ? 0 : 1e12)) }, { loss: 'poisson' }],
    ['classes that part cleanly', { x, y: x.map((row) => Number(row > 50)) }, { loss: 'logistic', learningRate: 1 }],
    ['100 classes', { x: [...x, ...x], y: column(200, (row) => `class ${row % 100}`) }, { loss: 'softmax' }],
    [
      '10,000 columns',
      { ...Object.fromEntries(column(10_000, (at) => [`x${at}`, [at % 3, at % 5, 1, at % 2]])), y: [1, 2, 3, 4] },
      {},
    ],
  ])('learns from %s', async (_, cells, settings) => {
    const { model } = await trainOn(cells, { rounds: 8, l2: 0, minLeafHessian: 0, ...settings });
    expect(model.training.history.train[8]).toBeLessThan(model.training.history.train[0] / 4);
    const numbers = model.rounds.flat().flatMap((tree) => [...tree.value, ...tree.gain, ...tree.threshold]);
    expect(numbers.every(Number.isFinite)).toBe(true);
  });

  test.each([
    [{ x, y: column(100, (row) => row * 1e300) }, {}, /too large for the squared loss/],
    [{ x, y: x, weight: column(100, () => 0) }, {}, /0 in every row/],
    [{ x, y: x, weight: x.map((row) => Number(row < 80)) }, { validation: 0.2, split: 'time' }, /validation row has/],
  ])('refuses with a cause and a fix (%#)', async (cells, settings, message) => {
    await expect(trainOn(cells, settings)).rejects.toMatchObject({
      name: 'Refusal',
      message: expect.stringMatching(message),
    });
  });

  test.each([
    [{ x, y: x }, { minLeafRows: 51 }, /too few rows/],
    [{ x, y: x, weight: column(100, () => 1e-12) }, {}, /weigh too little/],
    [{ x, y: x }, { minGain: 1e9 }, /No cut gains enough/],
    [{ x: column(100, () => null), y: x }, {}, /No feature differs/],
  ])('says why no tree made a split (%#)', async (cells, settings, message) => {
    expect(warnings((await trainOn(cells, settings)).model)).toMatch(message);
  });

  test('a loss that blows up ends training with a warning, and keeps the rounds before it', async () => {
    const settings = { loss: 'logistic', rounds: 300, learningRate: 1, l2: 0, minLeafHessian: 0, rowFraction: 0.3 };
    const { model } = await trainOn(randomCells({ rows: 500, loss: 'logistic' }), settings);
    expect(warnings(model)).toContain(`stopped at round ${model.rounds.length + 1} because the loss blew up`);
    expect(model.training.history.train).toHaveLength(model.rounds.length + 1);
  });
});
