import { scaleLinear } from 'd3-scale';
import type { Scale } from '../charts/Axes';
import { formatTick } from '../charts/format';
import { textWidth } from '../charts/text';

export interface ErrorAxis {
  y: Scale;
  ticks: number[];
  format: (value: number) => string;
  /** The room that the labels need on the left. */
  left: number;
}

/** A signed axis with a little room on both sides of 0. */
export function errorAxis([low, high]: [number, number], range: [number, number], textSize: number): ErrorAxis {
  const span = high - low;
  const y = scaleLinear([Math.min(low - 0.02 * span, -0.1 * span), Math.max(high + 0.02 * span, 0.1 * span)], range);
  const ticks = y.ticks(Math.max(3, Math.abs(range[1] - range[0]) / (4.5 * textSize)));
  const format = (value: number): string => `${value > 0 ? '+' : ''}${formatTick(value, span)}`;
  return {
    y,
    ticks,
    format,
    left: Math.ceil(Math.max(2.4 * textSize, ...ticks.map((tick) => textWidth(format(tick), textSize)))) + 9,
  };
}
