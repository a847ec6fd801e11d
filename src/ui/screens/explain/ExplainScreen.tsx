import { type CSSProperties, type ReactElement, useLayoutEffect } from 'react';
import type { TreeImportance } from '../../../workers/endpoints/explain';
import type { RunSummary } from '../../../workers/summaries';
import { formatCount } from '../../shared/charts/format';
import { ChartTextSize, useLargeTextSize } from '../../shared/charts/textSize';
import { Segmented, Select } from '../../shared/controls/Choice';
import { useWantedPanel } from '../../shared/panels/wanted';
import { useApp } from '../../shared/state/store';
import { useQuery } from '../../shared/state/useQuery';
import type { Naming } from '../../shared/wording/rules';
import { useObstacle } from './Answer';
import { BeeswarmCard, CurvesCard, DependenceCard, WaterfallCard } from './cards';
import { ImportanceCard } from './ImportanceCard';
import { ranking } from './measures';
import { PathsCard } from './PathsCard';
import { explainWorker, subjectOf, useEdits, useExplain, whatIfWorker } from './store';
import { type ExplainView, explainViews, viewWith } from './views';
import { WhatIfCard } from './WhatIfCard';
import './explain.css';
import './figures.css';

/** A longer list is slow to draw, and no way to find a feature. Importance reaches the rest. */
const mostListed = 1000;

/** The views on offer, and the one on show. A lesson opens the one that it points at. */
function useViews({ rows }: RunSummary): { views: (typeof explainViews)[number][]; view: ExplainView } {
  const wanted = viewWith(useWantedPanel((state) => state.panel));
  useLayoutEffect(() => {
    if (wanted) useExplain.setState({ view: wanted });
  }, [wanted]);
  const chosen = useExplain((state) => state.view);
  const views = explainViews.filter(({ value }) => rows || value !== 'overview');
  return { views, view: (views.find(({ value }) => value === chosen) ?? views[0]).value };
}

function Explanations({ run, trees }: { run: RunSummary; trees: TreeImportance }): ReactElement {
  const { features, classes } = run;
  const { views, view } = useViews(run);
  const shows = (part: ExplainView): boolean => view === part || view === 'all';
  const chosenName = useExplain((state) => state.feature);
  const subject = subjectOf(
    run,
    useExplain((state) => state.shownClass),
  );
  const rowQuestion = { ...subject, row: useApp((state) => state.selection.row), edits: useEdits() };
  const obstacle = useObstacle();
  const swarm = useQuery(explainWorker.beeswarm, subject, { enabled: !obstacle });
  const row = useQuery(whatIfWorker.explainRow, rowQuestion, { enabled: shows('feature') || shows('row') });

  const ranked = ranking(trees.gain);
  // The feature with most gain may mean nothing to one class of many.
  const strongest = run.task === 'multiclass' ? swarm.data?.swarms[0]?.feature : undefined;
  const feature = ranked.find((index) => features[index].name === chosenName) ?? strongest ?? ranked[0];
  const shapReady = !swarm.loading;
  const naming: Naming = { run, timeFeatures: trees.timeFeatures };
  const ownLabel = row.data?.row === undefined ? 'the made-up row' : `row ${formatCount(row.data.row + 1)}`;
  return (
    <>
      <div className="row explain-choices">
        <Segmented
          label="What to explain"
          hideLabel
          value={view}
          options={views}
          onChange={(chosen) => useExplain.setState({ view: chosen })}
        />
        {run.task === 'multiclass' && view !== 'importance' && (
          <Select
            label="Class to explain"
            value={subject.shownClass}
            options={classes.map((label, value) => ({ value, label }))}
            onChange={(index) => useExplain.setState({ shownClass: classes[index] })}
          />
        )}
        {shows('feature') && (
          <Select
            label="Feature to look into"
            value={feature}
            options={ranked
              .filter((value, rank) => rank < mostListed || value === feature)
              .map((value) => ({ value, label: features[value].name }))}
            onChange={(index) => useExplain.setState({ feature: features[index].name })}
          />
        )}
      </div>
      <div className="explain-cards" data-view={view}>
        {shows('overview') && run.rows && <BeeswarmCard run={run} query={swarm} />}
        {shows('importance') && <ImportanceCard {...{ run, trees, shapReady }} chosen={feature} />}
        {shows('feature') && (
          <div className="cards">
            {run.rows && <DependenceCard {...naming} question={{ ...subject, feature }} shapReady={shapReady} />}
            <CurvesCard run={run} question={{ ...rowQuestion, feature }} ownLabel={ownLabel} />
          </div>
        )}
        {shows('row') && (
          <>
            <div className="explain-row">
              {row.data && <WaterfallCard {...naming} view={row.data} />}
              <WhatIfCard run={run} query={row} gain={trees.gain} />
            </div>
            {row.data && <PathsCard {...naming} view={row.data} />}
          </>
        )}
      </div>
    </>
  );
}

export function ExplainScreen(): ReactElement | null {
  const run = useApp((state) => state.run);
  const { data: trees, error } = useQuery(explainWorker.treeImportance, { rounds: run?.roundsInUse ?? 0 });
  const text = useLargeTextSize();
  if (!run) return null;
  const blocked = trees && trees.unsupported.length > 0;
  return (
    <div className="page explain" style={{ '--chart-text': `${text}px` } as CSSProperties}>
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
      <ChartTextSize value={text}>
        {trees &&
          (blocked ? (
            <ImportanceCard {...{ run, trees }} chosen={-1} shapReady />
          ) : (
            <Explanations {...{ run, trees }} />
          ))}
      </ChartTextSize>
    </div>
  );
}
