import { range, sum } from 'd3-array';
import { scaleLinear } from 'd3-scale';
import type { ReactElement } from 'react';
import { logistic } from '../../../../engine/losses/logistic';
import { lossOf } from '../../../../engine/recipes';
import { AxisBottom, AxisLeft, type Scale } from '../../../shared/charts/Axes';
import { formatNumber, formatPercent, formatSigned } from '../../../shared/charts/format';
import { useApp } from '../../../shared/state/store';
import { moveMarker, useLessons } from '../course/store';
import { Figure, Label, type PictureProps, pathThrough, type Room, Slider, scalesIn, valueAt, wayOf } from './Figure';

const probabilities: [number, number] = [0.01, 0.99];

function useProbability(start: number | undefined): number {
  return useLessons((state) => state.marker) ?? start ?? 0.5;
}

function rulerRange({ width, em }: Room): [number, number] {
  return [1.6 * em, width - 1.6 * em];
}

function dragProbability(scale: Scale, pixel: number): void {
  moveMarker(Math.max(probabilities[0], Math.min(probabilities[1], valueAt(scale, pixel))));
}

/** One chance on three rulers. Threads join the same chance on each. */
export function OddsPicture({ facts }: PictureProps<'odds'>): ReactElement {
  const chance = useProbability(facts.probability);
  const odds = (p: number): number => p / (1 - p);
  const rulers = [
    {
      name: 'probability',
      of: (p: number) => p,
      domain: [0, 1],
      ticks: [0, 0.25, 0.5, 0.75, 1],
      format: formatPercent,
      note: 'a wall at each end',
    },
    {
      name: 'odds',
      of: odds,
      domain: [0, 10],
      ticks: [0, 1, 2, 4, 6, 8, 10],
      format: formatNumber,
      note: 'one wall, at 0',
    },
    {
      name: 'log-odds',
      of: (p: number) => Math.log(odds(p)),
      domain: [-4.6, 4.6],
      ticks: [-4, -2, 0, 2, 4],
      format: formatSigned,
      note: 'no walls',
    },
  ];
  return (
    <Figure
      title="One chance, three rulers"
      sentence="Drag the probability. The threads join the same chance on each ruler."
      summary={rulers.map(({ name, of, format }) => `${name} ${format(of(chance))}`).join(', ')}
      onDrag={(room, left) => dragProbability(scaleLinear([0, 1], rulerRange(room)), left)}
      controls={<Slider label="Probability" domain={probabilities} step={0.01} value={chance} format={formatPercent} />}
    >
      {(room) => {
        const { height, em } = room;
        const [left, right] = rulerRange(room);
        const ys = rulers.map((_, place) => 3 * em + (place * (height - 5 * em)) / 2);
        const scales = rulers.map(({ domain }) => scaleLinear(domain, [left, right]).clamp(true));
        const thread = (p: number): [number, number][] =>
          rulers.map(({ of }, place) => [scales[place](of(p)), ys[place]]);
        return (
          <>
            {range(1, 10).map((tenth) => (
              <path key={tenth} className="thread" d={pathThrough(thread(tenth / 10))} />
            ))}
            <path className="curve" d={pathThrough(thread(chance))} />
            {rulers.map(({ name, of, ticks, format, note }, place) => {
              const [x, y] = [scales[place], ys[place]];
              const wall = (at: number): string => `M${at},${y - 0.7 * em}v${1.1 * em}`;
              const arrow = (at: number, way: number): string =>
                `M${at - way * 8},${y - 6}L${at},${y}L${at - way * 8},${y + 6}`;
              return (
                <g key={name}>
                  <path
                    className="curve plain"
                    d={`M${left},${y}H${right}${place < 2 ? wall(left) : arrow(left, -1)}${place < 1 ? wall(right) : arrow(right, 1)}`}
                  />
                  {ticks.map((tick) => (
                    <text key={tick} className="halo" x={x(tick)} y={y + 1.7 * em} textAnchor="middle">
                      {format(tick)}
                    </text>
                  ))}
                  <circle className="ball" cx={x(of(chance))} cy={y} r={0.6 * em} />
                  {room.width > 45 * em && (
                    <Label
                      room={room}
                      x={x(of(chance)) > room.width / 2 ? left : right}
                      y={y - 1.3 * em}
                      side={x(of(chance)) > room.width / 2 ? 'right' : 'left'}
                      className="quiet"
                    >
                      {note}
                    </Label>
                  )}
                  <Label
                    room={room}
                    x={x(of(chance))}
                    y={y - 1.2 * em}
                    className="accent"
                  >{`${name} ${format(of(chance))}`}</Label>
                </g>
              );
            })}
          </>
        );
      }}
    </Figure>
  );
}

