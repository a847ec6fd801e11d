import type { RunSummary } from '../../../workers/summaries';
import type { LossCurves } from '../charts/LossChart';

/** The loss as charts show it. Squared error is shown by its root, which is in the target's unit. */
export function lossReading({ loss, lossLabel }: Pick<RunSummary, 'loss' | 'lossLabel'>): {
  name: string;
  read: (loss: number) => number;
} {
  return loss === 'squared'
    ? { name: `root ${lossLabel}`, read: Math.sqrt }
    : { name: lossLabel, read: (same) => same };
}

export function lossCurves(run: Pick<RunSummary, 'recipe' | 'loss' | 'lossLabel' | 'history'>): LossCurves {
  const { train, validation } = run.history;
  const { read } = lossReading(run);
  const scaledFrom = run.recipe === 'spark' && train.length > 2 ? 1 : 0;
  return { train: train.map(read), validation: validation.map(read), scaledFrom };
}
