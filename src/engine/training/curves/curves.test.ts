import { mean, range, sum } from 'd3-array';
import { expect, it } from 'vitest';
import { randomCells, requestFor, tableOf } from '../../../../test/training';
import { prepareDataset } from '../../data/features/prepare';
import { readTable } from '../../data/table/read';
import { meanLoss } from '../../model/meanLoss';
import { leafOf, predictScores } from '../../model/predict';
import { normal, seededRandom } from '../../random';
import { startOn } from '../train';
import { growCurves } from './trees';

/** A model of the curves alone, and the training loss that the kernels measure where they leave the scores. */
async function curvesOf(cells, given = {}, problem = {}, table = tableOf(cells)) {
  const plain = requestFor(cells, given);
  const request = { ...plain, problem: { ...plain.problem, ...problem } };
  const { data, settings } = prepareDataset(table, request);
  let rounds = [];
  const headStart = async (rows, loss) => {
    rounds = await growCurves({ data, rows, loss, countWeights: settings.countWeights }, settings);
  };
  const training = await startOn(data, { ...request, settings, headStart });
  training.dispose();
  const model = { ...training.model, rounds, roundsInUse: rounds.length };
  return { model, data, scores: predictScores(model, data.matrix), measured: model.training.history.train[0] };
}

function draws(rows, columns, seed = 1) {
  const random = seededRandom(seed);
  return range(columns).map(() => range(rows).map(() => normal(random)));
}

it('recover a line, a wave and a step to blanks from noisy rows', async () => {
  const [a, b, idle, noise] = draws(2000, 4);
  const isBlank = (row) => row % 10 === 0;
  const truth = range(2000).map((row) => (isBlank(row) ? 3 : a[row]) + Math.sin(2 * b[row]));
  const y = truth.map((value, row) => value + noise[row]);
  const { scores } = await curvesOf({ a: a.map((value, row) => (isBlank(row) ? null : value)), b, idle, y });
  // The truth has a variance above 2, and the noise of 1.
  expect(mean(truth, (value, row) => (value - scores[row]) ** 2)).toBeLessThan(0.05);
});

it('shrink the means of small levels as a random-effects model does', async () => {
  // With variances of 1 between levels and 4 within, four rows earn a level half of its mean.
  const [[effects], [noise]] = [draws(600, 1), draws(2400, 1, 2)];
  const y = noise.map((value, row) => effects[row % 600] + 2 * value);
  const { scores } = await curvesOf({ shop: y.map((_, row) => `shop ${row % 600}`), y });
  const means = range(600).map((shop) => mean(range(shop, 2400, 600), (row) => y[row]) - mean(y));
  const kept = sum(means, (own, shop) => own * scores[shop]) / sum(means, (own) => own * own);
  expect(Math.abs(kept - 0.5)).toBeLessThan(0.1);
});

it('stay nearly flat in noise', async () => {
  const [y, ...columns] = draws(500, 11);
  const { scores } = await curvesOf({ ...columns, y });
  // Unpenalised, 90 shapes would fit 0.18 of the variance.
  expect(mean(scores, (score) => (score - mean(y)) ** 2)).toBeLessThan(0.02);
});

it.each(['squared', 'poisson', 'gamma', 'tweedie', 'logistic', 'exponential', 'softmax'])(
  'are trees that predict the scores which boosting goes on from: %s',
  async (loss) => {
    const cells = randomCells({ rows: 300, loss, weighted: true });
    const { model, data, scores, measured } = await curvesOf(cells, { loss, minLeafRows: 7 });
    const rows = data.split.train;
    expect(meanLoss(model, data, rows, scores)).toBeCloseTo(measured, 6);
    expect(measured).toBeLessThan(0.9 * meanLoss(model, data, rows, predictScores(model, data.matrix, { rounds: 0 })));
    for (const tree of model.rounds.flat()) {
      const reached = tree.rows.map(() => 0);
      for (const row of rows) if (data.weights[row] > 0) reached[leafOf(tree, data.matrix, row)]++;
      expect(reached).toEqual(tree.rows.map((count, node) => (tree.left[node] < 0 ? count : 0)));
      expect(Math.min(...tree.rows)).toBeGreaterThanOrEqual(7);
    }
  },
);

it('keep a monotone rule, also against the rows and beside a few blanks', async () => {
  const [x, z, noise] = draws(400, 3);
  const y = x.map((value, row) => (row < 3 ? 9 : value + value ** 2 + z[row] + noise[row]));
  const cells = { x: x.map((value, row) => (row < 3 ? null : value)), z, y };
  const monotone = [
    { column: 'x', direction: 'up' },
    { column: 'z', direction: 'down' },
  ];
  const { model } = await curvesOf(cells, { minLeafRows: 5 }, { monotone });
  const sweep = Float64Array.from(range(-4, 4, 0.01));
  const [alongX, alongZ] = [0, 1].map((swept) => {
    const columns = [0, 1].map((feature) => (feature === swept ? sweep : sweep.map(() => 0)));
    return predictScores(model, { rowCount: sweep.length, columns });
  });
  expect(alongX).toEqual(alongX.toSorted());
  expect(alongX.at(-1) - alongX[0]).toBeGreaterThan(2);
  expect(new Set(alongZ).size).toBe(1);
});

it.each([1e-60, 1e60])('do not depend on units: %d', async (unit) => {
  const [x, noise] = draws(200, 2);
  const y = x.map((value, row) => value + noise[row]);
  const plain = await curvesOf({ x, y });
  const scaled = await curvesOf({ x: x.map((value) => (value + 100) / unit), y: y.map((value) => value * unit) });
  expect([...scaled.scores].map((score) => score / unit)).toEqual(
    [...plain.scores].map((score) => expect.closeTo(score, 6)),
  );
});

it('leave a constant target, and survive classes that lie apart', async () => {
  const x = range(60);
  expect((await curvesOf({ x, y: x.map(() => 3) })).model.rounds).toEqual([]);
  const { scores } = await curvesOf({ x, y: x.map((value) => Number(value >= 30)) }, { loss: 'logistic' });
  expect([...scores].map((score) => Number.isFinite(score) && Math.sign(score))).toEqual(
    x.map((value) => (value >= 30 ? 1 : -1)),
  );
});

it('leave the sparse columns of a LIBSVM table to the trees', async () => {
  const [x, noise] = draws(1000, 2);
  const lines = x.map(
    (value, row) => `${value + noise[row] + 5 * Number(row % 100 === 0)} 1:${value} ${2 + (row % 100)}:1`,
  );
  const table = await readTable(new File([lines.join('\n')], 'wide.libsvm'));
  const features = table.columns.map(({ name }) => name).filter((name) => name !== 'label');
  const { model, data, scores, measured } = await curvesOf({}, {}, { target: 'label', features }, table);
  expect(model.rounds.map(([tree]) => tree.feature[0])).toEqual([0]);
  expect(meanLoss(model, data, data.split.train, scores)).toBeCloseTo(measured, 9);
});
