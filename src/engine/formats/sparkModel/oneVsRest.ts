import type { Tree } from '../../model/types';
import { lossChoiceOf, lossOf } from '../../recipes';
import { resolveSettings } from '../../settings/resolve';
import type { BoostedTrees } from './trees';

/** Stands in for the trees that a class lacks, where early stopping kept more for another. */
function idleTree({ rows, sumHessians }: Tree): Tree {
  return {
    ...{ scale: 1, feature: [-1], threshold: [0], leftCodes: [null], missingGoesLeft: [false] },
    ...{ left: [-1], right: [-1], value: [0], gain: [0], leafReason: ['unknown'] },
    ...{ rows: [rows[0]], sumResiduals: [0], sumHessians: [sumHessians[0]] },
  };
}

/** The tree with its leaves multiplied, and its gains over all rows, as the Standard recipe states them. */
function restated(tree: Tree, factor: number): Tree {
  return {
    ...tree,
    value: tree.value.map((value) => factor * value),
    sumResiduals: tree.sumResiduals.map((sum) => factor * sum),
    gain: tree.gain.map((gain, node) => gain * tree.sumHessians[node]),
  };
}

/**
 * One GBT for each class, as one model. Spark predicts the class with the largest margin, which is half its log-odds.
 * Two classes have one score here, the difference of their margins, so their trees take turns.
 */
export function joinClasses(byClass: Tree[][]): BoostedTrees {
  const classes = byClass.length;
  const length = Math.max(...byClass.map((trees) => trees.length));
  const together = Array.from({ length }, (_, round) => byClass.map((trees) => trees[round] ?? idleTree(trees[0])));
  const rounds =
    classes > 2
      ? together.map((trees) => trees.map((tree) => restated(tree, 2)))
      : together.flatMap(([first, second]) => [[restated(second, 1)], [restated(first, -1)]]);
  const choice = lossChoiceOf('standard', resolveSettings('standard', {}, { rows: 1, features: 1, classes }));
  return {
    ...choice,
    task: classes > 2 ? 'multiclass' : 'binary',
    link: lossOf(choice).link,
    start: rounds[0].map(() => 0),
    rounds,
    roundsInUse: rounds.length,
  };
}
