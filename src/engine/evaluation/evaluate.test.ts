import { expect, it } from 'vitest';
import { randomCells, requestFor, tableOf, trainOn } from '../../../test/training';
import { trainModel } from '../training/train';
import { evaluate, scoreParts } from './evaluate';

const stump = { rounds: 1, learningRate: 1, maxDepth: 1, l2: 0 };

it('works out a regression stump as on paper', async () => {
  // The last two rows are held out. The stump predicts 2 for x = 0 and 12 for x = 1; the training mean is 7.
  const cells = { x: [0, 0, 1, 1, 0, 1], y: [1, 3, 11, 13, 5, 8] };
  const { model, data } = await trainOn(cells, { ...stump, split: 'time', validation: 1 / 3 });
  const { baseline, parts } = evaluate(model, await scoreParts(model, data));
  expect(baseline).toBe(7);
  expect(parts.map(({ name, rows }) => [name, rows])).toEqual([
    ['train', 4],
    ['validation', 2],
  ]);
  expect(parts[0].metrics.mse).toBeCloseTo(1, 6);
  expect(parts[1].metrics.mae).toBeCloseTo(3.5, 6);
  expect(parts[1].baseline.mae).toBe(1.5);
  expect(parts[1].worst.map(({ row }) => row)).toEqual([5, 4]);
});

it('gives the baseline the exposure too', async () => {
  // The training rows have 12 in 6 years, so the held-out ones expect 2 and 8, and are 1 and 3 off.
  const cells = { x: [0, 0, 1, 1, 0, 1], years: [1, 2, 1, 2, 1, 4], y: [1, 3, 3, 5, 1, 11] };
  const request = requestFor(cells, { ...stump, loss: 'poisson', split: 'time', validation: 1 / 3 });
  const { model, data } = await trainModel(tableOf(cells), {
    ...request,
    problem: { ...request.problem, exposure: 'years' },
  });
  const { baseline, parts } = evaluate(model, await scoreParts(model, data));
  expect([baseline, parts[1].baseline.mae]).toEqual([2, 2]);
});

it('follows the threshold and positive class, which leave the ROC area alone', async () => {
  const cells = { x: [0, 0, 0, 0, 1, 1, 1, 1], y: [0, 0, 0, 1, 0, 1, 1, 1] };
  const { model, data } = await trainOn(cells, { ...stump, loss: 'logistic' });
  const scored = await scoreParts(model, data);
  const under = (positiveClass, threshold) =>
    evaluate({ ...model, decision: { positiveClass, threshold } }, scored).parts[0];
  expect(under(1, 0.5).classes.confusion).toEqual([
    [3, 1],
    [1, 3],
  ]);
  expect(under(1, 0.9).classes.confusion).toEqual([
    [4, 0],
    [4, 0],
  ]);
  expect(under(0, 0.9).classes.confusion).toEqual([
    [0, 4],
    [0, 4],
  ]);
  expect([under(1, 0.5), under(0, 0.9)].map(({ metrics }) => metrics.rocAuc)).toEqual([0.75, 0.75]);
});

it.each(['logistic', 'softmax'])(
  'agrees with the %s loss that training recorded, at any rounds in use',
  async (loss) => {
    const { model, data } = await trainOn(randomCells({ rows: 200, loss, weighted: true }), { loss, validation: 0.3 });
    for (const roundsInUse of [1, 4]) {
      const shorter = { ...model, roundsInUse };
      const [, { metrics }] = evaluate(shorter, await scoreParts(shorter, data, async () => {})).parts;
      expect(metrics.logLoss).toBeCloseTo(model.training.history.validation[roundsInUse], 6);
    }
  },
);
