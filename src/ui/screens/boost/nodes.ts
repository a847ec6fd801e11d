import type { Tree } from '../../../engine/model/types';
import { lossOf } from '../../../engine/recipes';
import type { Sums } from '../../../engine/training/types';
import type { RunSummary } from '../../../workers/summaries';
import { shapeOf } from '../../shared/charts/treeShape';

/** While only the `made` nodes are split: for each node, itself if it is shown, or else its deepest shown ancestor. */
export function shownAncestors(tree: Tree, made: (node: number) => boolean): Int32Array {
  const { parent } = shapeOf(tree);
  const ancestor = new Int32Array(parent.length);
  for (let node = 1; node < ancestor.length; node++) {
    const above = parent[node];
    ancestor[node] = ancestor[above] === above && made(above) ? node : ancestor[above];
  }
  return ancestor;
}

export function sumsOf({ rows, sumResiduals, sumHessians, value }: Tree, node: number): Sums {
  return { rows: rows[node], sumResiduals: sumResiduals[node], sumHessians: sumHessians[node], value: value[node] };
}

/** NaN where the sums do not give it: a tree keeps no total of its rows' weights. */
export function meanResidual(run: RunSummary, { rows, sumResiduals, sumHessians }: Sums): number {
  if (lossOf(run).unitHessian) return sumResiduals / sumHessians;
  return run.problem.weight === undefined ? sumResiduals / rows : Number.NaN;
}
