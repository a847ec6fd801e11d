import { type ReactElement, useLayoutEffect, useRef } from 'react';
import type { Size } from './Plot';
import { useMediaQuery } from './theme';

/** Dense marks under an SVG. `draw` works in CSS pixels on a cleared canvas, and runs again when it or the theme changes. */
export function CanvasLayer({
  width,
  height,
  draw,
}: Size & { draw: (context: CanvasRenderingContext2D) => void }): ReactElement {
  const ref = useRef<HTMLCanvasElement>(null);
  const dark = useMediaQuery('(prefers-color-scheme: dark)');
  const ratio = Math.min(window.devicePixelRatio || 1, 2);
  // biome-ignore lint/correctness/useExhaustiveDependencies: `draw` reads the theme's colours
  useLayoutEffect(() => {
    const context = ref.current?.getContext('2d');
    if (!context) return;
    context.save();
    context.scale(ratio, ratio);
    context.clearRect(0, 0, width, height);
    draw(context);
    context.restore();
  }, [draw, width, height, ratio, dark]);
  return (
    <canvas ref={ref} width={Math.round(width * ratio)} height={Math.round(height * ratio)} style={{ width, height }} />
  );
}