const scores: [number, number] = [-5, 5];

/** The model's own link, with one row's score on it. With `push`, also the step that this round's tree gave it. */
export function SigmoidPicture({ facts, spec }: PictureProps<'sigmoid'>): ReactElement | null {
  const run = useApp((state) => state.run);
  const marker = useLessons((state) => state.marker);
  if (!run) return null;
  const { respond, unit } = lossOf(run);
  const chance = (score: number): number => respond([score])[1];
  const pushes = spec.marks.includes('push');
  const { before = 0, after = 0 } = facts;
  const score = pushes ? after : (marker ?? after);
  const held = (value: number): number => Math.max(scores[0], Math.min(scores[1], value));
  return (
    <Figure
      title={pushes ? `Row ${facts.row} in round ${facts.round}` : 'From score to probability'}
      sentence={
        pushes
          ? `The tree adds ${formatSigned(after - before)} to the score, which takes the probability from ${formatPercent(chance(before), true)} to ${formatPercent(chance(after), true)}.`
          : `A score of ${formatSigned(score)} is a probability of ${formatPercent(chance(score), true)}. Drag the ball.`
      }
      onDrag={pushes ? undefined : (room, left) => moveMarker(valueAt(scalesIn(room, scores, [0, 1]).x, left))}
      controls={!pushes && <Slider label="Score" domain={scores} value={score} format={formatSigned} />}
    >
      {(room) => {
        const { x, y } = scalesIn(room, scores, [0, 1]);
        const [[left], [bottom], { em }] = [x.range(), y.range(), room];
        const [atX, atY] = [x(held(score)), y(chance(score))];
        const guide = (value: number): string => `M${x(held(value))},${bottom}V${y(chance(value))}H${left}`;
        return (
          <>
            <AxisLeft
              x={x}
              y={y}
              label={`probability of ${run.classes[1]}`}
              ticks={[0, 0.25, 0.5, 0.75, 1]}
              format={formatPercent}
            />
            <AxisBottom
              x={x}
              y={y}
              label={unit === 'logOdds' ? 'score (log-odds)' : 'score (half the log-odds)'}
              format={formatSigned}
            />
            <path className="curve plain" d={pathThrough(range(-5, 5.01, 0.1).map((at) => [x(at), y(chance(at))]))} />
            {pushes && (
              <>
                <path className="thread" d={guide(before)} />
                <path
                  className={`stick ${wayOf(after - before)}`}
                  strokeWidth={0.7 * em}
                  d={`M${x(held(before))},${bottom}H${atX}M${left},${y(chance(before))}V${atY}`}
                />
                <circle className="ball earlier" cx={x(held(before))} cy={y(chance(before))} r={0.5 * em} />
              </>
            )}
            <path className="drawn thin" d={guide(score)} />
            <circle className="ball" cx={atX} cy={atY} r={0.7 * em} />
            <Label
              room={room}
              x={left + em}
              y={atY + (chance(score) > 0.9 ? 1.4 * em : -8)}
              side="right"
              className="accent"
            >
              {formatPercent(chance(score), true)}
            </Label>
            <Label
              room={room}
              x={atX + 8}
              y={bottom - em}
              side="right"
              className="accent"
            >{`score ${formatSigned(score)}`}</Label>
          </>
        );
      }}
    </Figure>
  );
}

