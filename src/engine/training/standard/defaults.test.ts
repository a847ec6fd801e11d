import { max, mean, range } from 'd3-array';
import { expect, test } from 'vitest';
import { randomCells, requestFor, tableOf, trainOn } from '../../../../test/training';
import { prepareDataset } from '../../data/features/dataset';
import { readModel, writeModel } from '../../formats/boostlab/file';
import { predictScores } from '../../model/predict';
import { normal, seededRandom } from '../../random';
import { lossOf } from '../../recipes';
import { createInspector } from '../inspector';
import { trainModel } from '../train';

const byDefault = (cells, settings) => ({ ...requestFor(cells, settings), settings });

async function predictions(cells, settings) {
  const { model, data } = await trainModel(tableOf(cells), byDefault(cells, settings));
  return predictScores(model, data.matrix).map((score) => lossOf(model).respond([score]).at(-1));
}

const worstRatio = (actual, expected, factor = 1) =>
  max(actual, (value, row) => Math.abs(value / factor / expected[row] - 1));
const quick = { rounds: 15, learningRate: 0.3, maxDepth: 3, minLeafRows: 20, validation: 0 };

test.each(['squared', 'logistic'])('the unit of the weights changes no %s prediction', async (loss) => {
  const cells = randomCells({ rows: 400, loss, weighted: true });
  const shares = { ...cells, weight: cells.weight.map((weight) => weight / 437) };
  const [usual, small] = [await predictions(cells, { ...quick, loss }), await predictions(shares, { ...quick, loss })];
  expect(worstRatio(small, usual)).toBeLessThan(1e-4);
});

test.each(['poisson', 'tweedie', 'gamma', 'huber'])(
  'the unit of the target only scales %s predictions',
  async (loss) => {
    const cells = randomCells({ rows: 400, loss });
    const tiny = { ...cells, y: cells.y.map((y) => y * 3e-7) };
    const [usual, small] = [await predictions(cells, { ...quick, loss }), await predictions(tiny, { ...quick, loss })];
    expect(worstRatio(small, usual, 3e-7)).toBeLessThan(1e-3);
  },
);

test('a penalty that the user sets is not scaled', () => {
  const cells = { x: [1, 2, 3], y: [1, 2, 3], weight: [0.001, 0.002, 0.003] };
  const l2Under = (settings) => prepareDataset(tableOf(cells), byDefault(cells, settings)).settings.l2;
  expect([l2Under({}), l2Under({ l2: 2 })]).toEqual([0.004, 2]);
});

test('counts give the bins, pooling, defaults and trees of the expanded table', async () => {
  const random = seededRandom(5);
  const { smooth0, many0, y } = randomCells({ rows: 300 });
  const weight = smooth0.map((value) => 1 + Math.floor(random() * (value > 0 ? 20 : 3)));
  const counted = { smooth0, many0, y, weight };
  const copies = weight.flatMap((count, row) => Array(count).fill(row));
  const expanded = Object.fromEntries(
    ['smooth0', 'many0', 'y'].map((name) => [name, copies.map((row) => counted[name][row])]),
  );
  const settings = { rounds: 5, maxBins: 16, minLeafRows: 1, rowFraction: 1, validation: 0, maxDepth: 3 };
  const [short, long] = [await predictions(counted, settings), await predictions(expanded, settings)];
  expect(
    worstRatio(
      long,
      copies.map((row) => short[row]),
    ),
  ).toBeLessThan(1e-9);
});

test.each([
  ['small whole numbers', (row) => row, (row) => 1 + (row % 4), true],
  ['large ones on a grid', (row) => row % 30, (row) => 500 + row, true],
  ["a survey's large ones on rows that never repeat", (row) => row, (row) => 500 + row, false],
  ['fractions', (row) => row % 30, (row) => 0.5 + row, false],
])('whether weights are counts: %s', (_, feature, weight, expected) => {
  const rows = range(60);
  const cells = { a: rows.map(feature), b: rows.map((row) => feature(row) % 15), y: rows, weight: rows.map(weight) };
  expect(prepareDataset(tableOf(cells), byDefault(cells, {})).settings.countWeights).toBe(expected);
});

function tariff(noise) {
  const random = seededRandom(3);
  const [kg, km, other] = [60, 40, 100].map((top) => range(400).map(() => Math.ceil(random() * top)));
  const fee = kg.map((_, row) => 5 + 20 * (kg[row] > 30) + 10 * (km[row] > 24));
  return { fee, cells: { kg, km, other, y: fee.map((value) => value + noise * normal(random)) } };
}

async function tariffError(noise, settings) {
  const { fee, cells } = tariff(noise);
  return Math.sqrt(mean(await predictions(cells, settings), (value, row) => (value - fee[row]) ** 2));
}

test('a tariff is learnt to within its noise, unless the user asks for sampling', async () => {
  expect(await tariffError(0.2, {})).toBeLessThan(0.15);
  expect(await tariffError(0.2, { featureFraction: 0.5, clearWin: 0, rounds: 300 })).toBeGreaterThan(0.3);
});

test('under noise, sampling stays on and a clear win still finds the threshold', async () => {
  const { cells } = tariff(3);
  const { model } = await trainModel(tableOf(cells), byDefault(cells, { rounds: 12 }));
  expect(model.training.settings.featureFraction).toBe(0.5);
  const roots = model.rounds.flat().filter(({ feature }) => feature[0] === 0);
  // A tree that is shown few rows of 31 kg may be one off. Three random cuts of 60 are typically five off.
  expect(max(roots, ({ threshold }) => Math.abs(threshold[0] - 30.5))).toBeLessThanOrEqual(1);
});

test('a model saved before clearWin and countWeights existed is still worked through split by split', async () => {
  const cells = randomCells({ rows: 500 });
  cells.weight = cells.y.map((_, row) => 1 + (row % 5));
  const then = { featureFraction: 0.5, cutsPerFeature: 1, clearWin: 0, countWeights: false, categoryPenalty: 0.6 };
  const { model, data } = await trainOn(cells, then);
  const saved = writeModel(model).replace(/"(clearWin|countWeights)":\w+,/g, '');
  expect(saved).not.toMatch(/clearWin|countWeights/);
  const inspector = await createInspector(readModel(saved), data);
  const [tree] = model.rounds[3];
  expect(tree.rows.map((_, node) => inspector.evidence({ round: 4, output: 0, node }).rows.length)).toEqual(tree.rows);
  inspector.dispose();
});
