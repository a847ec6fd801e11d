import type { ReactElement } from 'react';
import { counted, whole } from '../../../engine/wording';
import { formatPercent, formatSigned } from '../charts/format';
import { textWidth } from '../charts/text';
import { useChartTextSize } from '../charts/textSize';
import { formatChange } from '../wording/boosting';
import { type Beat, isFrom, leavesAreErrors, meanError, prominence, type Staged } from './beats';
import { placeLabels } from './labels';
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

function textsFor(staged: Staged, beat: Beat, node: number): string[] {
  const { run, frame } = staged;
  const mean = formatError(meanError(frame, node), staged);
  if (beat.name === 'average') return [`average ${mean}`, mean];
  const leaf = formatError(frame.tree?.value[node] ?? 0, staged);
  if (beat.name === 'leaves') return [`average ${mean} → leaf ${leaf}`, `leaf ${leaf}`, leaf];
  if (run.task !== 'regression') {
    const change = predictionChange(staged, node).join(' → ');
    return [`probability ${change}`, change];
  }
  const step = frame.groups.after[node] - frame.groups.before[node];
  return [`guess ${formatError(step, staged)}`, formatError(step, staged)];
}

interface GroupLabelsProps {
  staged: Staged;
  beat: Beat;
  groups: [node: number, slot: Span][];
  limits: Span;
}

/** The number beside each group's line. `heightOf` gives the baseline of its label. */
export function LineLabels({
  staged,
  beat,
  groups,
  limits,
  heightOf,
}: GroupLabelsProps & { heightOf: (node: number) => number }): ReactElement {
  const size = useChartTextSize() + 1;
  const { frame } = staged;
  const labels = groups
    .filter(([node]) => frame.groups.weight[node] > 0)
    .sort(([a], [b]) => prominence(frame, b) - prominence(frame, a))
    .map(([node, [left, right]]) => ({
      ...{ node, x: (left + right) / 2, y: heightOf(node), room: right - left + size },
      texts: textsFor(staged, beat, node),
      priority: prominence(frame, node),
    }))
    // Among many groups, only the few that matter most may spill over their neighbours.
    .filter(
      ({ texts, room }, rank) =>
        groups.length <= 8 || rank < 2 || textWidth(texts[texts.length - 1], size, 600) <= room,
    );
  return (
    <g className="line-labels">
      {placeLabels(labels, limits, size, 600).map(({ node, x, y, text }) => (
        <text key={node} className="halo" x={x} y={y} data-group={node} data-mean={meanError(frame, node)}>
          {text}
        </text>
      ))}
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
