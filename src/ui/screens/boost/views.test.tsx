import { scaleLinear } from 'd3-scale';
import { expect, test } from 'vitest';
import { flats, sceneOf, textOf } from '../../../../test/views';
import { afterRounds, formatChange, shownClass, signClass } from '../../shared/wording/boosting';
import { levelsOf } from './dots/levels';
import { dotsUnder, pixels, residualCloud } from './dots/placing';
import { LossCard } from './LossCard';
import { RowSummary } from './row/RowSummary';
import { cutText, formatGain } from './split/cutText';
import { openNode } from './split/openNode';
import { progressAt } from './steps';
import { Pseudocode } from './transport/Pseudocode';

const scene = await sceneOf(flats, {});
const at = (step) => ({ ...scene, progress: progressAt(scene.tree, step) });

test('a positive residual is too low, and is drawn so', () => {
  expect([2, 0, -2].map(signClass)).toEqual(['low', undefined, 'high']);
  const { ink, colors, y } = residualCloud([], scaleLinear([-10, 10], [100, 0]), [5, -5]);
  expect([...ink].map((index) => colors[index])).toEqual(['low', 'high']);
  expect([...y]).toEqual([25, 75]);
  expect([...pixels(scaleLinear([0, 1], [10, 20]), [-3, 7])]).toEqual([10, 20]);
});

test("each box's line is its mean residual, and spans its dots", () => {
  const dots = { leaf: Int32Array.of(3, 4, 5, 6), before: { residual: [-40, -30, 10, 60] } };
  expect(levelsOf(at(1), dots, [1, 2, 3, 4])).toEqual([
    { node: 1, from: 1, to: 2, residual: -35 },
    { node: 2, from: 3, to: 4, residual: 35 },
  ]);
  expect([...dotsUnder(scene.tree, 2, dots.leaf)]).toEqual([0, 0, 1, 1]);
});

test('the open node is the picked one, else the split just made', () => {
  expect([1, 2, 3].map((step) => openNode(at(step)))).toEqual([0, 1, 2]);
  expect(openNode({ ...at(1), node: 5 })).toBe(5);
});

test('the loss counts a tree only once it is added', () => {
  expect(textOf(<LossCard scene={at(5)} />)).toMatch(
    /Root mean squared error; lower .* After round 0: training 39.4\./,
  );
  expect(textOf(<LossCard scene={at(6)} />)).toContain('After round 1: training 19.7.');
});

test("a row's summary adds up", () => {
  const picked = { start: 40, row: 3, target: 100, path: [0], values: [2, 1], steps: Float64Array.of(30, 15, 7.5) };
  const summary = <RowSummary scene={{ ...scene, round: 3, picked: { ...picked, after: { predicted: 92.5 } } }} />;
  expect(textOf(summary)).toMatch(/^Row 4 .* start 40 trees 1 to 2 \+45 tree 3 \+7.5 predicted 92.5 actual 100$/);
});

test.each([
  [{}, 'standard', 'r = actual − predicted', 'mean of its r'],
  [{ l2: 2 }, 'standard', 'r = actual − predicted', 'Σ r / (rows + 2)'],
  [{ loss: 'absolute' }, 'standard', 'r = sign of (actual − predicted)', 'median miss of its rows'],
  [{ loss: 'poisson', l2: 1 }, 'standard', 'r = actual − predicted', 'Σ r / (Σ hessian + 1)'],
  [{}, 'spark', 'r = 2 × (actual − predicted)', 'mean of its r'],
  [{ loss: 'absolute' }, 'spark', 'r = sign of (actual − predicted)', 'mean of its r'],
])('the pseudocode for %j, %s', async (settings, recipe, residual, leaf) => {
  const code = textOf(<Pseudocode scene={await sceneOf(flats, settings, { recipe, round: 2 })} />);
  expect(code).toContain(`${residual} split`);
  expect(code).toContain(`leaf = ${leaf} leaf`);
});

test('cuts, gains, classes and changes in words', () => {
  expect(cutText(scene, { feature: 0 }, { threshold: 1.5 })).toBe('≤ 1.5');
  expect(cutText(scene, { feature: 1, bands: [1, 0] }, { leftCount: 1 })).toBe(`is ${scene.run.features[1].levels[1]}`);
  expect([2_340_000, 4900].map(formatGain)).toEqual(['2.34 M', '4,900']);
  const pets = { classes: ['cat', 'dog', 'eel'], problem: { target: 'pet' } };
  expect([shownClass({ ...pets, task: 'binary' }, 0), shownClass({ ...pets, task: 'multiclass' }, 2)]).toEqual([
    '“dog”',
    '“eel”',
  ]);
  expect([afterRounds({ task: 'binary' }, 1), afterRounds({ task: 'multiclass' }, 2)]).toEqual([
    'after 1 tree',
    'after 2 rounds',
  ]);
  expect(formatChange(0.12341, 0.12329)).toEqual(['0.1234', '0.1233']);
});
