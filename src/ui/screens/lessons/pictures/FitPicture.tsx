import { extent, greatest, max } from 'd3-array';
import { scaleLinear } from 'd3-scale';
import type { ReactElement } from 'react';
import type { FitPoint, FitView } from '../../../../engine/teaching/pictures/fit';
import { AxisBottom, AxisLeft, type Scale } from '../../../shared/charts/Axes';
import { formatNumber, formatSigned, formatValue } from '../../../shared/charts/format';
import { moveMarker, useLessons } from '../course/store';
import { Figure, Label, type PictureProps, type Room, Slider, scalesIn, stairs, valueAt, wayOf } from './Figure';

interface Drawing {
  room: Room;
  x: Scale;
  y: Scale;
}

export function heightsOf(points: FitPoint[], curves: number[][]): [number, number] {
  const [low = 0, high = 1] = extent([...points.map(({ y }) => y), ...curves.flat()]);
  const pad = (high - low || 1) * 0.08;
  return [low - pad, high + pad];
}

/** Groups differ in shape as well as in colour. Validation rows are hollow, where there is one group. */
export function Points({
  room,
  x,
  y,
  points,
  grouped,
}: Drawing & { points: FitPoint[]; grouped?: boolean }): ReactElement {
  const radius = room.em * (points.length > 40 ? 0.24 : 0.48);
  return (
    <g className={points.length > 40 ? 'many' : undefined}>
      {points.map((point) => (
        <rect
          key={point.row}
          className={grouped ? `group-${point.group}` : point.heldOut ? 'hollow' : undefined}
          {...{ x: x(point.x) - radius, y: y(point.y) - radius, width: 2 * radius, height: 2 * radius }}
          rx={point.group % 2 ? 0 : radius}
        />
      ))}
    </g>
  );
}

function Gains({ room, x, y, cuts }: Drawing & { cuts: FitView['cuts'] }): ReactElement {
  const [bottom, top] = y.range();
  const height = scaleLinear([0, max(cuts, ({ gain }) => gain) || 1], [0, 0.24 * (bottom - top)]).clamp(true);
  const width = Math.min(1.8 * room.em, (0.5 * room.width) / cuts.length);
  const best = greatest(cuts, ({ gain }) => gain);
  const named = cuts.length <= 10 && room.width > 45 * room.em ? cuts : cuts.filter((cut) => cut === best);
  return (
    <>
      {cuts.map((cut) => (
        <rect
          key={cut.at}
          className={cut === best ? 'bar strong' : 'bar'}
          x={x(cut.at) - width / 2}
          y={bottom - height(cut.gain)}
          width={width}
          height={height(cut.gain)}
        />
      ))}
      {named.map((cut) => (
        <Label
          key={cut.at}
          room={room}
          x={x(cut.at)}
          y={bottom - height(cut.gain) - 5}
          className={cut === best ? 'accent' : 'quiet'}
        >
          {`${cut === best ? 'gain ' : ''}${formatNumber(cut.gain)}`}
        </Label>
      ))}
    </>
  );
}

