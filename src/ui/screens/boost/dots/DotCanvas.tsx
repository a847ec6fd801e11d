import { type ReactElement, useCallback, useLayoutEffect, useMemo, useRef, useState } from 'react';
import { CanvasLayer } from '../../../shared/charts/CanvasLayer';
import type { Size } from '../../../shared/charts/Plot';
import { themeColor, useMediaQuery } from '../../../shared/charts/theme';
import { Stamps } from './stamping';

/** Dots in pixels, with an entry per dot. */
export interface Cloud {
  x: Float32Array;
  y: Float32Array;
  /** Index into `colors`. */
  ink: Uint8Array;
  /** Theme colours, drawn in this order. */
  colors: string[];
  /** Where present, dots with a 0 here are drawn faintly. */
  marked?: Uint8Array;
}

/** Beyond this many, dots are squares, which are several times faster to draw. */
const roundDotLimit = 2600;

function paint(context: CanvasRenderingContext2D, { x, y, ink, marked }: Cloud, fills: string[]): void {
  const count = x.length;
  const radius = count <= 60 ? 4 : count <= 500 ? 2.4 : count <= 3000 ? 1.6 : 1.15;
  const stamps = count > roundDotLimit ? new Stamps(context) : undefined;
  for (const strong of marked ? [0, 1] : [1]) {
    context.globalAlpha = strong ? (count <= 60 || marked ? 0.85 : 0.6) : 0.1;
    for (const [index, fill] of fills.entries()) {
      context.fillStyle = fill;
      stamps?.setInk(fill, context.globalAlpha);
      for (let dot = 0; dot < count; dot++) {
        if (ink[dot] !== index || (marked && marked[dot] !== strong)) continue;
        if (stamps) stamps.square(x[dot], y[dot], radius);
        else {
          context.beginPath();
          context.arc(x[dot], y[dot], radius, 0, 2 * Math.PI);
          context.fill();
        }
      }
    }
  }
  stamps?.show();
}

function between(from: Cloud, to: Cloud, share: number): Cloud {
  const eased = share * share * (3 - 2 * share);
  const mix = (axis: 'x' | 'y'): Float32Array =>
    to[axis].map((end, dot) => from[axis][dot] + (end - from[axis][dot]) * eased);
  return { ...to, x: mix('x'), y: mix('y') };
}

function isElsewhere(from: Cloud, to: Cloud): boolean {
  return from.x.length === to.x.length && to.y.some((y, dot) => y !== from.y[dot] || to.x[dot] !== from.x[dot]);
}

/** Draws a cloud. When it changes, each dot glides from where it was. */
export function DotCanvas({ cloud, glideMs, ...size }: Size & { cloud: Cloud; glideMs: number }): ReactElement {
  const [passing, setPassing] = useState<{ to: Cloud; at: Cloud }>();
  const drawn = useRef(cloud);
  // biome-ignore lint/correctness/useExhaustiveDependencies: only a new cloud starts a glide
  useLayoutEffect(() => {
    const from = drawn.current;
    drawn.current = cloud;
    if (glideMs === 0 || !isElsewhere(from, cloud)) return;
    const began = performance.now();
    let request = 0;
    const advance = (): void => {
      const share = (performance.now() - began) / glideMs;
      drawn.current = share < 1 ? between(from, cloud, share) : cloud;
      setPassing({ to: cloud, at: drawn.current });
      if (share < 1) request = requestAnimationFrame(advance);
    };
    advance();
    return () => cancelAnimationFrame(request);
  }, [cloud]);
  const shown = passing?.to === cloud ? passing.at : cloud;
  const dark = useMediaQuery('(prefers-color-scheme: dark)');
  const names = cloud.colors.join();
  // Reading a colour makes the browser settle the page's styles, which is too slow for every drawing.
  // biome-ignore lint/correctness/useExhaustiveDependencies: the colours change with the theme
  const fills = useMemo(() => names.split(',').map(themeColor), [names, dark]);
  const draw = useCallback((context: CanvasRenderingContext2D) => paint(context, shown, fills), [shown, fills]);
  return <CanvasLayer {...size} draw={draw} />;
}
