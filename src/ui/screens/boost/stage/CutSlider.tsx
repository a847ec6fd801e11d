import type { ReactElement } from 'react';
import type { FeatureView } from '../../../../engine/explanation/splitView';
import type { Size } from '../../../shared/charts/Plot';
import { useChartTextSize } from '../../../shared/charts/textSize';
import { placeLabels } from '../../../shared/stage/labels';

interface CutSliderProps extends Size {
  shown: FeatureView;
  cut: number;
  /** What lies just left of a cut: its threshold, or the last level on that side. */
  placeName: (cut: number) => string;
  valueText: string;
  onChange: (cut: number) => void;
}

/** The gain of every cut, with a handle to drag across them. The cuts are evenly spaced, as the bins are. */
export function CutSlider({
  shown: { cuts, best },
  cut,
  placeName,
  valueText,
  onChange,
  width,
  height,
}: CutSliderProps): ReactElement {
  const size = useChartTextSize();
  const [top, floor] = [1.5 * size, height - 1.9 * size];
  const step = (width - 16) / cuts.length;
  const x = (at: number): number => 8 + (at + 0.5) * step;
  const most = Math.max(Number.MIN_VALUE, ...cuts.map(({ gain }) => gain));
  const y = (at: number): number => floor - ((floor - top) * Math.max(0, cuts[at].gain)) / most;
  const barWidth = step > 5 ? Math.min(3 * size, 0.8 * step) : step;
  const bars = (allowed: boolean): string =>
    cuts
      .map((each, at) =>
        each.allowed === allowed ? `M${x(at) - barWidth / 2},${floor}V${y(at)}h${barWidth}V${floor}Z` : '',
      )
      .join('');
  const every = Math.ceil((6 * size) / step);
  const places = [cut, ...[...cuts.keys()].filter((at) => at % every === 0 && at !== cut)];
  const ticks = placeLabels(
    places.map((at) => ({
      node: at,
      x: x(at),
      y: 0,
      texts: [placeName(at)],
      room: Infinity,
      priority: Number(at === cut),
    })),
    [0, width],
    size,
    600,
  );
  const notes = [
    ...(best < 0 ? [] : [{ node: 1, x: x(best), texts: ['best'], priority: 1 }]),
    { node: 0, x: best > cuts.length / 2 ? 0 : width, texts: ['gain of each cut'], priority: 0 },
  ];
  return (
    <>
      <svg width={width} height={height} aria-hidden="true">
        <path className="cut-gains disallowed" d={bars(false)} />
        <path className="cut-gains" d={bars(true)} />
        <line className="cut-track" x1={8} x2={width - 8} y1={floor} y2={floor} />
        <g className="row-counts">
          {placeLabels(
            notes.map((note) => ({ ...note, y: 0, room: Infinity })),
            [0, width],
            size,
          ).map((note) => (
            <text key={note.node} className={note.node ? 'held' : 'chart-note'} x={note.x} y={size}>
              {note.text}
            </text>
          ))}
          {ticks.map((tick) => (
            <text key={tick.node} className={tick.node === cut ? 'held' : 'chart-note'} x={tick.x} y={height - 3}>
              {tick.text}
            </text>
          ))}
        </g>
        <g className="cut-handle" transform={`translate(${x(cut)},${floor})`}>
          <line y2={top - floor} />
          <rect x={-15} y={-9} width={30} height={18} rx={9} />
          <path d="M-3,-4l-6,4l6,4ZM3,-4l6,4l-6,4Z" />
        </g>
      </svg>
      <input
        type="range"
        className="overlay-range"
        style={{ left: x(0) - 8, width: x(cuts.length - 1) - x(0) + 16 }}
        aria-label="Your cut"
        aria-valuetext={valueText}
        min={0}
        max={cuts.length - 1}
        value={cut}
        onChange={(event) => onChange(event.target.valueAsNumber)}
      />
    </>
  );
}
