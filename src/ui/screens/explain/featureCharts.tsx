import { extent } from 'd3-array';
import { scaleLinear } from 'd3-scale';
import { line } from 'd3-shape';
import { utcTicks } from 'd3-time';
import type { ReactElement } from 'react';
import type { DotAxis } from '../../../engine/explanation/dotAxis';
import type { Dependence } from '../../../workers/endpoints/explain';
import type { Curves } from '../../../workers/endpoints/whatIf';
import type { RunSummary } from '../../../workers/summaries';
import { AxisBottom, AxisLeft, marginFor, type Scale } from '../../shared/charts/Axes';
import { formatPercent, formatTick } from '../../shared/charts/format';
import type { Size } from '../../shared/charts/Plot';
import { fitText } from '../../shared/charts/text';
import { useChartTextSize } from '../../shared/charts/textSize';
import { Dots, type Point, pointAt } from './Dots';
import { pushTicks } from './pushes';
import {
  blankLabel,
  curvesSummary,
  dependenceSummary,
  formatTime,
  predictionName,
  type Spelling,
  shapAxisLabel,
} from './wording';

/** Below this width a band's name is slanted, to have room. Both are in units of the text's size. */
const levelBandWidth = 5.8;
const slantedHeight = 4;

function isCrowded({ bands, domain }: DotAxis, plotWidth: number, text: number): boolean {
  return bands !== undefined && plotWidth / (domain[1] - domain[0]) < levelBandWidth * text;
}

function useScales(axis: DotAxis, values: Iterable<number>, { width, height }: Size): { x: Scale; y: Scale } {
  const text = useChartTextSize();
  const margin = marginFor(text);
  const [low = 0, high = 0] = extent(values);
  const room = high > low ? 0 : Math.abs(low) / 10 || 1;
  const bottom =
    height - margin.bottom - (isCrowded(axis, width - margin.right - margin.left, text) ? slantedHeight * text : 0);
  return {
    x: scaleLinear(axis.domain, [margin.left, width - margin.right]).clamp(true),
    y: scaleLinear([low - room, high + room], [bottom, margin.top + 6]).nice(),
  };
}

interface FeatureAxisProps extends Spelling {
  x: Scale;
  y: Scale;
  axis: DotAxis;
  name: string;
}

function BandAxis({ x, y, axis, name, levels }: FeatureAxisProps): ReactElement {
  const { bands = [], othersAt, blankAt } = axis;
  const labels = bands.map((code) => levels?.[code] ?? String(code));
  if (othersAt !== undefined) labels.push('(all others)');
  if (blankAt !== undefined) labels.push(blankLabel);
  const [bottom, top] = y.range();
  const text = useChartTextSize();
  const slanted = isCrowded(axis, x.range()[1] - x.range()[0], text);
  return (
    <g className="axis">
      {labels.map((label, band) => (
        <text
          key={label}
          transform={`translate(${x(band)},${bottom + text + (slanted ? -1 : 3)}) rotate(${slanted ? -40 : 0})`}
          textAnchor={slanted ? 'end' : 'middle'}
        >
          <title>{label}</title>
          {fitText(label, slanted ? Math.min(7 * text, x(band) * 1.2) : x(1) - x(0) - 6 || levelBandWidth * text, text)}
        </text>
      ))}
      <AxisBottom
        x={x}
        y={y.copy().range([bottom + (slanted ? slantedHeight * text : 0), top])}
        ticks={[]}
        label={name}
      />
    </g>
  );
}

function FeatureAxis(props: FeatureAxisProps): ReactElement {
  const { x, y, axis, name, isTime } = props;
  if (axis.bands) return <BandAxis {...props} />;
  const { domain, blankAt } = axis;
  const count = Math.max(2, (x.range()[1] - x.range()[0]) / (isTime ? 130 : 70));
  // `scaleUtc` would bring d3-time-format into the first load, through d3-scale's index.
  const ticks = isTime ? utcTicks(new Date(domain[0]), new Date(domain[1]), count).map(Number) : x.ticks(count);
  const span = domain[1] - domain[0];
  const format = (value: number): string => {
    if (value === blankAt) return blankLabel;
    return isTime ? formatTime(value) : formatTick(value, span);
  };
  const shown = blankAt === undefined ? ticks : [blankAt, ...ticks.filter((tick) => tick > blankAt + 0.1 * span)];
  return <AxisBottom x={x} y={y} label={name} ticks={shown} format={format} />;
}

