import { scaleLinear } from 'd3-scale';
import { type PointerEvent, type ReactElement, useId, useMemo } from 'react';
import type { History } from '../../engine/model/types';
import type { RunSummary } from '../../workers/summaries';
import { AxisBottom, AxisLeft, margin, type Scale } from '../charts/Axes';
import { Card } from '../charts/Card';
import { formatCount, formatNumber } from '../charts/format';
import { Plot, type Size } from '../charts/Plot';
import { textWidth } from '../charts/text';
import { isComparable, type Pin, usePins } from './pins';
import type { Scene } from './scene';
import { roundsAdded } from './steps';
import { goToRound } from './transport/moves';
import { capitalised, lossReading } from './wording';

const parts = [
  ['train', 'training'],
  ['validation', 'validation'],
] as const;

function curve(values: number[], x: Scale, y: Scale): string {
  const stride = Math.ceil(values.length / 1000);
  const points = values.flatMap((value, round) =>
    Number.isFinite(value) && (round % stride === 0 || round === values.length - 1)
      ? [`${x(round).toFixed(1)},${y(value).toFixed(1)}`]
      : [],
  );
  return points.length > 0 ? `M${points.join('L')}` : '';
}

function readHistory(run: RunSummary | Pin): History {
  const { read } = lossReading(run);
  return {
    train: run.history.train.map((loss) => read(loss)),
    validation: run.history.validation.map((loss) => read(loss)),
  };
}

/** Spark's round 0 predicts nothing, and its loss would flatten the rest of the curve. */
function extentOf(runs: (RunSummary | Pin)[]): [number, number] {
  let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
  for (const run of runs) {
    const { train, validation } = readHistory(run);
    const first = run.recipe === 'spark' && train.length > 2 ? 1 : 0;
    for (const loss of [...train.slice(first), ...validation.slice(first)].filter(Number.isFinite)) {
      [low, high] = [Math.min(low, loss), Math.max(high, loss)];
    }
  }
  const room = (high - low) * 0.08 || Math.abs(high) * 0.1 || 1;
  return [Math.max(0, low - room), high + room];
}

function useCurves(run: RunSummary, pins: Pin[], { width, height }: Size) {
  return useMemo(() => {
    const ghosts = pins.filter((pin) => isComparable(pin, run));
    const rounds = Math.max(1, run.roundCount, ...ghosts.map(({ history }) => history.train.length - 1));
    const x = scaleLinear([0, rounds], [margin.left, width - margin.right]);
    const y = scaleLinear(extentOf([run, ...ghosts]), [height - margin.bottom, margin.top]);
    const drawn = (of: RunSummary | Pin) => {
      const values = readHistory(of);
      return { values, train: curve(values.train, x, y), validation: curve(values.validation, x, y) };
    };
    return { x, y, own: drawn(run), ghosts: ghosts.map((pin) => ({ letter: pin.letter, ...drawn(pin) })) };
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
  const shown = parts.filter(([part]) => own.values[part][round] !== undefined);
  const lines = shown.map(([part]) => <path key={part} className={`loss-curve ${part}`} d={own[part]} />);
  const best = run.bestRound;
  const bestText = `best round ${formatCount(best ?? 0)}`;
  const bestHalf = textWidth(bestText) / 2;
  const bestY = best === undefined ? 0 : y(own.values.validation[best]);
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
              key={ghost.letter + part}
              className={`loss-curve ghost ${part}`}
              d={ghost[part]}
              data-pin={ghost.letter}
            />
          )),
        )}
        <g className="loss-ahead">{lines}</g>
      </g>
      <g clipPath={`url(#${id}past)`}>{lines}</g>
      {ghosts.map(({ letter, values }) => {
        const ends = values.validation.length > 0 ? values.validation : values.train;
        return (
          <text
            key={letter}
            className="ghost-label halo"
            x={x(ends.length - 1) + 2}
            y={Math.max(top, y(ends.at(-1) ?? 0))}
            dy="0.32em"
          >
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
            x={Math.max(left + bestHalf, Math.min(right - bestHalf, x(best)))}
            y={bestY < top + 22 ? Math.max(top, bestY) + 16 : bestY - 9}
            textAnchor="middle"
          >
            {bestText}
          </text>
        </g>
      )}
      <text x={right} y={top - 8} textAnchor="end" className="loss-values">
        {shown.map(([part, name]) => (
          <tspan key={part} className={part} dx={10} data-part={part} data-value={own.values[part][round]}>
            {`${part === 'train' ? '━' : '╍'} ${name} ${formatNumber(own.values[part][round])}`}
          </tspan>
        ))}
      </text>
    </svg>
  );
}

export function LossCard({ scene }: { scene: Scene }): ReactElement {
  const { run } = scene;
  const { name, read } = lossReading(run);
  const at = roundsAdded(scene);
  const known = run.history.train.length > 0;
  const values = parts.flatMap(([part, label]) =>
    at < run.history[part].length ? [`${label} ${formatNumber(read(run.history[part][at]))}`] : [],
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
      error={known ? undefined : 'This model came without a record of its losses.'}
    >
      <Plot>{(size) => <LossPlot run={run} round={at} size={size} />}</Plot>
    </Card>
  );
}
