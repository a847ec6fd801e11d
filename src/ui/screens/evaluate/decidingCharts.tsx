import { extent } from 'd3-array';
import { scaleLinear } from 'd3-scale';
import type { ReactElement } from 'react';
import type { Cut, Ranking, Segment } from '../../../engine/evaluation/deciding/types';
import type { Evaluation } from '../../../engine/evaluation/types';
import { AxisBottom, AxisLeft, marginFor } from '../../shared/charts/Axes';
import { formatNumber, formatPercent } from '../../shared/charts/format';
import type { Size } from '../../shared/charts/Plot';
import { fitText, textWidth } from '../../shared/charts/text';
import { useChartTextSize } from '../../shared/charts/textSize';
import { Curve, Guide, Marker } from './charts';
import { formatAmount, gainsSentence, hitsName, profitSentence, segmentSentence } from './decidingWording';

const percentTicks = (share: number): string => formatPercent(share);

/** The profit curve where there are stakes, and otherwise the gains curve. */
export function RankingChart({
  evaluation,
  ranking,
  width,
  height,
}: Size & { evaluation: Evaluation; ranking: Ranking }): ReactElement {
  const margin = marginFor(useChartTextSize());
  const { profit, curve, rows, hits } = ranking;
  const heightOf = ({ share, gain }: Cut): number =>
    profit ? 1000 * ((profit.worth * gain * hits) / rows - profit.cost * share) : gain;
  const marked = profit?.best ?? { share: 0.1, gain: ranking.deciles[0].gain };
  const cuts = [...curve, marked].sort((a, b) => a.share - b.share);
  const [low = 0, high = 1] = extent(cuts, heightOf);
  const x = scaleLinear([0, 1], [margin.left + 8, width - margin.right]);
  const y = scaleLinear(
    [low, profit ? high + 0.08 * (high - low) : high],
    [height - margin.bottom, margin.top + 6],
  ).nice();
  const label = profit
    ? `best: top ${formatPercent(marked.share)}, ${formatNumber(heightOf(marked))}`
    : `top tenth: ${formatPercent(marked.gain)}`;
  return (
    <svg
      width={width}
      height={height}
      role="img"
      aria-label={(profit ? profitSentence : gainsSentence)(evaluation, ranking)}
    >
      <AxisLeft
        x={x}
        y={y}
        label={profit ? 'profit per 1,000 rows' : `share of ${hitsName(evaluation)}`}
        format={profit ? undefined : percentTicks}
      />
      <AxisBottom x={x} y={y} label="top share of rows, by prediction" format={percentTicks} />
      <Guide x={x} y={y} from={[0, 0]} to={[1, heightOf({ share: 1, gain: 1 })]} label="at random" />
      <Curve x={x} y={y} points={cuts.map((cut) => [cut.share, heightOf(cut)])} />
      <Marker x={x} y={y} at={[marked.share, heightOf(marked)]} label={label} above={profit !== undefined} />
    </svg>
  );
}

export const segmentsHeight = (segments: Segment[]): number => 76 + 26 * segments.length;

/** A line for each segment: a ring at what was expected, a dot at what happened, and a band for what luck allows. */
export function SegmentsChart({
  evaluation,
  segments,
  width,
  height,
}: Size & { evaluation: Evaluation; segments: Segment[] }): ReactElement {
  const size = useChartTextSize();
  const margin = marginFor(size);
  const nameWidth = Math.min(0.42 * width, Math.max(...segments.map(({ label }) => textWidth(label, size))) + 4);
  const floor = segments.every(({ actual, expected }) => Math.min(actual, expected) >= 0) ? 0 : -Infinity;
  const bandOf = ({ expected, error }: Segment): number[] => [
    Math.max(floor, expected - 2 * error),
    expected + 2 * error,
  ];
  const [low = 0, high = 1] = extent(segments.flatMap((segment) => [segment.actual, ...bandOf(segment)]));
  const x = scaleLinear([low, high], [nameWidth + 16, width - margin.right]);
  const y = scaleLinear([segments.length, 0], [height - margin.bottom, margin.top + 6]);
  const isNumber = evaluation.task === 'regression';
  const summary = segments.map((segment) => segmentSentence(evaluation, segment));
  return (
    <svg width={width} height={height} role="img" aria-label={summary.join('; ')}>
      <text x={width - margin.right} y={size} textAnchor="end">
        ○ expected ● actual
      </text>
      {segments.map((segment, line) => {
        const { label, actual, expected } = segment;
        const [from, to] = bandOf(segment);
        const color = expected < actual ? 'var(--low)' : 'var(--high)';
        return (
          <g key={`${label} ${expected}`} transform={`translate(0,${y(line + 0.5)})`}>
            <title>{`${summary[line]}: a gap of ${formatAmount(evaluation, Math.abs(actual - expected))}`}</title>
            <text x={nameWidth} dy="0.34em" textAnchor="end">
              {fitText(label, nameWidth, size)}
            </text>
            <rect x={x(from)} width={x(to) - x(from)} y={-8} height={16} rx={4} fill="var(--line)" />
            <line x1={x(expected)} x2={x(actual)} stroke={color} strokeWidth={3} />
            <circle cx={x(expected)} r={5} fill="var(--card)" stroke="var(--text)" strokeWidth={1.5} />
            <circle cx={x(actual)} r={4.5} fill={color} />
          </g>
        );
      })}
      <AxisBottom
        x={x}
        y={y}
        label={isNumber ? `mean ${evaluation.target}` : `share of "${evaluation.classes[evaluation.positiveClass]}"`}
        format={isNumber ? undefined : percentTicks}
      />
    </svg>
  );
}
