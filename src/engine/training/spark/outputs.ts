import type { Dataset } from '../../data/features/types';
import { addTree, pathOf } from '../../model/predict';
import type { Model, Tree } from '../../model/types';
import { lossOf } from '../../recipes';
import type { LossName } from '../../settings/types';

/** Spark's `evaluateEachIteration`: the weighted mean error on `rows` after each tree in use. */
export function evaluateEachIteration(model: Model, data: Dataset, rows: Int32Array, lossName: LossName): number[] {
  const loss = lossOf({ recipe: 'spark', loss: lossName });
  const scores = new Float64Array(rows.length);
  const score = new Float64Array(1);
  return model.rounds.slice(0, model.roundsInUse).map(([tree]) => {
    addTree(tree, data.matrix, scores, { rows });
    let errors = 0;
    let total = 0;
    for (let at = 0; at < rows.length; at++) {
      const weight = data.weights?.[rows[at]] ?? 1;
      score[0] = scores[at];
      errors += loss.value(data.target[rows[at]], score) * weight;
      total += weight;
    }
    return errors / total;
  });
}

function leafCount(tree: Tree, node: number): number {
  return tree.feature[node] < 0 ? 1 : leafCount(tree, tree.left[node]) + leafCount(tree, tree.right[node]);
}

/** Spark's `leafCol`: for each tree in use, the leaf that a row reaches, counting from 0 on the left. */
export function leafIndices(model: Model, { matrix }: Pick<Dataset, 'matrix'>, row: number): number[] {
  return model.rounds.slice(0, model.roundsInUse).map(([tree]) => {
    const path = pathOf(tree, matrix, row);
    const rightTurns = path.filter((node, depth) => tree.right[node] === path[depth + 1]);
    return rightTurns.reduce((passed, node) => passed + leafCount(tree, tree.left[node]), 0);
  });
}
