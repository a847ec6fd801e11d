import '../../../../../test/pageInNode';
import { expect, test, vi } from 'vitest';
import { generatePoints } from '../../../../engine/sandbox/shapes';
import { addPoint, erasePoint, openSandbox, replacePoint, sandboxEndpoint } from '../../../shared/sandbox/actions';
import { sandboxes, sizeRange } from '../../../shared/sandbox/catalog';
import { faultIn } from '../../../shared/sandbox/points';
import { useApp } from '../../../shared/state/store';
import { workingOf } from './working';

const state = useApp.getState;
const eventually = (check) => vi.waitFor(check, { timeout: 60_000 });

test.each(sandboxes)('$id is seeded, fits its square, and is learned', async (sandbox) => {
  for (const scatter of [
    { noise: 0, size: sizeRange.min, seed: 1 },
    { noise: 1, size: sizeRange.max, seed: 2 },
  ]) {
    expect(generatePoints(sandbox.id, scatter)).toEqual(generatePoints(sandbox.id, scatter));
    expect(faultIn(sandbox, generatePoints(sandbox.id, scatter))).toBeUndefined();
  }
  await openSandbox(sandbox.id, { recipe: 'standard' });
  const { train } = state().run.history;
  expect(train.at(-1)).toBeLessThan(train[0] * 0.75);
});

test('the surface has the class of each quarter of XOR, with x1 across and x2 up', async () => {
  await openSandbox('xor', { recipe: 'standard', scatter: { noise: 0 } });
  const { field, classes } = await sandboxEndpoint.picture({ rounds: 60 });
  const dot = (x1, x2) => field[classes.indexOf('dot')][10 * x2 * 100 + 10 * x1] > 0.5;
  expect([dot(2, 2), dot(8, 8), dot(2, 8), dot(8, 2)]).toEqual([true, true, false, false]);
});

test.each([
  ['standard', 0, 'Start: (400 + 600 + 500 + 700 + 900 + 1200 + 1000 + 1100) / 8 = 800'],
  ['standard', 1, 'Leaf A: (−400 − 200 − 300 − 100) / 4 = −250'],
  ['spark', 1, 'Leaf A: (400 + 600 + 500 + 700) / 4 = +550'],
  ['spark', 2, 'Leaf A: (−300 − 100 − 300 − 100) / 4 = −200'],
])("the flats' %s round %i is worked as by hand", async (recipe, round, line) => {
  await openSandbox('flats', { recipe });
  expect(workingOf(state().run, await sandboxEndpoint.arithmetic({ round }))[0]).toBe(line);
});

test('a burst of edits ends in the model of the last', async () => {
  await openSandbox('flats', { recipe: 'standard' });
  for (const rent of [500, 800, 1200]) replacePoint(0, [30, 0, rent]);
  await eventually(() => expect(state().run?.start).toEqual([900]));
  expect(erasePoint(0)).toBe('Keep at least 8 points.');
  expect(addPoint([1, 0, 1])).toBe('This sandbox holds at most 8 points.');
  expect(replacePoint(0, [30, 0, Number.NaN])).toContain('must be a number');
});

test('edits still work after one whose training was refused', async () => {
  await openSandbox('blobs', { recipe: 'standard' });
  useApp.setState({ recipe: 'spark' });
  addPoint([5, 5, 0]);
  await eventually(() => expect(state().alerts.training).toBeDefined());
  useApp.setState({ recipe: 'standard' });
  addPoint([5, 6, 0]);
  await eventually(() => expect(state().run?.rows.train + state().run?.rows.validation).toBe(162));
});
