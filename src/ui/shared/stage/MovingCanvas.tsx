import { type ReactElement, useLayoutEffect, useRef } from 'react';
import type { Size } from '../charts/Plot';
import { themeColor, useMediaQuery } from '../charts/theme';
import type { Position } from './playhead';

const colorNames = ['low', 'high', 'text', 'accent', 'muted', 'card'] as const;

export interface Brush {
  context: CanvasRenderingContext2D;
  colors: Record<(typeof colorNames)[number], string>;
  /** Device pixels in a CSS pixel. */
  ratio: number;
}

interface MovingCanvasProps extends Size {
  position: Position;
  /** Works in CSS pixels on a cleared canvas. */
  draw: (brush: Brush, position: number) => void;
}

/** Draws again whenever the position moves, without a render. */
export function MovingCanvas({ width, height, position, draw }: MovingCanvasProps): ReactElement {
  const ref = useRef<HTMLCanvasElement>(null);
  const dark = useMediaQuery('(prefers-color-scheme: dark)');
  const ratio = Math.min(window.devicePixelRatio || 1, 2);
  // biome-ignore lint/correctness/useExhaustiveDependencies: the colours are those of the theme
  useLayoutEffect(() => {
    const context = ref.current?.getContext('2d');
    if (!context) return;
    const colors = Object.fromEntries(colorNames.map((name) => [name, themeColor(name)])) as Brush['colors'];
    const redraw = (): void => {
      context.save();
      context.scale(ratio, ratio);
      context.clearRect(0, 0, width, height);
      draw({ context, colors, ratio }, position.value);
      context.restore();
    };
    redraw();
    return position.subscribe(redraw);
  }, [draw, position, width, height, ratio, dark]);
  return (
    <canvas ref={ref} width={Math.round(width * ratio)} height={Math.round(height * ratio)} style={{ width, height }} />
  );
}
