import type { ReactElement } from 'react';
import { counted, whole } from '../../../engine/wording';
import { formatNumber, formatPercent, formatSigned } from '../charts/format';
import { useChartTextSize } from '../charts/textSize';
import { formatChange, scoreUnit } from '../wording/boosting';
import { type Beat, type Form, isFrom, leavesAreErrors, meanError, prominence, type Staged } from './beats';
import { placeLabels, widthOf } from './labels';
import type { Span } from './sortedLayout';

/** Signed, with the digits that can be seen on the axis. */
export function formatError(value: number, { frame }: Staged): string {
  const [low, high] = frame.closeDomain;
  return formatSigned(
    Math.abs(value) < 1e-6 * (high - low) ? 0 : Number(value.toPrecision(Math.abs(value) < 1 ? 2 : 15)),
  );
}

/** A group's mean prediction without and with the round, with the digits that tell them apart. */
export function predictionChange({ run, frame: { groups } }: Staged, node: number): [string, string] {
  const both = [groups.before[node], groups.after[node]] as const;
  if (run.task === 'regression') return formatChange(...both);
  const [from, to] = both.map((share) => formatPercent(share));
  if (from !== to) return [from, to];
  const [finerFrom, finerTo] = formatChange(100 * both[0], 100 * both[1]);
  return [`${finerFrom}%`, `${finerTo}%`];
}

/** The height of a group's line: its mean error, then its leaf, and after the correction the mean error that is left. */
export function lineOf({ run, frame }: Staged, beat: Beat, node: number): number {
  if (isFrom(beat, 'correction')) return frame.groups.actual[node] - frame.groups.after[node];
  if (beat.name === 'leaves' && frame.tree && leavesAreErrors(run)) return frame.tree.value[node];
  return isFrom(beat, 'average') ? meanError(frame, node) : 0;
}

function textsFor(staged: Staged, beat: Beat, node: number, form: Form): string[] {
  const { run, frame } = staged;
  const mean = formatError(meanError(frame, node), staged);
  if (beat.name === 'average') return [`average ${mean}`, mean];
  const value = frame.tree?.value[node] ?? 0;
  const leaf = formatError(value, staged);
  const unit = leavesAreErrors(run) ? '' : ` ${scoreUnit(run)}`;
  if (beat.name === 'leaves')
    return [
      `average ${mean}\nas a leaf: ${leaf}${unit}`,
      unit ? `average ${mean}` : `leaf ${leaf}`,
      unit ? mean : leaf,
    ];
  const scale = frame.tree?.scale ?? 1;
  const step = `${formatError(value * scale, staged)}${unit}`;
  if (form === 'curve') return [`${leaf} × ${formatNumber(scale)} = ${step}`, step];
  // The line and its arrow are the error, which moves against the guess.
  const change = predictionChange(staged, node).join(' → ');
  const cause = `${run.task === 'regression' ? 'guess' : 'probability'} ${change}`;
  const effect = `error ${mean} → ${formatError(lineOf(staged, beat, node), staged)}`;
  return [`${cause}\n${effect}`, effect, effect.replace('error ', '')];
}

interface GroupLabelsProps {
  staged: Staged;
  beat: Beat;
  groups: [node: number, slot: Span][];
  limits: Span;
}

/** The number beside each group's line. `heightOf` gives the baseline next to the line, and on which side further lines go. */
export function LineLabels({
  staged,
  beat,
  groups,
  limits,
  form,
  heightOf,
}: GroupLabelsProps & { form: Form; heightOf: (node: number) => [y: number, isBelow: boolean] }): ReactElement {
  const size = useChartTextSize() + 1;
  const { frame } = staged;
  const labels = groups
    .filter(([node]) => frame.groups.weight[node] > 0)
    .sort(([a], [b]) => prominence(frame, b) - prominence(frame, a))
    .map(([node, [left, right]], rank) => ({
      ...{ node, x: (left + right) / 2, y: heightOf(node)[0], room: right - left + 3 * size, mayOverflow: rank === 0 },
      texts: textsFor(staged, beat, node, form).filter(
        (text) => rank === 0 || staged.run.task !== 'regression' || !text.includes('\n'),
      ),
      priority: prominence(frame, node),
    }))
    // Among many groups, only the few that matter most may spill over their neighbours.
    .filter(
      ({ texts, room }, rank) =>
        groups.length <= 8 || rank < 2 || widthOf(texts[texts.length - 1], size, 600) <= room - 2 * size,
    );
  return (
    <g className="line-labels">
      {placeLabels(labels, limits, size, 600).map(({ node, x, y, text }) => {
        const lines = text.split('\n');
        const first = y - (heightOf(node)[1] ? 0 : 1.15 * size * (lines.length - 1));
        const width = widthOf(text, size, 600) + 8;
        return (
          <g key={node} data-group={node} data-mean={meanError(frame, node)}>
            <rect
              className="plate"
              x={x - width / 2}
              y={first - 0.92 * size}
              width={width}
              height={1.15 * size * lines.length}
              rx={4}
            />
            {lines.map((line, at) => (
              <text key={line} x={x} y={first + 1.15 * size * at}>
                {line}
              </text>
            ))}
          </g>
        );
      })}
    </g>
  );
}

export function RowCounts({
  staged: { frame },
  groups,
  limits,
  y,
}: Omit<GroupLabelsProps, 'beat'> & { y: number }): ReactElement {
  const size = useChartTextSize();
  const about = frame.exact ? '' : '≈ ';
  const labels = groups
    .filter(([, [left, right]]) => right - left > 2 * size)
    .map(([node, [left, right]]) => ({
      ...{ node, y, x: (left + right) / 2, room: right - left, priority: right - left },
      texts: [about + counted(frame.groups.rows[node], 'row'), about + whole(frame.groups.rows[node])],
    }));
  return (
    <g className="row-counts">
      {placeLabels(labels, limits, size).map(({ node, x, text }) => (
        <text key={node} className="chart-note" x={x} y={y}>
          {text}
        </text>
      ))}
    </g>
  );
}
