import type { Tree } from '../../../../engine/model/types';
import type { Scene } from '../scene';

/** The root, or its child with the higher gain where the root splits a category of at most three levels. */
function mostInstructive({ run }: Scene, tree: Tree): number {
  const hasChoice = (node: number): boolean =>
    tree.feature[node] >= 0 && (run.features[tree.feature[node]].levels?.length ?? Number.POSITIVE_INFINITY) > 3;
  if (tree.feature[0] < 0 || hasChoice(0)) return 0;
  return [tree.left[0], tree.right[0]].filter(hasChoice).sort((a, b) => tree.gain[b] - tree.gain[a])[0] ?? 0;
}

/** The node whose working is shown: the picked one, else the one that the current step is about. */
export function openNode(scene: Scene): number {
  const { node, progress, picked, tree } = scene;
  if (node !== undefined) return node;
  if (!tree || progress.phase === 'residuals') return 0;
  if (progress.phase === 'grow') return progress.splits[progress.made - 1];
  if (progress.phase === 'whole') return mostInstructive(scene, tree);
  return picked?.path.at(-1) ?? tree.feature.indexOf(-1);
}
