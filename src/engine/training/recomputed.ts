import type { Dataset } from '../data/features/types';
import { type Pause, Refusal } from '../messages';
import { meanLoss } from '../model/meanLoss';
import { goesLeft, leafOf, predictScores } from '../model/predict';
import { recordOf } from '../model/record';
import type { Model, Tree } from '../model/types';
import { lossOf } from '../recipes';
import { type Derivatives, derivativesAt, gainOf, recomputedCuts, sumsOver } from './recomputedCuts';
import type { Inspector, NodeAddress, NodeEvidence } from './types';

// Another program's trees cannot be grown again here. What can be shown is how they treat the rows that are open.

function withSums(tree: Tree, leaves: Int32Array, { residuals, hessians, weights }: Derivatives, l2: number): Tree {
  const [rows, sumResiduals, sumHessians] = Array.from({ length: 3 }, () => tree.feature.map(() => 0));
  for (let at = 0; at < leaves.length; at++) {
    const weight = weights?.[at] ?? 1;
    rows[leaves[at]]++;
    sumResiduals[leaves[at]] += weight * residuals[at];
    sumHessians[leaves[at]] += weight * hessians[at];
  }
  for (let node = rows.length - 1; node >= 0; node--) {
    if (tree.feature[node] < 0) continue;
    for (const sums of [rows, sumResiduals, sumHessians]) sums[node] = sums[tree.left[node]] + sums[tree.right[node]];
  }
  const at = (node: number): { sumResiduals: number; sumHessians: number } => ({
    sumResiduals: sumResiduals[node],
    sumHessians: sumHessians[node],
  });
  const gain = tree.left.map((left, node) => (left < 0 ? 0 : Math.max(0, gainOf(at(left), at(tree.right[node]), l2))));
  return { ...tree, rows, sumResiduals, sumHessians, gain, cover: tree.cover ?? tree.rows };
}

/** The model with each node's rows, sums and gain, and the loss after each round, as these rows give them. Predictions and SHAP values stay. */
export async function withRecomputedSums(model: Model, data: Dataset, pause?: Pause): Promise<Model> {
  const { matrix } = data;
  const rows = data.split.train;
  const loss = lossOf(model);
  const { l2 } = recordOf(model).settings;
  const outputs = model.start.length;
  const scores = predictScores(model, matrix, { rows, rounds: 0 });
  const train = [meanLoss(model, data, rows, scores)];
  const rounds: Tree[][] = [];
  for (const trees of model.rounds) {
    const leaves = trees.map((tree) => rows.map((row) => leafOf(tree, matrix, row)));
    rounds.push(
      trees.map((tree, output) =>
        withSums(tree, leaves[output], derivativesAt(loss, data, { rows, scores, output }), l2),
      ),
    );
    for (const [output, { value, scale }] of trees.entries())
      for (let at = 0; at < rows.length; at++) scores[at * outputs + output] += value[leaves[output][at]] * scale;
    train.push(meanLoss(model, data, rows, scores));
    await pause?.();
  }
  return { ...model, rounds, origin: { ...model.origin, history: { train, validation: [] } } };
}

function rowsIn(tree: Tree, node: number, { matrix, split }: Dataset): Int32Array {
  return split.train.filter((row) => {
    let at = 0;
    while (at < node && tree.feature[at] >= 0)
      at = goesLeft(tree, at, matrix.columns[tree.feature[at]][row]) ? tree.left[at] : tree.right[at];
    return at === node;
  });
}

/** Scores cuts of a node's rows by the Standard recipe's gain. The tree's own cut is among them, and need not be the best. */
export function recomputingInspector(model: Model, data: Dataset): Inspector {
  const loss = lossOf(model);
  const { l2 } = recordOf(model).settings;

  function evidence({ round, output, node }: NodeAddress): NodeEvidence {
    const tree: Tree | undefined = model.rounds[round - 1]?.[output];
    if (tree?.feature[node] === undefined)
      throw new Refusal('unknownNode', `Round ${round} has no node ${node}. Pick another.`);
    const rows = rowsIn(tree, node, data);
    const scores = predictScores(model, data.matrix, { rows, rounds: round - 1 });
    const derivatives = derivativesAt(loss, data, { rows, scores, output });
    const features = model.pipeline.features.map(({ levels }, feature) => {
      const values = Float64Array.from(rows, (row) => data.matrix.columns[feature][row]);
      const own = {
        threshold: tree.threshold[node],
        leftCodes: tree.leftCodes[node],
        missingGoesLeft: tree.missingGoesLeft[node],
      };
      const isCategory = levels !== undefined;
      return {
        feature,
        offered: true,
        ...recomputedCuts({ values, isCategory, derivatives, l2 }, feature === tree.feature[node] ? own : undefined),
      };
    });
    const sums = { ...sumsOver(rows.keys(), derivatives, l2), value: tree.value[node] };
    return { rows, residuals: derivatives.residuals, sums, features, recomputed: true };
  }

  return { seek: async () => {}, evidence, dispose: () => {} };
}
