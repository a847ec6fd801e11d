import type { Tree } from '../../../engine/model/types';

/** The parts of a round, in order. `whole` shows a round without stepping through it. */
export type Phase = 'residuals' | 'grow' | 'leaves' | 'shrink' | 'add' | 'whole';

/** How far a round has got. */
export interface RoundProgress {
  phase: Phase;
  /** The tree's split nodes, in the order they were made. */
  splits: number[];
  /** How many of them are made so far. */
  made: number;
}

const closingPhases = ['leaves', 'shrink', 'add'] as const;

/** Past the last step of any tree, for a round whose tree is not at hand yet. */
export const finalStep = 1_000_000;

function splitsOf(tree: Tree): number[] {
  const splits = tree.feature.flatMap((feature, node) => (feature >= 0 ? [node] : []));
  return splits.sort((a, b) => tree.left[a] - tree.left[b]);
}

/** Step 0 finds the residuals, a step follows for each split, and then one for each closing phase. */
export function progressAt(tree: Tree | undefined, step: number | undefined): RoundProgress {
  const splits = tree ? splitsOf(tree) : [];
  if (!tree || step === undefined) return { phase: 'whole', splits, made: splits.length };
  if (step <= splits.length) return { phase: step === 0 ? 'residuals' : 'grow', splits, made: step };
  const phase = closingPhases[Math.min(step - splits.length, closingPhases.length) - 1];
  return { phase, splits, made: splits.length };
}

/** The first step of a phase. */
export function stepOf(phase: Exclude<Phase, 'whole'>, { splits }: RoundProgress): number {
  if (phase === 'residuals') return 0;
  return phase === 'grow' ? 1 : splits.length + 1 + closingPhases.indexOf(phase);
}

/** Whether the round's tree counts in the predictions yet. */
export function isAdded({ phase }: RoundProgress): boolean {
  return phase === 'add' || phase === 'whole';
}

export function roundsAdded({ round, progress }: { round: number; progress: RoundProgress }): number {
  return isAdded(progress) ? round : round - 1;
}

export function hasLeafValues({ phase }: RoundProgress): boolean {
  return phase !== 'residuals' && phase !== 'grow';
}
