import { scaleLinear } from 'd3-scale';
import { curveStep, line, symbol, symbolCircle, symbolSquare, symbolTriangle } from 'd3-shape';
import { type ReactElement, useCallback, useMemo } from 'react';
import type { Picture } from '../../../../workers/endpoints/sandbox';
import { AxisBottom, AxisLeft, marginFor, type Scale } from '../../../shared/charts/Axes';
import { CanvasLayer } from '../../../shared/charts/CanvasLayer';
import type { Size } from '../../../shared/charts/Plot';
import { useChartTextSize } from '../../../shared/charts/textSize';
import { classColorName } from '../../../shared/charts/theme';
import { marks, type Sandbox, side } from '../../../shared/sandbox/catalog';
import { useSandboxState } from '../../../shared/sandbox/store';
import { useApp } from '../../../shared/state/store';
import { paintCells, themeRgb } from './paint';
import { type Tool, usePointEditing } from './usePointEditing';

export function pointMargin(textSize: number): Record<'top' | 'right' | 'bottom' | 'left', number> {
  return { ...marginFor(textSize), right: 8, left: 2.2 * textSize };
}

const markShapes = [symbolCircle, symbolSquare, symbolTriangle];

interface Scales {
  x: Scale;
  y: Scale;
}

/** Each cell takes the colour of its likeliest class, the stronger the surer. */
function Surface({ picture: { field }, size, x, y }: Scales & { picture: Picture; size: Size }): ReactElement {
  const draw = useCallback(
    (context: CanvasRenderingContext2D) => {
      const colors = field.map((_, label) => themeRgb(classColorName(label)));
      const chance = 1 / field.length;
      const box = { left: x(0), top: y(side), width: x(side) - x(0), height: y(0) - y(side) };
      paintCells(context, field[0].length, box, (cell) => {
        const top = field.reduce((best, own, label) => (own[cell] > field[best][cell] ? label : best), 0);
        return [colors[top], 0.4 * ((field[top][cell] - chance) / (1 - chance)) ** 0.7];
      });
    },
    [field, x, y],
  );
  return <CanvasLayer {...size} draw={draw} />;
}

function Curve({ heights, className, x, y }: Scales & { heights: Float64Array; className: string }): ReactElement {
  const path = line<number>(
    (_, cell) => x(((cell + 0.5) * side) / heights.length),
    (height) => y(height),
  ).curve(curveStep);
  return <path className={className} d={path(heights) ?? undefined} />;
}

function Points({ picture, x, y }: Scales & { picture: Picture | undefined }): ReactElement {
  const points = useSandboxState((state) => state.points);
  const picked = useApp(({ selection }) => selection.row);
  const heldOut = new Set(picture?.heldOut);
  const area = points.length > 300 ? 16 : 28;
  const outlines = markShapes.map((shape) => symbol(shape, area)() ?? undefined);
  const place = ([across, up]: number[]): string => `translate(${x(across)},${y(up)})`;
  const colorOf = (label: number | undefined): string =>
    label === undefined || !picture
      ? 'var(--muted)'
      : `var(--${classColorName(picture.classes.indexOf(marks[label]))})`;
  return (
    <g>
      {points.map((point, row) => (
        <path
          // biome-ignore lint/suspicious/noArrayIndexKey: a point is known by its row
          key={row}
          className="sandbox-point"
          d={outlines[point[2] ?? 0]}
          transform={place(point)}
          fill={heldOut.has(row) ? 'var(--card)' : colorOf(point[2])}
          stroke={colorOf(point[2])}
        />
      ))}
      {picked !== undefined && points[picked] && (
        <circle className="sandbox-picked" r={8} transform={place(points[picked])} />
      )}
    </g>
  );
}

interface PointPlotProps {
  sandbox: Sandbox;
  picture: Picture | undefined;
  tool: Tool;
  size: Size;
  report: (message: string | undefined) => void;
}

/** The points with the fitted curve or the decision surface. */
export function PointPlot({ sandbox, picture, tool, size, report }: PointPlotProps): ReactElement {
  const { width, height } = size;
  const textSize = useChartTextSize();
  const scales = useMemo(() => {
    const margin = pointMargin(textSize);
    return {
      x: scaleLinear([0, side], [margin.left, width - margin.right]),
      y: scaleLinear([0, side], [height - margin.bottom, margin.top]),
    };
  }, [width, height, textSize]);
  const { handlers, cursor } = usePointEditing(tool, scales, report);
  const isCurve = sandbox.view === 'curve';
  return (
    <>
      {picture && !isCurve && <Surface picture={picture} size={size} {...scales} />}
      <svg
        {...size}
        {...handlers}
        className={`sandbox-plot ${tool.kind}`}
        role="application"
        aria-label="Points. The arrow keys move a cursor; Enter adds a point there, or erases, lifts or drops the nearest."
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keys edit the points
        tabIndex={0}
      >
        <AxisLeft {...scales} label={sandbox.columns[1].name} />
        <AxisBottom {...scales} label={sandbox.columns[0].name} />
        <Points picture={picture} {...scales} />
        {picture?.earlier && <Curve className="sandbox-curve earlier" heights={picture.earlier} {...scales} />}
        {picture && isCurve && <Curve className="sandbox-curve" heights={picture.field[0]} {...scales} />}
        {cursor && (
          <path className="sandbox-picked" d={`M${scales.x(cursor[0]) - 9},${scales.y(cursor[1])}h18m-9,-9v18`} />
        )}
      </svg>
    </>
  );
}
