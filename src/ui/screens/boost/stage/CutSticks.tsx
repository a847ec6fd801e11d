import { scaleLinear } from 'd3-scale';
import { type ReactElement, useCallback, useLayoutEffect, useMemo, useRef, useState } from 'react';
import type { SplitView } from '../../../../engine/explanation/splitView';
import type { CutErrors } from '../../../../engine/explanation/stage/cutErrors';
import { counted } from '../../../../engine/wording';
import { AxisLeft } from '../../../shared/charts/Axes';
import { formatSigned } from '../../../shared/charts/format';
import type { Size } from '../../../shared/charts/Plot';
import { fitText } from '../../../shared/charts/text';
import { useChartTextSize } from '../../../shared/charts/textSize';
import { useReducedMotion } from '../../../shared/charts/theme';
import { errorAxis } from '../../../shared/stage/errorAxis';
import { placeLabels } from '../../../shared/stage/labels';
import { type Brush, MovingCanvas } from '../../../shared/stage/MovingCanvas';
import { clamped, paintSticks, type StickPose } from '../../../shared/stage/paintSticks';
import { mix, Position } from '../../../shared/stage/playhead';
import type { Span } from '../../../shared/stage/sortedLayout';

const regroupMs = 160;
const gap = 10;

/** The node's sticks in the two groups of one cut, each sorted, and each group's stretch. */
export function cutPose(
  { shown }: SplitView,
  errors: CutErrors,
  cut: number,
  [from, to]: Span,
): { pose: StickPose; spans: Span[] } {
  const { residuals } = shown.dots;
  const { slots, weights } = errors;
  const sideOf = (dot: number): number =>
    Number(!(slots[dot] < 0 ? shown.cuts[cut].missingGoesLeft : slots[dot] <= errors.cuts[cut].reach));
  const { left: leftSide, right: rightSide } = errors.cuts[cut];
  const parting = from + ((to - from - gap) * leftSide.weight) / (leftSide.weight + rightSide.weight);
  const spans: Span[] = [
    [from, parting],
    [parting + gap, to],
  ];
  const totals = [0, 0];
  for (const [dot, weight] of weights.entries()) totals[sideOf(dot)] += weight;
  const next = [from, parting + gap];
  const [left, width] = [new Float64Array(residuals.length), new Float64Array(residuals.length)];
  for (const dot of [...residuals.keys()].sort((a, b) => residuals[a] - residuals[b])) {
    const side = sideOf(dot);
    left[dot] = next[side];
    width[dot] = ((spans[side][1] - spans[side][0]) * weights[dot]) / (totals[side] || 1);
    next[side] += width[dot];
  }
  return { pose: { left, width, error: residuals, apart: true }, spans };
}

/** Slides from wherever the sticks are to each new pose. */
function useSlide(pose: StickPose): { from: StickPose; position: Position } {
  const isStill = useReducedMotion();
  const [position] = useState(() => new Position(1));
  const last = useRef({ from: pose, to: pose });
  if (last.current.to !== pose) {
    const { from, to } = last.current;
    const now = (part: 'left' | 'width'): Float64Array =>
      from[part].map((value, at) => mix(value, to[part][at], position.value));
    last.current = {
      from: pose.error === to.error ? { ...to, left: now('left'), width: now('width') } : pose,
      to: pose,
    };
    position.value = isStill ? 1 : 0;
  }
  // biome-ignore lint/correctness/useExhaustiveDependencies: each pose starts a slide
  useLayoutEffect(() => {
    if (position.value === 1) return;
    const began = performance.now();
    let request = requestAnimationFrame(function advance() {
      position.moveTo(Math.min(1, (performance.now() - began) / regroupMs));
      if (position.value < 1) request = requestAnimationFrame(advance);
    });
    return () => cancelAnimationFrame(request);
  }, [pose, position]);
  return { from: last.current.from, position };
}

