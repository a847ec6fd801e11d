import { memo, type PointerEvent, type ReactElement, useMemo } from 'react';
import { formatCount } from '../../../shared/charts/format';
import { useSize } from '../../../shared/charts/Plot';
import { useChartTextSize } from '../../../shared/charts/textSize';
import { useApp, usePanelShown } from '../../../shared/state/store';
import { useQuery } from '../../../shared/state/useQuery';
import type { Moves } from './moves';
import { spacedRounds } from './steps';
import { type StagePlace, stageEndpoint } from './usePlace';

const Outline = memo(function Outline({
  profile,
  low,
  high,
}: {
  profile: number[];
  low: number;
  high: number;
}): ReactElement {
  const y = (error: number): string =>
    ((100 * (high - Math.max(low, Math.min(high, error)))) / (high - low)).toFixed(1);
  const shape = (side: (a: number, b: number) => number): string =>
    `M0,${y(0)}${profile.map((error, at) => `V${y(side(0, error))}H${at + 1}`).join('')}V${y(0)}Z`;
  return (
    <svg className="outline" viewBox={`0 0 ${profile.length} 100`} preserveAspectRatio="none" aria-hidden="true">
      <path className="low" d={shape(Math.max)} />
      <path className="high" d={shape(Math.min)} />
    </svg>
  );
});

/** The errors that some rounds start from. The strip is the Round slider: press a picture, or drag across them. */
export function RoundStrip({ place: { run, frame }, moves }: { place: StagePlace; moves: Moves }): ReactElement | null {
  const [ref, { width }] = useSize<HTMLDivElement>();
  const count = Math.max(3, Math.min(9, Math.floor(width / (5.2 * useChartTextSize()))));
  const round = useApp(({ selection }) => Math.min(selection.round, run.roundCount));
  const rounds = useMemo(() => spacedRounds(run.history.train.map(Math.sqrt), run.roundCount, count), [run, count]);
  const { output, simple } = frame;
  const { data: pictures } = useQuery(
    stageEndpoint.filmstrip,
    { rounds, output, simple },
    { enabled: run.status !== 'training' && width > 0 },
  );
  if (!usePanelShown('filmstrip')) return null;
  const outlines = pictures?.flatMap(({ profile }) => profile) ?? [];
  const [low, high] = [Math.min(0, ...outlines), Math.max(Number.MIN_VALUE, ...outlines)];
  const nearest = Math.max(
    0,
    rounds.findLastIndex((pictured) => pictured <= round),
  );
  const scrub = (event: PointerEvent<HTMLDivElement>, snaps: boolean): void => {
    const place = ((event.clientX - event.currentTarget.getBoundingClientRect().left) / width) * rounds.length - 0.5;
    const held = Math.max(0, Math.min(rounds.length - 1, snaps ? Math.round(place) : place));
    const [from, to] = [rounds[Math.floor(held)], rounds[Math.ceil(held)]];
    if (from !== undefined) moves.goToRound(Math.round(from + (to - from) * (held % 1)));
  };
  const between =
    nearest < rounds.length - 1 ? Math.max(0, round - rounds[nearest]) / (rounds[nearest + 1] - rounds[nearest]) : 0;
  return (
    <div className="round-strip" data-panel="filmstrip">
      <button
        type="button"
        aria-label="Previous round"
        title="Previous round (Shift ←)"
        aria-disabled={round === 0}
        onClick={() => moves.moveRounds(-1)}
      >
        ‹<span> Previous round</span>
      </button>
      <div
        ref={ref}
        className="round-pictures"
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          scrub(event, true);
        }}
        onPointerMove={(event) =>
          event.currentTarget.hasPointerCapture(event.pointerId) && event.movementX !== 0 && scrub(event, false)
        }
      >
        {rounds.map((pictured) => {
          const profile = pictures?.find((picture) => picture.round === pictured)?.profile;
          return (
            <div
              key={pictured}
              className={pictured === round ? 'round-picture chosen' : 'round-picture'}
              aria-hidden="true"
            >
              {profile && <Outline profile={profile} low={low} high={high} />}
              <span>{formatCount(pictured)}</span>
            </div>
          );
        })}
        <span
          className="round-mark"
          style={{ left: `${(100 * (nearest + between + 0.5)) / Math.max(1, rounds.length)}%` }}
        />
        <input
          type="range"
          aria-label="Round"
          aria-valuetext={`Round ${formatCount(round)} of ${formatCount(run.roundCount)}`}
          min={0}
          max={run.roundCount}
          value={round}
          onChange={(event) => moves.goToRound(event.target.valueAsNumber)}
        />
      </div>
      <button
        type="button"
        aria-label="Next round"
        title="Next round (Shift →)"
        aria-disabled={round === run.roundCount}
        onClick={() => moves.moveRounds(1)}
      >
        <span>Next round </span>›
      </button>
    </div>
  );
}
