import { format } from 'd3-format';
import { type MetricName, metricsTable } from '../../../engine/settings/metrics';
import { rankedTrials } from '../../../engine/settings/search';
import { settingsTable } from '../../../engine/settings/table';
import type { Trial, Tuning } from '../../../engine/settings/tuning';
import { counted } from '../../../engine/wording';
import { formatMetric } from '../../shared/wording/evaluation';

const fourDigits = format(',.4r');
const twoDigits = format(',.2r');

/** A digit more than on Evaluate, since neighbouring trials are often close. */
export function formatScore(metric: MetricName, value: number | null): string {
  if (value === null || Math.abs(value) >= 1000 || Math.abs(value) < 1e-3) return formatMetric(metric, value);
  return metricsTable[metric].unit === 'share' ? `${fourDigits(100 * value)}%` : fourDigits(value);
}

export function formatSpread(metric: MetricName, spread: number | null): string {
  if (spread === null) return '';
  const plain = metricsTable[metric].unit === 'share' || spread >= 10 || spread < 1e-4;
  return `± ${plain ? formatMetric(metric, spread) : twoDigits(spread)}`;
}

/** "Tree depth 4, Smallest leaf 20". */
export function describePoint({ plan }: Tuning, { settings }: Trial): string {
  return plan.axes.map(({ name }) => `${settingsTable[name].label} ${settings[name]}`).join(', ');
}

export function describeFolds(folds: number): string {
  return folds === 1 ? 'one split' : `${folds} folds`;
}

export function describeTimeLeft(seconds: number): string {
  if (seconds < 90) return `about ${Math.max(1, Math.round(seconds))} s left`;
  return seconds < 5400 ? `about ${Math.round(seconds / 60)} min left` : `about ${Math.round(seconds / 3600)} h left`;
}

/** How far the winner can be trusted, and where to look next. */
export function remarks(tuning: Tuning): string[] {
  const [best, ...others] = rankedTrials(tuning).filter(({ mean }) => mean !== null);
  if (others.length === 0) return [];
  const standardError = (best.spread ?? 0) / Math.sqrt(tuning.plan.folds);
  const close = others.filter(({ mean }) => Math.abs(Number(mean) - Number(best.mean)) <= standardError).length;
  const tied = `${counted(close, 'other combination is', 'other combinations are')} within one standard error of the best, so another split could rank them differently.`;
  const edges = tuning.plan.axes.flatMap(({ name, values }) => {
    const value = best.settings[name];
    const allowed = (settingsTable[name].standard ?? settingsTable[name].spark)?.allowed;
    if (typeof value !== 'number' || values.length < 3 || name === 'seed' || !allowed || !('min' in allowed)) return [];
    if (value < allowed.max && values.every((other) => Number(other) <= value))
      return [`${settingsTable[name].label} above ${value}`];
    const lowest = Math.max(allowed.min, allowed.slider?.min ?? 0);
    return value > lowest && values.every((other) => Number(other) >= value)
      ? [`${settingsTable[name].label} below ${value}`]
      : [];
  });
  return [
    ...(close > 0 ? [tied] : []),
    ...(edges.length > 0 ? [`The best lies at the edge of what was tried. Try ${edges.join(' and ')}.`] : []),
  ];
}
