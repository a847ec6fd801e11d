import { shownLoss } from '../../../engine/losses';
import type { History } from '../../../engine/model/types';
import { type LossChoice, lossOf } from '../../../engine/recipes';
import type { LossCurves } from '../charts/LossChart';

/** The loss as charts show it. Squared error is shown by its root, which is in the target's unit. */
export function lossReading(run: LossChoice & { lossLabel: string }): { name: string; read: (loss: number) => number } {
  const { label, from } = shownLoss({ ...lossOf(run), label: run.lossLabel });
  return { name: label, read: from };
}

export function lossCurves(run: LossChoice & { lossLabel: string; history: History }): LossCurves {
  const { train, validation } = run.history;
  const { read } = lossReading(run);
  // Where the first tree fits the target itself, round 0 predicts nothing.
  const scaledFrom = lossOf(run).firstTarget && train.length > 2 ? 1 : 0;
  return { train: train.map(read), validation: validation.map(read), scaledFrom };
}
