import { max } from 'd3-array';
import { scaleLinear } from 'd3-scale';
import { type ReactElement, useState } from 'react';
import type { Detour } from '../../../engine/explanation/whatIf';
import { counted } from '../../../engine/wording';
import type { RowExplanation } from '../../../workers/endpoints/whatIf';
import { AxisBottom, AxisLeft, marginFor } from '../../shared/charts/Axes';
import { Card } from '../../shared/charts/Card';
import { Plot, type Size } from '../../shared/charts/Plot';
import { useChartTextSize } from '../../shared/charts/textSize';
import { Select } from '../../shared/controls/Choice';
import { select, showTab } from '../../shared/state/store';
import { conditionText, type Naming } from '../../shared/wording/rules';
import { pushText, pushTicks } from './pushes';
import { scoreName } from './wording';

interface ChangesProps extends Size, Pick<Naming, 'run'> {
  changes: Float64Array;
  marked: number;
}

function ChangesChart({ run, changes, marked, ...size }: ChangesProps): ReactElement {
  const margin = marginFor(useChartTextSize());
  const reach = max(changes, Math.abs) || 1;
  const x = scaleLinear([0.5, changes.length + 0.5], [margin.left, size.width - margin.right]);
  const y = scaleLinear([-reach, reach], [size.height - margin.bottom, margin.top + 6]).nice(2);
  const bars = (sign: number): string =>
    Array.from(changes, (change, index) => (change * sign > 0 ? `M${x(index + 1)} ${y(0)}V${y(change)}` : '')).join('');
  const count = (sign: number): string => counted(changes.filter((change) => change * sign > 0).length, 'tree');
  const strokeWidth = Math.max(1, Math.min(12, (x(1) - x(0)) * 0.8));
  return (
    <svg {...size} role="img" aria-label={`The changes raise the score in ${count(1)} and lower it in ${count(-1)}.`}>
      <AxisLeft x={x} y={y} label="change in the tree's share" {...pushTicks(run, y)} />
      <AxisBottom x={x} y={y} label="round" ticks={x.ticks(5).filter(Number.isInteger)} />
      <path d={bars(1)} stroke="var(--low)" strokeWidth={strokeWidth} />
      <path d={bars(-1)} stroke="var(--high)" strokeWidth={strokeWidth} />
      <circle
        cx={x(marked)}
        cy={y(changes[marked - 1])}
        r={4}
        fill="var(--card)"
        stroke="var(--text)"
        strokeWidth={2}
      />
    </svg>
  );
}

interface PathsProps extends Naming {
  view: RowExplanation;
}

/** The questions that both rows answer alike, then the two ways side by side. */
function Fork({ view, detour: { tree, before, after }, ...naming }: PathsProps & { detour: Detour }): ReactElement {
  const parting = before.findIndex((node, depth) => node !== after[depth]);
  const steps = (path: number[], from: number, to: number): ReactElement[] =>
    path.slice(from, to).map((node, index) => {
      const parent = path[from + index - 1];
      const feature = tree.feature[parent];
      const metBlank = Number.isNaN((path === after ? view.values : view.valuesBefore)[feature]);
      const text = metBlank ? `${naming.run.features[feature].name} is blank` : conditionText(naming, tree, node);
      return <li key={node}>{text}</li>;
    });
  const way = (title: string, path: number[]): ReactElement => (
    <div>
      <h3>{title}</h3>
      <ol>{steps(path, parting, path.length)}</ol>
      <strong>adds {pushText(naming.run, view.sign * tree.value[path[path.length - 1]] * tree.scale)}</strong>
    </div>
  );
  return (
    <div className="fork">
      {parting > 1 && <ol aria-label="Both">{steps(before, 1, parting)}</ol>}
      {way('Before', before)}
      {way('After', after)}
    </div>
  );
}

export function PathsCard(props: PathsProps): ReactElement {
  const { run, view } = props;
  const [round, setRound] = useState<number>();
  const detour = view.detours.find((own) => own.round === round) ?? (view.detours[0] as Detour | undefined);
  const openTree = (shown: number): void => {
    select({ round: shown, row: view.row, output: run.task === 'multiclass' ? view.shownClass : 0 });
    showTab('Boost');
  };
  const idle = view.edited
    ? "The changes cross no cut on this row's paths, so it reaches the same leaves."
    : 'Change a value to see which trees send the row another way.';
  return (
    <Card
      panel="what-if-paths"
      title="Paths that moved"
      picture={detour !== undefined}
      sentence={
        detour &&
        `The row reaches another leaf in ${view.detourCount} of the ${counted(view.changes.length, 'tree')} that make the ${scoreName(run, view.shownClass)}.`
      }
    >
      {detour ? (
        <>
          <Plot height={170}>
            {(size) => <ChangesChart {...size} run={run} changes={view.changes} marked={detour.round} />}
          </Plot>
          <div className="row">
            <Select
              label="Largest changes"
              value={detour.round}
              options={view.detours.map((own) => ({
                value: own.round,
                label: `round ${own.round}: ${pushText(run, view.sign * own.change)}`,
              }))}
              onChange={setRound}
            />
            {/* Of an average, Boost shows the first member only. */}
            {detour.round <= run.roundCount && (
              <button type="button" onClick={() => openTree(detour.round)}>
                Open this tree
              </button>
            )}
          </div>
          <Fork {...props} detour={detour} />
        </>
      ) : (
        <p className="empty">{idle}</p>
      )}
    </Card>
  );
}
