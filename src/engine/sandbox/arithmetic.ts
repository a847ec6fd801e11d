import type { Dataset } from '../data/features/types';
import { fittedValue } from '../losses';
import { leafOf, predictScores } from '../model/predict';
import type { Model } from '../model/types';
import { lossOf } from '../recipes';

export interface RowArithmetic {
  actual: number;
  /** Scores without and with this round's tree. */
  before: number;
  after: number;
  residual: number;
  /** Index into `RoundArithmetic.leaves`; -1 in round 0. */
  leaf: number;
  /** Whether it is a training row. */
  trains: boolean;
}

export interface LeafArithmetic {
  node: number;
  rows: number;
  sumResiduals: number;
  sumHessians: number;
  value: number;
}

/** Every number of one round of a small one-output model. */
export interface RoundArithmetic {
  round: number;
  scale: number;
  rows: RowArithmetic[];
  /** From left to right. */
  leaves: LeafArithmetic[];
}

export function roundArithmetic(model: Model, data: Dataset, round: number): RoundArithmetic {
  const loss = lossOf(model);
  const tree = model.rounds[round - 1]?.[0];
  const leavesUnder = (node: number): number[] =>
    tree.feature[node] < 0 ? [node] : [...leavesUnder(tree.left[node]), ...leavesUnder(tree.right[node])];
  const nodes = tree ? leavesUnder(0) : [];
  const before = predictScores(model, data.matrix, { rounds: Math.max(0, round - 1) });
  const after = predictScores(model, data.matrix, { rounds: round });
  return {
    round,
    scale: tree?.scale ?? 0,
    rows: Array.from(data.target, (actual, row) => ({
      actual,
      before: before[row],
      after: after[row],
      residual: fittedValue(loss, round, actual, [before[row]], 0),
      leaf: tree ? nodes.indexOf(leafOf(tree, data.matrix, row)) : -1,
      trains: data.split.train.includes(row),
    })),
    leaves: nodes.map((node) => ({
      node,
      rows: tree.rows[node],
      sumResiduals: tree.sumResiduals[node],
      sumHessians: tree.sumHessians[node],
      value: tree.value[node],
    })),
  };
}
