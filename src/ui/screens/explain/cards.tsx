import type { ReactElement } from 'react';
import type { Beeswarm } from '../../../workers/endpoints/explain';
import type { RowExplanation, RowQuestion } from '../../../workers/endpoints/whatIf';
import type { Subject } from '../../../workers/explainedRows';
import type { RunSummary } from '../../../workers/summaries';
import { Card } from '../../shared/charts/Card';
import { Plot } from '../../shared/charts/Plot';
import { useChartTextSize } from '../../shared/charts/textSize';
import { select } from '../../shared/state/store';
import { type Query, useQuery } from '../../shared/state/useQuery';
import type { Naming } from '../../shared/wording/rules';
import { Answer, useObstacle } from './Answer';
import { BeeswarmChart, beeswarmHeight } from './BeeswarmChart';
import { CurvesChart, DependenceChart } from './featureCharts';
import { explainWorker, leadTo, whatIfWorker } from './store';
import { stepsOf, Waterfall, waterfallHeight } from './Waterfall';
import { beeswarmSentence, curvesSentence, dependenceSentence, spellingOf, waterfallSentence } from './wording';

export function BeeswarmCard({ run, query }: { run: RunSummary; query: Query<Beeswarm> }): ReactElement {
  const obstacle = useObstacle();
  const text = useChartTextSize();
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
          <div className="plot-room" style={{ minHeight: beeswarmHeight(view, text) }}>
            <Plot>{(size) => <BeeswarmChart {...size} run={run} view={view} />}</Plot>
          </div>
        )}
      </Answer>
    </Card>
  );
}

export function DependenceCard({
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
                onPick={(row) => {
                  select({ row });
                  leadTo('row');
                }}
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

export function CurvesCard({ run, question, ownLabel }: CurvesCardProps): ReactElement {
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

export function WaterfallCard({ run, timeFeatures, view }: Naming & { view: RowExplanation }): ReactElement {
  const text = useChartTextSize();
  const steps = stepsOf({ run, timeFeatures }, view);
  return (
    <Card panel="waterfall" title="SHAP waterfall" sentence={waterfallSentence(run, view)}>
      <div className="plot-room" style={{ minHeight: waterfallHeight(steps, text) }}>
        <Plot>{(size) => <Waterfall {...size} {...{ run, steps }} shownClass={view.shownClass} />}</Plot>
      </div>
    </Card>
  );
}
