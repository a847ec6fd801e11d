import { max } from 'd3-array';
import { scaleLinear } from 'd3-scale';
import { line } from 'd3-shape';
import type { ReactElement } from 'react';
import type { RunSummary } from '../../../workers/summaries';
import { AxisBottom, AxisLeft, margin } from '../../shared/charts/Axes';
import { formatNumber } from '../../shared/charts/format';
import type { Size } from '../../shared/charts/Plot';

/** The loss after each round, with the rounds in use marked. */
export function LossChart({ run, ...size }: Size & { run: RunSummary }): ReactElement {
  const { history, roundsInUse, lossLabel } = run;
  const series = [
    { name: 'validation', losses: history.validation, color: 'var(--validation)', dash: undefined },
    { name: 'training', losses: history.train, color: 'var(--accent)', dash: '5 3' },
  ].filter(({ losses }) => losses.length > 0);
  const top = max(series, ({ losses }) => max(losses)) || 1;
  const x = scaleLinear([0, Math.max(1, run.roundCount)], [margin.left, size.width - margin.right]);
  const y = scaleLinear([0, top], [size.height - margin.bottom, margin.top + 6]).nice();
  const draw = line<number>((_, round) => x(round), y).digits(1);
  const figures = series.map(({ name, losses }) => `${name} ${formatNumber(losses[roundsInUse])}`);
  return (
    <svg {...size} role="img" aria-label={`The ${lossLabel} after round ${roundsInUse}: ${figures.join(', ')}.`}>
      <AxisLeft x={x} y={y} label={lossLabel} />
      <AxisBottom x={x} y={y} label="round" ticks={x.ticks(5).filter(Number.isInteger)} />
      <line x1={x(roundsInUse)} x2={x(roundsInUse)} y1={y.range()[0]} y2={y.range()[1]} stroke="var(--muted)" />
      {series.map(({ name, losses, color, dash }, index) => (
        <g key={name} stroke={color} strokeWidth={2} strokeDasharray={dash}>
          <path d={draw(losses) ?? undefined} fill="none" />
          <g transform={`translate(${x.range()[1] - 8},${margin.top + 18 + 15 * index})`}>
            <line x1={-22} />
            <text className="halo" x={-27} dy="0.34em" textAnchor="end" fill={color} strokeDasharray="none">
              {figures[index]}
            </text>
          </g>
        </g>
      ))}
    </svg>
  );
}
