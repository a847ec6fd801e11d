import type { FeatureMatrix } from '../data/features/types';
import { valueAt } from '../data/table/sparse';
import { exposureOf, offsetOf } from './exposure';
import { addTrees } from './forest';
import type { Predictor, Tree } from './types';

/** The routing rule, which the prediction kernel repeats. A tie goes left; NaN takes the side chosen in training. */
export function goesLeft(tree: Tree, node: number, value: number): boolean {
  if (Number.isNaN(value)) return tree.missingGoesLeft[node];
  const codes = tree.leftCodes[node];
  return codes ? codes.includes(value) : value <= tree.threshold[node];
}

function childOf(tree: Tree, node: number, matrix: FeatureMatrix, row: number): number {
  return goesLeft(tree, node, valueAt(matrix.columns[tree.feature[node]], row)) ? tree.left[node] : tree.right[node];
}

export function leafOf(tree: Tree, matrix: FeatureMatrix, row: number): number {
  let node = 0;
  while (tree.feature[node] >= 0) node = childOf(tree, node, matrix, row);
  return node;
}

/** The nodes that a row passes, from the root to its leaf. */
export function pathOf(tree: Tree, matrix: FeatureMatrix, row: number): number[] {
  const path = [0];
  for (let node = 0; tree.feature[node] >= 0; path.push(node)) node = childOf(tree, node, matrix, row);
  return path;
}

export interface ScoreTarget {
  /** Table rows, one per row of `scores`. Defaults to every row. */
  rows?: Int32Array;
  /** Which of the `outputs` scores of each row the tree belongs to. */
  output?: number;
  outputs?: number;
  /** -1 takes the tree away again, to within rounding. */
  sign?: 1 | -1;
}

/** Adds one tree's scaled leaves to row-major `scores`. */
export function addTree(tree: Tree, matrix: FeatureMatrix, scores: Float64Array, target: ScoreTarget = {}): void {
  const { rows, output = 0, outputs = 1, sign = 1 } = target;
  addTrees([tree], { matrix, rows, scores, outputs, firstOutput: output, sign });
}

/** Row-major scores before any tree: the start, plus the logarithm of the exposure if the model has one. */
export function startingScores(
  { start, pipeline }: Pick<Predictor, 'start' | 'pipeline'>,
  matrix: FeatureMatrix,
  rows?: Int32Array,
): Float64Array {
  const scores = new Float64Array((rows?.length ?? matrix.rowCount) * start.length);
  const exposure = exposureOf(pipeline);
  if (exposure >= 0) return scores.map((_, at) => start[0] + offsetOf(matrix.columns[exposure][rows?.[at] ?? at]));
  for (let index = 0; index < scores.length; index++) scores[index] = start[index % start.length];
  return scores;
}

/** Row-major scores, rows x outputs: the start plus the trees of the first `rounds` rounds, in order. */
export function predictScores(
  model: Predictor,
  matrix: FeatureMatrix,
  { rows, rounds = model.roundsInUse }: { rows?: Int32Array; rounds?: number } = {},
): Float64Array {
  const outputs = model.start.length;
  const scores = startingScores(model, matrix, rows);
  const trees = model.rounds.slice(0, rounds).flat();
  // Laying the trees out for the kernel takes far longer than walking one row down them.
  if (scores.length === outputs) {
    for (const [index, tree] of trees.entries())
      scores[index % outputs] += tree.value[leafOf(tree, matrix, rows?.[0] ?? 0)] * tree.scale;
  } else addTrees(trees, { matrix, rows, scores, outputs, firstOutput: 0, sign: 1 });
  return scores;
}

/** Turns `Link.respond`'s answer into the predicted number, or an index into `model.classes`. Ties go to the first class. */
export function decide(model: Predictor, response: number[]): number {
  if (model.task === 'regression') return response[0];
  if (model.task === 'multiclass') return response.indexOf(Math.max(...response));
  const { positiveClass, threshold } = model.decision;
  return response[positiveClass] > threshold ? positiveClass : 1 - positiveClass;
}
