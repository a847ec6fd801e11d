import type { Tree } from '../../model/types';
import type { RowErrors } from './rowErrors';

/** The training rows in each node, with an entry per node. Means are weighted, and NaN in a node without weight. */
export interface Groups {
  rows: Float64Array;
  weight: Float64Array;
  actual: Float64Array;
  /** The mean prediction without and with this round. */
  before: Float64Array;
  after: Float64Array;
}

export function groupsOf(errors: RowErrors, tree: Tree | undefined): Groups {
  const count = tree?.feature.length ?? 1;
  const [rows, weight, actual, before, after] = [0, 1, 2, 3, 4].map(() => new Float64Array(count));
  for (let at = 0; at < errors.rows.length; at++) {
    const leaf = errors.leaves[at];
    const own = errors.weights[at];
    rows[leaf]++;
    weight[leaf] += own;
    actual[leaf] += own * errors.actual[at];
    before[leaf] += own * errors.before[at];
    after[leaf] += own * errors.after[at];
  }
  for (let node = count - 1; tree && node >= 0; node--) {
    if (tree.feature[node] < 0) continue;
    for (const sums of [rows, weight, actual, before, after])
      sums[node] = sums[tree.left[node]] + sums[tree.right[node]];
  }
  const mean = (sums: Float64Array): Float64Array => sums.map((sum, node) => sum / weight[node]);
  return { rows, weight, actual: mean(actual), before: mean(before), after: mean(after) };
}

/** The stage's coloured area: the weighted mean size of actual − predicted. */
export function areaOf({ weights, actual }: RowErrors, predicted: Float64Array): number {
  let [sum, total] = [0, 0];
  for (let at = 0; at < weights.length; at++) {
    sum += weights[at] * Math.abs(actual[at] - predicted[at]);
    total += weights[at];
  }
  return sum / total;
}
