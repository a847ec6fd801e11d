import { expect, test } from 'vitest';
import { flats, sceneOf } from '../../../../../test/views';
import { normal, seededRandom } from '../../../../engine/random';
import { shownAncestors } from '../nodes';
import { finalStep, progressAt } from '../steps';
import { narrate } from './sentences';

const told = async (...setup) =>
  narrate(await sceneOf(...setup))
    .flat()
    .join('');

test('a round of regression, worked by hand', async () => {
  expect(await told(flats, {}, { round: 0 })).toContain('predicts 40 for every row: the average y');
  // The root mean square of 40, 30, 10 and 60 is 39.4, and each is halved.
  expect(await told(flats, {})).toBe(
    'At the start, predictions are 60 too low on average for the 1 row where place is town and size > 1.5. Tree 1 corrects 50% of that, +30. The training error falls from 39.4 to 19.7.',
  );
});

test('a miss is told in the unit of the prediction, whatever the recipe multiplies it by', async () => {
  // Spark's stump predicts 5 and 75, which leaves the large flats 5 and 25 too low.
  expect(await told(flats, { maxDepth: 1 }, { recipe: 'spark', round: 2 })).toMatch(
    /are 15 too (low|high) .* twice that, as Spark does, and keeps 10%: [+−]3\./,
  );
  const labels = { size: [1, 1, 1, 2], y: [0, 0, 0, 1] };
  expect(await told(labels, { loss: 'logistic' })).toContain('y = 1 is 75 points too low');
  // Spark's first tree gives scores of ±1, and 1 / (1 + e²) is 12%.
  expect(await told(labels, { loss: 'logistic' }, { recipe: 'spark', round: 2 })).toMatch(/is 12 points too/);
  expect(await told(labels, { loss: 'logistic' }, { recipe: 'spark' })).toMatch(
    /\+1 for y = 1 and −1 .* weight 1.* twice the usual/,
  );
});

test('rows that are told to be too low are never told to be moved down', async () => {
  const random = seededRandom(3);
  const y = Array.from({ length: 1000 }, (_, row) => row % 20);
  const column = () => {
    const centres = Array.from({ length: 20 }, () => normal(random));
    return y.map((label) => centres[label] + normal(random));
  };
  const cells = { a: column(), b: column(), c: column(), d: column(), e: column(), y };
  const scene = await sceneOf(cells, { loss: 'softmax', maxDepth: 6, rounds: 10, learningRate: 0.2, l2: 0.3 });
  const stories = scene.model.rounds.flatMap((trees, index) =>
    trees.map((tree, output) =>
      narrate({ ...scene, round: index + 1, output, tree })
        .flat()
        .join(''),
    ),
  );
  expect(stories.filter((story) => /too low.* adds \+|too high.* adds −/.test(story))).toEqual(stories);
});

test('steps run through every split and then the closing phases', async () => {
  const { tree } = await sceneOf(flats, {});
  const steps = [0, 1, 2, 3, 4, 5, 6, finalStep].map((step) => progressAt(tree, step));
  expect(steps.map(({ phase, made }) => `${phase} ${made}`).join()).toBe(
    'residuals 0,grow 1,grow 2,grow 3,leaves 3,shrink 3,add 3,add 3',
  );
  expect([...shownAncestors(tree, (node) => node < 2)]).toEqual([0, 1, 2, 3, 4, 2, 2]);
});

test('each loss tells its own start, miss and leaf', async () => {
  const skewed = { size: [1, 1, 1, 2, 2], y: [1, 2, 3, 10, 24] };
  expect(await told(skewed, { loss: 'absolute' }, { round: 0 })).toContain('predicts 3 for every row: the median y');
  expect(await told(skewed, { loss: 'absolute' })).toContain(
    'more often too low for the 2 rows where size > 1.5. Tree 1 moves them by +7.',
  );
  expect(await told(skewed, { loss: 'absolute' }, { step: 2 })).toContain('the median of actual − predicted');
  // The mean is 8, so the small rows are 6 too high. Their Newton step is −18 / 24, and the others' is 18 / 16.
  expect(await told(skewed, { loss: 'poisson' })).toMatch(/are 9 too low .* adds \+0\.563 to their log of y/);
  expect(await told(skewed, { loss: 'gamma' })).toMatch(/predictions are too high on average for the 3 rows/);
  expect(await told(skewed, { loss: 'gamma' }, { step: 0 })).toContain('residual is actual / predicted − 1');
  expect(await told(skewed, { loss: 'poisson' }, { step: 2 })).toContain('Newton step');
});

test.each([
  [0, 'standard', "Each row's residual is actual − predicted. Tree 1 will learn"],
  [1, 'standard', 'is whether place is far: 2 go left and 2 go right'],
  [2, 'standard', "It is the mean residual of the leaf's rows: the one number"],
  [3, 'standard', 'multiplied by the learning rate, 0.5.'],
  [4, 'standard', 'The training error falls from 39.4 to 25.1.'],
  [0, 'spark', 'its first tree fits the target itself'],
  [2, 'spark', 'whatever the loss'],
  [3, 'spark', 'gives its first tree weight 1'],
])('step %i of a %s stump', async (step, recipe, words) => {
  // The stump leaves −22.5, −12.5, −7.5 and 42.5.
  expect(await told(flats, { maxDepth: 1 }, { step, recipe })).toContain(words);
});

test('a validation loss that rises is told with its lowest round', async () => {
  const scene = await sceneOf(flats, {}, { round: 2 });
  const run = { ...scene.run, bestRound: 1, history: { train: [9, 4, 1], validation: [25, 9, 16] } };
  expect(
    narrate({ ...scene, run })
      .flat()
      .join(''),
  ).toContain('validation error rises from 3 to 4; it was lowest at round 1.');
});

test('the L2 penalty is owned up to where it takes much of the step', async () => {
  // 70 / (2 + 2) × 0.5
  expect(await told(flats, { maxDepth: 1, l2: 2 })).toMatch(/50% of what the L2 penalty leaves of that, [+−]8\.75/);
});