export function LogLossPicture({ facts }: PictureProps<'log-loss'>): ReactElement {
  const chance = useProbability(facts.probability);
  const classes = facts.probabilities?.map(([name]) => name) ?? [];
  const { value } = logistic.formulas({});
  const lossAt = (label: number, p: number): number => value(label, [Math.log(p / (1 - p))]);
  const costs = (label: number): string => `if ${classes[label]}: ${formatNumber(lossAt(label, chance))}`;
  return (
    <Figure
      title="Log loss"
      sentence="What a prediction costs, for each thing that may then happen."
      summary={`At ${formatPercent(chance)} the loss is, ${costs(1)}, and ${costs(0)}.`}
      onDrag={(room, left) => dragProbability(scalesIn(room, [0, 1], [0, 1]).x, left)}
      controls={<Slider label="Probability" domain={probabilities} step={0.01} value={chance} format={formatPercent} />}
    >
      {(room) => {
        const { x, y } = scalesIn(room, [0, 1], [0, 4.7]);
        return (
          <>
            <AxisLeft x={x} y={y} label="loss" />
            <AxisBottom x={x} y={y} label={`predicted probability of ${classes[1]}`} format={formatPercent} />
            <line className="drawn thin" x1={x(chance)} x2={x(chance)} y1={y(0)} y2={y(4.7)} />
            {[0, 1].map((label) => (
              <g key={label}>
                <path
                  className={`curve group-${label}`}
                  d={pathThrough(range(0.01, 0.9925, 0.005).map((p) => [x(p), y(lossAt(label, p))]))}
                />
                <circle className={`group-${label}`} cx={x(chance)} cy={y(lossAt(label, chance))} r={0.6 * room.em} />
                <Label
                  room={room}
                  x={x(chance) + (label ? 10 : -10)}
                  y={y(lossAt(label, chance)) - room.em}
                  side={label ? 'right' : 'left'}
                  className={`group-${label}`}
                >
                  {costs(label)}
                </Label>
              </g>
            ))}
          </>
        );
      }}
    </Figure>
  );
}

export function SoftmaxPicture({ facts }: PictureProps<'softmax'>): ReactElement {
  const { scores: own = [], probabilities: shares = [] } = facts;
  const raised = own.map(([, score]) => Math.exp(score));
  const steps = [
    { name: '1. The scores', values: own.map(([, score]) => score), format: formatSigned },
    { name: '2. Raise e to each', values: raised, format: formatNumber },
    {
      name: `3. Divide by their total, ${formatNumber(sum(raised))}`,
      values: shares.map(([, share]) => share),
      format: formatPercent,
    },
  ];
  return (
    <Figure
      title={`Softmax for row ${facts.row}, after round ${facts.round}`}
      sentence="Any numbers in, and shares of 100% out."
    >
      {(room) =>
        steps.map(({ name, values, format }, place) => {
          const { width, height, em } = room;
          const top = (place * height) / 3;
          const pitch = (height / 3 - 1.6 * em) / (values.length + (height > 30 * em ? 0.6 : 0));
          const x = scaleLinear(
            [Math.min(0, ...values), Math.max(place === 2 ? 1 : 0, ...values)],
            [6 * em, width - 4.5 * em],
          );
          return (
            <g key={name}>
              <Label room={room} x={0} y={top + em} side="right">
                {name}
              </Label>
              {values.map((value, label) => {
                const middle = top + 1.5 * em + (label + 0.5) * pitch;
                return (
                  <g key={own[label][0]}>
                    <text x={em} y={middle} dy="0.35em">
                      {own[label][0]}
                    </text>
                    <rect
                      className={`group-${label % 8}`}
                      x={x(Math.min(0, value))}
                      y={middle - 0.4 * pitch}
                      width={Math.abs(x(value) - x(0))}
                      height={0.8 * pitch}
                    />
                    <text x={x(Math.max(0, value)) + 6} y={middle} dy="0.35em">
                      {format(value)}
                    </text>
                  </g>
                );
              })}
            </g>
          );
        })
      }
    </Figure>
  );
}
