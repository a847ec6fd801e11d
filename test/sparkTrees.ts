import { expect } from 'vitest';
import type { Model, Tree } from '../src/engine/model/types';

/** A tree as Spark saves it: nodes in pre-order, and `stats` = [weight, sum, sum of squares]. */
export interface SavedTree {
  weight: number;
  nodes: {
    prediction: number;
    stats: number[];
    rawCount?: number;
    gain?: number;
    feature?: number;
    threshold?: number;
    categories?: number[];
    leftCategories?: number[];
    left?: number;
  }[];
}

export function preOrder(tree: Tree, node = 0): number[] {
  return tree.feature[node] < 0
    ? [node]
    : [node, ...preOrder(tree, tree.left[node]), ...preOrder(tree, tree.right[node])];
}

/** Within `tolerance`, which is relative above 1: a double near 100,000 has no digit as fine as 1e-12. */
export function expectNear(actual: ArrayLike<number>, expected: number[], tolerance: number): void {
  expect(actual.length).toBe(expected.length);
  const at = expected.findIndex(
    (value, at) => !(Math.abs(actual[at] - value) <= tolerance * Math.max(1, Math.abs(value))),
  );
  if (at >= 0) expect(actual[at], `entry ${at}`).toBe(expected[at]);
}

/** The same shapes, features, thresholds and category sets exactly, and every node's numbers within 1e-9. */
export function expectSparkTrees(model: Model, saved: SavedTree[]): void {
  expect(model.roundsInUse).toBe(saved.length);
  for (const [index, { weight, nodes }] of saved.entries()) {
    const [tree] = model.rounds[index];
    const order = preOrder(tree);
    expect(tree.scale).toBe(weight);
    expect(
      order.map((at) =>
        tree.feature[at] < 0 ? 'leaf' : `${tree.feature[at]}: ${tree.leftCodes[at] ?? tree.threshold[at]}`,
      ),
      `splits of tree ${index}`,
    ).toEqual(
      nodes.map((node) =>
        node.left ? `${node.feature}: ${node.leftCategories ?? node.categories ?? node.threshold}` : 'leaf',
      ),
    );
    expectNear(
      order.flatMap((at) => [
        tree.value[at],
        tree.sumHessians[at],
        tree.sumResiduals[at],
        tree.rows[at],
        tree.gain[at],
      ]),
      nodes.flatMap(({ prediction, stats, rawCount, left, gain }) => [
        prediction,
        stats[0],
        stats[1],
        rawCount ?? stats[0],
        left ? (gain as number) : 0,
      ]),
      1e-9,
    );
  }
}

export function withoutUid(debugString: string): string {
  return debugString.replace(/(uid ?= ?)\w+/, '$1UID');
}
