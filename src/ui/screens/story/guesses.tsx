import type { ReactElement } from 'react';
import type { Contest } from '../../../engine/teaching/story';
import { counted } from '../../../engine/wording';
import type { Scale } from '../../shared/charts/Axes';
import { formatNumber, formatValue } from '../../shared/charts/format';
import type { Flats } from './useStoryData';

export type Contestant = 'big' | 'small';

export interface Guesses {
  /** An index into the flats' cuts. */
  cut: number | undefined;
  winner: Contestant | undefined;
}

/** The reader's cut across the dropped sticks, and the average on each side of it. */
export function CutMarks({ flats, cut, x, y }: { flats: Flats; cut: number; x: Scale; y: Scale }): ReactElement {
  const { threshold, left, right } = flats.cuts[cut];
  const [[from, to], [bottom, top]] = [x.range(), y.range()];
  return (
    <g className="story-cut">
      <path
        className="averages"
        d={`M${from},${y(left.mean)}H${x(threshold)}M${x(threshold)},${y(right.mean)}H${to}`}
      />
      <line x1={x(threshold)} x2={x(threshold)} y1={top} y2={bottom} />
      <g transform={`translate(${x(threshold)},${top + 40})`}>
        <rect x={-17} y={-10} width={34} height={20} rx={10} />
        <path d="M-3,-5l-7,5l7,5ZM3,-5l7,5l-7,5Z" />
        <text className="halo" y={-16}>
          {formatValue(threshold)} m²
        </text>
      </g>
    </g>
  );
}

export function CutGuess({
  flats,
  cut,
  onGuess,
}: {
  flats: Flats;
  cut: number;
  onGuess: (cut: number) => void;
}): ReactElement {
  return (
    <input
      type="range"
      className="overlay-range story-range"
      aria-label="Your cut"
      aria-valuetext={`${formatValue(flats.cuts[cut].threshold)} m²`}
      min={0}
      max={flats.cuts.length - 1}
      value={cut}
      onChange={(event) => onGuess(event.target.valueAsNumber)}
    />
  );
}

/** A tree of this depth as lines, in a box 100 wide. */
function branches(x: number, y: number, spread: number, rise: number, depth: number): string {
  if (depth === 0) return '';
  return [-1, 1]
    .map(
      (side) =>
        `M${x},${y}l${side * spread},${rise}${branches(x + side * spread, y + rise, spread / 2, rise, depth - 1)}`,
    )
    .join('');
}

const drawings: Record<Contestant, string> = {
  big: branches(50, 2, 24, 6, 6),
  small: Array.from({ length: 18 }, (_, at) =>
    branches(10 + (at % 6) * 16, 3 + Math.floor(at / 6) * 13, 3.5, 4, 2),
  ).join(''),
};

interface ContestCardsProps {
  contest: Contest;
  guess: Contestant | undefined;
  /** Without it, the result is shown. */
  onGuess?: (winner: Contestant) => void;
}

export function ContestCards({ contest: { bigTree, boosted }, guess, onGuess }: ContestCardsProps): ReactElement {
  const worst = Math.max(bigTree.fresh, boosted.fresh);
  const bar = (name: string, error: number, className: string): ReactElement => (
    <span className={`contest-error ${className}`}>
      <span>{name}</span>
      <strong>{formatNumber(Math.round(error))}</strong>
      <span className="contest-bar" style={{ width: `${(100 * error) / worst}%` }} />
    </span>
  );
  const card = (contestant: Contestant, title: string, size: string, errors: Contest['bigTree']): ReactElement => {
    const content = (
      <>
        <strong className="contest-title">{title}</strong>
        <span className="muted">{size}</span>
        <svg viewBox="0 0 100 42" aria-hidden="true">
          <path d={drawings[contestant]} />
        </svg>
        {bar('Average error on houses it learned from', errors.learned, 'learned')}
        {!onGuess && bar('On new houses', errors.fresh, 'fresh')}
      </>
    );
    return onGuess ? (
      <button
        type="button"
        className="contestant"
        aria-pressed={guess === contestant}
        onClick={() => onGuess(contestant)}
      >
        {content}
      </button>
    ) : (
      <div className="contestant">{content}</div>
    );
  };
  return (
    <div className="contest">
      {card('big', 'One big tree', counted(bigTree.leaves, 'leaf', 'leaves'), bigTree)}
      {card(
        'small',
        `${boosted.trees} small trees, boosted`,
        `${counted(boosted.leaves, 'leaf', 'leaves')} each`,
        boosted,
      )}
    </div>
  );
}
