import type { Ranking, Segment } from '../../../engine/evaluation/deciding/types';
import type { Evaluation } from '../../../engine/evaluation/types';
import { counted } from '../../../engine/wording';
import type { Misfit } from '../../../workers/endpoints/deciding';
import { formatNumber, formatPercent } from '../../shared/charts/format';

/** What is counted: 'the "yes" rows', or "the total cost". */
export function hitsName({ task, target, classes, positiveClass }: Evaluation): string {
  return task === 'regression' ? `the total ${target}` : `the "${classes[positiveClass]}" rows`;
}

export function subjectOf({ target, classes, positiveClass }: Evaluation): string {
  return JSON.stringify([target, classes[positiveClass]]);
}

/** A mean target, or a class's share. */
export function formatAmount({ task }: Evaluation, value: number): string {
  return task === 'regression' ? formatNumber(value) : formatPercent(value, true);
}

export function gainsSentence(evaluation: Evaluation, { deciles: [top], gini }: Ranking): string {
  const giniText = Number.isFinite(gini) ? ` Gini ${gini.toFixed(3)}.` : '';
  return `The top tenth by prediction holds ${formatPercent(top.gain)} of ${hitsName(evaluation)}, a lift of ${top.lift.toFixed(1)}.${giniText}`;
}

export function profitSentence(evaluation: Evaluation, { profit, rows }: Ranking): string {
  if (!profit) return '';
  const { best, everyone, worth, cost } = profit;
  const stakes = `With a hit worth ${formatNumber(worth)} and an action costing ${formatNumber(cost)}`;
  if (best.share === 0) return `${stakes}, acting pays at no threshold.`;
  const per = (amount: number): string => formatNumber((1000 * amount) / rows);
  return `${stakes}, it pays best to act on the top ${formatPercent(best.share)} of rows, above a threshold of ${best.threshold}. That reaches ${formatPercent(best.gain)} of ${hitsName(evaluation)} and earns ${per(best.profit)} per 1,000 rows, against ${per(everyone)} for acting on all. These rows chose the threshold, so the profit is slightly optimistic.`;
}

export function segmentSentence(evaluation: Evaluation, { column, label, rows, actual, expected }: Segment): string {
  return `${column} ${label}: too ${expected < actual ? 'low' : 'high'}, ${formatAmount(evaluation, expected)} expected against ${formatAmount(evaluation, actual)} actual, over ${counted(rows, 'row')}`;
}

export function errorSentence({ deviance, percentageError }: Misfit): string {
  const figures = [
    deviance &&
      `The ${deviance.label} is ${formatNumber(deviance.value)}: ${formatPercent(deviance.explained, true)} of the baseline's is explained.`,
    percentageError &&
      `The percentage error is ${formatPercent(percentageError.mean, true)} on average (MAPE), and ${formatPercent(percentageError.median, true)} at the median.`,
  ];
  return figures.filter(Boolean).join(' ');
}
