import type { ReactElement } from 'react';
import type { Beeswarm, TreeImportance } from '../../../workers/endpoints/explain';
import type { RowExplanation, RowQuestion } from '../../../workers/endpoints/whatIf';
import type { Subject } from '../../../workers/explainedRows';
import type { RunSummary } from '../../../workers/summaries';
import { Card } from '../../shared/charts/Card';
import { formatCount } from '../../shared/charts/format';
import { Plot } from '../../shared/charts/Plot';
import { Select } from '../../shared/controls/Choice';
import { select, useApp } from '../../shared/state/store';
import { type Query, useQuery } from '../../shared/state/useQuery';
import type { Naming } from '../../shared/wording/rules';
import { Answer, useObstacle } from './Answer';
import { BeeswarmChart, beeswarmHeight } from './BeeswarmChart';
import { CurvesChart, DependenceChart } from './featureCharts';
import { ImportanceCard } from './ImportanceCard';
import { ranking } from './measures';
import { PathsCard } from './PathsCard';
import { explainWorker, subjectOf, useEdits, useExplain, whatIfWorker } from './store';
import { stepsOf, Waterfall, waterfallHeight } from './Waterfall';
import { WhatIfCard } from './WhatIfCard';
import { beeswarmSentence, curvesSentence, dependenceSentence, spellingOf, waterfallSentence } from './wording';
import './explain.css';
import './figures.css';

function BeeswarmCard({ run, query }: { run: RunSummary; query: Query<Beeswarm> }): ReactElement {
  const obstacle = useObstacle();
  const { data, loading, error } = query;
  const idle = data?.swarms.length === 0 ? 'No feature moves any of these rows.' : undefined;
  return (
    <Card
      panel="beeswarm"
      title="SHAP beeswarm"
      busy={loading}
      error={obstacle ?? error ?? idle}
      sentence={data && beeswarmSentence(run, data)}
    >
      <Answer query={query} label="Computing SHAP values">
        {(view) => (
          <div className="plot-room" style={{ minHeight: beeswarmHeight(view) }}>
            <Plot>{(size) => <BeeswarmChart {...size} run={run} view={view} />}</Plot>
          </div>
        )}
      </Answer>
    </Card>
  );
}

function DependenceCard({
  run,
  timeFeatures,
  question,
  shapReady,
}: Naming & { question: Subject & { feature: number }; shapReady: boolean }): ReactElement {
  const obstacle = useObstacle();
  const query = useQuery(explainWorker.dependence, question, { enabled: !obstacle && shapReady });
  return (
    <Card
      panel="dependence"
      title="SHAP dependence"
      busy={!obstacle && (query.loading || !shapReady)}
      error={obstacle ?? query.error}
      sentence={query.data && `${dependenceSentence(run, query.data)} Pick a dot to explain its row.`}
    >
      <Answer query={query} label="Computing SHAP values">
        {(view) => (
          <Plot>
            {(size) => (
              <DependenceChart
                {...size}
                {...{ run, view }}
                spelling={spellingOf({ run, timeFeatures }, view.axis.feature)}
                onPick={(row) => select({ row })}
              />
            )}
          </Plot>
        )}
      </Answer>
    </Card>
  );
}

interface CurvesCardProps {
  run: RunSummary;
  question: RowQuestion & { feature: number };
  ownLabel: string;
}

function CurvesCard({ run, question, ownLabel }: CurvesCardProps): ReactElement {
  const obstacle = useObstacle();
  const training = run.status === 'training';
  const query = useQuery(whatIfWorker.curves, question, { enabled: !training });
  const idle = query.data?.grid.length === 0 ? `No value of ${query.data.slot.name} is known to try.` : undefined;
  return (
    <Card
      panel="partial-dependence"
      title="Partial dependence"
      busy={query.loading}
      error={training ? obstacle : (query.error ?? idle)}
      sentence={query.data && curvesSentence(run, query.data)}
    >
      <Answer query={query} label="Trying each value">
        {(view) => <Plot>{(size) => <CurvesChart {...size} {...{ run, view, ownLabel }} />}</Plot>}
      </Answer>
    </Card>
  );
}

