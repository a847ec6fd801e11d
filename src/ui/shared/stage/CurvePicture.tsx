import { scaleLinear } from 'd3-scale';
import { type MouseEvent, type ReactElement, type ReactNode, useCallback, useMemo } from 'react';
import type { Curve } from '../../../engine/explanation/stage/curve';
import { AxisBottom, AxisLeft, type Scale } from '../charts/Axes';
import { formatTick } from '../charts/format';
import { useChartTextSize } from '../charts/textSize';
import { predictedName } from '../wording/boosting';
import { Bands, bandRows } from './Bands';
import { groupsAt, isFrom, meanError } from './beats';
import { curvePose, curveScales, curveSpans } from './curveLayout';
import { LineLabels } from './GroupLabels';
import { type Brush, MovingCanvas } from './MovingCanvas';
import { between, mix } from './playhead';
import type { PictureProps } from './SortedPicture';
import type { Span } from './sortedLayout';

interface CurvePictureProps extends PictureProps {
  curve: Curve;
  /** Only the points, before there is any guess. */
  bare?: boolean;
  featureLabel?: string;
  /** More marks, on the scales of the dropped sticks. */
  children?: (x: Scale, y: Scale) => ReactNode;
}

function traceCells(
  context: CanvasRenderingContext2D,
  [left, right]: Span,
  from: number[],
  to: number[],
  share: number,
): void {
  const cellWidth = (right - left) / from.length;
  let last = mix(from[0], to[0], share);
  context.beginPath();
  context.moveTo(left, last);
  for (let cell = 1; cell < from.length; cell++) {
    const height = mix(from[cell], to[cell], share);
    if (height === last) continue;
    context.lineTo(left + cell * cellWidth, last);
    context.lineTo(left + cell * cellWidth, height);
    last = height;
  }
  context.lineTo(right, last);
  context.stroke();
}

