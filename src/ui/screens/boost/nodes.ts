import type { Tree } from '../../../engine/model/types';
import type { Sums } from '../../../engine/training/types';
import type { RunSummary } from '../../../workers/summaries';
import { shapeOf } from '../../shared/charts/treeShape';

/** For each node, the end of the tree that holds its rows while only the `made` nodes are split. */
export function holders(tree: Tree, made: (node: number) => boolean): Int32Array {
  const { parent } = shapeOf(tree);
  const holder = new Int32Array(parent.length);
  for (let node = 1; node < holder.length; node++) {
    const above = parent[node];
    holder[node] = holder[above] === above && made(above) ? node : holder[above];
  }
  return holder;
}

export function sumsOf({ rows, sumResiduals, sumHessians, value }: Tree, node: number): Sums {
  return { rows: rows[node], sumResiduals: sumResiduals[node], sumHessians: sumHessians[node], value: value[node] };
}

/** Whether every Hessian is 1, so that their sum is the rows' weight. */
export function hessiansAreWeights({ recipe, loss }: RunSummary): boolean {
  return recipe === 'spark' || loss === 'squared' || loss === 'absolute';
}

/** NaN where the sums do not give it: a tree keeps no total of its rows' weights. */
export function meanResidual(run: RunSummary, { rows, sumResiduals, sumHessians }: Sums): number {
  if (hessiansAreWeights(run)) return sumResiduals / sumHessians;
  return run.problem.weight === undefined ? sumResiduals / rows : Number.NaN;
}

/** 0 for a sum that is only rounding error beside a number of its kind, as the first residuals' total is. */
export function lessRounding(value: number, beside: number): number {
  return Math.abs(value) < 1e-6 * Math.abs(beside) ? 0 : value;
}
