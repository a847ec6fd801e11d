import { group, max, min } from 'd3-array';
import { scaleLinear } from 'd3-scale';
import type { ReactElement } from 'react';
import type { Swarm } from '../../../engine/explanation/beeswarm';
import type { Beeswarm } from '../../../workers/endpoints/explain';
import type { RunSummary } from '../../../workers/summaries';
import { AxisBottom, marginFor, type Scale } from '../../shared/charts/Axes';
import type { Size } from '../../shared/charts/Plot';
import { fitText, textWidth } from '../../shared/charts/text';
import { useChartTextSize } from '../../shared/charts/textSize';
import { Dots, type Point } from './Dots';
import { pushTicks } from './pushes';
import { beeswarmSummary, shapAxisLabel, trendWords } from './wording';

/** In units of the text's size. */
const keyHeight = 2;
const dotWidth = 0.32;
/** They differ in lightness as well as hue. */
const shades = ['var(--shade-0)', 'var(--shade-1)', 'var(--shade-2)', 'var(--shade-3)'];
const unranked = 'var(--faint)';

export function beeswarmHeight({ swarms }: Beeswarm, text = 11): number {
  return Math.ceil(
    marginFor(text).bottom + text * (keyHeight + swarms.length * (swarms.some(({ levels }) => levels) ? 3 : 2.5)),
  );
}

/** Dots that would overlap fan out above and below the line; the fullest column just fills `reach` each way. */
function fannedOut({ shap }: Swarm, x: Scale, reach: number, dotSize: number): Point[] {
  const counts = new Map<number, number>();
  const places = Array.from(shap, (value): Point => {
    const column = Math.round(x(value) / dotSize);
    const order = counts.get(column) ?? 0;
    counts.set(column, order + 1);
    return [x(value), Math.ceil(order / 2) * (order % 2 ? 1 : -1)];
  });
  const step = Math.min(dotSize / 2, reach / (max(places, ([, level]) => Math.abs(level)) || 1));
  return places.map(([left, level]) => [left, level * step]);
}

type NamedLevel = NonNullable<Swarm['levels']>[number] & { text: string; left: number; right: number; color: string };

/** The levels whose names fit beside each other, each over the middle of its own dots. */
function namedLevels({ levels = [] }: Swarm, x: Scale, size: number): NamedLevel[] {
  const [from, to] = x.range();
  const named: NamedLevel[] = [];
  for (const level of levels) {
    const text = fitText(level.name, Math.min(12 * size, (to - from) / 2), size);
    const width = textWidth(text, size);
    const centred = x(level.mean) - width / 2;
    const left = [centred, centred - width / 2, centred + width / 2]
      .map((place) => Math.max(from, Math.min(place, to - width)))
      .find((place) => named.every((other) => place > other.right + 6 || place + width < other.left - 6));
    if (left !== undefined)
      named.push({ ...level, text, left, right: left + width, color: `var(--class-${named.length})` });
  }
  return named;
}

function Key({ right }: { right: number }): ReactElement {
  const size = useChartTextSize();
  const [ranked, rest] = ['own value: low', 'other or blank'];
  const start = right - textWidth(rest, size) - 14 - textWidth('high', size) - 12 - 44;
  return (
    <g transform={`translate(${start},8)`}>
      <text className="chart-note" x={-3} dy="0.34em" textAnchor="end">
        {ranked}
      </text>
      {shades.map((color, index) => (
        <circle key={color} cx={5 + index * 10} r={4} fill={color} />
      ))}
      <text className="chart-note" x={43} dy="0.34em">
        high
      </text>
      <circle cx={right - start - textWidth(rest, size) - 8} r={4} fill={unranked} />
      <text className="chart-note" x={right - start} dy="0.34em" textAnchor="end">
        {rest}
      </text>
    </g>
  );
}

export function BeeswarmChart({ run, view, width, height }: Size & { run: RunSummary; view: Beeswarm }): ReactElement {
  const { swarms } = view;
  const size = useChartTextSize();
  const [margin, dotSize] = [marginFor(size), dotWidth * size];
  const nameOf = ({ feature }: Swarm): string => run.features[feature].name;
  const widest = Math.max(
    textWidth(trendWords.down, size),
    ...swarms.map((swarm) => textWidth(nameOf(swarm), size + 1)),
  );
  const nameWidth = Math.min(Math.max(width * 0.36, textWidth(trendWords.down, size)), widest + 2);
  const domain = [min(swarms, ({ shap }) => min(shap)) ?? 0, max(swarms, ({ shap }) => max(shap)) ?? 0];
  const x = scaleLinear([Math.min(0, domain[0]), Math.max(0, domain[1])], [nameWidth + 14, width - margin.right]);
  const y = scaleLinear([swarms.length, 0], [height - margin.bottom, keyHeight * size]);
  const reach = Math.min(4 * size, (y(1) - y(0)) / 2 - 3);
  return (
    <svg className="beeswarm" width={width} height={height} role="img" aria-label={beeswarmSummary(run, view)}>
      <Key right={width - 2} />
      <line x1={x(0)} x2={x(0)} y1={y(0)} y2={y(swarms.length)} stroke="var(--line-strong)" />
      {swarms.map((swarm, line) => {
        const { shade, trend } = swarm;
        const named = namedLevels(swarm, x, size);
        const levelColors = new Map(named.flatMap(({ entries, color }) => entries.map((entry) => [entry, color])));
        const colorOf = (index: number): string =>
          levelColors.get(index) ??
          shades[Math.min(shades.length - 1, Math.floor(shade[index] * shades.length))] ??
          unranked;
        const byColor = group(fannedOut(swarm, x, swarm.levels ? reach / 2 : reach, dotSize), (_, index) =>
          colorOf(index),
        );
        return (
          <g key={swarm.feature} transform={`translate(0,${y(line + 0.5)})`} data-name={nameOf(swarm)}>
            <title>{nameOf(swarm)}</title>
            <text className="bar-name" x={nameWidth} y={trend ? -3 : size / 3} textAnchor="end">
              {fitText(nameOf(swarm), nameWidth, size + 1)}
            </text>
            {trend && (
              <text className="chart-note" x={nameWidth} y={size} textAnchor="end">
                {trendWords[trend]}
              </text>
            )}
            {[unranked, ...shades, ...named.map(({ color }) => color)].map(
              (color) =>
                byColor.has(color) && (
                  <Dots key={color} points={byColor.get(color) ?? []} color={color} size={dotSize} />
                ),
            )}
            {named.map(({ name, text, left, color }) => (
              <text key={name} className="halo" x={left} y={-reach / 2 - 4} style={{ fill: color }}>
                {text}
              </text>
            ))}
          </g>
        );
      })}
      <AxisBottom x={x} y={y} label={shapAxisLabel(run, view.shownClass)} {...pushTicks(run, x)} />
    </svg>
  );
}
