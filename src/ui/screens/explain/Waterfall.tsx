import { extent, sum } from 'd3-array';
import { scaleLinear } from 'd3-scale';
import type { ReactElement } from 'react';
import { linkOf } from '../../../engine/losses/links';
import { counted } from '../../../engine/wording';
import type { RowExplanation } from '../../../workers/endpoints/whatIf';
import type { RunSummary } from '../../../workers/summaries';
import { AxisBottom, marginFor } from '../../shared/charts/Axes';
import { formatNumber, formatSigned } from '../../shared/charts/format';
import type { Size } from '../../shared/charts/Plot';
import { fitText, textWidth } from '../../shared/charts/text';
import { useChartTextSize } from '../../shared/charts/textSize';
import type { Naming } from '../../shared/wording/rules';
import { ranking } from './measures';
import { inPercent, pushText } from './pushes';
import { scoreName, spellingOf, valueText } from './wording';

interface Step {
  label: string;
  from: number;
  to: number;
  /** The first and the last line state a score instead of moving it. */
  isTotal?: boolean;
  /** Where `from` and `to` are predictions and not their logarithms: the move in percent. */
  percent?: string;
}

const namedSteps = 9;

export function stepsOf(naming: Naming, view: RowExplanation): Step[] {
  const { shap, values, base } = view;
  const moving = ranking(shap.map(Math.abs)).filter((feature) => shap[feature] !== 0);
  const rest = moving.splice(moving.length > namedSteps + 1 ? namedSteps : moving.length);
  const moves = moving.map((feature) => ({
    label: `${naming.run.features[feature].name} = ${valueText(spellingOf(naming, feature), values[feature])}`,
    by: shap[feature],
  }));
  if (rest.length > 0)
    moves.push({ label: counted(rest.length, 'other feature'), by: sum(rest, (feature) => shap[feature]) });
  const { run } = naming;
  const logged = inPercent(run);
  const shown = (score: number): number =>
    logged ? linkOf({ link: 'log', logTarget: run.logTarget }).respond([score])[0] : score;
  const steps: Step[] = [
    { label: logged ? 'Typical row' : 'Average row', from: shown(base), to: shown(base), isTotal: true },
  ];
  let score = base;
  for (const { label, by } of moves) {
    steps.push({ label, from: shown(score), to: shown(score + by), ...(logged && { percent: pushText(run, by) }) });
    score += by;
  }
  const { to } = steps[steps.length - 1];
  return [...steps, { label: view.edited ? 'This row, edited' : 'This row', from: to, to, isTotal: true }];
}

function amountOf({ from, to, isTotal, percent }: Step): string {
  if (isTotal) return formatNumber(to);
  return percent ? `${percent} (${formatSigned(to - from)})` : formatSigned(to - from);
}

export function waterfallHeight(steps: Step[], text: number): number {
  return Math.ceil(steps.length * 2.3 * text + marginFor(text).bottom);
}

interface WaterfallProps extends Size {
  run: RunSummary;
  shownClass: number;
  steps: Step[];
}

/** From the average score to the row's own, one feature at a time. */
export function Waterfall({ run, shownClass, steps, width, height }: WaterfallProps): ReactElement {
  const size = useChartTextSize();
  const labelWidth = Math.min(width * 0.42, Math.max(...steps.map(({ label }) => textWidth(label, size + 1, 600))));
  const amountWidth = Math.max(...steps.map((step) => textWidth(amountOf(step), size, 600))) + 10;
  const [low = 0, high = 0] = extent(steps, ({ to }) => to);
  const x = scaleLinear([low, high], [labelWidth + 14, width - amountWidth]);
  const y = scaleLinear([steps.length, 0], [height - marginFor(size).bottom, 0]);
  const barHeight = Math.min(2.4 * size, 0.56 * (y(1) - y(0)));
  const summary = steps.map((step) => `${step.label}: ${amountOf(step)}`).join('; ');
  return (
    <svg width={width} height={height} role="img" aria-label={`In ${scoreName(run, shownClass)}. ${summary}.`}>
      {steps.map((step, line) => {
        const { label, from, to, isTotal } = step;
        const tone = to > from ? 'low' : 'high';
        const weight = isTotal ? 600 : 400;
        return (
          <g key={label} transform={`translate(0,${y(line + 0.5)})`} data-step={label} data-from={from} data-to={to}>
            <title>{`${label}: ${amountOf(step)}`}</title>
            <text className="bar-name" x={labelWidth} dy="0.34em" textAnchor="end" fontWeight={weight}>
              {fitText(label, labelWidth, size + 1, weight)}
            </text>
            {line + 1 < steps.length && <line x1={x(to)} x2={x(to)} y2={y(1) - y(0)} stroke="var(--faint)" />}
            {isTotal ? (
              <circle cx={x(to)} r={4} />
            ) : (
              <rect
                x={x(Math.min(from, to))}
                y={-barHeight / 2}
                width={Math.max(1, Math.abs(x(to) - x(from)))}
                height={barHeight}
                fill={`var(--${tone})`}
              />
            )}
            <text
              x={x(Math.max(from, to)) + 7}
              dy="0.34em"
              fontWeight={weight}
              fill={isTotal ? undefined : `var(--${tone}-text)`}
            >
              {amountOf(step)}
            </text>
          </g>
        );
      })}
      <AxisBottom x={x} y={y} label={scoreName(run, shownClass)} />
    </svg>
  );
}
