import type { Tree } from '../../../engine/model/types';
import type { Sums } from '../../../engine/training/types';
import type { RunSummary } from '../../../workers/summaries';

/** What a tree's arrays imply, with an entry per node. */
export interface TreeShape {
  /** -1 at the root. */
  parent: Int32Array;
  depth: Int32Array;
  /** The leaves at or below the node. */
  leaves: Int32Array;
  /** The mean value of those leaves, by their rows. */
  meanLeaf: Float64Array;
  deepest: number;
}

const shapes = new WeakMap<Tree, TreeShape>();

export function shapeOf(tree: Tree): TreeShape {
  const known = shapes.get(tree);
  if (known) return known;
  const count = tree.feature.length;
  const [parent, depth, leaves] = [new Int32Array(count).fill(-1), new Int32Array(count), new Int32Array(count)];
  let deepest = 0;
  for (let node = 0; node < count; node++) {
    deepest = Math.max(deepest, depth[node]);
    if (tree.feature[node] < 0) continue;
    for (const child of [tree.left[node], tree.right[node]]) {
      parent[child] = node;
      depth[child] = depth[node] + 1;
    }
  }
  const meanLeaf = Float64Array.from(tree.value);
  for (let node = count - 1; node >= 0; node--) {
    const [left, right] = [tree.left[node], tree.right[node]];
    leaves[node] = left < 0 ? 1 : leaves[left] + leaves[right];
    if (left < 0) continue;
    const share = tree.rows[node] > 0 ? tree.rows[left] / tree.rows[node] : 0.5;
    meanLeaf[node] = share * meanLeaf[left] + (1 - share) * meanLeaf[right];
  }
  const shape = { parent, depth, leaves, meanLeaf, deepest };
  shapes.set(tree, shape);
  return shape;
}

/** The nodes from the root down to `node`. */
export function pathTo(tree: Tree, node: number): number[] {
  const { parent } = shapeOf(tree);
  const path = [];
  for (let at = node; at >= 0; at = parent[at]) path.unshift(at);
  return path;
}

/** For each node, the end of the tree that holds its rows while only the `made` nodes are split. */
export function holders(tree: Tree, made: (node: number) => boolean): Int32Array {
  const { parent } = shapeOf(tree);
  const holder = new Int32Array(parent.length);
  for (let node = 1; node < holder.length; node++) {
    const above = parent[node];
    holder[node] = holder[above] === above && made(above) ? node : holder[above];
  }
  return holder;
}

export function sumsOf({ rows, sumResiduals, sumHessians, value }: Tree, node: number): Sums {
  return { rows: rows[node], sumResiduals: sumResiduals[node], sumHessians: sumHessians[node], value: value[node] };
}

/** Whether every Hessian is 1, so that their sum is the rows' weight. */
export function hessiansAreWeights({ recipe, loss }: RunSummary): boolean {
  return recipe === 'spark' || loss === 'squared' || loss === 'absolute';
}

/** NaN where the sums do not give it: a tree keeps no total of its rows' weights. */
export function meanResidual(run: RunSummary, { rows, sumResiduals, sumHessians }: Sums): number {
  if (hessiansAreWeights(run)) return sumResiduals / sumHessians;
  return run.problem.weight === undefined ? sumResiduals / rows : Number.NaN;
}

/** 0 for a sum that is only rounding error beside a number of its kind, as the first residuals' total is. */
export function lessRounding(value: number, beside: number): number {
  return Math.abs(value) < 1e-6 * Math.abs(beside) ? 0 : value;
}
