import { scaleLinear } from 'd3-scale';
import { type KeyboardEvent, type PointerEvent, type ReactElement, useMemo } from 'react';
import type { DotAxis } from '../../../../engine/explanation/dotAxis';
import type { FeatureView, PlacedCut } from '../../../../engine/explanation/splitView';
import type { Sums } from '../../../../engine/training/types';
import { AxisLeft, margin, type Scale } from '../../../shared/charts/Axes';
import { formatCount, formatNumber } from '../../../shared/charts/format';
import type { Size } from '../../../shared/charts/Plot';
import { fitText, textWidth } from '../../../shared/charts/text';
import { DotCanvas } from '../dots/DotCanvas';
import { RowRing } from '../dots/DotPlot';
import { FeatureAxis } from '../dots/FeatureAxis';
import { pixels, residualCloud } from '../dots/placing';
import { meanResidual } from '../nodes';
import type { Scene } from '../scene';
import { cutText } from './cutText';

interface CutChartProps {
  scene: Scene;
  node: number;
  shown: FeatureView;
  /** Index into `shown.cuts` of the cut that is drawn across the rows. */
  held: number;
  /** Keeps the gains out of sight. */
  hidden: boolean;
  /** The node's sums, if it is a leaf. */
  leaf: Sums | undefined;
  onHold: (cut: PlacedCut) => void;
  size: Size;
}

const panelGap = 15;

/** Under this height the axes' names move inside, to leave room for the marks. */
const snugHeight = 170;

function placeOf(value: number, { bands, blankAt, othersAt }: DotAxis): number {
  if (Number.isNaN(value)) return blankAt ?? Number.NaN;
  if (!bands) return value;
  return bands.includes(value) ? bands.indexOf(value) : (othersAt ?? Number.NaN);
}

/** A curve for a number and bars for a category. Cuts that a limit rules out are grey. */
function Gains({ shown: { cuts, axis, best }, x, y }: { shown: FeatureView; x: Scale; y: Scale }): ReactElement {
  const floor = y(0);
  const top = (cut: PlacedCut): number => Math.min(floor, y(cut.gain));
  const area = (some: PlacedCut[]): string =>
    some.length === 0
      ? ''
      : `M${x(some[0].at)},${floor}${some.map((cut) => `L${x(cut.at).toFixed(1)},${top(cut).toFixed(1)}`).join('')}V${floor}Z`;
  const barWidth = axis.bands ? Math.max(1, Math.min(22, (x(1) - x(0)) * 0.7)) : cuts.length < 12 ? 5 : 2;
  const bars = (some: PlacedCut[]): string =>
    some.map((cut) => `M${x(cut.at) - barWidth / 2},${floor}V${top(cut)}h${barWidth}V${floor}Z`).join('');
  const shape = axis.bands || cuts.length < 12 ? bars : area;
  // Where only a few cuts were drawn at random, those stand as bars in front of the curve.
  const asBars = shape === bars || cuts.some(({ undrawn }) => undrawn);
  return (
    <g>
      <path className="gains disallowed" d={shape(cuts)} />
      <path
        className={asBars && barWidth < 5 ? 'gains solid' : 'gains'}
        d={(asBars ? bars : area)(cuts.filter(({ allowed }) => allowed))}
      />
      {best >= 0 && (
        <circle className="best-cut" cx={x(cuts[best].at)} cy={top(cuts[best])} r={3.5} data-gain={cuts[best].gain} />
      )}
    </g>
  );
}

