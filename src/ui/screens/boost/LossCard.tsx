import { scaleLinear } from 'd3-scale';
import { type PointerEvent, type ReactElement, useId, useMemo } from 'react';
import type { History } from '../../../engine/model/types';
import type { RunSummary } from '../../../workers/summaries';
import { AxisBottom, AxisLeft, margin, type Scale } from '../../shared/charts/Axes';
import { Card } from '../../shared/charts/Card';
import { formatCount, formatNumber } from '../../shared/charts/format';
import { Plot, type Size } from '../../shared/charts/Plot';
import { textWidth } from '../../shared/charts/text';
import { isComparable, type Pin, usePins } from '../../shared/state/pins';
import type { Scene } from './scene';
import { roundsAdded } from './steps';
import { goToRound } from './transport/moves';
import { capitalised, lossReading } from './wording';

const maxPoints = 300;

const parts = [
  ['train', 'training'],
  ['validation', 'validation'],
] as const;

/** A few hundred rounds stand for any number: every early one, where the loss moves most, and then evenly spaced ones. */
function drawnRounds(count: number): number[] {
  const stride = Math.ceil(count / maxPoints);
  const rounds = [];
  for (let round = 0; round < count - 1; round += Math.min(stride, Math.ceil((round + 1) / 8))) rounds.push(round);
  return count > 0 ? [...rounds, count - 1] : [];
}

function lossAt(run: RunSummary | Pin, part: keyof History, round: number): number {
  return lossReading(run).read(run.history[part][round]);
}

function pointsOf(run: RunSummary | Pin, part: keyof History): [round: number, loss: number][] {
  const points = drawnRounds(run.history[part].length).map((round): [number, number] => [
    round,
    lossAt(run, part, round),
  ]);
  return points.filter(([, loss]) => Number.isFinite(loss));
}

/** Spark's round 0 predicts nothing, and its loss would flatten the rest of the curve. */
function extentOf(runs: (RunSummary | Pin)[]): [number, number] {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const run of runs) {
    const first = run.recipe === 'spark' && run.history.train.length > 2 ? 1 : 0;
    for (const [round, loss] of parts.flatMap(([part]) => pointsOf(run, part))) {
      if (round < first) continue;
      [low, high] = [Math.min(low, loss), Math.max(high, loss)];
    }
  }
  const room = (high - low) * 0.08 || Math.abs(high) * 0.1 || 1;
  return [Math.max(0, low - room), high + room];
}

interface Curves {
  x: Scale;
  y: Scale;
  own: Record<keyof History, string>;
  ghosts: (Record<keyof History, string> & { pin: Pin })[];
}

function useCurves(run: RunSummary, pins: Pin[], { width, height }: Size): Curves {
  return useMemo(() => {
    const ghosts = pins.filter((pin) => isComparable(pin, run));
    const rounds = Math.max(1, run.roundCount, ...ghosts.map(({ history }) => history.train.length - 1));
    const x = scaleLinear([0, rounds], [margin.left, width - margin.right]);
    const y = scaleLinear(extentOf([run, ...ghosts]), [height - margin.bottom, margin.top]);
    const path = (of: RunSummary | Pin, part: keyof History): string =>
      pointsOf(of, part)
        .map(([round, loss], index) => `${index ? 'L' : 'M'}${x(round).toFixed(1)},${y(loss).toFixed(1)}`)
        .join('');
    const drawn = (of: RunSummary | Pin): Curves['own'] => ({
      train: path(of, 'train'),
      validation: path(of, 'validation'),
    });
    return { x, y, own: drawn(run), ghosts: ghosts.map((pin) => ({ pin, ...drawn(pin) })) };
  }, [run, pins, width, height]);
}

