import { scaleLinear } from 'd3-scale';
import { createContext, type PointerEvent, type ReactElement, type ReactNode, useContext } from 'react';
import type { PictureName, PictureSpec } from '../../../../engine/teaching/pictures/spec';
import type { PictureView } from '../../../../engine/teaching/pictures/views';
import type { CardFacts } from '../../../../workers/endpoints/lessons';
import type { Scale } from '../../../shared/charts/Axes';
import { Card } from '../../../shared/charts/Card';
import { formatNumber } from '../../../shared/charts/format';
import { Plot, type Size } from '../../../shared/charts/Plot';
import { textWidth } from '../../../shared/charts/text';
import { useChartTextSize } from '../../../shared/charts/textSize';
import { moveMarker } from '../course/store';

export interface PictureProps<Name extends PictureName> {
  view: PictureView<Name>;
  facts: CardFacts;
  spec: PictureSpec;
}

/** The room for a drawing. `em` is the size of its text. */
export interface Room extends Size {
  em: number;
}

/** What every picture of a card shares. */
export const Framing = createContext<{ busy: boolean; rounds?: ReactNode }>({ busy: false });

interface FigureProps {
  title: string;
  sentence: ReactNode;
  /** What it shows, in words, where the sentence does not say that. */
  summary?: string;
  controls?: ReactNode;
  /** Hears where the pointer is pressed or dragged to, in pixels. */
  onDrag?: (room: Room, x: number, y: number) => void;
  children: (room: Room) => ReactNode;
}

export function Figure({ title, sentence, summary, controls, onDrag, children }: FigureProps): ReactElement {
  const em = useChartTextSize();
  const { busy, rounds } = useContext(Framing);
  const follow = (event: PointerEvent<SVGSVGElement>): void => {
    if (!onDrag || event.buttons !== 1) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    const { left, top, width, height } = event.currentTarget.getBoundingClientRect();
    onDrag({ width, height, em }, event.clientX - left, event.clientY - top);
  };
  return (
    <Card panel="lesson-picture" {...{ title, sentence, summary, busy }}>
      <Plot>
        {(size) => (
          <svg
            {...size}
            aria-hidden="true"
            className={onDrag && 'draggable'}
            onPointerDown={follow}
            onPointerMove={follow}
          >
            {children({ ...size, em })}
          </svg>
        )}
      </Plot>
      {(controls || rounds) && (
        <div className="picture-controls">
          {controls}
          {rounds}
        </div>
      )}
    </Card>
  );
}

type Domain = [number, number];

/** Scales that leave room for both axes. */
export function scalesIn({ width, height, em }: Room, across: Domain, up: Domain): { x: Scale; y: Scale } {
  return { x: scaleLinear(across, [3.6 * em, width - 12]), y: scaleLinear(up, [height - 2.9 * em, 1.9 * em]) };
}

/** The value at a pixel, held within the scale and rounded to a step that reads well. */
export function valueAt(scale: Scale, pixel: number): number {
  const step = stepOf(scale.domain() as Domain);
  return Number((Math.round(scale.copy().clamp(true).invert(pixel) / step) * step).toPrecision(12));
}

function stepOf([from, to]: Domain): number {
  return 10 ** Math.floor(Math.log10(Math.abs(to - from) / 50));
}

interface SliderProps {
  label: string;
  domain: Domain;
  value: number;
  format?: (value: number) => string;
  onChange?: (value: number) => void;
  step?: number;
}

/** The keyboard's way to do what dragging in the picture does. */
export function Slider({
  label,
  domain,
  value,
  format = formatNumber,
  onChange = moveMarker,
  step = stepOf(domain),
}: SliderProps): ReactElement {
  const [min, max] = domain.map((end) => Number((Math.round(end / step) * step).toPrecision(12)));
  return (
    <label>
      <span>
        {label} <strong>{format(value)}</strong>
      </span>
      <input
        type="range"
        aria-label={label}
        aria-valuetext={format(value)}
        {...{ min, max, step, value }}
        onChange={(event) => onChange(event.target.valueAsNumber)}
      />
    </label>
  );
}

interface LabelProps {
  room: Room;
  x: number;
  y: number;
  /** The side of the point on which the text stands. */
  side?: 'left' | 'middle' | 'right';
  className?: string;
  children: string;
}

/** A direct label, which is kept inside the picture. */
export function Label({ room, x, y, side = 'middle', className = '', children }: LabelProps): ReactElement {
  const width = textWidth(children, room.em + 1, 600);
  const left = { left: x - width, middle: x - width / 2, right: x }[side];
  return (
    <text
      className={`label halo ${className}`}
      x={Math.max(0, Math.min(room.width - width, left))}
      y={Math.max(room.em, Math.min(room.height - 4, y))}
    >
      {children}
    </text>
  );
}

export function pathThrough(points: [number, number][]): string {
  return points.map(([x, y], index) => `${index ? 'L' : 'M'}${x.toFixed(1)},${y.toFixed(1)}`).join('');
}

/** A staircase across the x range, from one height for each of many equal cells. */
export function stairs(heights: number[], x: Scale, y: Scale): string {
  const [left, right] = x.range();
  const risers = heights.map((height, cell) =>
    cell === 0 || height === heights[cell - 1]
      ? ''
      : `H${(left + (cell * (right - left)) / heights.length).toFixed(1)}V${y(height).toFixed(1)}`,
  );
  return `M${left},${y(heights[0]).toFixed(1)}${risers.join('')}H${right}`;
}

/** Orange pushes up, and blue down. */
export function wayOf(push: number): 'up' | 'down' {
  return push > 0 ? 'up' : 'down';
}

/** Two rooms, side by side where the picture is wide, and else one above the other. */
export function halves(room: Room): (Room & { transform: string })[] {
  const isWide = room.width > 1.15 * room.height;
  const [width, height] = isWide ? [room.width / 2 - 8, room.height] : [room.width, room.height / 2 - 2];
  return [0, 1].map((half) => ({
    ...{ width, height, em: room.em },
    transform: isWide ? `translate(${half * (width + 16)},0)` : `translate(0,${half * (height + 4)})`,
  }));
}
