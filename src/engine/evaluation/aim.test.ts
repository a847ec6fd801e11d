import { expect, it } from 'vitest';
import { requestFor, tableOf } from '../../../test/training';
import { trainModel } from '../training/train';
import { evaluate, scoreParts } from './evaluate';

/** One stump. The last two rows are held out. */
async function heldOut(y, settings, problem = {}) {
  const cells = { x: [0, 0, 1, 1, 0, 1], y };
  const request = requestFor(cells, {
    rounds: 1,
    learningRate: 1,
    l2: 0,
    split: 'time',
    validation: 1 / 3,
    ...settings,
  });
  const { model, data } = await trainModel(tableOf(cells), { ...request, problem: { ...request.problem, ...problem } });
  return evaluate(model, await scoreParts(model, data)).parts[1];
}

it("gives a log target's typical error, as on paper", async () => {
  // The geometric means are 2 and 32, and 8 over all. The held-out rows are twice and half theirs.
  const { aim } = await heldOut([1, 4, 16, 64, 4, 16], {}, { logTarget: true });
  expect(aim).toMatchObject({ label: 'typical error in percent', value: expect.closeTo(100, 3) });
});

it('gives the Poisson deviance of the best constant as the baseline', async () => {
  // The training mean is 2, so the held-out 0 and 2 have deviances of 4 and 0.
  const { aim } = await heldOut([1, 1, 3, 3, 0, 2], { loss: 'poisson' });
  expect(aim).toMatchObject({ label: 'mean Poisson deviance', baseline: expect.closeTo(2, 9) });
  expect(aim.interval[0]).toBeLessThan(aim.value);
  expect(aim.interval[1]).toBeGreaterThan(aim.value);
});

it.each(['squared', 'absolute'])('leaves the %s loss to RMSE and MAE', async (loss) => {
  expect((await heldOut([1, 1, 3, 3, 0, 2], { loss })).aim).toBeUndefined();
});
