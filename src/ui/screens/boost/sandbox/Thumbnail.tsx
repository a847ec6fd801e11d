import { type ReactElement, useCallback } from 'react';
import { CanvasLayer } from '../../../shared/charts/CanvasLayer';
import { type Size, useSize } from '../../../shared/charts/Plot';
import { themeColor } from '../../../shared/charts/theme';
import { sandboxEndpoint } from '../../../shared/sandbox/actions';
import { useApp } from '../../../shared/state/store';
import { useQuery } from '../../../shared/state/useQuery';
import { paintCells, themeRgb } from './paint';
import './sandbox.css';

/** The square root keeps the small trees of late rounds visible. */
function strength(share: number): number {
  return Math.min(1, Math.sqrt(Math.abs(share)));
}

function drawSteps(context: CanvasRenderingContext2D, shares: Float64Array, { width, height }: Size): void {
  const [up, down] = [themeColor('low'), themeColor('high')];
  const edge = (cell: number): number => Math.round((cell * width) / shares.length);
  shares.forEach((share, cell) => {
    const length = Math.max(0.5, (strength(share) * height) / 2);
    context.fillStyle = share > 0 ? up : down;
    context.fillRect(edge(cell), height / 2 - (share > 0 ? length : 0), edge(cell + 1) - edge(cell), length);
  });
}

function drawSurface(context: CanvasRenderingContext2D, shares: Float64Array, size: Size): void {
  const [up, down] = [themeRgb('low'), themeRgb('high')];
  paintCells(context, shares.length, { left: 0, top: 0, ...size }, (cell) => [
    shares[cell] > 0 ? up : down,
    strength(shares[cell]),
  ]);
}

interface ThumbnailProps {
  round: number;
  output: number;
  view: 'curve' | 'surface';
}

/** One tree alone: orange where it pushes the score up, blue where it pushes it down. */
export function Thumbnail({ round, output, view }: ThumbnailProps): ReactElement {
  const [ref, size] = useSize<HTMLSpanElement>();
  const enabled = useApp(({ run }) => round >= 1 && round <= (run?.roundCount ?? 0));
  const { data } = useQuery(sandboxEndpoint.thumbnail, { round, output }, { enabled, keepPrevious: true });
  const draw = useCallback(
    (context: CanvasRenderingContext2D) => data && (view === 'curve' ? drawSteps : drawSurface)(context, data, size),
    [data, view, size],
  );
  return (
    <span ref={ref} className="sandbox-thumbnail" aria-hidden="true">
      {size.width > 0 && <CanvasLayer {...size} draw={draw} />}
    </span>
  );
}
