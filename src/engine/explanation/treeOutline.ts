import type { Tree } from '../model/types';

/** Leaves from the lowest value to the highest: the share of rows in each, and its value before the learning rate. */
export type Outline = [share: number, value: number][];

const maxSteps = 16;

/** A tree in a few steps. In a large tree, neighbouring small leaves of one sign merge into their mean. */
export function outlineOf(tree: Tree): Outline {
  const leaves = tree.feature.flatMap((feature, node) => (feature < 0 ? [node] : []));
  const total = leaves.reduce((sum, leaf) => sum + (tree.rows[leaf] || 1), 0);
  const outline: Outline = [];
  for (const leaf of leaves.sort((a, b) => tree.value[a] - tree.value[b])) {
    const [share, value] = [(tree.rows[leaf] || 1) / total, tree.value[leaf]];
    const last = outline.at(-1);
    if (last && leaves.length > maxSteps && last[0] + share <= 1 / maxSteps && last[1] * value >= 0) {
      last[1] = (last[0] * last[1] + share * value) / (last[0] + share);
      last[0] += share;
    } else outline.push([share, value]);
  }
  return outline;
}

export function totalGain(tree: Tree): number {
  return tree.gain.reduce((sum, gain) => sum + gain, 0);
}
