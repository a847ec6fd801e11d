import type { RoundDots } from '../../../../engine/explanation/roundDots';
import { meanResidual, shownAncestors, sumsOf } from '../nodes';
import type { Scene } from '../scene';

/** A horizontal line through the dots of one current leaf, in pixels across and in residuals up. */
export interface Level {
  node: number;
  from: number;
  to: number;
  residual: number;
}

/** More lines than this would hide the dots, so only the leaves with the most rows get one. */
export const maxLevels = 16;

/** Each current leaf's mean residual so far; while the leaves shrink, how far its dots are about to move. */
export function levelsOf({ run, tree, progress }: Scene, dots: RoundDots, across: Float32Array): Level[] {
  if (!tree || progress.phase === 'add') return [];
  const made = new Set(progress.splits.slice(0, progress.made));
  const ancestor = shownAncestors(tree, (node) => made.has(node));
  const shrinking = progress.phase === 'shrink' && tree.scale !== 1;
  const groups = new Map<number, { from: number; to: number; sum: number; count: number }>();
  for (let dot = 0; dot < across.length; dot++) {
    const node = ancestor[dots.leaf[dot]];
    const group = groups.get(node) ?? { from: across[dot], to: across[dot], sum: 0, count: 0 };
    group.from = Math.min(group.from, across[dot]);
    group.to = Math.max(group.to, across[dot]);
    group.sum += dots.before.residual[dot] - (shrinking ? dots.after.residual[dot] : 0);
    group.count++;
    groups.set(node, group);
  }
  const largest = [...groups].sort(([, a], [, b]) => b.count - a.count).slice(0, maxLevels);
  return largest.map(([node, { from, to, sum, count }]) => {
    const exact = shrinking ? Number.NaN : meanResidual(run, sumsOf(tree, node));
    return { node, from, to, residual: Number.isNaN(exact) ? sum / count : exact };
  });
}
