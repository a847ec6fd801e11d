import type { Model, Tree } from '../model/types';
import { recipes } from '../recipes';

function sumOverSplits(model: Model, rounds: number, worth: (tree: Tree, node: number) => number): number[] {
  const totals: number[] = new Array(model.pipeline.features.length).fill(0);
  for (const trees of model.rounds.slice(0, rounds)) {
    for (const tree of trees) {
      for (let node = 0; node < tree.feature.length; node++) {
        if (tree.feature[node] >= 0) totals[tree.feature[node]] += worth(tree, node);
      }
    }
  }
  return totals;
}

/** A split's gain over all its rows. */
function wholeGain({ recipe }: Pick<Model, 'recipe'>, tree: Tree, node: number): number {
  return recipes[recipe].gainPerWeight ? tree.gain[node] * tree.sumHessians[node] : tree.gain[node];
}

/**
 * Each feature's share of the gain of the first `rounds` rounds, over all classes; all zeros without a split.
 * For the Spark recipe this is Spark's `featureImportances`.
 */
export function gainImportance(model: Model, rounds: number): number[] {
  const gains = sumOverSplits(model, rounds, (tree, node) => wholeGain(model, tree, node));
  const total = gains.reduce((sum, gain) => sum + gain, 0);
  return total > 0 ? gains.map((gain) => gain / total) : gains;
}

/** How many splits of the first `rounds` rounds ask about each feature. */
export function splitCounts(model: Model, rounds: number): number[] {
  return sumOverSplits(model, rounds, () => 1);
}
