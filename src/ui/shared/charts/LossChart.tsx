import { extent } from 'd3-array';
import { scaleLinear } from 'd3-scale';
import { type PointerEvent, type ReactElement, useId, useMemo } from 'react';
import { AxisBottom, AxisLeft, marginFor, type Scale } from './Axes';
import { formatCount, formatNumber } from './format';
import type { Size } from './Plot';
import { textWidth } from './text';
import { useChartTextSize } from './textSize';

/** The loss after each round, from round 0. A part without rows is empty, and a round without a loss is NaN. */
export interface LossCurves {
  train: number[];
  validation: number[];
  /** Earlier rounds do not count in the scale, where their loss would flatten the rest. */
  scaledFrom: number;
}

type Part = 'train' | 'validation';

/** Curves to compare with, drawn thin and named at their end. */
export interface NamedCurves extends LossCurves {
  name: string;
}

interface LossChartProps extends Size {
  curves: LossCurves;
  others?: NamedCurves[];
  /** The round whose losses are written out. Later rounds are faint. */
  round: number;
  bestRound?: number;
  label: string;
  roundLabel?: string;
  names?: Record<Part, string>;
  onPick?: (round: number) => void;
}

const parts = ['train', 'validation'] as const;
const partNames = { train: 'training', validation: 'validation' };
const noOthers: NamedCurves[] = [];
const maxPoints = 300;

/** A few hundred rounds stand for any number: every early one, where the loss moves most, and then evenly spaced ones. */
function pointsOf(losses: number[]): [round: number, loss: number][] {
  const last = losses.length - 1;
  const stride = Math.ceil(losses.length / maxPoints);
  const rounds = [];
  for (let round = 0; round < last; round += Math.min(stride, Math.ceil((round + 1) / 8))) rounds.push(round);
  return [...rounds, last].filter((round) => Number.isFinite(losses[round])).map((round) => [round, losses[round]]);
}

function lastRound({ train, validation }: LossCurves): number {
  return Math.max(train.length, validation.length) - 1;
}

function lossDomain(all: LossCurves[]): [number, number] {
  const counted = all.flatMap((curves) =>
    parts.flatMap((part) => pointsOf(curves[part])).filter(([round]) => round >= curves.scaledFrom),
  );
  const [low = 0, high = 0] = extent(counted, ([, loss]) => loss);
  const room = (high - low) * 0.08 || Math.abs(high) * 0.1 || 1;
  return [Math.max(0, low - room), high + room];
}

/** "training 12.3, validation 14.1" */
export function lossesAt(curves: LossCurves, round: number, names = partNames): string {
  const known = parts.filter((part) => round < curves[part].length);
  return known.map((part) => `${names[part]} ${formatNumber(curves[part][round])}`).join(', ');
}

interface Scales {
  x: Scale;
  y: Scale;
}

function EndLabel({ x, y, curves }: Scales & { curves: NamedCurves }): ReactElement {
  const margin = marginFor(useChartTextSize());
  const last = lastRound(curves);
  const end = Math.max(margin.top, y(curves.validation[last] ?? curves.train[last]));
  // A letter fits in the margin. A longer name stands above the line, or below it at the top of the chart.
  const place =
    curves.name.length === 1
      ? { x: x(last) + 2, y: end }
      : { x: x(last) - 4, y: end + (end < margin.top + 20 ? 12 : -10), textAnchor: 'end' as const };
  return (
    <text className="ghost-label halo" {...place} dy="0.32em">
      {curves.name}
    </text>
  );
}

function BestRound({ x, y, best, loss, round }: Scales & { best: number; loss: number; round: number }): ReactElement {
  const [left, right] = x.range();
  const size = useChartTextSize();
  const margin = marginFor(size);
  const text = `best round ${formatCount(best)}`;
  const half = textWidth(text, size) / 2;
  const at = Math.max(margin.top, y(loss));
  const inside = (place: number): number => Math.max(left + half, Math.min(right - half, place));
  const centred = inside(x(best));
  // The label steps aside for the line of the current round.
  const aside = x(round) - left > 2 * half + 6 ? x(round) - half - 6 : x(round) + half + 6;
  const labelX = Math.abs(centred - x(round)) < half + 4 ? inside(aside) : centred;
  return (
    <g className="best-round" data-round={best}>
      <circle cx={x(best)} cy={at} r={3.5} />
      <text className="halo" x={labelX} y={at < margin.top + 2 * size ? at + size + 5 : at - 9} textAnchor="middle">
        {text}
      </text>
    </g>
  );
}