/** The gain of every cut, above the node's residuals. The cut across both can be dragged. */
export function CutChart({ scene, node, shown, held, hidden, leaf, onHold, size }: CutChartProps): ReactElement {
  const { cuts, axis, dots } = shown;
  const { picked } = scene;
  const { x, gain, y, cloud } = useMemo(() => {
    const [top, bottom] = [margin.top - 1, size.height - (size.height < snugHeight ? 17 : margin.bottom)];
    const parting = top + (bottom - top - panelGap) * 0.45;
    const x = scaleLinear(shown.axis.domain, [margin.left, size.width - margin.right]);
    const gain = scaleLinear([0, Math.max(0, ...shown.cuts.map((cut) => cut.gain)) * 1.06 || 1], [parting, top]);
    const y = scaleLinear(shown.dots.domain, [bottom, parting + panelGap]);
    return { x, gain, y, cloud: residualCloud(pixels(x, shown.dots.places), y, shown.dots.residuals) };
  }, [shown, size]);
  const cut: PlacedCut | undefined = cuts[held];
  const [[left, right], [floor, top]] = [x.range(), gain.range()];

  const name = scene.run.features[axis.feature].name;

  const showing = dots.rows.length < dots.of ? `${formatCount(dots.rows.length)} dots` : '';
  const isLeaf = leaf !== undefined;
  const labelRight = cut !== undefined && x(cut.at) < left + 75;

  const drag = (event: PointerEvent<SVGSVGElement>): void => {
    if (cuts.length === 0) return;
    const place = x.invert(event.clientX - event.currentTarget.getBoundingClientRect().left);
    onHold(cuts.reduce((near, other) => (Math.abs(other.at - place) < Math.abs(near.at - place) ? other : near)));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const moves: Record<string, number> = {
      ArrowLeft: -1,
      ArrowDown: -1,
      ArrowRight: 1,
      ArrowUp: 1,
      PageDown: -10,
      PageUp: 10,
      Home: -cuts.length,
      End: cuts.length,
    };
    if (!(event.key in moves)) return;
    event.preventDefault();
    onHold(cuts[Math.max(0, Math.min(cuts.length - 1, held + moves[event.key]))]);
  };
  const mean = (sums: Sums, from: number, to: number): ReactElement | null => {
    const value = meanResidual(scene.run, sums);
    const [height] = pixels(y, [value]);
    return Number.isNaN(value) ? null : <line className="level" x1={from} x2={to} y1={height} y2={height} />;
  };
  return (
    <>
      <DotCanvas {...size} cloud={cloud} glideMs={0} />
      {/* biome-ignore lint/a11y/useSemanticElements: a fieldset cannot draw */}
      <svg
        {...size}
        role="group"
        aria-label={`The gain of ${cuts.length} cuts, above the residuals of ${dots.rows.length} rows`}
        className="cut-chart"
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          if (event.pointerType === 'mouse') drag(event);
        }}
        onPointerMove={(event) => event.currentTarget.hasPointerCapture(event.pointerId) && drag(event)}
        onPointerUp={drag}
      >
        <AxisLeft x={x} y={gain} ticks={hidden ? [0] : gain.ticks(floor - top > 60 ? 3 : 1.6)} />
        <text className="chart-note" y={9}>
          {fitText(
            `↑ gain of ${isLeaf ? 'a further cut (not made)' : 'each cut'} of ${name}`,
            size.width - textWidth(showing) - 8,
          )}
        </text>
        <text className="chart-note" x={size.width} y={9} textAnchor="end">
          {showing}
        </text>
        <AxisLeft x={x} y={y} />
        <text
          className="chart-note"
          x={labelRight ? right : left}
          y={floor + 12}
          textAnchor={labelRight ? 'end' : 'start'}
        >
          ↑ residual
        </text>
        <FeatureAxis
          naming={scene}
          axis={axis}
          x={x}
          y={y}
          named={size.height >= snugHeight}
          note={axis.bands && axis.bands.length > 2 ? ', sorted by residual' : ''}
        />
        {hidden || cuts.length === 0 ? (
          <text className="chart-note" x={(left + right) / 2} y={(top + floor) / 2} textAnchor="middle">
            {hidden ? 'hidden until you reveal it' : 'there is nowhere to cut'}
          </text>
        ) : (
          <Gains shown={shown} x={x} y={gain} />
        )}
        {cut && mean(cut.left, left, x(cut.at))}
        {picked?.path.includes(node) && (
          <RowRing x={x} y={y} at={[placeOf(picked.values[axis.feature], axis), picked.before.residual]} glideMs={0} />
        )}
        {!cut && leaf && mean(leaf, left, right)}
        {cut && mean(cut.right, x(cut.at), right)}
        {cut && (
          <g
            role="slider"
            tabIndex={0}
            aria-label="Your cut"
            aria-valuemin={1}
            aria-valuemax={cuts.length}
            aria-valuenow={held + 1}
            aria-valuetext={`${name} ${cutText(scene, axis, cut)}, gain ${formatNumber(cut.gain)}`}
            className="cut"
            transform={`translate(${x(cut.at)},0)`}
            onKeyDown={onKeyDown}
          >
            <line y1={top} y2={y.range()[0]} />
            <rect x={-11} y={floor + 1} width={22} height={13} rx={6.5} />
            <path d={`M-2,${floor + 4.5}l-4.5,3l4.5,3ZM2,${floor + 4.5}l4.5,3l-4.5,3Z`} />
          </g>
        )}
      </svg>
    </>
  );
}
