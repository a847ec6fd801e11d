import { scaleLinear } from 'd3-scale';
import { type ReactElement, useCallback, useEffect, useMemo, useState } from 'react';
import type { StageRound } from '../../../engine/explanation/stage/rounds';
import { AxisLeft } from '../../shared/charts/Axes';
import type { Size } from '../../shared/charts/Plot';
import { useChartTextSize } from '../../shared/charts/textSize';
import { useReducedMotion } from '../../shared/charts/theme';
import { bandRows } from '../../shared/stage/Bands';
import { errorAxis } from '../../shared/stage/errorAxis';
import { type Brush, MovingCanvas } from '../../shared/stage/MovingCanvas';
import { paintSticks, type StickPose } from '../../shared/stage/paintSticks';
import { between, mix, Position } from '../../shared/stage/playhead';

const moveMs = 1300;

interface LineUpProps extends Size {
  flats: StageRound;
  /** With it, the flats' sticks turn into these, on the axes that the stage gives them. */
  houses?: StageRound;
  depth: number;
}

/** The flats' sticks leave their sizes and line up; then they become the many sticks of the houses. */
export function LineUp({ flats, houses, depth, width, height }: LineUpProps): ReactElement {
  const size = useChartTextSize();
  const isStill = useReducedMotion();
  const [position] = useState(() => new Position(0));
  const { axis, poses } = useMemo(() => {
    const range: [number, number] = [height - 1.9 * size, (bandRows(depth, size, height).at(-1) as number) + 12];
    const own = errorAxis(flats.closeDomain, range, size);
    const axis = houses ? errorAxis(houses.domain, range, size) : own;
    const room = width - 2 - axis.left;
    const { points, domain } = flats.curve as NonNullable<StageRound['curve']>;
    const atSize = scaleLinear(domain, [axis.left, width - 2]);
    const count = houses?.sticks.length ?? flats.sticks.length;
    const pose = (left: (at: number) => number, wide: number, error: (at: number) => number): StickPose => ({
      left: Float64Array.from({ length: count }, (_, at) => left(at)),
      width: new Float64Array(count).fill(wide),
      apart: true,
      error: Float64Array.from({ length: count }, (_, at) => error(at)),
    });
    const flatAt = (at: number): (typeof flats.sticks)[number] =>
      flats.sticks[Math.floor((at * flats.sticks.length) / count)];
    const flatError = (at: number): number => axis.y.invert(own.y(flatAt(at).before)) - axis.y.invert(own.y(0));
    const linedUp = (at: number): number => axis.left + (room * at) / count;
    const sizeOf = (at: number): number => atSize(points.find(({ row }) => row === flatAt(at).row)?.x ?? 0);
    const sorted = pose(linedUp, room / count, flatError);
    const poses = houses
      ? [sorted, pose(linedUp, room / count, (at) => houses.sticks[at].before)]
      : [pose(sizeOf, 5, flatError), sorted];
    return { axis, poses };
  }, [flats, houses, depth, width, height, size]);
  // biome-ignore lint/correctness/useExhaustiveDependencies: the houses start a move of their own
  useEffect(() => {
    if (isStill) return position.moveTo(1);
    const began = performance.now() + 400;
    let request = requestAnimationFrame(function advance() {
      position.moveTo(Math.max(0, Math.min(1, (performance.now() - began) / moveMs)));
      if (position.value < 1) request = requestAnimationFrame(advance);
    });
    return () => cancelAnimationFrame(request);
  }, [position, isStill, houses]);
  const draw = useCallback(
    (brush: Brush, at: number) => paintSticks(brush, between(poses, at), axis.y, 0.9),
    [poses, axis],
  );
  return (
    <>
      <svg width={width} height={height} aria-hidden="true">
        <AxisLeft
          x={scaleLinear([0, 1], [axis.left, width - 2])}
          y={axis.y}
          ticks={axis.ticks}
          format={axis.format}
          label="error: actual − guess"
        />
        <text className="chart-note" x={mix(axis.left, width, 0.5)} y={height - 0.3 * size} textAnchor="middle">
          {houses ? 'houses' : 'flats'}, sorted by their error
        </text>
      </svg>
      <MovingCanvas width={width} height={height} position={position} draw={draw} />
    </>
  );
}
