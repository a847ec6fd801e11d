import { extent, max, sum } from 'd3-array';
import { scaleLinear, scaleSqrt } from 'd3-scale';
import { curveStepBefore, line } from 'd3-shape';
import type { ReactElement, ReactNode } from 'react';
import type { ClassDetail, CurvePoint, PartEvaluation } from '../../../engine/evaluation/types';
import { counted } from '../../../engine/wording';
import { AxisBottom, AxisLeft, marginFor, type Scale } from '../../shared/charts/Axes';
import { formatPercent } from '../../shared/charts/format';
import type { Size } from '../../shared/charts/Plot';
import { textWidth } from '../../shared/charts/text';
import { useChartTextSize } from '../../shared/charts/textSize';

type Point = [x: number, y: number];

interface SquareProps extends Size {
  /** What the picture says, in words. */
  summary: string;
  xLabel: string;
  yLabel: string;
  /** Both axes; left out, they run from 0 to 100%. */
  domain?: [number, number];
  /** The largest share that must show, where that is less than 100%. */
  top?: number;
  children: (x: Scale, y: Scale) => ReactNode;
}

/** Two axes over the same range. */
function Square({ width, height, summary, xLabel, yLabel, domain, top, children }: SquareProps): ReactElement {
  const margin = marginFor(useChartTextSize());
  const x = scaleLinear(domain ?? [0, top || 1], [margin.left, width - margin.right]).nice();
  const y = scaleLinear(domain ?? [0, top || 1], [height - margin.bottom, margin.top + 6]).nice();
  const shares = domain
    ? {}
    : { ticks: top ? x.ticks(4) : [0, 0.25, 0.5, 0.75, 1], format: (share: number) => formatPercent(share) };
  return (
    <svg width={width} height={height} role="img" aria-label={summary}>
      <AxisLeft x={x} y={y} label={yLabel} {...shares} />
      <AxisBottom x={x} y={y} label={xLabel} {...shares} />
      {children(x, y)}
    </svg>
  );
}

interface Placed {
  x: Scale;
  y: Scale;
}

/** A dashed line to compare with, named along its own slope. */
export function Guide({ x, y, from, to, label }: Placed & { from: Point; to: Point; label: string }): ReactElement {
  const [x1, y1, x2, y2] = [x(from[0]), y(from[1]), x(to[0]), y(to[1])];
  const angle = (Math.atan2(y2 - y1, x2 - x1) * 180) / Math.PI;
  return (
    <>
      <line x1={x1} y1={y1} x2={x2} y2={y2} stroke="var(--muted)" strokeDasharray="4 4" />
      <text
        className="chart-note halo"
        transform={`translate(${x1},${y1}) rotate(${angle})`}
        x={0.75 * Math.hypot(x2 - x1, y2 - y1)}
        y={angle === 0 && from[1] < 0.5 ? -5 : 13}
        textAnchor="end"
      >
        {label}
      </text>
    </>
  );
}

/** Where the model stands at its threshold. */
export function Marker({
  x,
  y,
  at,
  label,
  above,
}: Placed & { at: Point; label: string; above?: boolean }): ReactElement {
  const [left, top] = [x(at[0]), y(at[1])];
  const fitsRight = left + 10 + textWidth(label, useChartTextSize()) < x.range()[1];
  return (
    <g className="operating-point" data-x={at[0]} data-y={at[1]}>
      <circle cx={left} cy={top} r={5} fill="var(--card)" stroke="var(--text)" strokeWidth={2} />
      <text
        className="halo"
        x={left + (fitsRight ? 9 : -9)}
        y={top + (!above && top + 24 < y.range()[0] ? 18 : -8)}
        textAnchor={fitsRight ? 'start' : 'end'}
      >
        {label}
      </text>
    </g>
  );
}

export function Curve({ x, y, points, steps }: Placed & { points: Point[]; steps?: boolean }): ReactElement {
  const draw = line<Point>(
    (point) => x(point[0]),
    (point) => y(point[1]),
  ).digits(1);
  const path = (steps ? draw.curve(curveStepBefore) : draw)(points) ?? undefined;
  return <path d={path} fill="none" stroke="var(--accent)" strokeWidth={2} strokeLinejoin="round" />;
}

export interface CurveProps extends Size {
  detail: ClassDetail;
  positiveClass: number;
  /** Names the point at which the model's hard predictions stand. */
  markerLabel: string;
}

