import type { Scale } from '../charts/Axes';
import type { Brush } from './MovingCanvas';
import { mix } from './playhead';

/** Where every stick stands: its left edge and width in pixels, and its error. */
export interface StickPose {
  left: Float64Array;
  width: Float64Array;
  error: Float64Array;
  /** Few sticks, each one row, stand apart. Between sticks for many rows a gap would mean nothing. */
  apart?: boolean;
}

/** The pixel of a value, held to the axis. */
export function clamped(y: Scale): (value: number) => number {
  const [bottom, top] = y.range();
  const zero = y(0);
  const perUnit = y(1) - zero;
  return (value) => Math.max(top, Math.min(bottom, zero + value * perUnit));
}

/** Sticks on a zero line, part of the way from one pose to another. Orange is too low, and blue too high. */
export function paintSticks(
  { context, colors, ratio }: Brush,
  [from, to, share]: [StickPose, StickPose, number],
  y: Scale,
  opacity = 1,
): void {
  const pixelOf = clamped(y);
  const zero = pixelOf(0);
  context.globalAlpha = opacity;
  for (const sign of [1, -1]) {
    context.fillStyle = sign > 0 ? colors.low : colors.high;
    for (let stick = 0; stick < from.error.length; stick++) {
      const error = mix(from.error[stick], to.error[stick], share);
      if (error * sign <= 0) continue;
      const left = mix(from.left[stick], to.left[stick], share);
      const width = mix(from.width[stick], to.width[stick], share);
      const gap = to.apart && width > 6 ? Math.min(3, width * 0.08) : 0;
      // Whole pixels leave no seams between neighbours, and bound the work by the canvas's width.
      const [first, end] = [Math.round((left + gap) * ratio), Math.round((left + width - gap) * ratio)];
      if (end > first) context.fillRect(first / ratio, zero, (end - first) / ratio, pixelOf(error) - zero);
    }
  }
  context.globalAlpha = 1;
}

/** Marks where the sticks of a pose ended, so that it shows also where an error has grown over it. */
export function paintTips(
  { context, colors }: Brush,
  { left, width, error }: StickPose,
  y: Scale,
  opacity: number,
): void {
  const pixelOf = clamped(y);
  context.globalAlpha = opacity;
  context.fillStyle = colors.text;
  for (let stick = 0; stick < error.length; stick++) {
    const [first, end] = [Math.round(left[stick]), Math.round(left[stick] + width[stick])];
    if (end > first) context.fillRect(first, pixelOf(error[stick]) - 0.75, end - first, 1.5);
  }
  context.globalAlpha = 1;
}
