import { format } from 'd3-format';
import type { Evaluation, PartEvaluation, PartName } from '../../../engine/evaluation/types';
import type { ShownNotice } from '../../../engine/messages';
import { isBetter, type MetricName, metricsTable, usualMetric } from '../../../engine/settings/metrics';
import { counted } from '../../../engine/wording';
import { formatNumber, formatPercent } from '../charts/format';

/** Held-out error this many times the training error is flagged. Log loss grows like a squared error. */
const OVERFIT_RATIO = { rmse: 1.5, logLoss: 2.25 };
/** As a share of the no-model figure. */
const SMALLEST_GAP = 0.03;
const FEW_ROWS = 100;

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

export function describeBaseline({ task, baseline, classes }: Evaluation): string {
  return task === 'regression'
    ? `always predicting the mean, ${formatNumber(baseline)}`
    : `always saying "${classes[baseline]}"`;
}

function against(value: number, baseline: number): string {
  if (!(baseline > 0)) return 'where no model has no error';
  const change = 1 - value / baseline;
  return `${formatPercent(Math.abs(change))} ${change >= 0 ? 'less' : 'more'} than with no model`;
}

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

function overfitting({ task, parts }: Evaluation, held: PartEvaluation): string | undefined {
  const name = usualMetric(task);
  const trained = Number(parts.find((part) => part.name === 'train')?.metrics[name]);
  const unseen = Number(held.metrics[name]);
  const clearlyApart = trained < (held.intervals[name]?.[0] ?? unseen);
  // Between two figures that are both next to nothing, a wide ratio is no cause for alarm.
  const matters = unseen - trained > SMALLEST_GAP * Number(held.baseline[name]);
  if (!(clearlyApart && matters && unseen > OVERFIT_RATIO[name] * trained)) return undefined;
  return `Overfitting: ${metricsTable[name].label} is ${formatMetric(name, trained)} on training rows but ${formatMetric(name, unseen)} on ${partLabels[held.name].toLowerCase()} rows. Trust the second figure. Shallower trees or larger leaves narrow the gap; Tune shows whether they also predict better.`;
}

function againstBaseline(evaluation: Evaluation, held: PartEvaluation): string | undefined {
  const name = evaluation.task === 'regression' ? 'rmse' : 'accuracy';
  const baseline = Number(held.baseline[name]);
  const ends = held.intervals[name];
  if (!ends || ends.every((end) => isBetter(name, end, baseline))) return undefined;
  const verdict = isBetter(name, baseline, Number(held.metrics[name])) ? 'worse than' : 'not clearly better than';
  return `By ${name === 'rmse' ? 'RMSE' : name}, the model is ${verdict} ${describeBaseline(evaluation)} (${formatMetric(name, held.metrics[name])} against ${formatMetric(name, baseline)}).`;
}

/** Reasons not to take the scores at face value, judged on the last part. */
export function cautions(evaluation: Evaluation): ShownNotice[] {
  const { parts, betterRound, rounds } = evaluation;
  const held = parts[parts.length - 1];
  const texts =
    held.name === 'train'
      ? ['No rows were held out, so these scores flatter the model. Hold out validation rows, or open a test file.']
      : [
          betterRound &&
            `Overfitting: validation loss was lowest at round ${betterRound} and has risen by round ${rounds}. Use fewer rounds.`,
          overfitting(evaluation, held),
          againstBaseline(evaluation, held),
          held.rows < FEW_ROWS &&
            `With only ${partRows(held)}, another split could give quite different scores. Cross-validation on Tune is steadier.`,
        ];
  return texts.flatMap((text) => (text ? [{ level: 'warning' as const, text }] : []));
}
