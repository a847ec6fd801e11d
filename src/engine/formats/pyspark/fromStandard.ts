import { tableShapeOf } from '../../model/record';
import type { TrainedModel } from '../../model/types';
import type { SettingOverrides } from '../../settings/types';

/** From parity/mllib_accuracy.ts. */
export const measuredLoss =
  'On nine tables, the held-out loss of such a job was 2% to 39% higher than that of its model, and 14% on average.';

/** Each round costs Spark a pass over the rows for every level of its tree. */
const MOST_ROUNDS = 400;
const USUAL_STEP = 0.05;
const LARGEST_STEP = 0.3;
const LARGE_TABLE = 10_000;

/**
 * Settings under which MLlib comes nearest to a Standard model. Its first tree is added whole and nothing shrinks a small
 * leaf, so it needs shallower trees and larger leaves. Its steps add up to a little more than the model's did.
 */
export function suitedToMllib(model: TrainedModel): SettingOverrides {
  const { learningRate, maxDepth, minLeafRows, featureFraction } = model.training.settings;
  const distance = 1.2 * learningRate * model.roundsInUse;
  const step = Math.min(LARGEST_STEP, Math.max(USUAL_STEP, Number((distance / MOST_ROUNDS).toPrecision(2))));
  return {
    rounds: Math.min(MOST_ROUNDS, Math.ceil(distance / step)),
    learningRate: step,
    maxDepth: Math.min(maxDepth, tableShapeOf(model).rows < LARGE_TABLE ? 3 : 5),
    minLeafRows: 2 * minLeafRows,
    featureSubsetStrategy: featureFraction < 1 ? String(Math.max(0.001, featureFraction)) : 'all',
  };
}
