import { bisectLeft } from 'd3-array';
import type { FeatureMatrix } from '../data/features/types';
import { gatherRows } from '../data/table/sparse';
import { levelHeadBytes } from '../kernels/generated/explain';
import { exposureOf, offsetOf } from '../model/exposure';
import type { Model } from '../model/types';
import { usedFeatures } from './grove';
import { type GroveKernel, runOnGroves } from './groveRun';
import { type Monitor, unmonitored } from './monitor';

/** For each row, `base` plus its values is its score. */
export interface Shap {
  /** The mean score over the rows that the trees were grown on. */
  base: number;
  /** The features that the score depends on, ascending. Every other one's value is 0. */
  features: Int32Array;
  /** Row-major, rows x `features`. */
  values: Float64Array;
}

type Explained = Pick<Model, 'start' | 'rounds'> & Partial<Pick<Model, 'pipeline'>>;

interface ShapQuestion {
  rows: Int32Array;
  output: number;
  rounds: number;
  /** By default, all that the host has. */
  threads?: number;
}

/**
 * The SHAP values of one output's score after `rounds` rounds: exact path-dependent TreeSHAP, which needs the trees
 * alone, and no background rows. Time and memory follow the features in use.
 */
export async function treeShap(
  model: Explained,
  matrix: FeatureMatrix,
  { rows, output, rounds, threads }: ShapQuestion,
  monitor: Monitor = unmonitored,
): Promise<Shap> {
  const trees = model.rounds.slice(0, rounds).map((round) => round[output]);
  const exposure = model.pipeline ? exposureOf(model.pipeline) : -1;
  const features = usedFeatures(trees, exposure < 0 ? [] : [exposure]);
  const width = features.length;
  const values = new Float64Array(rows.length * width);
  let base = model.start[output];
  const input = model.pipeline?.inputs[exposure];
  if (input?.kind === 'number' && input.exposure) {
    const { meanLog } = input.exposure;
    const [exposures, place] = [gatherRows(matrix.columns[exposure], rows), features.indexOf(exposure)];
    for (const [index, own] of exposures.entries()) values[index * width + place] = offsetOf(own) - meanLog;
    base += meanLog;
  }
  const kernel: GroveKernel = {
    rows: [rows],
    sumLines: 1,
    threads,
    scratchBytes: ({ depth, points }, blockRows) => (depth + 1) * (levelHeadBytes + (2 * points + 2) * 8 * blockRows),
    run: (workspace, tasks, job) => workspace.run('addShap', tasks, job),
    take(grove, sums, { first, count, stride }) {
      for (const [slot, feature] of grove.features.entries()) {
        const start = first * width + bisectLeft(features, feature);
        for (let row = 0; row < count; row++) values[start + row * width] += sums[slot * stride + row];
      }
    },
  };
  const { expected } = await runOnGroves(trees, matrix, kernel, monitor);
  return { base: base + expected, features, values };
}

/** `treeShap` with a value for every feature of the matrix, row-major. For a few rows: a table can be very wide. */
export async function shapValues(
  model: Explained,
  matrix: FeatureMatrix,
  question: ShapQuestion,
  monitor: Monitor = unmonitored,
): Promise<{ base: number; values: Float64Array }> {
  const { base, features, values: used } = await treeShap(model, matrix, question, monitor);
  const width = matrix.columns.length;
  const values = new Float64Array(question.rows.length * width);
  for (let row = 0, next = 0; next < used.length; row++) {
    for (const feature of features) values[row * width + feature] = used[next++];
  }
  return { base, values };
}

/** One feature's value in each of the `rowCount` rows. */
export function shapOf({ features, values }: Shap, feature: number, rowCount: number): Float64Array {
  const place = features.indexOf(feature);
  return new Float64Array(rowCount).map((_, row) => (place < 0 ? 0 : values[row * features.length + place]));
}

/** The mean absolute value of each of `features`, each row counting by its weight. */
export function meanAbsolute({ features, values }: Shap, rows: Int32Array, weights?: Float64Array): Float64Array {
  const width = features.length;
  const sums = new Float64Array(width);
  let total = 0;
  for (const [index, row] of rows.entries()) {
    const weight = weights ? weights[row] : 1;
    total += weight;
    for (let place = 0; place < width; place++) sums[place] += weight * Math.abs(values[index * width + place]);
  }
  return sums.map((sum) => sum / total);
}
