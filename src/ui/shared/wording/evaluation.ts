import { format } from 'd3-format';
import type { Aim, Evaluation, PartEvaluation, PartName } from '../../../engine/evaluation/types';
import { type MetricName, metricsTable } from '../../../engine/settings/metrics';
import { counted } from '../../../engine/wording';
import { formatNumber, formatPercent } from '../charts/format';

const threeDecimals = format('.3f');
const oneDecimalPercent = format('.1%');

export const partLabels: Record<PartName, string> = { train: 'Training', validation: 'Validation', test: 'Test' };

/** "667 validation rows". */
export function partRows({ name, rows }: PartEvaluation): string {
  return counted(rows, `${partLabels[name].toLowerCase()} row`);
}

export function formatMetric(name: MetricName, value: number | null | undefined): string {
  if (value === null || value === undefined || Number.isNaN(value)) return 'n/a';
  const { unit } = metricsTable[name];
  if (unit === 'share') return oneDecimalPercent(value);
  return unit === 'score' && Math.abs(value) < 100 ? threeDecimals(value) : formatNumber(value);
}

export function describeBaseline({ task, baseline, classes, exposure }: Evaluation): string {
  if (exposure !== undefined)
    return `always predicting the mean rate, ${formatNumber(baseline)} per unit of "${exposure}"`;
  return task === 'regression'
    ? `always predicting the mean, ${formatNumber(baseline)}`
    : `always saying "${classes[baseline]}"`;
}

function against(value: number, baseline: number): string {
  if (!(baseline > 0)) return 'where the baseline has no error';
  const change = 1 - value / baseline;
  return `${formatPercent(Math.abs(change))} ${change >= 0 ? 'less' : 'more'} than the baseline`;
}

export function aimSentence({ value, baseline }: Aim): string {
  return `The model was trained to lower this: ${against(value, baseline)}.`;
}

export const aimTitle = ({ label }: Aim): string => label[0].toUpperCase() + label.slice(1);

/** What a headline metric means, for these rows. */
export function metricSentence(name: MetricName, evaluation: Evaluation, part: PartEvaluation): string {
  const value = Number(part.metrics[name]);
  const baseline = Number(part.baseline[name]);
  if (Number.isNaN(value)) return 'These rows are too few, or too alike, to measure this.';
  const { target, task, classes, positiveClass } = evaluation;
  const positive = `"${classes[positiveClass]}"`;
  const share = (of: MetricName): string => formatPercent(Number(part.metrics[of]));
  const sentences: Partial<Record<MetricName, () => string>> = {
    rmse: () =>
      `With large misses counting most, a prediction is off by ${formatNumber(value)}: ${against(value, baseline)}.`,
    mae: () => `The average prediction is off by ${formatNumber(value)}: ${against(value, baseline)}.`,
    r2: () =>
      value >= 0
        ? `The model accounts for ${formatPercent(value)} of the variation in ${target}.`
        : `The model does worse than the mean ${target} of these rows would.`,
    accuracy: () =>
      `${share('error')} of rows get the wrong class; ${describeBaseline(evaluation)} gets ${formatPercent(1 - baseline)} wrong.`,
    rocAuc: () =>
      task === 'binary'
        ? `A ${positive} row scores above another row ${formatPercent(value)} of the time.`
        : `A row of a class scores above a row of the others ${formatPercent(value)} of the time.`,
    f1: () =>
      task === 'binary'
        ? part.classes?.confusion.every((cells) => cells[positiveClass] === 0)
          ? `No row is called ${positive} at this threshold.`
          : `It finds ${share('recall')} of the ${positive} rows, and ${share('precision')} of those it calls ${positive} are.`
        : `Averaged over classes, it finds ${share('recall')} of a class and is right in ${share('precision')} of its calls.`,
    logLoss: () => `This judges the probabilities, and punishes sure mistakes most: ${against(value, baseline)}.`,
  };
  return sentences[name]?.() ?? metricsTable[name].help;
}
