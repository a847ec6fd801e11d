import { scaleLinear } from 'd3-scale';
import { type KeyboardEvent, type MouseEvent, type ReactElement, useCallback, useMemo } from 'react';
import type { StageRound } from '../../../engine/explanation/stage/rounds';
import { AxisLeft, type Scale } from '../charts/Axes';
import { formatCount, formatPercent, formatPrediction, formatSigned } from '../charts/format';
import type { Size } from '../charts/Plot';
import { useChartTextSize } from '../charts/textSize';
import { shownClass } from '../wording/boosting';
import { type BandActions, Bands, bandRows } from './Bands';
import { type Beat, groupsAt, isFrom, leavesOf, meanError, type Staged, weightiestLeaf } from './beats';
import { errorAxis } from './errorAxis';
import { LineLabels, lineOf, RowCounts } from './GroupLabels';
import { type Brush, MovingCanvas } from './MovingCanvas';
import { clamped, paintSticks, paintTips, type StickPose } from './paintSticks';
import { between, mix, type Playhead } from './playhead';
import { poseOf, type Span, slotsOf, sticksSpan } from './sortedLayout';

/** A row that is being followed, in the round on screen. */
export interface Followed {
  row: number;
  leaf: number;
  /** Its error before the round. */
  error: number;
}

export interface PictureProps extends Size {
  playhead: Playhead;
  neverBlank?: number[];
  magnified?: boolean;
  followed?: Followed;
  onFollow?: (row: number) => void;
  actions?: BandActions;
}

/** The row's own stick or, where sticks stand for many rows, the one of its leaf that is nearest in height. */
function stickFor({ sticks }: StageRound, { row, leaf, error }: Followed): number {
  const own = sticks.findIndex((stick) => stick.row === row);
  if (own >= 0) return own;
  const distance = (at: number): number => (sticks[at]?.leaf === leaf ? Math.abs(sticks[at].before - error) : Infinity);
  return sticks.reduce((near, _, at) => (distance(at) < distance(near) ? at : near), -1);
}

/** A triangle over each run of sticks that reach beyond the axis. */
function CutMarks({ pose, y }: { pose: StickPose; y: Scale }): ReactElement {
  const [[low, high], [bottom, top]] = [y.domain(), y.range()];
  const places = new Map<string, string>();
  for (const [stick, error] of pose.error.entries()) {
    if (error >= low && error <= high) continue;
    const x = pose.left[stick] + pose.width[stick] / 2;
    places.set(
      `${error > high} ${Math.round(x / 14)}`,
      error > high ? `M${x - 4},${top - 2}l4,-6l4,6Z` : `M${x - 4},${bottom + 1}l4,6l4,-6Z`,
    );
  }
  return (
    <path className="cut-marks" d={[...places.values()].join('')}>
      <title>These sticks reach beyond the axis, and are cut off.</title>
    </path>
  );
}

/** The first guess, and from then on how much of the first coloured area is left. */
function progressNote({ run, frame: { round, area, groups } }: Staged, beat: Beat): string | undefined {
  const left = (size: number): string =>
    formatPercent(size / area.start, Math.abs(area.after - area.before) < 0.02 * area.start);
  if (round <= 1 && !isFrom(beat, 'correction')) return `first guess ${formatPrediction(run, groups.before[0])}`;
  if (area.start === 0) return undefined;
  if (beat.name === 'correction') return `error left ${left(area.before)} → ${left(area.after)}`;
  return `error left ${left(beat.name === 'merged' ? area.after : area.before)}`;
}

/** The first errors as a dashed outline, beside which the present ones are seen to have shrunk. */
function StartOutline({
  profile,
  limits: [left, right],
  y,
}: {
  profile: number[];
  limits: Span;
  y: Scale;
}): ReactElement {
  const pixelOf = clamped(y);
  const x = (step: number): number => left + ((right - left) * step) / profile.length;
  const steps = profile.map(
    (error, step) => `${step ? 'V' : `M${left},`}${pixelOf(error).toFixed(1)}H${x(step + 1).toFixed(1)}`,
  );
  const named = Math.floor(0.93 * profile.length);
  return (
    <g className="start-outline">
      <path d={steps.join('')} />
      <text className="chart-note halo" x={x(named) - 6} y={pixelOf(profile[named]) - 6} textAnchor="end">
        at the start
      </text>
    </g>
  );
}

