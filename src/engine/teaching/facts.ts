import { mean, median, min, sum } from 'd3-array';
import type { Dataset } from '../data/features/types';
import { splitCounts } from '../explanation/importance';
import { shownLoss } from '../losses';
import { decide, leafOf, pathOf, predictScores } from '../model/predict';
import { recordOf } from '../model/record';
import type { Model, Tree } from '../model/types';
import { type LossChoice, lossOf } from '../recipes';
import type { Settings } from '../settings/types';

/** Where on the model the facts are taken. */
export interface Viewpoint {
  round: number;
  output: number;
  node: number | undefined;
  row: number | undefined;
  /** In place of round, output and node: the first node that asks about this feature. */
  splitOn?: string;
}

/** An error is the loss, in the target's unit where that is squared. `…Before` is one round before the viewpoint. */
export interface RunFacts {
  recipe: string;
  loss: string;
  /** What the scores are measured in. */
  unit: string;
  round: number;
  rounds: number;
  roundsInUse: number;
  trees: number;
  settings: Settings;
  trainRows: number;
  validationRows: number;
  start: number;
  startError: number;
  errorBefore: number;
  error: number;
  finalError: number;
  validationError: number;
  finalValidationError: number;
  bestRound: number;
  bestValidationError: number;
  stoppedEarly: boolean;
  /** How many splits ask about each feature, by its name. */
  splits: Record<string, number>;
}

/** After the viewpoint's round. */
export interface FitFacts {
  lowestTarget: number;
  lowestPrediction: number;
  /** On the held-out rows. */
  medianMiss: number;
  accuracy: number;
}

/** Of the selected node, or of the root. */
export interface NodeFacts {
  treeRows: number;
  leaves: number;
  /** Of all the tree's splits together. */
  treeGain: number;
  treeClass: string;
  nodeRows: number;
  nodeResiduals: number;
  nodeHessians: number;
  nodeValue: number;
  /** Empty in a leaf, as are the facts below. */
  feature: string;
  threshold: number;
  leftLevels: string;
  rightLevels: string;
  blankSide: string;
  blankRows: number;
  gain: number;
  leftRows: number;
  rightRows: number;
  leftValue: number;
  rightValue: number;
  /** The mean prediction of the node's left rows once this tree has been added, and their mean miss. */
  leftAfter: number;
  leftOver: number;
}

/** Of the selected row. Scores are those of the selected output. */
export interface RowFacts {
  row: number;
  actual: number | string;
  before: number;
  residual: number;
  hessian: number;
  leaf: number;
  step: number;
  after: number;
  /** Of the second of two classes. */
  probabilityBefore: number;
  probability: number;
  scores: [string, number][];
  probabilities: [string, number][];
}

/** The numbers that lessons quote and challenges check. Those of a tree or a row are absent where none is selected. */
export type ModelFacts = RunFacts & FitFacts & Partial<NodeFacts & RowFacts>;

export function errorsOf(model: LossChoice, history: number[]): number[] {
  return history.map(shownLoss(lossOf(model)).from);
}

function runFacts(model: Model, { split }: Dataset, round: number): RunFacts {
  const { recipe, loss, start } = model;
  const { settings, history } = recordOf(model);
  const rounds = model.rounds.length;
  const train = errorsOf(model, history.train);
  const validation = errorsOf(model, history.validation);
  const bestValidationError = min(validation) ?? Number.NaN;
  return {
    ...{ recipe, loss, round, rounds, bestValidationError },
    trees: rounds * start.length,
    settings,
    unit: lossOf(model).unit,
    roundsInUse: model.roundsInUse,
    trainRows: split.train.length,
    validationRows: split.validation.length,
    start: start[0],
    startError: train[0],
    errorBefore: train[Math.max(0, round - 1)],
    error: train[round],
    finalError: train[rounds],
    validationError: validation[round] ?? Number.NaN,
    finalValidationError: validation[rounds] ?? Number.NaN,
    bestRound: validation.indexOf(bestValidationError),
    splits: Object.fromEntries(
      splitCounts(model, model.roundsInUse).map((count, index) => [model.pipeline.features[index].name, count]),
    ),
    stoppedEarly: rounds < settings.rounds,
  };
}

function responses(model: Model, { matrix }: Dataset, rows: Int32Array, rounds: number): number[][] {
  const outputs = model.start.length;
  const scores = predictScores(model, matrix, { rows, rounds });
  const loss = lossOf(model);
  return Array.from(rows, (_, index) => loss.respond(scores.subarray(index * outputs, (index + 1) * outputs)));
}

function fitFacts(model: Model, data: Dataset, round: number): FitFacts {
  const { split, target } = data;
  const predicted = (rows: Int32Array): number[] =>
    responses(model, data, rows, round).map((response) => decide(model, response));
  const heldOut = split.test.length > 0 ? split.test : split.validation;
  const misses = predicted(heldOut).map((value, index) => Math.abs(target[heldOut[index]] - value));
  return {
    lowestTarget: min(split.train, (row) => target[row]) ?? Number.NaN,
    lowestPrediction: min(predicted(split.train)) ?? Number.NaN,
    medianMiss: median(misses) ?? Number.NaN,
    accuracy: mean(misses, (miss) => Number(miss === 0)) ?? Number.NaN,
  };
}

