import type { Dataset } from '../data/features/types';
import { lossOf } from '../recipes';
import type { Model } from './types';

/** The weighted mean loss of some table rows at their row-major scores. */
export function meanLoss(model: Model, { target, weights }: Dataset, rows: Int32Array, scores: Float64Array): number {
  const loss = lossOf(model);
  const own = new Float64Array(model.start.length);
  let [sum, totalWeight] = [0, 0];
  for (let at = 0; at < rows.length; at++) {
    for (let output = 0; output < own.length; output++) own[output] = scores[at * own.length + output];
    const weight = weights?.[rows[at]] ?? 1;
    sum += weight * loss.value(target[rows[at]], own);
    totalWeight += weight;
  }
  return sum / totalWeight;
}
