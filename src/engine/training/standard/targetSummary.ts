import type { TargetSummary } from '../../losses/types';
import type { TrainingRows } from '../rows';
import type { Centres } from './centres';

export function summariseTarget(rows: TrainingRows, centres: Centres | undefined): TargetSummary {
  const { target, weights, trainCount } = rows;
  /** Weighted means over the training rows: each adds `value` to its own one of `count` sums. */
  const means = (count: number, index: (y: number) => number, value: (y: number) => number): number[] => {
    const sums = new Float64Array(count);
    let total = 0;
    for (let position = 0; position < trainCount; position++) {
      const weight = weights ? weights[position] : 1;
      total += weight;
      sums[index(target[position])] += weight * value(target[position]);
    }
    return Array.from(sums, (sum) => sum / total);
  };
  return {
    mean(shifted) {
      const origin = shifted ? target[weights?.findIndex((weight) => weight > 0) ?? 0] : 0;
      return (
        origin +
        means(
          1,
          () => 0,
          (y) => y - origin,
        )[0]
      );
    },
    centre() {
      if (!centres) throw new Error('Only a loss whose leaves are centres can start from one.');
      return centres.ofAllRows();
    },
    classShares: () =>
      means(
        rows.scores.length,
        (y) => y,
        () => 1,
      ),
    log: rows.workspace.kernels.portableLog,
  };
}
