import type { TargetSummary } from '../../losses/types';
import type { TrainingRows } from '../rows';
import type { Centres } from './centres';

export function summariseTarget(rows: TrainingRows, centres: Centres | undefined): TargetSummary {
  const { target, weights, offsets, trainCount } = rows;
  const { portableLog, portableExp } = rows.workspace.kernels;
  /** Weighted means over the training rows: each adds its `value` to one of `count` sums, by its target. */
  const means = (count: number, value: (position: number) => number): number[] => {
    const sums = new Float64Array(count);
    let total = 0;
    for (let position = 0; position < trainCount; position++) {
      const weight = weights ? weights[position] : 1;
      total += weight;
      sums[count > 1 ? target[position] : 0] += weight * value(position);
    }
    return Array.from(sums, (sum) => sum / total);
  };
  const mean = (value: (position: number) => number): number => means(1, value)[0];
  return {
    mean(shifted) {
      const origin = shifted ? target[weights?.findIndex((weight) => weight > 0) ?? 0] : 0;
      return origin + mean((at) => target[at] - origin) - (offsets ? mean((at) => offsets[at]) : 0);
    },
    rate(power) {
      if (!offsets) return mean((at) => target[at]);
      const total = mean((at) => target[at] * portableExp((power - 1) * offsets[at]));
      return total / mean((at) => portableExp(power * offsets[at]));
    },
    centre() {
      if (!centres) throw new Error('Only a loss that has a centre can start from it.');
      return centres.ofAllRows();
    },
    classShares: () => means(rows.scores.length, () => 1),
    log: portableLog,
  };
}
