import { max } from 'd3-array';
import { scaleLinear } from 'd3-scale';
import { line } from 'd3-shape';
import type { ReactElement } from 'react';
import type { Race } from '../../workers/endpoints/lessons';
import { AxisBottom, AxisLeft, margin } from '../charts/Axes';
import { Card } from '../charts/Card';
import { counted, formatNumber } from '../charts/format';
import { Plot, type Size } from '../charts/Plot';
import { download } from '../controls/download';
import { Scroller } from '../controls/Scroller';
import { useApp } from '../state/store';
import { useQuery } from '../state/useQuery';
import { lessonsEndpoint } from './staging';

function RaceChart({ race, size }: { race: Race; size: Size }): ReactElement {
  const { bagged, boosted } = race;
  const x = scaleLinear([1, Math.max(2, boosted.length)], [margin.left - 16, size.width - margin.right]);
  const y = scaleLinear([0, Number(max([...bagged, ...boosted]))], [size.height - margin.bottom, margin.top]).nice();
  const path = line<number>((_, index) => x(index + 1), y);
  const last = (errors: number[]): number => errors[errors.length - 1];
  const baggingAbove = last(bagged) >= last(boosted);
  return (
    <svg {...size} aria-hidden="true">
      <AxisLeft x={x} y={y} label="validation RMSE" />
      <AxisBottom x={x} y={y} label="trees" />
      {(['bagged', 'boosted'] as const).map((name) => (
        <g key={name}>
          <path className={`race ${name}`} d={path(race[name]) ?? undefined} />
          <text
            className="halo"
            x={x.range()[1]}
            y={y(last(race[name])) + (baggingAbove === (name === 'bagged') ? -7 : 15)}
            textAnchor="end"
          >
            {name} {formatNumber(last(race[name]))}
          </text>
        </g>
      ))}
    </svg>
  );
}

function Bagging(): ReactElement {
  const enabled = useApp(
    ({ run }) => run?.status !== 'training' && run?.loss === 'squared' && Boolean(run.rows?.validation),
  );
  const { data, loading, error } = useQuery(lessonsEndpoint.race, null, { enabled, keepPrevious: true });
  const ending = (errors: number[]): string => formatNumber(errors[errors.length - 1]);
  return (
    <Card
      panel="bagging"
      title="Bagging against boosting"
      sentence="Trees of the same depth. Lower is better."
      summary={
        data &&
        `After ${counted(data.boosted.length, 'tree')} the error is ${ending(data.bagged)} bagged and ${ending(data.boosted)} boosted.`
      }
      busy={loading}
      error={error}
    >
      <Plot height={165}>{(size) => data && <RaceChart race={data} size={size} />}</Plot>
    </Card>
  );
}

const linesShown = 300;

function PrintedTrees(): ReactElement | null {
  const run = useApp((state) => state.run);
  const { data } = useQuery(lessonsEndpoint.printedTrees, undefined, {
    enabled: run?.status !== 'training',
    version: run?.roundsInUse,
  });
  if (data === undefined) return null;
  const lines = data.split('\n');
  return (
    <div className="printed-trees">
      <Scroller label="The printed trees">
        <pre>{[...lines.slice(0, linesShown), ...(lines.length > linesShown ? ['…'] : [])].join('\n')}</pre>
      </Scroller>
      <button type="button" onClick={() => download(new Blob([data], { type: 'text/plain' }), 'trees.txt')}>
        Download the printed trees
      </button>
    </div>
  );
}

/** Figures that no screen has, drawn on the card itself. */
export const exhibits = { bagging: Bagging, printedTrees: PrintedTrees };