export function RocChart({ detail, positiveClass, markerLabel, ...size }: CurveProps): ReactElement {
  const { falsePositiveRate, recall } = detail.perClass[positiveClass];
  const points = detail.curve.map((point): Point => [point.falsePositiveRate, point.recall]);
  const summary = `ROC curve. The model finds ${formatPercent(recall)} of positive rows and raises a false alarm on ${formatPercent(falsePositiveRate)} of the others.`;
  return (
    <Square {...size} summary={summary} xLabel="false positive rate" yLabel="true positive rate">
      {(x, y) => (
        <>
          <Guide x={x} y={y} from={[0, 0]} to={[1, 1]} label="baseline" />
          <Curve x={x} y={y} points={[[0, 0], ...points]} />
          <Marker x={x} y={y} at={[falsePositiveRate, recall]} label={markerLabel} />
        </>
      )}
    </Square>
  );
}

export function PrecisionRecallChart({ detail, positiveClass, markerLabel, ...size }: CurveProps): ReactElement {
  const { precision, recall, support, falsePositiveRate } = detail.perClass[positiveClass];
  const prevalence = support / sum(detail.perClass, (own) => own.support);
  const toPoint = (point: CurvePoint): Point => [point.recall, point.precision];
  const summary = `Precision-recall curve. The model has precision ${formatPercent(precision)} at recall ${formatPercent(recall)}; the baseline's precision is ${formatPercent(prevalence)}.`;
  return (
    <Square {...size} summary={summary} xLabel="recall" yLabel="precision">
      {(x, y) => (
        <>
          <Guide x={x} y={y} from={[0, prevalence]} to={[1, prevalence]} label="baseline" />
          <Curve x={x} y={y} points={[[0, detail.curve[0].precision], ...detail.curve.map(toPoint)]} steps />
          {recall + falsePositiveRate > 0 && <Marker x={x} y={y} at={[recall, precision]} label={markerLabel} />}
        </>
      )}
    </Square>
  );
}

export function CalibrationChart({ detail: { calibration }, ...size }: Size & { detail: ClassDetail }): ReactElement {
  const radius = scaleSqrt([0, max(calibration, (bin) => bin.rows) ?? 1], [2, 6]);
  const texts = calibration.map(
    ({ rows, predicted, observed }) =>
      `${counted(rows, 'row')} given ${formatPercent(predicted)}: ${formatPercent(observed)} are`,
  );
  return (
    <Square
      {...size}
      summary={`Calibration. ${texts.join('; ')}.`}
      xLabel="predicted probability"
      yLabel="actual share"
      top={max(calibration, (bin) => Math.max(bin.predicted, bin.observed))}
    >
      {(x, y) => (
        <>
          <Guide x={x} y={y} from={[0, 0]} to={[x.domain()[1], x.domain()[1]]} label="just right" />
          {calibration.map(({ rows, predicted, observed }, index) => (
            <circle
              key={`${predicted} ${observed}`}
              cx={x(predicted)}
              cy={y(observed)}
              r={radius(rows)}
              fill="var(--accent)"
              fillOpacity={0.8}
            >
              <title>{texts[index]}</title>
            </circle>
          ))}
        </>
      )}
    </Square>
  );
}

export function PredictedChart({
  dots: { actual, predicted },
  target,
  ...size
}: Size & { dots: NonNullable<PartEvaluation['dots']>; target: string }): ReactElement {
  const [low = 0, high = 1] = extent([...actual, ...predicted]);
  const all = [...actual.keys()];
  const tooLow = all.filter((at) => predicted[at] < actual[at]);
  const others = all.filter((at) => predicted[at] >= actual[at]);
  const summary = `Predicted against actual ${target}. Of ${counted(all.length, 'row')} drawn, the prediction is too low for ${tooLow.length}.`;
  return (
    <Square
      {...size}
      summary={summary}
      xLabel={`actual ${target}`}
      yLabel={`predicted ${target}`}
      domain={low < high ? [low, high] : [low - 1, high + 1]}
    >
      {(x, y) => {
        // Round caps turn each stroke of no length into a dot, so thousands of rows cost two elements.
        const dotsOf = (rows: number[]): string =>
          rows.map((at) => `M${x(actual[at]).toFixed(1)},${y(predicted[at]).toFixed(1)}h0`).join('');
        const [from, to] = x.domain();
        return (
          <>
            <g fill="none" strokeLinecap="round" strokeWidth={all.length > 1000 ? 2 : 4} strokeOpacity={0.7}>
              <path d={dotsOf(others)} stroke="var(--high)" />
              <path d={dotsOf(tooLow)} stroke="var(--low)" />
            </g>
            <Guide x={x} y={y} from={[from, from]} to={[to, to]} label="just right" />
            <text className="halo" x={x(from) + 6} y={y(to) + 14} fill="var(--high-text)">
              too high
            </text>
            <text className="halo" x={x(to) - 6} y={y(from) - 7} fill="var(--low-text)" textAnchor="end">
              too low
            </text>
          </>
        );
      }}
    </Square>
  );
}
