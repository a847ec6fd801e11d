import { memo, type ReactElement, useEffect, useRef } from 'react';
import type { Outline } from '../../../../engine/explanation/treeOutline';
import { formatCount, formatNumber } from '../../../shared/charts/format';
import { useSize } from '../../../shared/charts/Plot';
import { useQuery } from '../../../shared/state/useQuery';
import { scoreUnit } from '../../../shared/wording/boosting';
import { SandboxThumbnail } from '../sandbox/slots';
import { roundsEndpoint, type Scene } from '../scene';
import { goToRound } from './moves';

const cellWidth = 58;

/** A bar for each leaf: as wide as its share of rows. The square root keeps the small trees of late rounds visible. */
const Leaves = memo(function Leaves({ outline, reach }: { outline: Outline; reach: number }): ReactElement {
  const paths = { low: '', high: '' };
  let left = 0;
  for (const [share, value] of outline) {
    const length = Math.max(0.06, Math.min(1, Math.sqrt(Math.abs(value) / (reach || 1))));
    paths[value > 0 ? 'low' : 'high'] +=
      `M${left.toFixed(3)},0V${(value > 0 ? -length : length).toFixed(2)}H${(left + share).toFixed(3)}V0Z`;
    left += share;
  }
  return (
    <svg viewBox="0 -1 1 2" preserveAspectRatio="none" aria-hidden="true">
      <path className="low" d={paths.low} />
      <path className="high" d={paths.high} />
    </svg>
  );
});

/** The trees around the current round, a page at a time, with the start always in view. */
export const Filmstrip = memo(function Filmstrip({ scene: { run, round, output } }: { scene: Scene }): ReactElement {
  const [ref, { width }] = useSize<HTMLDivElement>();
  const fitting = Math.max(3, Math.floor(width / cellWidth) - 1);
  const shownFirst = useRef(1);
  // The page turns just before its edge, so that the next and the previous tree can always be pressed.
  if (width > 0 && (round <= shownFirst.current || round >= shownFirst.current + fitting - 1)) {
    shownFirst.current = round - Math.floor(fitting / 2);
  }
  const first = Math.max(1, Math.min(shownFirst.current, run.roundCount - fitting + 1));
  shownFirst.current = first;
  const last = Math.min(run.roundCount, first + fitting - 1);
  const { data } = useQuery(
    roundsEndpoint.outlines,
    { first, last, output },
    { enabled: width > 0, keepPrevious: true },
  );
  // biome-ignore lint/correctness/useExhaustiveDependencies: the focus follows the round
  useEffect(() => {
    if (ref.current?.contains(document.activeElement))
      ref.current.querySelector<HTMLElement>('[aria-current]')?.focus();
  }, [round]);

  const cell = (at: number, name: string, content: ReactElement | null): ReactElement => (
    <button
      key={at === 0 ? 'start' : at - first}
      type="button"
      className={at > round ? 'ahead' : undefined}
      aria-label={name}
      title={name}
      aria-current={at === round || undefined}
      tabIndex={at === round ? 0 : -1}
      onClick={() => goToRound(at)}
    >
      <span>{at === 0 ? 'start' : formatCount(at)}</span>
      <span className="film-picture">{content}</span>
    </button>
  );
  const start = formatNumber(run.start[output]);
  return (
    <div
      ref={ref}
      className="filmstrip"
      data-panel="filmstrip"
      style={{ gridTemplateColumns: `repeat(${fitting + 1}, 1fr)` }}
    >
      {cell(0, `The start: ${start} (${scoreUnit(run)})`, <small>{start}</small>)}
      {Array.from({ length: last - first + 1 }, (_, index) => {
        const at = first + index;
        // Until the new page's outlines come, a moment later, the old ones stay in their places.
        const outline = data?.outlines[index];
        const leaves = data && outline ? <Leaves outline={outline} reach={data.reach} /> : null;
        return cell(
          at,
          `Open tree ${formatCount(at)}`,
          <SandboxThumbnail round={at} output={output} otherwise={leaves} />,
        );
      })}
    </div>
  );
});
