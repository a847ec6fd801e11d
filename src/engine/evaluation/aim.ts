import { shownLoss } from '../losses';
import type { Model } from '../model/types';
import type { Random } from '../random';
import { lossOf } from '../recipes';
import { bootstrapIntervals } from './bootstrap';
import { measure } from './metrics';
import { baselineRows, rowLosses, type ScoredRows } from './paired';
import type { Aim, Outcomes } from './types';

/** The model's own loss on a part, where it predicts a number and aims at neither RMSE nor MAE. */
export function aimOf(
  model: Model,
  part: ScoredRows & { outcomes: Outcomes },
  baselineFrom: ScoredRows,
  random: Random,
): Aim | undefined {
  const loss = lossOf(model);
  if (model.task !== 'regression' || loss.errorPower) return undefined;
  const { label, from } = shownLoss(loss);
  // A mean loss is the mean distance of the rows' losses from 0, so it is weighted and resampled as MAE is.
  const asMisses = (scored: ScoredRows): Outcomes => ({
    ...part.outcomes,
    actual: rowLosses(model, scored),
    predicted: new Float64Array(part.rows.length),
  });
  const own = asMisses(part);
  const [values, baseline] = [own, asMisses(baselineRows(model, part, baselineFrom))].map((misses) =>
    measure(misses, ['mae'], 0),
  );
  const ends = bootstrapIntervals(own, { names: ['mae'], values, positive: 0, random }).mae;
  return {
    label,
    value: from(Number(values.mae)),
    baseline: from(Number(baseline.mae)),
    interval: ends && [from(Math.max(0, ends[0])), from(ends[1])],
  };
}
