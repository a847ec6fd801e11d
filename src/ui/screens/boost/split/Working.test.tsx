import { expect, test } from 'vitest';
import { flats, sceneOf, textOf } from '../../../../../test/views';
import { sumsOf } from '../nodes';
import { GainWorking, LeafWorking, whyItStopped } from './Working';

async function workings(settings, recipe) {
  const { run, tree } = await sceneOf(flats, { maxDepth: 1, ...settings }, { recipe });
  const cut = { left: sumsOf(tree, 1), right: sumsOf(tree, 2), gain: tree.gain[0] };
  return [
    textOf(<GainWorking run={run} whole={sumsOf(tree, 0)} cut={cut} />),
    textOf(<LeafWorking run={run} tree={tree} node={2} />),
  ];
}

test('Newton sums, with the L2 penalty', async () => {
  // The residuals are −40 and −30 far out, and 10 and 60 in town.
  expect(await workings({ l2: 3 })).toEqual(
    [
      '(−70)² over 2 + 3 left: 2 rows + 70² over 2 + 3 right: 2 rows − 0² over 4 + 3 all 4 rows Each is (sum of residuals)² / (rows + L2',
      'This leaf adds +7 to the prediction: 70 over 2 + 3 2 rows = +14 leaf then × 0.5 learning rate The leaf is (sum of residuals) / (rows + L2',
    ].map((text) => expect.stringContaining(text)),
  );
});

test("Spark's first tree parts the means 5 and 75", async () => {
  const [gain, leaf] = await workings({}, 'spark');
  expect(gain).toContain('0.5 left: 2 rows × 0.5 right: 2 rows × (−70)² gap between means');
  expect(leaf).toContain('150 over 2 2 rows = +75 leaf then × 1 weight');
});

test("a searched cut of Spark's shows the variances", async () => {
  const { run } = await sceneOf(flats, {}, { recipe: 'spark' });
  const sums = (rows, variance) => ({ rows, sumHessians: rows, value: 1, variance });
  expect(
    textOf(<GainWorking run={run} whole={sums(4, 9)} cut={{ left: sums(1, 1e-15), right: sums(3, 2) }} />),
  ).toContain('9 variance − 0.25 × 0 left: 1 row − 0.75 × 2 right: 3 rows');
});

test('a median leaf shows no quotient', async () => {
  expect((await workings({ loss: 'absolute' }))[1]).toMatch(/prediction: \+45 median of 2 rows then × 0.5/);
});

test('a leaf names the limit that stopped it', () => {
  const run = { settings: { maxDepth: 3, minLeafRows: 20, minGain: 0 } };
  expect(['maxDepth', 'minLeafRows', 'minGain'].map((reason) => whyItStopped(run, reason))).toEqual([
    'It stopped because it is at the depth limit, 3.',
    'It stopped because any cut would leave a side with under 20 rows.',
    'It stopped because no cut gains anything.',
  ]);
});