/** The rows along one feature, and what the model predicts for them. */
export function FitPicture({ view, spec, facts }: PictureProps<'fit'>): ReactElement {
  const { marker, revealed } = useLessons();
  const { points, domain, groups, curves, cuts, xName, yName } = view;
  const has = (mark: (typeof spec.marks)[number]): boolean => spec.marks.includes(mark);
  const grouped = spec.by !== undefined;
  const shown = has('points-only') ? [] : curves;
  const heights = heightsOf(points, [...curves, ...(has('rival') ? view.rival : [])]);
  const span = heights[1] - heights[0];
  if (has('gains') || has('cut')) heights[0] -= 0.3 * span;
  if (has('beyond')) heights[1] += 0.5 * span;
  const scales = (room: Room): Drawing => ({ room, ...scalesIn(room, domain, heights) });
  const drawn = has('cut')
    ? { label: 'Your cut', domain }
    : has('level')
      ? { label: 'Your line', domain: heights }
      : undefined;
  const at = drawn && (marker ?? drawn.domain[0] + 0.12 * (drawn.domain[1] - drawn.domain[0]));
  const followed = points.find(({ row }) => row + 1 === facts.row);
  const onDrag = (room: Room, left: number, top: number): void => {
    const { x, y } = scales(room);
    moveMarker(has('cut') ? valueAt(x, left) : valueAt(y, top));
  };
  const notes = [
    'Each mark is a row.',
    !grouped && points.some(({ heldOut }) => heldOut) && 'Hollow ones are hidden from the trees.',
    !has('points-only') &&
      (curves.length > 0 ? `The ${grouped ? 'lines are' : 'line is'} the prediction.` : 'Each dash is its prediction.'),
    has('residuals') && 'Orange: too low. Blue: too high.',
    has('before') && 'Dashed: one round earlier.',
    has('gains') && 'Bars: the gain of each cut.',
  ];
  return (
    <Figure
      title={
        has('points-only')
          ? `${yName} against ${xName}`
          : facts.round === 0
            ? 'The start'
            : `The fit after round ${facts.round}`
      }
      sentence={notes.filter(Boolean).join(' ')}
      onDrag={drawn && !revealed ? onDrag : undefined}
      controls={drawn && !revealed && <Slider {...drawn} value={at as number} />}
    >
      {(room) => {
        const drawing = scales(room);
        const { x, y } = drawing;
        const [[left, right], [bottom, top]] = [x.range(), y.range()];
        const [from, to] = (spec.span ?? domain).map((end) => Math.max(left, Math.min(right, x(end))));
        const isFew = points.length <= 12;
        const lowest = heightsOf(points, curves)[0];
        return (
          <>
            {has('beyond') && (
              <>
                <rect
                  className="wash"
                  x={x(view.seen[1])}
                  y={top}
                  width={right - x(view.seen[1])}
                  height={bottom - top}
                />
                <Label room={room} x={(x(view.seen[1]) + right) / 2} y={bottom - 8} className="quiet">
                  no rows here
                </Label>
              </>
            )}
            <AxisLeft
              x={x}
              y={y}
              label={yName}
              ticks={y.ticks(Math.max(3, room.height / (5 * room.em))).filter((tick) => tick >= lowest)}
            />
            <AxisBottom x={x} y={y} label={xName} />
            {has('bins') &&
              cuts.map((cut) => (
                <line key={cut.at} className="bin-edge" x1={x(cut.at)} x2={x(cut.at)} y1={top} y2={bottom} />
              ))}
            {has('gains') && <Gains {...drawing} cuts={cuts} />}
            {has('residuals') &&
              points.map(
                (point) =>
                  !point.heldOut && (
                    <line
                      key={point.row}
                      className={`stick ${wayOf(point.y - point.predicted)}`}
                      strokeWidth={room.em * (isFew ? 0.6 : 0.18)}
                      x1={x(point.x)}
                      x2={x(point.x)}
                      y1={y(point.predicted)}
                      y2={y(point.y)}
                    />
                  ),
              )}
            <g className={!isFew && curves.length === 0 && !has('points-only') ? 'faint' : undefined}>
              <Points {...drawing} points={points} grouped={grouped} />
            </g>
            {!has('points-only') && curves.length === 0 && (
              <path
                className="curve"
                d={points
                  .map(
                    (point) =>
                      `M${x(point.x) - room.em * (isFew ? 1.4 : 0.2)},${y(point.predicted)}h${room.em * (isFew ? 2.8 : 0.4)}`,
                  )
                  .join('')}
              />
            )}
            {groups.map((name, group) => {
              const last = greatest(
                points.filter((point) => point.group === group),
                (point) => point.x,
              );
              const end = shown[group]?.at(-1) ?? last?.y;
              return (
                <g key={name}>
                  {has('before') && view.before[group] && (
                    <path className="curve earlier" d={stairs(view.before[group], x, y)} />
                  )}
                  {has('rival') && view.rival[group] && (
                    <path className="curve rival" d={stairs(view.rival[group], x, y)} />
                  )}
                  {shown[group] && <path className="curve backing" d={stairs(shown[group], x, y)} />}
                  {shown[group] && (
                    <path className={`curve ${grouped ? `group-${group}` : ''}`} d={stairs(shown[group], x, y)} />
                  )}
                  {grouped && end !== undefined && (
                    <Label
                      room={room}
                      x={right}
                      y={y(end) - 1.8 * room.em}
                      side="left"
                      className={`group-${group}`}
                    >{`${group % 2 ? '■' : '●'} ${spec.by}: ${name}`}</Label>
                  )}
                </g>
              );
            })}
            {has('residuals') &&
              isFew &&
              points.map((point) => (
                <Label
                  key={point.row}
                  room={room}
                  x={x(point.x)}
                  y={y(point.y) + room.em * (point.y > point.predicted ? -1 : 1.8)}
                  className={wayOf(point.y - point.predicted)}
                >
                  {formatSigned(point.y - point.predicted)}
                </Label>
              ))}
            {followed && <circle className="ring" cx={x(followed.x)} cy={y(followed.y)} r={0.8 * room.em} />}
            {at !== undefined && has('cut') && (
              <>
                <line className="drawn" x1={x(at)} x2={x(at)} y1={top} y2={bottom} />
                <Label room={room} x={x(at) + 6} y={top + room.em} side="right" className="own">
                  {revealed || marker !== undefined ? `your cut: ${formatValue(at)}` : '↔ drag your cut'}
                </Label>
              </>
            )}
            {at !== undefined && has('level') && (
              <>
                <line className="drawn" x1={from} x2={to} y1={y(at)} y2={y(at)} />
                <Label room={room} x={to} y={y(at) - 8} side="left" className="own">
                  {revealed || marker !== undefined ? `your line: ${formatNumber(at)}` : '↕ drag your line'}
                </Label>
              </>
            )}
          </>
        );
      }}
    </Figure>
  );
}
