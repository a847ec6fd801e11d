import type { LearnerInput } from '../recipe';
import type { TrainingRows } from '../rows';

/** A class, or a count, that the training rows lack starts this unlikely, not infinitely so. */
const smallestShare = 1e-9;

/** The constant with the lowest training loss, for every loss but the absolute one. */
export function startingScores({ settings: { loss }, outputs }: LearnerInput, rows: TrainingRows): number[] {
  const { target, weights, trainCount } = rows;
  const log = rows.workspace.kernels.portableLog;
  const sums = new Float64Array(outputs);
  // Summing distances from one of the targets keeps the digits of a constant, or of a large offset.
  const origin = loss === 'squared' ? target[weights?.findIndex((weight) => weight > 0) ?? 0] : 0;
  let total = 0;
  for (let position = 0; position < trainCount; position++) {
    const weight = weights ? weights[position] : 1;
    total += weight;
    if (loss === 'softmax') sums[target[position]] += weight;
    else sums[0] += weight * (target[position] - origin);
  }
  const mean = origin + sums[0] / total;
  if (loss === 'softmax') return Array.from(sums, (sum) => log(Math.max(sum / total, smallestShare)));
  if (loss === 'logistic') return [log(Math.max(mean, smallestShare) / Math.max(1 - mean, smallestShare))];
  return [loss === 'squared' ? mean : log(mean || smallestShare)];
}
