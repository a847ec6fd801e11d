import type { MouseEvent } from 'react';
import type { Tree } from '../../../../engine/model/types';
import type { Scale } from '../../../shared/charts/Axes';
import { pathTo } from '../../../shared/charts/treeShape';
import { select } from '../../../shared/state/store';
import { shownAncestors } from '../nodes';
import type { Cloud } from './DotCanvas';

/** A linear scale over many values, without its cost for each. Values beyond its domain sit at the edge. */
export function pixels(scale: Scale, values: ArrayLike<number>): Float32Array {
  const [[from, to], [start, end]] = [scale.domain(), scale.range()];
  const placed = new Float32Array(values.length);
  for (let dot = 0; dot < placed.length; dot++) {
    placed[dot] = start + (end - start) * Math.max(0, Math.min(1, (values[dot] - from) / (to - from)));
  }
  return placed;
}

/** Blue below zero and orange above. */
export function residualCloud(x: Float32Array, y: Scale, residuals: Float64Array): Cloud {
  const ink = new Uint8Array(residuals.length);
  for (let dot = 0; dot < ink.length; dot++) ink[dot] = residuals[dot] > 0 ? 1 : 0;
  return { x, y: pixels(y, residuals), ink, colors: ['high', 'low'] };
}

/** 1 for each dot whose leaf lies under `node`; undefined where that is all of them. */
export function dotsUnder(
  tree: Tree | undefined,
  node: number | undefined,
  leaves: Int32Array,
): Uint8Array | undefined {
  if (!tree || !node) return undefined;
  const above = new Set(pathTo(tree, node).slice(0, -1));
  const ancestor = shownAncestors(tree, (split) => above.has(split));
  return new Uint8Array(leaves.map((leaf) => (ancestor[leaf] === node ? 1 : 0)));
}

const pickRadius = 18;

/** Picks the row of the dot nearest a press. A cloud may draw its rows more than once over. */
export function pickNearest(event: MouseEvent<Element>, { x, y }: Cloud, rows: Int32Array): void {
  const box = event.currentTarget.getBoundingClientRect();
  let [nearest, least] = [-1, pickRadius];
  for (let dot = 0; dot < x.length; dot++) {
    const distance = Math.hypot(x[dot] + box.left - event.clientX, y[dot] + box.top - event.clientY);
    if (distance < least) [nearest, least] = [dot, distance];
  }
  if (nearest >= 0) select({ row: rows[nearest % rows.length] });
}
