import { range } from 'd3-array';
import { scaleLinear } from 'd3-scale';
import { line } from 'd3-shape';
import type { ReactElement } from 'react';
import { lossOf } from '../../../engine/recipes';
import { counted } from '../../../engine/wording';
import type { Race } from '../../../workers/endpoints/lessons';
import { AxisBottom, AxisLeft, margin } from '../../shared/charts/Axes';
import { Card } from '../../shared/charts/Card';
import { formatNumber, formatPercent } from '../../shared/charts/format';
import { LossChart, type LossCurves } from '../../shared/charts/LossChart';
import { Plot, type Size } from '../../shared/charts/Plot';
import { Scroller } from '../../shared/controls/Scroller';
import { download } from '../../shared/download';
import { useApp } from '../../shared/state/store';
import { useQuery } from '../../shared/state/useQuery';
import { type Facts, factAt } from './checks';
import { lessonsEndpoint } from './navigation';

function SigmoidChart({ score, probability, size }: { score: number; probability: number; size: Size }): ReactElement {
  const reach = Math.max(5, Math.abs(score));
  const x = scaleLinear([-reach, reach], [margin.left - 6, size.width - margin.right]);
  const y = scaleLinear([0, 1], [size.height - margin.bottom, margin.top]);
  const path = line<number>(x, (along) => y(1 / (1 + Math.exp(-along))));
  return (
    <svg {...size} aria-hidden="true">
      <AxisLeft x={x} y={y} label="probability" ticks={[0, 0.5, 1]} format={formatPercent} />
      <AxisBottom x={x} y={y} label="score (log-odds)" ticks={x.ticks(5)} />
      <path className="exhibit-line" d={path(range(-reach, reach, reach / 40)) ?? undefined} />
      <circle cx={x(score)} cy={y(probability)} r={4.5} />
    </svg>
  );
}

function Sigmoid({ facts }: { facts: Facts | undefined }): ReactElement | null {
  const [score, probability] = [factAt(facts, 'after'), factAt(facts, 'probability')];
  if (typeof score !== 'number' || typeof probability !== 'number' || factAt(facts, 'unit') !== 'logOdds') return null;
  return (
    <Card
      panel="sigmoid"
      title="The sigmoid"
      sentence={`A score of ${formatNumber(score)} is a probability of ${formatPercent(probability, true)}.`}
    >
      <Plot height={125}>{(size) => <SigmoidChart score={score} probability={probability} size={size} />}</Plot>
    </Card>
  );
}

function RaceChart({ race: { bagged, boosted }, size }: { race: Race; size: Size }): ReactElement {
  // The errors start at one tree, and bagging has none before that.
  const curvesOf = (errors: number[]): LossCurves => ({
    train: [],
    validation: [Number.NaN, ...errors],
    scaledFrom: 1,
  });
  return (
    <LossChart
      {...size}
      curves={curvesOf(boosted)}
      others={[{ ...curvesOf(bagged), name: `bagged ${formatNumber(bagged[bagged.length - 1])}` }]}
      round={boosted.length}
      label="validation RMSE"
      roundLabel="trees"
      names={{ train: 'training', validation: 'boosted' }}
    />
  );
}

function Bagging(): ReactElement {
  const enabled = useApp(
    ({ run }) =>
      run !== undefined && run.status !== 'training' && lossOf(run).errorPower === 2 && Boolean(run.rows?.validation),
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
export const exhibits = { sigmoid: Sigmoid, bagging: Bagging, printedTrees: PrintedTrees };
