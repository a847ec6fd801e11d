import type { Tree } from '../../../engine/model/types';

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
