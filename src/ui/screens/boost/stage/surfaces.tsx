import { type ReactElement, useCallback } from 'react';
import { CanvasLayer } from '../../../shared/charts/CanvasLayer';
import type { Size } from '../../../shared/charts/Plot';
import { paintCells, themeRgb } from '../sandbox/paint';

/** Scores over a sandbox's square: orange where they push up and blue where they push down, at full strength at `reach`. */
export function ScoreSurface({
  values,
  reach,
  width,
  height,
}: Size & { values: ArrayLike<number>; reach: number }): ReactElement {
  const draw = useCallback(
    (context: CanvasRenderingContext2D) => {
      const [up, down] = [themeRgb('low'), themeRgb('high')];
      paintCells(context, values.length, { left: 0, top: 0, width, height }, (cell) => [
        values[cell] > 0 ? up : down,
        0.48 * Math.min(1, Math.abs(values[cell]) / reach) ** 0.7,
      ]);
    },
    [values, reach, width, height],
  );
  return <CanvasLayer width={width} height={height} draw={draw} />;
}
