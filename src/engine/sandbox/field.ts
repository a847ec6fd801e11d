import { transformRow } from '../data/features/apply';
import type { FeatureMatrix } from '../data/features/types';
import { addTree, predictScores } from '../model/predict';
import type { Model, Tree } from '../model/types';
import { lossOf } from '../recipes';

/** The centres of `cells` equal cells along each of a model's one or two inputs, from 0 to `side`; the first runs fastest. */
export function gridFor(model: Model, side: number, cells: number): FeatureMatrix {
  const { inputs, features } = model.pipeline;
  const rowCount = cells ** inputs.length;
  const columns = features.map(() => new Float64Array(rowCount));
  for (let row = 0; row < rowCount; row++) {
    const place = inputs.map((_, axis) => (((Math.floor(row / cells ** axis) % cells) + 0.5) * side) / cells);
    for (const [feature, value] of transformRow(model.pipeline, place).entries()) columns[feature][row] = value;
  }
  return { rowCount, columns };
}

/** What the first `rounds` rounds predict in each cell: one array for regression, otherwise one per class. */
export function responseField(model: Model, grid: FeatureMatrix, rounds: number): Float64Array[] {
  const loss = lossOf(model);
  const outputs = model.start.length;
  const scores = predictScores(model, grid, { rounds });
  const field = Array.from({ length: Math.max(1, model.classes.length) }, () => new Float64Array(grid.rowCount));
  for (let cell = 0; cell < grid.rowCount; cell++) {
    const response = loss.respond(scores.subarray(cell * outputs, (cell + 1) * outputs));
    for (const [index, value] of response.entries()) field[index][cell] = value;
  }
  return field;
}

/** What one tree adds in each cell, after the learning rate. */
export function treeField(tree: Tree, grid: FeatureMatrix): Float64Array {
  const field = new Float64Array(grid.rowCount);
  addTree(tree, grid, field);
  return field;
}