/** Training is solid and validation dashed. */
export function LossChart(props: LossChartProps): ReactElement {
  const { curves, others = noOthers, round, bestRound, label, names = partNames, onPick, width, height } = props;
  const id = useId();
  const size = useChartTextSize();
  const { x, y, paths } = useMemo(() => {
    const margin = marginFor(size);
    const all = [curves, ...others];
    const x = scaleLinear([0, Math.max(1, ...all.map(lastRound))], [margin.left, width - margin.right]);
    const y = scaleLinear(lossDomain(all), [height - margin.bottom, margin.top]);
    // Written out, since d3-shape would join the first load.
    const path = (losses: number[]): string =>
      pointsOf(losses)
        .map(([at, loss], index) => `${index ? 'L' : 'M'}${x(at).toFixed(1)},${y(loss).toFixed(1)}`)
        .join('');
    return { x, y, paths: all.map(({ train, validation }) => ({ train: path(train), validation: path(validation) })) };
  }, [curves, others, width, height, size]);
  const [[left, right], [bottom, top]] = [x.range(), y.range()];
  const pick = (event: PointerEvent<SVGSVGElement>): void =>
    onPick?.(Math.round(x.invert(event.clientX - event.currentTarget.getBoundingClientRect().left)));
  const shown = parts.filter((part) => round < curves[part].length);
  const values = shown.map(
    (part) => `${part === 'train' ? '━' : '╍'} ${names[part]} ${formatNumber(curves[part][round])}`,
  );
  const hasRoom = textWidth(`↑ ${label}${values.join('')}`, size, 600) + 20 < right;
  const lines = shown.map((part) => <path key={part} className={`loss-curve ${part}`} d={paths[0][part]} />);
  return (
    <svg
      width={width}
      height={height}
      role="img"
      aria-label={`The ${label} after round ${round}: ${lossesAt(curves, round, names)}.`}
      className={onPick && 'loss-plot'}
      onPointerUp={pick}
      onPointerMove={(event) => event.buttons === 1 && event.pointerType === 'mouse' && pick(event)}
    >
      <clipPath id={`${id}all`}>
        <rect x={left - 2} y={top} width={right - left + 4} height={bottom - top + 2} />
      </clipPath>
      <clipPath id={`${id}past`}>
        <rect x={left - 2} y={top} width={x(round) - left + 2} height={bottom - top + 2} />
      </clipPath>
      <AxisLeft x={x} y={y} label={hasRoom ? label : undefined} />
      <AxisBottom
        x={x}
        y={y}
        label={props.roundLabel ?? 'round'}
        ticks={x.ticks(Math.max(2, (right - left) / (5.5 * size))).filter(Number.isInteger)}
        format={formatCount}
      />
      <g clipPath={`url(#${id}all)`}>
        {others.flatMap(({ name }, index) =>
          parts.map((part) => (
            <path key={name + part} className={`loss-curve ghost ${part}`} d={paths[index + 1][part]} data-pin={name} />
          )),
        )}
        <g className="loss-ahead">{lines}</g>
      </g>
      <g clipPath={`url(#${id}past)`}>{lines}</g>
      {others.map((other) => (
        <EndLabel key={other.name} x={x} y={y} curves={other} />
      ))}
      <line className="now" x1={x(round)} x2={x(round)} y1={top} y2={bottom} />
      {bestRound !== undefined && (
        <BestRound x={x} y={y} best={bestRound} loss={curves.validation[bestRound]} round={round} />
      )}
      <text x={right} y={top - 8} textAnchor="end" className="loss-values">
        {shown.map((part, index) => (
          <tspan key={part} className={part} dx={10} data-part={part} data-value={curves[part][round]}>
            {values[index]}
          </tspan>
        ))}
      </text>
    </svg>
  );
}