function LossPlot({ run, round, size }: { run: RunSummary; round: number; size: Size }): ReactElement {
  const id = useId();
  const { x, y, own, ghosts } = useCurves(
    run,
    usePins((state) => state.pins),
    size,
  );
  const [[left, right], [bottom, top]] = [x.range(), y.range()];
  const jump = (event: PointerEvent<SVGSVGElement>): void =>
    goToRound(Math.round(x.invert(event.clientX - event.currentTarget.getBoundingClientRect().left)));
  const shown = parts.filter(([part]) => round < run.history[part].length);
  const lines = shown.map(([part]) => <path key={part} className={`loss-curve ${part}`} d={own[part]} />);
  const best = run.bestRound;
  const bestText = `best round ${formatCount(best ?? 0)}`;
  const bestHalf = textWidth(bestText) / 2;
  const bestY = best === undefined ? 0 : y(lossAt(run, 'validation', best));
  const inside = (at: number): number => Math.max(left + bestHalf, Math.min(right - bestHalf, at));
  const centred = inside(x(best ?? 0));
  // The label steps aside for the line of the current round.
  const aside = x(round) - left > 2 * bestHalf + 6 ? x(round) - bestHalf - 6 : x(round) + bestHalf + 6;
  const bestX = Math.abs(centred - x(round)) < bestHalf + 4 ? inside(aside) : centred;
  return (
    <svg
      {...size}
      role="img"
      aria-label="Loss after each round"
      className="loss-plot"
      onPointerUp={jump}
      onPointerMove={(event) => event.buttons === 1 && event.pointerType === 'mouse' && jump(event)}
    >
      <clipPath id={`${id}all`}>
        <rect x={left - 2} y={top} width={right - left + 4} height={bottom - top + 2} />
      </clipPath>
      <clipPath id={`${id}past`}>
        <rect x={left - 2} y={top} width={x(round) - left + 2} height={bottom - top + 2} />
      </clipPath>
      <AxisLeft x={x} y={y} label={run.unit === 'target' ? 'error' : 'loss'} />
      <AxisBottom
        x={x}
        y={y}
        label="round"
        ticks={x.ticks(Math.max(2, (right - left) / 60)).filter(Number.isInteger)}
        format={formatCount}
      />
      <g clipPath={`url(#${id}all)`}>
        {ghosts.flatMap((ghost) =>
          parts.map(([part]) => (
            <path
              key={ghost.pin.letter + part}
              className={`loss-curve ghost ${part}`}
              d={ghost[part]}
              data-pin={ghost.pin.letter}
            />
          )),
        )}
        <g className="loss-ahead">{lines}</g>
      </g>
      <g clipPath={`url(#${id}past)`}>{lines}</g>
      {ghosts.map(({ pin }) => {
        const { letter, history } = pin;
        const last = history.train.length - 1;
        const end = lossAt(pin, history.validation.length > last ? 'validation' : 'train', last);
        return (
          <text key={letter} className="ghost-label halo" x={x(last) + 2} y={Math.max(top, y(end))} dy="0.32em">
            {letter}
          </text>
        );
      })}
      <line className="now" x1={x(round)} x2={x(round)} y1={top} y2={bottom} />
      {best !== undefined && (
        <g className="best-round" data-round={best}>
          <circle cx={x(best)} cy={Math.max(top, bestY)} r={3.5} />
          <text
            className="halo"
            x={bestX}
            y={bestY < top + 22 ? Math.max(top, bestY) + 16 : bestY - 9}
            textAnchor="middle"
          >
            {bestText}
          </text>
        </g>
      )}
      <text x={right} y={top - 8} textAnchor="end" className="loss-values">
        {shown.map(([part, name]) => (
          <tspan key={part} className={part} dx={10} data-part={part} data-value={lossAt(run, part, round)}>
            {`${part === 'train' ? '━' : '╍'} ${name} ${formatNumber(lossAt(run, part, round))}`}
          </tspan>
        ))}
      </text>
    </svg>
  );
}

export function LossCard({ scene }: { scene: Scene }): ReactElement {
  const { run } = scene;
  const { name } = lossReading(run);
  const at = roundsAdded(scene);
  const known = run.history.train.length > 0;
  const values = parts.flatMap(([part, label]) =>
    at < run.history[part].length ? [`${label} ${formatNumber(lossAt(run, part, at))}`] : [],
  );
  return (
    <Card
      panel="loss"
      title="Loss"
      sentence={known && `${capitalised(name)}; lower is better. Press to jump.`}
      summary={
        known &&
        `After round ${at}: ${values.join(', ')}.${run.bestRound === undefined ? '' : ` The best round is ${run.bestRound}.`}`
      }
      picture={known}
      error={known ? undefined : 'This model came without a record of its losses.'}
    >
      <Plot>{(size) => <LossPlot run={run} round={at} size={size} />}</Plot>
    </Card>
  );
}
