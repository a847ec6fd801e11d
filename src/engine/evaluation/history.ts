import type { Dataset } from '../data/features/types';
import { addTree, predictScores } from '../model/predict';
import type { History, Model } from '../model/types';
import { lossOf } from '../recipes';

function lossesOn(model: Model, { matrix, target, weights }: Dataset, rows: Int32Array): number[] {
  if (rows.length === 0) return [];
  const loss = lossOf(model);
  const outputs = model.start.length;
  const scores = predictScores(model, matrix, { rows, rounds: 0 });
  const own = new Float64Array(outputs);
  const meanLoss = (): number => {
    let [sum, totalWeight] = [0, 0];
    for (let at = 0; at < rows.length; at++) {
      for (let output = 0; output < outputs; output++) own[output] = scores[at * outputs + output];
      const weight = weights?.[rows[at]] ?? 1;
      sum += weight * loss.value(target[rows[at]], own);
      totalWeight += weight;
    }
    return sum / totalWeight;
  };
  const losses = [meanLoss()];
  for (const trees of model.rounds) {
    for (const [output, tree] of trees.entries()) addTree(tree, matrix, scores, { rows, output, outputs });
    losses.push(meanLoss());
  }
  return losses;
}

/** The mean loss after each round, for an imported model, whose file records none. */
export function historyOn(model: Model, data: Dataset): History {
  return { train: lossesOn(model, data, data.split.train), validation: lossesOn(model, data, data.split.validation) };
}