function WaterfallCard({ run, timeFeatures, view }: Naming & { view: RowExplanation }): ReactElement {
  const steps = stepsOf({ run, timeFeatures }, view);
  return (
    <Card panel="waterfall" title="SHAP waterfall" sentence={waterfallSentence(run, view)}>
      <Plot height={waterfallHeight(steps)}>
        {(size) => <Waterfall {...size} {...{ run, steps }} shownClass={view.shownClass} />}
      </Plot>
    </Card>
  );
}

function Explanations({ run, trees }: { run: RunSummary; trees: TreeImportance }): ReactElement {
  const { features, classes } = run;
  const chosenName = useExplain((state) => state.feature);
  const subject = subjectOf(
    run,
    useExplain((state) => state.shownClass),
  );
  const rowQuestion = { ...subject, row: useApp((state) => state.selection.row), edits: useEdits() };
  const obstacle = useObstacle();
  const swarm = useQuery(explainWorker.beeswarm, subject, { enabled: !obstacle });
  const row = useQuery(whatIfWorker.explainRow, rowQuestion);

  const ranked = ranking(trees.gain);
  // The feature with most gain may mean nothing to one class of many.
  const strongest = run.task === 'multiclass' ? swarm.data?.swarms[0]?.feature : undefined;
  const feature = ranked.find((index) => features[index].name === chosenName) ?? strongest ?? ranked[0];
  const shapReady = !swarm.loading;
  const naming: Naming = { run, timeFeatures: trees.timeFeatures };
  const ownLabel = row.data?.row === undefined ? 'the row below' : `row ${formatCount(row.data.row + 1)}`;
  return (
    <>
      {run.task === 'multiclass' && (
        <Select
          label="Class to explain"
          value={subject.shownClass}
          options={classes.map((label, value) => ({ value, label }))}
          onChange={(index) => useExplain.setState({ shownClass: classes[index] })}
        />
      )}
      <div className="explain-overview">
        <ImportanceCard {...{ run, trees, shapReady }} chosen={feature} />
        {run.rows && <BeeswarmCard run={run} query={swarm} />}
      </div>
      <Select
        label="Feature to look into"
        value={feature}
        options={ranked.map((value) => ({ value, label: features[value].name }))}
        onChange={(index) => useExplain.setState({ feature: features[index].name })}
      />
      <div className="cards explain-feature">
        {run.rows && <DependenceCard {...naming} question={{ ...subject, feature }} shapReady={shapReady} />}
        <CurvesCard run={run} question={{ ...rowQuestion, feature }} ownLabel={ownLabel} />
      </div>
      <div className="cards">
        <WhatIfCard run={run} query={row} gain={trees.gain} />
        {row.data && <WaterfallCard {...naming} view={row.data} />}
        {row.data && <PathsCard {...naming} view={row.data} />}
      </div>
    </>
  );
}

export function ExplainScreen(): ReactElement | null {
  const run = useApp((state) => state.run);
  const { data: trees, error } = useQuery(explainWorker.treeImportance, { rounds: run?.roundsInUse ?? 0 });
  if (!run) return null;
  const blocked = trees && trees.unsupported.length > 0;
  return (
    <div className="page explain">
      {error && (
        <p className="notice error" role="alert">
          {error}
        </p>
      )}
      {!run.rows && trees && (
        <p className="notice">
          {blocked
            ? `This model cannot score rows here, because its Spark pipeline uses ${trees.unsupported.join(', ')}. Gain and splits need only its trees.`
            : 'This model was opened without its data. Open a file with its columns for permutation importance, the beeswarm and dependence.'}
        </p>
      )}
      {trees &&
        (blocked ? <ImportanceCard {...{ run, trees }} chosen={-1} shapReady /> : <Explanations {...{ run, trees }} />)}
    </div>
  );
}
