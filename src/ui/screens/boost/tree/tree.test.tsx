import { expect, test } from 'vitest';
import { randomCells } from '../../../../../test/training';
import { flats, markupOf, sceneOf, textOf } from '../../../../../test/views';
import { progressAt } from '../steps';
import { layOut, levelsThatFit } from './layout';
import { describeNode, NodeFace } from './marks';

const stump = await sceneOf(flats, { maxDepth: 1 });
const face = (node, kind, step) => (
  <NodeFace
    {...{ kind, tree: stump.tree, reach: 35, worded: true }}
    scene={{ ...stump, progress: progressAt(stump.tree, step) }}
    box={{ node, width: 200, height: 46 }}
  />
);

test('a leaf shows its value, and from the shrinking step on its share', () => {
  expect(textOf(face(2, 'waiting', 1))).toBe('2 rows mean +35');
  expect(textOf(face(2, 'leaf', 2))).toBe('+35 2 rows');
  expect(textOf(face(2, 'leaf', 3))).toBe('+35 × 0.5 = +17.5 2 rows');
  expect([1, 2].map((node) => markupOf(face(node, 'leaf')).match(/tint (\w+)/)[1])).toEqual(['high', 'low']);
  expect(describeNode(stump, stump.tree, 2, 'leaf')).toMatch(/^place is town.*: 2 rows, leaf \+35, or \+17.5 after/);
});

test.each([300, 900, 2400])('in %i pixels no boxes overlap, and left is left', async (width) => {
  const { tree } = await sceneOf(randomCells({ rows: 200 }), { rounds: 1 });
  const { boxes } = layOut(tree, { width, height: 500 }, { isUnfolded: () => true, nameWidth: () => 150 });
  const boxOf = (node) => boxes.find((box) => box.node === node);
  expect(boxes).toHaveLength(tree.feature.length);
  for (const box of boxes) {
    const touching = boxes.filter(({ x, y, width }) => y === box.y && Math.abs(x - box.x) < (width + box.width) / 2);
    expect(touching).toEqual([box]);
    if (box.unfolded) expect(boxOf(tree.left[box.node]).x).toBeLessThan(boxOf(tree.right[box.node]).x);
  }
  // A leaf needs 60 pixels.
  expect(levelsThatFit(tree, { width, height: 500 })).toBe(width === 300 ? 2 : 4);
});
