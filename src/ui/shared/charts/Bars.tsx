import type { ReactElement } from 'react';
import { Plot } from './Plot';
import { fitText, textWidth } from './text';
import { useChartTextSize } from './textSize';

export interface Bar {
  name: string;
  value: number;
  /** The value as it is written after the bar. */
  text: string;
  /** Draws a whisker this far each way. */
  spread?: number;
  strong?: boolean;
}

/** Named horizontal bars in the order given. Values below zero get no bar, only their text. */
export function Bars({ bars, label, max }: { bars: Bar[]; label: string; max?: number }): ReactElement {
  const size = useChartTextSize();
  const [nameSize, rowHeight] = [Math.max(12, size), Math.round(size * 1.82)];
  return (
    <Plot height={Math.max(1, bars.length) * rowHeight}>
      {({ width, height }) => {
        const widestName = Math.max(0, ...bars.map(({ name }) => textWidth(name, nameSize))) + 2;
        const widestText = Math.max(0, ...bars.map(({ text }) => textWidth(text, size)));
        // Names too long to stand beside their bars get the whole line, with a thin bar below.
        const isStacked = widestName > 0.45 * width;
        const left = isStacked ? 0 : widestName + 8;
        const room = isStacked ? width : width - left - 8 - widestText;
        const [textY, barY, thickness] = isStacked ? [-3, size / 2, 4] : [0, 0, 12];
        const longest = max ?? Math.max(...bars.map(({ value, spread = 0 }) => value + spread));
        const length = (value: number): number => (longest > 0 ? Math.max(0, (value / longest) * room) : 0);
        const summary = `${label}: ${bars.map(({ name, text }) => `${name} ${text}`).join(', ')}`;
        return (
          <svg width={width} height={height} role="img" aria-label={summary}>
            {bars.map(({ name, value, text, spread, strong }, index) => (
              <g
                key={name}
                transform={`translate(${left},${(index + 0.5) * rowHeight})`}
                data-name={name}
                data-value={value}
              >
                <title>{`${name}: ${text}`}</title>
                <text
                  className="bar-name"
                  x={isStacked ? 0 : -8}
                  y={textY}
                  dy="0.34em"
                  textAnchor={isStacked ? 'start' : 'end'}
                >
                  {isStacked ? fitText(name, width - widestText - 8, nameSize) : name}
                </text>
                <rect
                  className={strong ? 'bar strong' : 'bar'}
                  y={barY - thickness / 2}
                  height={thickness}
                  rx={2}
                  width={Math.max(1, length(value))}
                />
                {spread !== undefined && (
                  <line
                    className="whisker"
                    x1={length(value - spread)}
                    x2={length(value + spread)}
                    y1={barY}
                    y2={barY}
                  />
                )}
                <text
                  className="chart-note"
                  x={isStacked ? width : length(value + (spread ?? 0)) + 6}
                  y={textY}
                  dy="0.34em"
                  textAnchor={isStacked ? 'end' : 'start'}
                >
                  {text}
                </text>
              </g>
            ))}
          </svg>
        );
      }}
    </Plot>
  );
}