/** Every row as a stick, side by side and sorted, under the bands of the round's tree. */
export function SortedPicture(props: PictureProps): ReactElement {
  const { playhead, width, height, neverBlank, magnified, followed, onFollow, actions } = props;
  const { place, position, resting } = playhead;
  const { run, frame, beats, timeFeatures } = place;
  const size = useChartTextSize();
  const staged = useMemo(() => ({ run, frame, timeFeatures, neverBlank }), [run, frame, timeFeatures, neverBlank]);
  const { rows, axis, limits, slots, poses, leaves } = useMemo(() => {
    const rows = bandRows(run.settings.maxDepth, size, height);
    const axis = errorAxis(
      magnified ? frame.closeDomain : frame.domain,
      [height - 1.9 * size, rows[rows.length - 1] + 12],
      size,
    );
    const limits: Span = [axis.left, width - 2];
    const slots = slotsOf(frame, limits, size);
    const leaves = leavesOf(frame).filter((leaf) => frame.groups.weight[leaf] > 0);
    const poses = beats.map((beat) => ({
      ...poseOf(frame, slots, beat),
      lines: leaves.map((leaf) => lineOf({ run, frame, timeFeatures }, beat, leaf)),
      linesShown: Number(isFrom(beat, 'average') && beat.name !== 'merged'),
      corrected: Number(beat.name === 'correction'),
    }));
    return { rows, axis, limits, slots, poses, leaves };
  }, [run, frame, timeFeatures, beats, width, height, size, magnified]);
  const { y } = axis;
  const marked = useMemo(() => (followed ? stickFor(frame, followed) : -1), [frame, followed]);

  const draw = useCallback(
    (brush: Brush, at: number): void => {
      const { context, colors } = brush;
      const [from, to, share] = between(poses, at);
      const pixelOf = clamped(y);
      const uncorrected = poses[poses.length - 3];
      // What was there before stays behind in a pale shape, and goes before the groups merge.
      const ghost = to.corrected ? 1 : from.corrected * Math.max(0, 1 - 4 * share);
      if (ghost > 0) paintSticks(brush, [uncorrected, uncorrected, 0], y, 0.25 * ghost);
      paintSticks(brush, [from, to, share], y, share > 0 && from.left[0] !== to.left[0] ? 0.8 : 0.9);
      if (ghost > 0) paintTips(brush, uncorrected, y, 0.35 * ghost);
      context.fillStyle = colors.text;
      context.globalAlpha = to.linesShown
        ? Math.min(1, from.linesShown + 3 * share)
        : from.linesShown * Math.max(0, 1 - 4 * share);
      const thickness = leaves.length > 32 ? 2 : size / 5;
      for (const [index, leaf] of context.globalAlpha > 0 ? leaves.entries() : []) {
        const [left, right] = sticksSpan(frame, slots, leaf);
        const overhang = leaves.length > 8 ? 0 : Math.max(0, size - (right - left) / 2);
        const level = pixelOf(mix(from.lines[index], to.lines[index], share));
        context.fillRect(left - overhang, level - thickness / 2, right - left + 2 * overhang, thickness);
      }
      if (marked < 0) return;
      const x = mix(from.left[marked] + from.width[marked] / 2, to.left[marked] + to.width[marked] / 2, share);
      const tip = pixelOf(mix(from.error[marked], to.error[marked], share));
      context.globalAlpha = 1;
      context.fillStyle = colors.accent;
      context.fillRect(x - 1.5, pixelOf(0), 3, tip - pixelOf(0));
      context.beginPath();
      context.arc(x, tip, size * 0.42, 0, 2 * Math.PI);
      context.fill();
    },
    [poses, y, leaves, frame, slots, size, marked],
  );

  const beat = beats[place.index];
  const pose = poses[place.index];
  const groups = groupsAt(frame, beat.depth).map((node): [number, Span] => [node, slots.of.get(node) as Span]);
  const pixelOf = clamped(y);
  const [bottom, top] = y.range();
  const labelHeight = (node: number): [number, boolean] => {
    const [now, mean] = [lineOf(staged, beat, node), meanError(frame, node)];
    const outer = beat.name === 'correction' && Math.abs(mean) > Math.abs(now) ? mean : now;
    // A label goes on the outer side of its line. Where the axis ends there, it goes across the zero line.
    const fits =
      outer < 0 ? pixelOf(outer) + (node === lead ? 2.6 : 1.4) * size < bottom : pixelOf(outer) - 2.4 * size > top - 12;
    const isBelow = fits === outer < 0;
    return [pixelOf(fits ? outer : 0) + (isBelow ? size + 5 : -7), isBelow];
  };
  const inOrder = (): number[] => [...pose.left.keys()].sort((a, b) => pose.left[a] - pose.left[b]);
  const follow = (stick: number | undefined): void => {
    if (stick !== undefined) onFollow?.(frame.sticks[stick].row);
  };
  const onClick = (event: MouseEvent<SVGRectElement>): void => {
    const x = event.clientX - event.currentTarget.getBoundingClientRect().left + limits[0];
    follow(inOrder().findLast((stick, rank) => rank === 0 || pose.left[stick] <= x));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const order = inOrder();
    const far = Math.ceil(order.length / 20);
    const by = { ArrowLeft: -1, ArrowRight: 1, ArrowDown: -far, ArrowUp: far, Home: -Infinity, End: Infinity }[
      event.key
    ];
    if (by === undefined) return;
    event.preventDefault();
    follow(
      order[Math.max(0, Math.min(order.length - 1, (marked < 0 ? order.length >> 1 : order.indexOf(marked)) + by))],
    );
  };
  const hasLines = pose.linesShown > 0;
  const className = run.task !== 'regression' && width > 600 && shownClass(run, frame.output);
  const lead = weightiestLeaf(frame);
  return (
    <>
      <svg width={width} height={height} aria-hidden="true">
        <AxisLeft x={scaleLinear([0, 1], limits)} y={y} ticks={axis.ticks} format={axis.format} />
      </svg>
      <MovingCanvas width={width} height={height} position={position} draw={draw} />
      {/* biome-ignore lint/a11y/useSemanticElements: a fieldset cannot draw */}
      <svg width={width} height={height} role="group" aria-label="The sticks">
        {resting && (
          <g key={`${frame.round} ${beat.name}`} className="stage-labels">
            <CutMarks pose={pose} y={y} />
            {beat.depth > 0 && <RowCounts staged={staged} groups={groups} limits={limits} y={height - 0.3 * size} />}
            {beat.depth === 0 && !hasLines && (
              <>
                {frame.node === 0 && (frame.round > 1 || beat.name === 'merged') && (
                  <StartOutline profile={frame.startProfile} limits={limits} y={y} />
                )}
                {pose.error.some((error) => error < 0) && (
                  <text className="side-name halo high" x={limits[0] + 4} y={pixelOf(0) - 7}>
                    {className && 'the rest: '}guessed too high
                  </text>
                )}
                {pose.error.some((error) => error > 0) && (
                  <text className="side-name halo low" x={limits[1] - 4} y={pixelOf(0) + size + 5} textAnchor="end">
                    {className && `${className}: `}guessed too low
                  </text>
                )}
                <text
                  className="chart-note"
                  x={(limits[0] + limits[1]) / 2}
                  y={height - 0.3 * size}
                  textAnchor="middle"
                >
                  rows, sorted by their error
                </text>
              </>
            )}
            {(beat.name === 'correction' || beat.name === 'leaves') &&
              leaves.length <= 16 &&
              leaves.map((leaf) => {
                const [left, right] = sticksSpan(frame, slots, leaf);
                const [was, now] = [pixelOf(meanError(frame, leaf)), pixelOf(lineOf(staged, beat, leaf))];
                const head = Math.sign(was - now) * 6;
                const arrow =
                  Math.abs(was - now) > 9
                    ? `M${(left + right) / 2},${was}V${now + head / 3}m-5,${head}l5,${-head}l5,${head}`
                    : '';
                return (
                  <g key={leaf} className="line-move">
                    <line x1={left} x2={right} y1={was} y2={was} />
                    <path d={arrow} />
                  </g>
                );
              })}
            {hasLines && (
              <LineLabels
                staged={staged}
                beat={beat}
                groups={groups}
                limits={limits}
                form="sorted"
                heightOf={labelHeight}
              />
            )}
          </g>
        )}
        {onFollow && (
          <rect
            className="stick-picker"
            {...{ x: limits[0], y: top, width: limits[1] - limits[0], height: bottom - top, onClick, onKeyDown }}
            role="slider"
            tabIndex={0}
            aria-label="Follow a row"
            aria-valuemin={0}
            aria-valuemax={frame.sticks.length}
            aria-valuenow={marked + 1}
            aria-valuetext={
              followed ? `Row ${formatCount(followed.row + 1)}, error ${formatSigned(followed.error)}` : 'None'
            }
          />
        )}
      </svg>
      <Bands
        {...{ staged, rows, width, actions }}
        spans={slots.of}
        note={progressNote(staged, beat)}
        depth={beat.depth}
        lit={followed?.leaf ?? (hasLines ? lead : undefined)}
      />
    </>
  );
}
