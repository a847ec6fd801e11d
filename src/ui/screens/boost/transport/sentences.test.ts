import { expect, test, vi } from 'vitest';
import { requestFor, tableOf } from '../../../../../test/training';
import { normal, seededRandom } from '../../../../engine/random';
import { trainModel } from '../../../../engine/training/train';
import { summariseRun } from '../../../../workers/summaries';
import { listText, ruleText } from '../../../shared/wording/rules';
import { holders } from '../nodes';
import { finalStep, progressAt } from '../steps';
import { narrate } from './sentences';

vi.stubGlobal('document', { createElement: () => ({ getContext: () => null }) });

// The mean is 40. Large flats in town are 60 above it.
const flats = { size: [1, 2, 1, 2], place: ['far', 'far', 'town', 'town'], y: [0, 10, 50, 100] };

async function sceneOf(cells, settings, { recipe = 'standard', round = 1, step = undefined } = {}) {
  const request = requestFor(cells, { l2: 0, learningRate: 0.5, ...settings });
  const spark = recipe === 'spark' && { recipe, settings: { validation: 0, rounds: 2, ...settings } };
  const trained = await trainModel(tableOf(cells), { ...request, ...spark });
  const tree = trained.model.rounds[round - 1]?.[0];
  const run = summariseRun({ id: 1, ...trained }, 'allRounds', 1);
  return { model: trained.model, run, round, output: 0, tree, timeFeatures: [], progress: progressAt(tree, step) };
}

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
  const stages = [0, 1, 2, 3, 4, 5, 6, finalStep].map((step) => progressAt(tree, step));
  expect(stages.map(({ phase, made }) => `${phase} ${made}`).join()).toBe(
    'residuals 0,grow 1,grow 2,grow 3,leaves 3,shrink 3,add 3,add 3',
  );
  expect([...holders(tree, (node) => node < 2)]).toEqual([0, 1, 2, 3, 4, 2, 2]);
});

test('a rule names only the levels that can reach a node, and each bound once', async () => {
  const kinds = await sceneOf({ kind: ['a', 'b', 'c', 'd'], y: [0, 1, 10, 11] }, {});
  expect([3, 4, 5, 6].map((node) => ruleText(kinds, kinds.tree, node)).sort()).toEqual(
    [...'abcd'].map((kind) => `kind is ${kind}`),
  );
  const sizes = await sceneOf({ size: [1, 2, 3, 4], y: [0, 1, 10, 11] }, {});
  expect([3, 4].map((node) => ruleText(sizes, sizes.tree, node))).toEqual(['size ≤ 1.5', 'size ≤ 2.5 and size > 1.5']);
  expect(listText(['north', 'east', 'south'], 10 * 11)).toBe('north +2');
});