interface CutSticksProps extends Size {
  view: SplitView;
  errors: CutErrors;
  cut: number;
  /** The two bands' words. */
  names: [string, string];
}

/** What the cut under the user's hand does to the node's sticks. */
export function CutSticks({ view, errors, cut, names, width, height }: CutSticksProps): ReactElement {
  const size = useChartTextSize();
  const bandHeight = 1.9 * size;
  const axis = useMemo(
    () => errorAxis(view.shown.dots.domain, [height - 1.6 * size, bandHeight + 8], size),
    [view, height, size, bandHeight],
  );
  const { pose, spans } = useMemo(
    () => cutPose(view, errors, cut, [axis.left, width - 2]),
    [view, errors, cut, axis, width],
  );
  const { from, position } = useSlide(pose);
  const draw = useCallback(
    (brush: Brush, share: number) => paintSticks(brush, [from, pose, share], axis.y, 0.9),
    [from, pose, axis],
  );
  const limits: Span = [axis.left, width - 2];
  const pixelOf = clamped(axis.y);
  const sides = [errors.cuts[cut].left, errors.cuts[cut].right];
  const rows = [view.shown.cuts[cut].left.rows, view.shown.cuts[cut].right.rows];
  const labelled = (
    y: (side: number) => number,
    text: (side: number) => string,
    weight: number,
  ): ReturnType<typeof placeLabels> =>
    placeLabels(
      spans.map(([left, right], node) => ({
        node,
        x: (left + right) / 2,
        y: y(node),
        texts: [text(node)],
        room: Infinity,
        priority: 0,
      })),
      limits,
      size,
      weight,
    );
  // A band is never narrower than a fifth of the stage, so that it keeps its words.
  const parting = Math.max(mix(...limits, 0.22), Math.min(mix(...limits, 0.78), spans[0][1] + gap / 2));
  const bands: Span[] = [
    [limits[0], parting - gap / 2],
    [parting + gap / 2, limits[1]],
  ];
  return (
    <>
      <svg width={width} height={height} aria-hidden="true">
        <AxisLeft x={scaleLinear([0, 1], limits)} y={axis.y} ticks={axis.ticks} format={axis.format} />
      </svg>
      <MovingCanvas width={width} height={height} position={position} draw={draw} />
      <svg
        width={width}
        height={height}
        role="img"
        aria-label={names
          .map((name, side) => `${name}: ${counted(rows[side], 'row')}, average ${formatSigned(sides[side].mean)}`)
          .join('. ')}
      >
        {bands.map(([left, right], side) => (
          <g key={side === 0 ? 'left' : 'right'} className="band">
            <rect x={left} width={right - left} height={bandHeight} rx={6} />
            <text x={(left + right) / 2} y={bandHeight / 2} dy="0.35em">
              {fitText(names[side], right - left - 6, size, 500)}
            </text>
            {sides[side].weight > 0 && (
              <line
                className="side-mean"
                x1={spans[side][0] - 2}
                x2={spans[side][1] + 2}
                y1={pixelOf(sides[side].mean)}
                y2={pixelOf(sides[side].mean)}
              />
            )}
          </g>
        ))}
        <g className="line-labels">
          {labelled(
            (side) => pixelOf(sides[side].mean) + (sides[side].mean < 0 ? size + 5 : -7),
            (side) => formatSigned(sides[side].mean),
            600,
          ).map(
            ({ node, x, y, text }) =>
              sides[node].weight > 0 && (
                <text key={node} className="halo" x={x} y={y}>
                  {text}
                </text>
              ),
          )}
        </g>
        <g className="row-counts">
          {labelled(
            () => height - 3,
            (side) => counted(rows[side], 'row'),
            400,
          ).map(({ node, x, y, text }) => (
            <text key={node} className="chart-note" x={x} y={y}>
              {text}
            </text>
          ))}
        </g>
      </svg>
    </>
  );
}
