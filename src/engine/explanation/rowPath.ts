import type { Dataset } from '../data/features/types';
import { valueAt } from '../data/table/sparse';
import { leafOf, pathOf, predictScores } from '../model/predict';
import type { Model } from '../model/types';
import { lossOf } from '../recipes';
import { rowReading } from './rowReading';

/** Where a row stands between two rounds. */
export interface RowState {
  /** One per output. */
  scores: number[];
  /** As `Loss.respond` gives it. */
  response: number[];
  predicted: number;
  /** What the next tree is asked to fit. */
  residual: number;
  loss: number;
}

/** The row's loss as one output's score varies, and its slope at the score that the round's tree starts from. */
export interface LossCurve {
  points: [score: number, loss: number][];
  slope: number;
  /** The negative gradient that training uses, which is `-slope / gradientFactor`. */
  negativeGradient: number;
  gradientFactor: number;
  hessian: number;
}

/** One row's way through the model, for one output. Whatever needs a blank target is NaN. */
export interface RowPath {
  row: number;
  /** As in `Dataset.target`. */
  target: number;
  actual: number;
  /** The score before any tree, with the row's exposure. */
  start: number;
  /** What the tree of each round adds to the score, for every round so far. */
  steps: Float64Array;
  /** The nodes that the row passes in the round's tree. */
  path: number[];
  before: RowState;
  after: RowState;
  /** One per feature. */
  values: number[];
  curve: LossCurve | undefined;
}

const curvePoints = 80;

/** The scores worth drawing: around the row's whole path, and its own best score if it has one. */
function curveDomain(model: Model, y: number, visited: number[]): [number, number] {
  const { unit } = lossOf(model);
  const anchors = { target: [y], logTarget: y > 0 ? [Math.log(y)] : [], logOdds: [-3, 3], halfLogOdds: [-1.5, 1.5] };
  const scores = [...visited, ...(unit === 'classScore' ? anchors.logOdds : anchors[unit])];
  const [low, high] = [Math.min(...scores), Math.max(...scores)];
  const room = { target: (high - low) * 0.4 || 1, logTarget: Math.max(0.3, (high - low) * 0.3) };
  const pad = unit === 'target' || unit === 'logTarget' ? room[unit] : 0.5;
  return [low - pad, high + pad];
}

function lossCurve(
  model: Model,
  y: number,
  scores: number[],
  output: number,
  { start, steps }: Pick<RowPath, 'start' | 'steps'>,
): LossCurve {
  const loss = lossOf(model);
  let [total, lowest, highest] = [start, start, start];
  for (const step of steps) {
    total += step;
    lowest = Math.min(lowest, total);
    highest = Math.max(highest, total);
  }
  const [from, to] = curveDomain(model, y, [lowest, highest]);
  const along = Array.from({ length: curvePoints + 1 }, (_, index) => from + ((to - from) * index) / curvePoints);
  // Absolute loss has a corner at the target, which even spacing would cut off.
  if (loss.unit === 'target') along.push(y);
  const negativeGradient = loss.residual(y, scores, output);
  const gradientFactor = loss.gradientFactor ?? 1;
  return {
    points: along.sort((a, b) => a - b).map((score) => [score, loss.value(y, scores.with(output, score))]),
    slope: -negativeGradient * gradientFactor,
    hessian: loss.hessian(y, scores, output),
    ...{ negativeGradient, gradientFactor },
  };
}

export function rowPathOf(model: Model, data: Dataset, row: number, round: number, output: number): RowPath {
  const { matrix } = data;
  const loss = lossOf(model);
  const reading = rowReading(model, output);
  const y = data.target[row];
  const known = !Number.isNaN(y);
  const stateAfter = (rounds: number): RowState => {
    const scores = [...predictScores(model, matrix, { rows: Int32Array.of(row), rounds })];
    return {
      scores,
      response: loss.respond(scores),
      predicted: reading.predicted(scores),
      residual: known ? reading.residual(rounds + 1, y, scores) : Number.NaN,
      loss: known ? loss.value(y, scores) : Number.NaN,
    };
  };
  const steps = Float64Array.from(model.rounds, (trees) => {
    const tree = trees[output];
    return tree.value[leafOf(tree, matrix, row)] * tree.scale;
  });
  const start = stateAfter(0).scores[output];
  const before = stateAfter(Math.max(0, round - 1));
  return {
    ...{ row, start, steps, before },
    target: y,
    actual: reading.actual(y),
    path: round > 0 ? pathOf(model.rounds[round - 1][output], matrix, row) : [],
    after: stateAfter(round),
    values: matrix.columns.map((column) => valueAt(column, row)),
    curve: known ? lossCurve(model, y, before.scores, output, { start, steps }) : undefined,
  };
}
