import { expect, test } from 'vitest';
import { flats, sceneOf } from '../../../../test/views';
import { fitText } from '../charts/text';
import { pathTo, shapeOf } from '../charts/treeShape';
import { answerText, conditionText, listText, ruleText, takesBlanks, valueText } from './rules';

test('a rule names only the levels that can reach a node, and each bound once', async () => {
  const kinds = await sceneOf({ kind: ['a', 'b', 'c', 'd'], y: [0, 1, 10, 11] }, {});
  expect([3, 4, 5, 6].map((node) => ruleText(kinds, kinds.tree, node)).sort()).toEqual(
    [...'abcd'].map((kind) => `kind is ${kind}`),
  );
  const sizes = await sceneOf({ size: [1, 2, 3, 4], y: [0, 1, 10, 11] }, {});
  expect([3, 4].map((node) => ruleText(sizes, sizes.tree, node))).toEqual(['size ≤ 1.5', 'size ≤ 2.5 and size > 1.5']);
  expect(listText(['north', 'east', 'south'], 10 * 11)).toBe('north +2');
});

test('blanks are marked on the side that training sent them to', async () => {
  const sides = async (y, recipe) => {
    const scene = await sceneOf({ size: [1, 2, 3, 4, null], y }, { maxDepth: 1 }, { recipe });
    return [1, 2].map((node) => takesBlanks(scene, scene.tree, node));
  };
  expect(await sides([0, 0, 9, 9, 0])).toEqual([true, false]);
  expect(await sides([0, 0, 9, 9, 9])).toEqual([false, true]);
  expect(await sides([0, 0, 9, 9, 9], 'spark')).toEqual([false, false]);
});

test('a split between blanks and the rest names no number', async () => {
  const scene = await sceneOf({ size: [1, 2, null, null], y: [0, 0, 9, 9] }, {});
  expect([1, 2].map((node) => conditionText(scene, scene.tree, node))).toEqual(['size is not blank', 'size is blank']);
});

test('values are written as levels, times or numbers', async () => {
  const scene = await sceneOf(flats, {});
  expect([valueText(scene, 0, 1.5), valueText(scene, 0, Number.NaN), valueText(scene, 1, 7)]).toEqual([
    '1.5',
    'blank',
    'unseen',
  ]);
  const timed = { ...scene, timeFeatures: [0] };
  expect(valueText(timed, 0, Date.UTC(2020, 1, 3))).toBe('2020-02-03');
  expect(valueText(timed, 0, Date.UTC(2020, 1, 3, 4, 5))).toBe('2020-02-03 04:05');
  expect([1, 2].map((node) => answerText(scene, scene.tree, node, 200)).sort()).toEqual(['far', 'town']);
});

test("a tree's shape follows from its arrays", () => {
  const tree = {
    ...{ feature: [0, -1, 0, -1, -1], left: [1, -1, 3, -1, -1], right: [2, -1, 4, -1, -1] },
    ...{ rows: [8, 4, 4, 1, 3], value: [0, -1, 0, 8, 4] },
  };
  const { depth, leaves, meanLeaf, deepest } = shapeOf(tree);
  expect([[...depth], [...leaves], [...meanLeaf], deepest]).toEqual([
    [0, 1, 1, 2, 2],
    [3, 1, 2, 1, 1],
    [2, -1, 5, 8, 4],
    2,
  ]);
  expect(pathTo(tree, 4)).toEqual([0, 2, 4]);
});

test('a long name is cut between words, and keeps a number at its end', () => {
  expect(['Body mass of the bird', 'Sales in the north 2024'].map((name) => fitText(name, 150, 10))).toEqual([
    'Body mass of…',
    'Sales in… 2024',
  ]);
});

test('a long name keeps both its ends', () => {
  expect([fitText('abcdefghij', 100, 10), fitText('abcdefghij', 70, 10)]).toEqual(['abcdefghij', 'abcd…ij']);
});
