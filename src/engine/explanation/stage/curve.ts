import type { Dataset, FeatureMatrix } from '../../data/features/types';
import { leafOf, predictScores } from '../../model/predict';
import type { Model, Tree } from '../../model/types';
import { type Extent, padded, robustExtent } from '../dotAxis';
import { forEachRow, rowReading } from '../rowReading';
import type { RowErrors } from './rowErrors';

/** A round of a model with one number as its feature, along that number. */
export interface Curve {
  domain: Extent;
  /** The extent of the actual values. */
  range: Extent;
  /** For each of many equal cells along the domain: its leaf, and its prediction without and with this round. */
  leaves: Int32Array;
  before: Float64Array;
  after: Float64Array;
  /** A sample of the rows. */
  points: { row: number; x: number; actual: number; before: number; after: number }[];
}

const cells = 720;
const maxPoints = 400;

/** The cells' centres, where the model has one number as its only feature and no training row lacks it. */
export function curveGrid({ pipeline }: Model, data: Dataset): { domain: Extent; grid: FeatureMatrix } | undefined {
  const [input, ...others] = pipeline.inputs;
  if (others.length > 0 || input?.kind !== 'number' || pipeline.features[0].levels) return undefined;
  const values = Float64Array.from(data.split.train, (row) => data.matrix.columns[0][row]);
  if (values.some(Number.isNaN)) return undefined;
  const [low, high] = padded(robustExtent(values), 0.06);
  const centres = Float64Array.from({ length: cells }, (_, cell) => low + ((cell + 0.5) * (high - low)) / cells);
  return { domain: [low, high], grid: { rowCount: cells, columns: [centres] } };
}

export function curveOf(
  { model, data }: { model: Model; data: Dataset },
  { domain, grid }: { domain: Extent; grid: FeatureMatrix },
  errors: RowErrors,
  { round, output }: { round: number; output: number },
): Curve {
  const reading = rowReading(model, output);
  const tree: Tree | undefined = model.rounds[round - 1]?.[output];
  const predictedAfter = (rounds: number): Float64Array => {
    const predicted = new Float64Array(cells);
    forEachRow(predictScores(model, grid, { rounds }), model.start.length, (cell, scores) => {
      predicted[cell] = reading.predicted(scores);
    });
    return predicted;
  };
  const count = Math.min(maxPoints, errors.rows.length);
  const points = Array.from({ length: count }, (_, index) => {
    const at = Math.floor((index * errors.rows.length) / count);
    const row = errors.rows[at];
    return {
      row,
      x: data.matrix.columns[0][row],
      actual: errors.actual[at],
      before: errors.before[at],
      after: errors.after[at],
    };
  });
  return {
    domain,
    range: robustExtent(points.map(({ actual }) => actual)),
    leaves: Int32Array.from({ length: cells }, (_, cell) => (tree ? leafOf(tree, grid, cell) : 0)),
    before: predictedAfter(Math.max(0, round - 1)),
    after: predictedAfter(round),
    points,
  };
}
