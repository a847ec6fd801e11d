import type { StageRound } from '../../../engine/explanation/stage/rounds';
import { shapeOf } from '../charts/treeShape';
import { type Beat, groupsAt, isFrom, leavesOf } from './beats';
import type { StickPose } from './paintSticks';

export type Span = [left: number, right: number];

/** The stretch of the stage that each node's band takes. */
export interface Slots {
  of: Map<number, Span>;
  /** Pixels for a unit of weight: the same in every group, so that widths can be compared. */
  perWeight: number;
}

/** A narrow leaf gets a slot with room for its words. Its sticks keep their true width, in the middle of it. */
export function slotsOf(frame: StageRound, [left, right]: Span, textSize: number): Slots {
  const { tree, groups } = frame;
  const leaves = leavesOf(frame);
  const gap = Math.min(textSize * 0.5, (0.12 * (right - left)) / leaves.length);
  const room = right - left - gap * (leaves.length - 1);
  const least =
    leaves.length <= 8
      ? Math.min(7.5 * textSize, (0.7 * room) / leaves.length)
      : Math.min(4, (0.2 * room) / leaves.length);
  let [weight, free] = [groups.weight[frame.node], room];
  for (const own of leaves.map((leaf) => groups.weight[leaf]).sort((a, b) => a - b)) {
    if (own * free >= least * weight) break;
    weight -= own;
    free -= least;
  }
  const perWeight = weight > 0 ? free / weight : 0;
  const of = new Map<number, Span>();
  let at = left;
  for (const leaf of leaves) {
    const width = Math.max(least, groups.weight[leaf] * perWeight);
    of.set(leaf, [at, at + width]);
    at += width + gap;
  }
  return { of: withParents(of, tree), perWeight };
}

/** Adds each split whose children are both there, reaching over them. */
export function withParents(spans: Map<number, Span>, tree: StageRound['tree']): Map<number, Span> {
  for (let node = (tree?.feature.length ?? 0) - 1; tree && node >= 0; node--) {
    const [first, second] = [spans.get(tree.left[node]), spans.get(tree.right[node])];
    if (first && second) spans.set(node, [first[0], second[1]]);
  }
  return spans;
}

/** A group of a few rows in a million must still be seen. */
const leastSticksWidth = 2;

/** The stretch that a group's sticks take. Before any question, that is the whole stage. */
export function sticksSpan(frame: StageRound, { of, perWeight }: Slots, node: number): Span {
  const [left, right] = of.get(node) ?? [0, 0];
  if (node === frame.node) return [left, right];
  const width = Math.min(right - left, Math.max(leastSticksWidth, frame.groups.weight[node] * perWeight));
  return [(left + right - width) / 2, (left + right + width) / 2];
}

export function poseOf(frame: StageRound, slots: Slots, beat: Beat): StickPose {
  const { sticks, tree, groups } = frame;
  const error = Float64Array.from(sticks, (stick) => (isFrom(beat, 'correction') ? stick.after : stick.before));
  const spans = new Map(groupsAt(frame, beat.depth).map((node) => [node, sticksSpan(frame, slots, node)]));
  const next = new Map([...spans].map(([node, [left]]) => [node, left]));
  const parents = tree && shapeOf(tree).parent;
  // The sticks come sorted by their error before the correction, and keep that order until they merge.
  const order = [...sticks.keys()];
  if (beat.name === 'merged') order.sort((a, b) => error[a] - error[b]);
  const [left, width] = [new Float64Array(sticks.length), new Float64Array(sticks.length)];
  for (const stick of order) {
    let group = sticks[stick].leaf;
    while (parents && !spans.has(group)) group = parents[group];
    const [from, to] = spans.get(group) as Span;
    left[stick] = next.get(group) as number;
    width[stick] = ((to - from) * sticks[stick].weight) / groups.weight[group];
    next.set(group, left[stick] + width[stick]);
  }
  return { left, width, error, apart: groups.rows[frame.node] <= 200 };
}