function nodeFacts(model: Model, data: Dataset, tree: Tree, { round, output, node = 0 }: Viewpoint): NodeFacts {
  const { matrix, split, target } = data;
  const feature = model.pipeline.features[tree.feature[node]];
  const [left, right] = [tree.left[node], tree.right[node]];
  const passing = (through: number): Int32Array =>
    split.train.filter((row) => pathOf(tree, matrix, row).includes(through));
  const levels = (goLeft: boolean): string =>
    feature?.levels?.filter((_, code) => tree.leftCodes[node]?.includes(code) === goLeft).join(', ') ?? '';
  const leftRows = passing(left);
  const leftAfter = responses(model, data, leftRows, round);
  return {
    treeRows: tree.rows[0],
    leaves: tree.left.filter((child) => child < 0).length,
    treeGain: sum(tree.gain),
    treeClass: model.classes[model.task === 'binary' ? 1 : output] ?? '',
    nodeRows: tree.rows[node],
    nodeResiduals: tree.sumResiduals[node],
    nodeHessians: tree.sumHessians[node],
    nodeValue: tree.value[node],
    feature: feature?.name ?? '',
    threshold: tree.threshold[node],
    leftLevels: levels(true),
    rightLevels: levels(false),
    blankSide: tree.missingGoesLeft[node] ? 'left' : 'right',
    blankRows: feature
      ? passing(node).filter((row) => Number.isNaN(matrix.columns[tree.feature[node]][row])).length
      : 0,
    gain: tree.gain[node],
    leftRows: tree.rows[left],
    rightRows: tree.rows[right],
    leftValue: tree.value[left],
    rightValue: tree.value[right],
    leftAfter: mean(leftAfter, ([prediction]) => prediction) ?? Number.NaN,
    leftOver: mean(leftRows, (row, index) => target[row] - leftAfter[index][0]) ?? Number.NaN,
  };
}

function rowFacts(model: Model, { matrix, target }: Dataset, row: number, { round, output }: Viewpoint): RowFacts {
  const loss = lossOf(model);
  const rows = Int32Array.of(row);
  const before = predictScores(model, matrix, { rows, rounds: Math.max(0, round - 1) });
  const after = predictScores(model, matrix, { rows, rounds: round });
  const response = loss.respond(after);
  const tree = model.rounds[round - 1]?.[output];
  const leaf = tree ? tree.value[leafOf(tree, matrix, row)] : 0;
  return {
    row: row + 1,
    actual: model.classes[target[row]] ?? target[row],
    before: before[output],
    residual: loss.residual(target[row], before, output),
    hessian: loss.hessian(target[row], before, output),
    leaf,
    step: leaf * (tree?.scale ?? 0),
    after: after[output],
    probabilityBefore: loss.respond(before)[1],
    probability: response[1],
    scores: model.classes.slice(0, after.length).map((name, index) => [name, after[index]]),
    probabilities: model.classes.map((name, index) => [name, response[index]]),
  };
}

/** Holds a viewpoint to the rounds, nodes and rows that there are. */
export function settleViewpoint(model: Model, data: Dataset, asked: Viewpoint): Viewpoint {
  const wanted = { ...asked, ...(asked.splitOn !== undefined && firstSplitOn(model, asked.splitOn)) };
  const round = Math.min(wanted.round, model.rounds.length);
  const tree = model.rounds[round - 1]?.[wanted.output];
  const node = wanted.node !== undefined && wanted.node < tree?.left.length ? wanted.node : undefined;
  const row = wanted.row !== undefined && wanted.row < data.matrix.rowCount ? wanted.row : undefined;
  return { round, output: Math.min(wanted.output, model.start.length - 1), node, row };
}

export function modelFacts(model: Model, data: Dataset, asked: Viewpoint): ModelFacts {
  const viewpoint = settleViewpoint(model, data, asked);
  const { round, output, row } = viewpoint;
  const tree = model.rounds[round - 1]?.[output];
  return {
    ...runFacts(model, data, round),
    ...fitFacts(model, data, round),
    ...(tree && nodeFacts(model, data, tree, viewpoint)),
    ...(row !== undefined && rowFacts(model, data, row, viewpoint)),
  };
}

/** The first node, in training order, that asks about a feature. */
export function firstSplitOn(model: Model, name: string): { round: number; output: number; node: number } | undefined {
  const feature = model.pipeline.features.findIndex((candidate) => candidate.name === name);
  if (feature < 0) return undefined;
  for (const [index, trees] of model.rounds.entries()) {
    const output = trees.findIndex((tree) => tree.feature.includes(feature));
    if (output >= 0) return { round: index + 1, output, node: trees[output].feature.indexOf(feature) };
  }
  return undefined;
}
