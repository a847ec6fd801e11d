import { format } from 'd3-format';
import type { RunSummary } from '../../../workers/summaries';

const whole = format(',.0f');
const significant = format(',.3~r');
const exponent = format('.2~e');
const precise = format(',.6~r');
const percentWhole = format('.0%');
const percentFine = format('.1~%');

const scales: [number, string][] = [
  [1e12, 'tn'],
  [1e9, 'bn'],
  [1e6, 'M'],
  [1e3, 'k'],
];

/** Few digits: 14,688 or 0.213 or 6.4 bn. */
export function formatNumber(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'n/a' : `${value < 0 ? '−' : ''}∞`;
  const size = Math.abs(value);
  if (size === 0) return '0';
  if (size >= 1e15 || size < 1e-4) return exponent(value);
  const scale = size >= 1e7 && scales.find(([from]) => size >= from);
  if (scale) return `${significant(value / scale[0])} ${scale[1]}`;
  return size >= 1000 ? whole(value) : significant(value);
}

export function formatSigned(value: number): string {
  return `${value > 0 ? '+' : ''}${formatNumber(value)}`;
}

/** A cut or a cell, with the digits to tell it from its neighbours. Years carry no separator. */
export function formatValue(value: number): string {
  const size = Math.abs(value);
  if (!Number.isFinite(value) || size >= 1e15 || (size > 0 && size < 1e-4)) return formatNumber(value);
  if (size >= 1e6) return whole(value);
  return size < 1e4 ? precise(value).replace(',', '') : precise(value);
}

/** An axis tick: 20k, 1.5M, 0.25. `span` is the axis's extent, which decides whether a suffix can tell ticks apart. */
export function formatTick(value: number, span = Math.abs(value)): string {
  const scale = span >= 5000 && Math.abs(value) < 1e15 && scales.find(([from]) => Math.abs(value) >= from);
  return scale ? `${precise(value / scale[0])}${scale[1]}` : formatValue(value);
}

/** 0.742 is "74%" and 0.034 is "3.4%". With `fine`, always one decimal. */
export function formatPercent(share: number, fine = false): string {
  if (Number.isNaN(share)) return 'n/a';
  const size = Math.abs(share);
  if (size > 0 && size < 0.0005) return '<0.1%';
  if (share >= 0.9995 && share < 1) return '>99.9%';
  return fine || size < 0.1 || (size > 0.99 && size < 1) ? percentFine(share) : percentWhole(share);
}

/** A number for regression, and a probability for classes. */
export function formatPrediction({ task }: Pick<RunSummary, 'task'>, value: number): string {
  return task === 'regression' ? formatNumber(value) : formatPercent(value, true);
}

export function formatCount(count: number): string {
  return whole(count);
}
