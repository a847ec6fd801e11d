import type { Scene } from '../scene';

/** The node whose working is shown: the picked one, else the one that the current step is about. */
export function openNode({ node, stage, picked, tree }: Scene): number {
  if (node !== undefined) return node;
  if (stage.phase === 'grow') return stage.splits[stage.made - 1];
  if (stage.phase === 'whole' || stage.phase === 'residuals') return 0;
  return picked?.path.at(-1) ?? tree?.feature.indexOf(-1) ?? 0;
}
