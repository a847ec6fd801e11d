import { transformMatrix } from '../data/features/apply';
import { exposureOf, offsetOf } from '../model/exposure';
import { goesLeft } from '../model/predict';
import type { Model, Tree } from '../model/types';
import { lossOf } from '../recipes';
import { advance, type Monitor, unmonitored } from './monitor';

interface Sweep {
  /** Index into `Pipeline.inputs`. */
  input: number;
  /** The values that it is given in turn. */
  grid: number[];
  rounds: number;
  /** The class whose probability is followed; 0 for regression. */
  shownClass: number;
}

/** At most `limit` of the values themselves: half of them at even ranks, half at even distances. Ascending. */
export function numberGrid(values: ArrayLike<number>, [low, high]: [number, number], limit: number): number[] {
  const sorted = Float64Array.from(values)
    .filter((value) => value >= low && value <= high)
    .sort();
  const distinct = [...new Set(sorted)];
  if (distinct.length <= limit) return distinct;
  const last = sorted.length - 1;
  const steps = Math.floor(limit / 2) - 1;
  const picked = Array.from({ length: steps + 1 }, (_, step) => [
    sorted[Math.round((last * step) / steps)],
    distinct.find((value) => value >= sorted[0] + ((sorted[last] - sorted[0]) * step) / steps) ?? sorted[last],
  ]);
  return [...new Set(picked.flat())].sort((a, b) => a - b);
}

/** One row's features at the first grid value, and at all of them for those that differ from one value to the next. */
function sweptRow(
  { pipeline }: Model,
  inputValues: number[],
  { input, grid }: Sweep,
): { fixed: number[]; varying: Map<number, ArrayLike<number>> } {
  if (pipeline.stages.length === 0) return { fixed: inputValues, varying: new Map([[input, grid]]) };
  const rowCount = grid.length;
  const swept = inputValues.map((value, slot) =>
    slot === input ? Float64Array.from(grid) : new Float64Array(rowCount).fill(value),
  );
  const { columns } = transformMatrix(pipeline, { rowCount, columns: swept });
  const varying = [...columns.entries()].filter(([, values]) => values.some((value) => !Object.is(value, values[0])));
  return { fixed: columns.map((values) => values[0]), varying: new Map(varying) };
}

/** One row's prediction at each grid value, with its other inputs as they are and every feature stage run again. */
export function individualCurve(model: Model, inputValues: number[], sweep: Sweep): number[] {
  const { fixed, varying } = sweptRow(model, inputValues, sweep);
  const common = [...model.start];
  const exposure = exposureOf(model.pipeline);
  const own = sweep.grid.map((_, point) =>
    new Float64Array(common.length).fill(
      exposure < 0 ? 0 : offsetOf(varying.get(exposure)?.[point] ?? fixed[exposure]),
    ),
  );
  const points = Int32Array.from(own.keys());
  /** The grid values in `points`, from `begin` to `end`, walk together until a question parts them. */
  const descend = (tree: Tree, output: number, from: number, begin: number, end: number): void => {
    let node = from;
    for (let feature = tree.feature[node]; feature >= 0; feature = tree.feature[node]) {
      const values = varying.get(feature);
      let lefts = !values && goesLeft(tree, node, fixed[feature]) ? end : begin;
      for (let at = begin; values && at < end; at++) {
        const point = points[at];
        if (!goesLeft(tree, node, values[point])) continue;
        points[at] = points[lefts];
        points[lefts++] = point;
      }
      if (lefts > begin && lefts < end) {
        descend(tree, output, tree.left[node], begin, lefts);
        descend(tree, output, tree.right[node], lefts, end);
        return;
      }
      node = lefts === end ? tree.left[node] : tree.right[node];
    }
    const step = tree.value[node] * tree.scale;
    if (end - begin === points.length) common[output] += step;
    else for (let at = begin; at < end; at++) own[points[at]][output] += step;
  };
  for (let round = 0; round < sweep.rounds; round++) {
    for (let output = 0; output < common.length; output++)
      descend(model.rounds[round][output], output, 0, 0, points.length);
  }
  const loss = lossOf(model);
  return own.map((scores) => loss.respond(scores.map((score, output) => score + common[output]))[sweep.shownClass]);
}

/** The individual curves of some rows, and their weighted mean: the partial dependence. */
export async function partialDependence(
  model: Model,
  rows: { inputValues: number[]; weight: number }[],
  sweep: Sweep,
  monitor: Monitor = unmonitored,
): Promise<{ curves: number[][]; mean: number[] }> {
  const curves: number[][] = [];
  for (const { inputValues } of rows) {
    curves.push(individualCurve(model, inputValues, sweep));
    await advance(monitor, curves.length, rows.length);
  }
  const total = rows.reduce((sum, { weight }) => sum + weight, 0);
  const mean = sweep.grid.map(
    (_, point) => curves.reduce((sum, curve, index) => sum + rows[index].weight * curve[point], 0) / total,
  );
  return { curves, mean };
}
