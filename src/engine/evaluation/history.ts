import type { Dataset } from '../data/features/types';
import { meanLoss } from '../model/meanLoss';
import { addTree, predictScores } from '../model/predict';
import type { History, Model } from '../model/types';

function lossesOn(model: Model, data: Dataset, rows: Int32Array): number[] {
  if (rows.length === 0) return [];
  const outputs = model.start.length;
  const scores = predictScores(model, data.matrix, { rows, rounds: 0 });
  const losses = [meanLoss(model, data, rows, scores)];
  for (const trees of model.rounds) {
    for (const [output, tree] of trees.entries()) addTree(tree, data.matrix, scores, { rows, output, outputs });
    losses.push(meanLoss(model, data, rows, scores));
  }
  return losses;
}

/** The mean loss after each round, for an imported model, whose file records none. */
export function historyOn(model: Model, data: Dataset): History {
  return { train: lossesOn(model, data, data.split.train), validation: lossesOn(model, data, data.split.validation) };
}
