import { scaleLinear } from 'd3-scale';
import type { Curve } from '../../../engine/explanation/stage/curve';
import type { StageRound } from '../../../engine/explanation/stage/rounds';
import type { Scale } from '../charts/Axes';
import { type Beat, isFrom, type Staged } from './beats';
import { lineOf } from './GroupLabels';
import { type Span, withParents } from './sortedLayout';

/** Two vertical axes with the same pixels per unit, so that a stick keeps its length when it drops onto zero. */
export function curveScales(
  { domain }: StageRound,
  { range }: Curve,
  pixels: [number, number],
): { value: Scale; error: Scale } {
  const span = 1.26 * Math.max(range[1] - range[0], domain[1] - domain[0]);
  const around = ([low, high]: [number, number], lift: number): Scale => {
    const middle = (low + high) / 2 - lift * span;
    return scaleLinear([middle - span / 2, middle + span / 2], pixels);
  };
  // The values sit high and the errors low, so that even the first round's sticks are seen to drop.
  return { value: around(range, 0.07), error: around(domain, -0.07) };
}

/** The stretch of the feature's axis that each node holds. */
export function curveSpans({ tree }: StageRound, { leaves }: Curve, [left, right]: Span): Map<number, Span> {
  const spans = new Map<number, Span>();
  const edge = (cell: number): number => left + ((right - left) * cell) / leaves.length;
  for (const [cell, leaf] of leaves.entries())
    spans.set(leaf, [spans.get(leaf)?.[0] ?? edge(cell) + 1, edge(cell + 1) - 1]);
  // A leaf that is narrower than a cell, or lies beyond the axis, has no cell of its own.
  let reached = left;
  const fill = (node: number): void => {
    if (tree && tree.feature[node] >= 0) {
      fill(tree.left[node]);
      fill(tree.right[node]);
    } else if (spans.has(node)) reached = (spans.get(node) as Span)[1];
    else spans.set(node, [reached, reached]);
  };
  fill(0);
  return withParents(spans, tree);
}

/** Heights in pixels: two for each point's stick, and the rest for each cell. */
export interface CurvePose {
  base: number[];
  tip: number[];
  /** The model so far: its prediction, or the zero line. */
  fit: number[];
  /** The round's tree. */
  step: number[];
  /** What the step or the fit was a beat ago. */
  earlier: number[];
  shown: { step: number; earlier: number; stepIsFit: number };
}

export function curvePose(
  staged: Staged,
  curve: Curve,
  beat: Beat,
  { value, error }: { value: Scale; error: Scale },
): CurvePose {
  const { points, before, after, leaves } = curve;
  const cells = (height: (cell: number) => number): number[] => Array.from(leaves, (_, cell) => height(cell));
  if (beat.name === 'errors' || isFrom(beat, 'landing')) {
    const isAdded = beat.name !== 'errors';
    const fit = cells((cell) => value((isAdded ? after : before)[cell]));
    const earlier = cells((cell) => value(before[cell]));
    return {
      base: points.map((point) => value(isAdded ? point.after : point.before)),
      tip: points.map(({ actual }) => value(actual)),
      ...{ earlier, step: fit, fit: beat.name === 'landing' ? earlier : fit },
      shown: { step: Number(beat.name === 'landing'), earlier: 0, stepIsFit: Number(isAdded) },
    };
  }
  const line = (of: Beat): number[] => cells((cell) => error(lineOf(staged, of, leaves[cell]) || 0));
  const isShrunk = beat.name === 'correction';
  return {
    base: points.map(() => error(0)),
    tip: points.map((point) => error(point.actual - point.before)),
    fit: cells(() => error(0)),
    step: isShrunk ? cells((cell) => error(after[cell] - before[cell])) : line(beat),
    earlier: line({ ...beat, name: isShrunk ? 'leaves' : 'average' }),
    shown: { step: Number(isFrom(beat, 'average')), earlier: Number(isFrom(beat, 'leaves')), stepIsFit: 0 },
  };
}
