import type { ScaleContinuousNumeric } from 'd3-scale';
import type { ReactElement } from 'react';
import { formatTick } from './format';
import { fitText, textWidth } from './text';
import { useChartTextSize } from './textSize';

export type Scale = ScaleContinuousNumeric<number, number>;

/** Room for the axes below: ticks on the left and bottom, and a label above and beneath. */
export const margin = { top: 18, right: 12, bottom: 32, left: 44 };

export function marginFor(textSize: number): typeof margin {
  const scale = textSize / 11;
  return { top: margin.top * scale, right: margin.right, bottom: margin.bottom * scale, left: margin.left * scale };
}

interface AxisProps {
  x: Scale;
  y: Scale;
  /** In the data's units. */
  label?: string;
  ticks?: number[];
  format?: (value: number) => string;
}

function usualFormat(scale: Scale): (value: number) => string {
  const [from, to] = scale.domain();
  return (value) => formatTick(value, Math.abs(to - from));
}

/** Tick labels and grid lines across the x range. */
export function AxisLeft({ x, y, label, ticks, format = usualFormat(y) }: AxisProps): ReactElement {
  const size = useChartTextSize();
  const [left, right] = x.range();
  const [bottom, top] = y.range();
  return (
    <g className="axis">
      {(ticks ?? y.ticks(Math.max(2, Math.abs(bottom - top) / (4.1 * size)))).map((value) => (
        <g key={value} transform={`translate(0,${y(value)})`}>
          <line x1={left} x2={right} className={value === 0 ? 'zero' : undefined} />
          <text x={left - 6} dy="0.32em" textAnchor="end">
            {fitText(format(value), left - 6, size)}
          </text>
        </g>
      ))}
      {label && <text y={Math.min(top, bottom) - 8}>{`↑ ${fitText(label, right - 16, size)}`}</text>}
    </g>
  );
}

/** Tick labels under the y range, thinned until none overlap. */
export function AxisBottom({ x, y, label, ticks, format = usualFormat(x) }: AxisProps): ReactElement {
  const size = useChartTextSize();
  const [left, right] = x.range();
  const bottom = Math.max(...y.range());
  let takenUpTo = Number.NEGATIVE_INFINITY;
  const placed = (ticks ?? x.ticks(Math.max(2, (right - left) / (6.4 * size)))).flatMap((value) => {
    const text = format(value);
    const half = textWidth(text, size) / 2;
    const centre = Math.max(half, Math.min(x(value), right + margin.right - half));
    if (centre - half < takenUpTo + 6) return [];
    takenUpTo = centre + half;
    return [{ value, text, centre }];
  });
  return (
    <g className="axis">
      {placed.map(({ value, text, centre }) => (
        <text key={value} x={centre} y={bottom + size + 3} textAnchor="middle">
          {text}
        </text>
      ))}
      {label && (
        <text
          x={right}
          y={bottom + 2 * size + 6}
          textAnchor="end"
        >{`${fitText(label, right - left - 16, size)} →`}</text>
      )}
    </g>
  );
}
