import { median } from 'd3-array';
import type { XgboostTree } from './schema';

const treesRead = 50;

/** The short number that most estimates agree on. */
function agreed(estimates: number[]): number | undefined {
  const usable = estimates.filter(Number.isFinite);
  const middle = Number(Number(median(usable)?.toFixed(4)).toPrecision(3));
  const near = usable.filter((estimate) => Math.abs(estimate - middle) <= 0.01 * middle + 1e-3);
  return middle >= 0 && 2 * near.length > usable.length ? middle : undefined;
}

/**
 * The file stores neither setting, but they follow from its nodes. A split's weight is G / (H + l2), a leaf's value is
 * that times the learning rate, and the children's G add up to the parent's. They serve explanations, never predictions.
 */
export function inferShrinkage(trees: XgboostTree[]): { learningRate?: number; l2?: number } {
  const families = trees.slice(0, treesRead).flatMap((tree) => {
    const describe = (node: number): { isLeaf: boolean; weight: number; hessian: number } => {
      const isLeaf = tree.left_children[node] === -1;
      return {
        isLeaf,
        weight: (isLeaf ? tree.split_conditions : tree.base_weights)[node],
        hessian: tree.sum_hessian[node],
      };
    };
    return tree.left_children.flatMap((left, node) =>
      left > 0 ? [[node, left, tree.right_children[node]].map(describe)] : [],
    );
  });
  const sum = ({ weight, hessian }: { weight: number; hessian: number }, l2: number): number => weight * (hessian + l2);
  const l2 = agreed(
    families
      .filter(([, left, right]) => !left.isLeaf && !right.isLeaf)
      .map(
        ([parent, left, right]) =>
          (sum(left, 0) + sum(right, 0) - sum(parent, 0)) / (parent.weight - left.weight - right.weight),
      ),
  );
  const penalty = l2 ?? 1;
  const learningRate = agreed(
    families
      .filter(([, left, right]) => left.isLeaf && right.isLeaf)
      .map(([parent, left, right]) => (sum(left, penalty) + sum(right, penalty)) / sum(parent, penalty)),
  );
  return { ...(learningRate && { learningRate }), ...(l2 !== undefined && { l2 }) };
}