interface DependenceProps extends Size {
  run: RunSummary;
  view: Dependence;
  spelling: Spelling;
  /** Called with the table row of a clicked dot. */
  onPick: (row: number) => void;
}

export function DependenceChart({ run, view, spelling, onPick, ...size }: DependenceProps): ReactElement {
  const { axis, shap, places } = view;
  const { name } = run.features[axis.feature];
  const { x, y } = useScales(axis, [0, ...shap], size);
  const points = Array.from(places, (place, dot): Point => [x(place), y(shap[dot])]);
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: the Row field picks a row by keyboard
    <svg
      {...size}
      role="img"
      aria-label={dependenceSummary(run, spelling, view)}
      onClick={(event) => {
        const dot = pointAt(event, points);
        if (dot >= 0) onPick(view.tableRows[dot]);
      }}
    >
      <AxisLeft x={x} y={y} label={shapAxisLabel(run, view.shownClass)} {...pushTicks(run, y)} />
      <FeatureAxis {...{ x, y, axis, name }} {...spelling} />
      <Dots points={points.filter((_, dot) => shap[dot] > 0)} color="var(--low)" />
      <Dots points={points.filter((_, dot) => shap[dot] <= 0)} color="var(--high)" />
    </svg>
  );
}

interface CurvesProps extends Size {
  run: RunSummary;
  view: Curves;
  /** Names the what-if row's own curve; without it, that curve is not drawn. */
  ownLabel?: string;
}

export function CurvesChart({ run, view, ownLabel, ...size }: CurvesProps): ReactElement {
  const { axis, places, mean, individual, slot, isTime } = view;
  const textSize = useChartTextSize();
  const own = ownLabel ? view.own : [];
  const { x, y } = useScales(axis, [...mean, ...own, ...individual.flat()], size);
  const pointsOf = (curve: number[]): Point[] => curve.map((value, point) => [x(places[point]), y(value)]);
  const pathOf = (curve: number[]): string => line().digits(1)(pointsOf(curve)) ?? '';
  const [meanEnd, ownEnd] = [pointsOf(mean).at(-1), pointsOf(own).at(-1)];
  const meanIsAbove = !meanEnd || !ownEnd || meanEnd[1] <= ownEnd[1];
  const label = (text: string, [left, top]: Point, above: boolean, fill: string): ReactElement => (
    <text className="halo" x={left} y={top + (above ? -7 : textSize + 3)} textAnchor="end" fontWeight={600} fill={fill}>
      {text}
    </text>
  );
  // Where both curves end at the foot of the chart, the lower label would sit on the ticks.
  const lifted = ([left, top]: Point, by: number): Point => [left, Math.min(top, y.range()[0] - by)];
  const hasPoints = axis.bands !== undefined || places.length <= 12;
  return (
    <svg {...size} role="img" aria-label={curvesSummary(run, view)}>
      <AxisLeft
        {...{ x, y }}
        label={predictionName(run, view.shownClass)}
        format={run.task === 'regression' ? undefined : (share) => formatPercent(share)}
      />
      <FeatureAxis {...{ x, y, axis, isTime }} name={slot.name} levels={slot.levels} />
      <g fill="none" strokeLinejoin="round">
        <path d={individual.map(pathOf).join('')} stroke="var(--faint)" strokeOpacity={0.45} />
        <path d={pathOf(own)} stroke="var(--text)" strokeWidth={1.5} strokeDasharray="5 3" />
        <path d={pathOf(mean)} stroke="var(--accent)" strokeWidth={3} />
      </g>
      {hasPoints && <Dots points={pointsOf(own)} color="var(--text)" size={6} />}
      {hasPoints && <Dots points={pointsOf(mean)} color="var(--accent)" size={9} />}
      {meanEnd && label('average', lifted(meanEnd, ownEnd ? textSize + 5 : 0), meanIsAbove, 'var(--accent)')}
      {ownEnd && ownLabel && label(ownLabel, lifted(ownEnd, textSize + 5), !meanEnd || !meanIsAbove, 'var(--text)')}
    </svg>
  );
}