/** For one feature: each stick stands at its row's value, between the fit and the point. */
export function CurvePicture(props: CurvePictureProps): ReactElement {
  const { playhead, curve, width, height, followed, onFollow, actions, bare, children } = props;
  const { place, position, resting } = playhead;
  const { run, frame, beats, timeFeatures } = place;
  const size = useChartTextSize();
  const staged = useMemo(() => ({ run, frame, timeFeatures }), [run, frame, timeFeatures]);
  const { rows, limits, x, scales, spans, poses } = useMemo(() => {
    const rows = bandRows(run.settings.maxDepth, size, height);
    const limits: Span = [4 * size, width - 12];
    const scales = curveScales(frame, curve, [height - 2.8 * size, rows[rows.length - 1] + 1.7 * size]);
    const poses = beats.map((beat) => curvePose(staged, curve, beat, scales));
    return {
      rows,
      limits,
      scales,
      poses,
      x: scaleLinear(curve.domain, limits),
      spans: curveSpans(frame, curve, limits),
    };
  }, [staged, run, frame, curve, beats, width, height, size]);
  const [bottom, top] = scales.value.range();

  const draw = useCallback(
    ({ context, colors }: Brush, at: number): void => {
      const [from, to, share] = between(poses, at);
      const shown = (part: keyof typeof from.shown): number => mix(from.shown[part], to.shown[part], share);
      const scale = (size / 13) * (curve.points.length > 40 ? 0.55 : 1.15);
      const held = (pixel: number): number => Math.max(top, Math.min(bottom, pixel));
      const tips = from.tip.map((tip, point) => mix(tip, to.tip[point], share));
      for (const [point, tip] of bare ? [] : tips.entries()) {
        const base = held(mix(from.base[point], to.base[point], share));
        context.fillStyle = tip < base ? colors.low : colors.high;
        context.fillRect(x(curve.points[point].x) - 2 * scale, base, 4 * scale, held(tip) - base);
      }
      const line = (part: 'fit' | 'step' | 'earlier', color: string, opacity: number, dashed = false): void => {
        if (bare || opacity <= 0) return;
        Object.assign(context, { strokeStyle: color, globalAlpha: opacity, lineWidth: size / (dashed ? 7 : 4.5) });
        context.setLineDash(dashed ? [6, 5] : []);
        traceCells(context, limits, from[part].map(held), to[part].map(held), share);
      };
      const landed = shown('stepIsFit');
      const isMerging = from.shown.stepIsFit > 0;
      line('earlier', colors.muted, shown('earlier'), true);
      // The old fit stays behind as a dashed line while the step lands on it and becomes the new one.
      if (!isMerging) line('fit', colors.accent, 1 - landed);
      if (landed > 0) line('earlier', colors.muted, isMerging ? shown('step') : landed ** 4, true);
      line('step', colors.text, shown('step') * (1 - landed));
      line('step', colors.accent, landed);
      context.globalAlpha = 1;
      for (const [point, tip] of tips.entries()) {
        const { x: value, row } = curve.points[point];
        const isFollowed = row === followed?.row;
        const radius = isFollowed ? size * 0.55 : 4.5 * scale;
        context.fillStyle = isFollowed ? colors.accent : colors.text;
        context.beginPath();
        if (held(tip) === tip) context.arc(x(value), tip, radius, 0, 2 * Math.PI);
        else
          for (const side of [-1, 0, 1])
            context.lineTo(x(value) + side * 5, held(tip) + (side ? 0 : Math.sign(tip - held(tip)) * 8));
        context.fill();
      }
    },
    [poses, curve, x, limits, size, top, bottom, bare, followed],
  );

  const beat = beats[place.index];
  const dropped = isFrom(beat, 'drop') && !isFrom(beat, 'landing');
  const y = dropped ? scales.error : scales.value;
  const span = y.domain()[1] - y.domain()[0];
  const ticks = y
    .ticks(Math.max(3, (bottom - top) / (4.5 * size)))
    .filter((tick) => dropped || run.task === 'regression' || (tick >= 0 && tick <= 1));
  const groups = groupsAt(frame, beat.depth).map((node): [number, Span] => [node, spans.get(node) as Span]);
  const pose = poses[place.index];
  const cellAt = (node: number): number => Math.max(0, curve.leaves.indexOf(node));
  const labelHeight = (node: number): [number, boolean] => {
    const isBelow = meanError(frame, node) < 0;
    const line = pose.step[cellAt(node)];
    return [Math.max(top + 2 * size, Math.min(bottom - 1.5 * size, line + (isBelow ? size + 5 : -7))), isBelow];
  };
  const lastCell = curve.leaves.length - 1;
  const [fitEnd, oldEnd] = [pose[isFrom(beat, 'landing') ? 'step' : 'fit'][lastCell], pose.earlier[lastCell]];
  const isRaised = beat.name === 'landing' && fitEnd < oldEnd;
  const onClick = (event: MouseEvent<SVGSVGElement>): void => {
    const box = event.currentTarget.getBoundingClientRect();
    const distance = (point: number): number =>
      Math.hypot(
        x(curve.points[point].x) - event.clientX + box.left,
        (poses[place.index].tip[point] - event.clientY + box.top) / 4,
      );
    const nearest = [...curve.points.keys()].reduce((near, point) => (distance(point) < distance(near) ? point : near));
    onFollow?.(curve.points[nearest].row);
  };
  return (
    <>
      <svg width={width} height={height} aria-hidden="true">
        <g key={String(dropped)} className="stage-labels">
          <AxisLeft
            {...{ x, y, ticks }}
            label={dropped ? 'error: actual − guess' : predictedName(run, frame.output)}
            format={(value) => `${dropped && value > 0 ? '+' : ''}${formatTick(value, span)}`}
          />
        </g>
        <AxisBottom x={x} y={y} label={props.featureLabel ?? run.features[0].name} />
        {dropped &&
          groups
            .slice(1)
            .map(([node, [left]]) => (
              <line
                key={node}
                className="cut-line"
                x1={left - 1}
                x2={left - 1}
                y1={rows[rows.length - 1]}
                y2={bottom}
              />
            ))}
      </svg>
      <MovingCanvas width={width} height={height} position={position} draw={draw} />
      <svg width={width} height={height} aria-hidden="true" className={onFollow && 'stick-picker'} onClick={onClick}>
        {resting && dropped && isFrom(beat, 'average') && (
          <g key={beat.name} className="stage-labels">
            <LineLabels
              staged={staged}
              beat={beat}
              groups={groups}
              limits={limits}
              form="curve"
              heightOf={labelHeight}
            />
          </g>
        )}
        {resting && !bare && !dropped && (
          <g key={beat.name} className="stage-labels" textAnchor="end">
            <text
              className="fit-name halo"
              x={limits[1]}
              y={fitEnd + (isRaised || beat.name !== 'landing' ? -7 : size + 4)}
            >
              {beat.name === 'landing' ? 'new guess' : 'guess'}
            </text>
            {beat.name === 'landing' && (
              <text className="chart-note halo" x={limits[1]} y={oldEnd + (isRaised ? size + 4 : -7)}>
                old guess
              </text>
            )}
          </g>
        )}
        {children?.(x, scales.error)}
      </svg>
      {!bare && (
        <Bands
          {...{ staged, spans, rows, width }}
          actions={actions && { ...actions, onWiden: undefined }}
          depth={beat.depth}
          lit={followed?.leaf}
        />
      )}
    </>
  );
}
