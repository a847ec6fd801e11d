import { extent, sum } from 'd3-array';
import { scaleLinear } from 'd3-scale';
import type { ReactElement } from 'react';
import { counted } from '../../../engine/wording';
import type { RowExplanation } from '../../../workers/endpoints/whatIf';
import type { RunSummary } from '../../../workers/summaries';
import { AxisBottom, margin } from '../../shared/charts/Axes';
import { formatNumber, formatSigned } from '../../shared/charts/format';
import type { Size } from '../../shared/charts/Plot';
import { fitText, textWidth } from '../../shared/charts/text';
import type { Naming } from '../../shared/wording/rules';
import { ranking } from './measures';
import { scoreName, spellingOf, valueText } from './wording';

interface Step {
  label: string;
  from: number;
  to: number;
  /** The first and the last line state a score instead of moving it. */
  isTotal?: boolean;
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
  const steps: Step[] = [{ label: 'Average row', from: base, to: base, isTotal: true }];
  for (const { label, by } of moves) {
    const from = steps[steps.length - 1].to;
    steps.push({ label, from, to: from + by });
  }
  const { to } = steps[steps.length - 1];
  return [...steps, { label: view.edited ? 'This row, edited' : 'This row', from: to, to, isTotal: true }];
}

function amountOf({ from, to, isTotal }: Step): string {
  return isTotal ? formatNumber(to) : formatSigned(to - from);
}

export function waterfallHeight(steps: Step[]): number {
  return steps.length * 25 + margin.bottom;
}

interface WaterfallProps extends Size {
  run: RunSummary;
  shownClass: number;
  steps: Step[];
}

/** From the average score to the row's own, one feature at a time. */
export function Waterfall({ run, shownClass, steps, width, height }: WaterfallProps): ReactElement {
  const labelWidth = Math.min(width * 0.46, Math.max(...steps.map(({ label }) => textWidth(label, 12, 600))));
  const amountWidth = Math.max(...steps.map((step) => textWidth(amountOf(step), 11, 600))) + 10;
  const [low = 0, high = 0] = extent(steps, ({ to }) => to);
  const x = scaleLinear([low, high], [labelWidth + 14, width - amountWidth]);
  const y = scaleLinear([steps.length, 0], [height - margin.bottom, 0]);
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
              {fitText(label, labelWidth, 12, weight)}
            </text>
            {line + 1 < steps.length && <line x1={x(to)} x2={x(to)} y2={y(1) - y(0)} stroke="var(--faint)" />}
            {isTotal ? (
              <circle cx={x(to)} r={4} />
            ) : (
              <rect
                x={x(Math.min(from, to))}
                y={-7}
                width={Math.max(1, Math.abs(x(to) - x(from)))}
                height={14}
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
