import { transformMatrix } from '../data/features/apply';
import { exposureOf, offsetOf } from '../model/exposure';
import { goesLeft } from '../model/predict';
import type { Model } from '../model/types';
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
  const valueAt = (feature: number, point: number): number => varying.get(feature)?.[point] ?? fixed[feature];
  const common = [...model.start];
  const exposure = exposureOf(model.pipeline);
  const own = sweep.grid.map((_, point) =>
    new Float64Array(common.length).fill(exposure < 0 ? 0 : offsetOf(valueAt(exposure, point))),
  );
  for (let round = 0; round < sweep.rounds; round++) {
    for (let output = 0; output < common.length; output++) {
      const tree = model.rounds[round][output];
      const { feature, left, right } = tree;
      // All grid values share the path as far as its first question about the swept input.
      let fork = 0;
      while (feature[fork] >= 0 && !varying.has(feature[fork])) {
        fork = goesLeft(tree, fork, fixed[feature[fork]]) ? left[fork] : right[fork];
      }
      if (feature[fork] < 0) {
        common[output] += tree.value[fork] * tree.scale;
        continue;
      }
      for (let point = 0; point < own.length; point++) {
        let node = fork;
        while (feature[node] >= 0)
          node = goesLeft(tree, node, valueAt(feature[node], point)) ? left[node] : right[node];
        own[point][output] += tree.value[node] * tree.scale;
      }
    }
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
