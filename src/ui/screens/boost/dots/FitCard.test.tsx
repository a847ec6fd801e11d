import { expect, test } from 'vitest';
import { flats, sceneOf, textOf } from '../../../../../test/views';
import { DotSample } from '../../../../engine/explanation/roundDots';
import { FitCard } from './FitCard';

// A stump's round has the steps 0 to 4, and the last one adds it.
test.each([
  [1, 0, 'at the start'],
  [2, 3, 'after 1 tree'],
  [2, 4, 'after 2 trees'],
  [2, undefined, 'after 2 trees'],
])('in round %i at step %s, the fit is the one %s', async (round, step, when) => {
  const scene = await sceneOf(flats, { maxDepth: 1 }, { round, step });
  const dots = await new DotSample(scene.model, scene.data).at(round, 0, null, async () => {});
  expect(textOf(<FitCard scene={{ ...scene, dots }} />)).toContain(`4 training rows with their predictions ${when}.`);
});
