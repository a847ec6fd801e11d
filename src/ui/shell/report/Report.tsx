import type { ReactElement, ReactNode } from 'react';
import type { Evaluation } from '../../../engine/evaluation/types';
import { recipes } from '../../../engine/recipes';
import { metricsTable } from '../../../engine/settings/metrics';
import type { Tuning } from '../../../engine/settings/tuning';
import { counted } from '../../../engine/wording';
import { ChartCards } from '../../screens/evaluate/ChartCards';
import { Checklist, checklistSentence } from '../../screens/evaluate/Checklist';
import { MisfitCard, RankingCards } from '../../screens/evaluate/DecidingCards';
import { Headlines } from '../../screens/evaluate/Headlines';
import { MetricsTable } from '../../screens/evaluate/MetricsTable';
import { BeeswarmChart, beeswarmHeight } from '../../screens/explain/BeeswarmChart';
import { CurvesChart } from '../../screens/explain/featureCharts';
import { ImportanceTable } from '../../screens/explain/ImportanceTable';
import { importanceMethod, importanceSentence, measuresOf, ranking } from '../../screens/explain/measures';
import { beeswarmSentence, curvesSentence } from '../../screens/explain/wording';
import { HeatMap } from '../../screens/tune/HeatMap';
import { ResultsTable } from '../../screens/tune/ResultsTable';
import { Card } from '../../shared/charts/Card';
import { formatCount, formatValue } from '../../shared/charts/format';
import { LossChart } from '../../shared/charts/LossChart';
import { Plot } from '../../shared/charts/Plot';
import { Notices } from '../../shared/controls/Notices';
import { Scroller } from '../../shared/controls/Scroller';
import { fairestPart } from '../../shared/state/evaluation';
import { describeBaseline, partRows } from '../../shared/wording/evaluation';
import { lossCurves, lossReading } from '../../shared/wording/loss';
import type { ReportContent } from './content';
import { ColumnsTable, RowsTable, SettingsTable } from './tables';

const listedFeatures = 25;

function Section({ title, children }: { title: string; children: ReactNode }): ReactElement {
  return (
    <section className="report-section">
      <h2>{title}</h2>
      {children}
    </section>
  );
}

function TableCard({
  title,
  sentence,
  children,
}: {
  title: string;
  sentence: string;
  children: ReactNode;
}): ReactElement {
  return (
    <Card panel="report" title={title} sentence={sentence} picture={false}>
      <Scroller label={`${title}, as a table`}>{children}</Scroller>
    </Card>
  );
}

function Scores({
  run,
  evaluation,
  checklist,
  ranking,
  misfit,
}: ReportContent & { evaluation: Evaluation }): ReactElement {
  const { task, classes, positiveClass, threshold, weighted } = evaluation;
  const part = fairestPart(evaluation);
  const shown = { evaluation, part };
  return (
    <Section title="How well it predicts">
      <p>
        On {partRows(part)}
        {part.fileName && ` of ${part.fileName}`}
        {weighted && ', weighted'}. The baseline is {describeBaseline(evaluation)}.
        {task === 'binary' &&
          ` A row is called "${classes[positiveClass]}" when its chance is above ${formatValue(threshold)}.`}
      </p>
      <Headlines {...shown} />
      {ranking?.profit && <RankingCards evaluation={evaluation} ranking={ranking} />}
      <h3>Checklist: can it be believed?</h3>
      <p>{checklistSentence(checklist)}</p>
      <Checklist checks={checklist} />
      {ranking && !ranking.profit && <RankingCards evaluation={evaluation} ranking={ranking} />}
      {misfit && <MisfitCard evaluation={evaluation} misfit={misfit} />}
      <ChartCards {...shown} />
      <TableCard
        title="All metrics"
        sentence="Boosting always fits its training rows best, so judge it by the held-out ones."
      >
        <MetricsTable {...shown} groups={['main', 'rates']} />
      </TableCard>
      {recipes[run.recipe].matchesMllib && (
        <TableCard
          title="Spark's definitions"
          sentence="Where Spark's evaluators give another figure for the same predictions."
        >
          <MetricsTable {...shown} groups={['spark']} />
        </TableCard>
      )}
    </Section>
  );
}

function Explanations({ run, importances, beeswarm, curves }: ReportContent): ReactElement {
  const { trees } = importances;
  const used = ranking(trees.gain).filter((feature) => trees.splits[feature] > 0);
  const shortened =
    used.length > listedFeatures
      ? ` The first ${listedFeatures} of ${counted(used.length, 'feature')} in use are listed.`
      : '';
  return (
    <Section title="What it relies on">
      <TableCard
        title="Feature importance"
        sentence={`${importanceSentence(run, importances)} ${importanceMethod(run, importances)}${shortened}`}
      >
        <ImportanceTable
          features={run.features}
          measures={measuresOf(importances).filter(({ values }) => values)}
          listed={used.slice(0, listedFeatures)}
          sortedBy="Gain"
        />
      </TableCard>
      <div className="cards">
        {beeswarm && beeswarm.swarms.length > 0 && (
          <Card panel="report" title="SHAP beeswarm" sentence={beeswarmSentence(run, beeswarm)}>
            <Plot height={Math.max(220, beeswarmHeight(beeswarm))}>
              {(size) => <BeeswarmChart {...size} run={run} view={beeswarm} />}
            </Plot>
          </Card>
        )}
        {curves.map((view) => (
          <Card
            key={view.slot.input}
            panel="report"
            title={`Partial dependence on ${view.slot.name}`}
            sentence={curvesSentence(run, view)}
          >
            <Plot>{(size) => <CurvesChart {...size} run={run} view={view} />}</Plot>
          </Card>
        ))}
      </div>
    </Section>
  );
}

function TuningResults({ tuning }: { tuning: Tuning }): ReactElement {
  const { axes, search, folds, metric } = tuning.plan;
  const { label } = metricsTable[metric];
  const method = folds > 1 ? `${folds}-fold cross-validation` : 'one split';
  return (
    <Section title="Tuning">
      <p>
        A {search} search of {counted(tuning.trials.length, 'combination')}, scored by {method} of the training rows.
      </p>
      <div className="cards">
        <TableCard title="Tuning results" sentence={`${label} of each combination, the best first.`}>
          <ResultsTable tuning={tuning} />
        </TableCard>
        {axes.length > 0 && (
          <Card panel="report" title="Tuning heat map" sentence={`${label} of the best combination in each cell.`}>
            <Plot height={axes.length > 1 ? 300 : 130}>{(size) => <HeatMap {...size} tuning={tuning} />}</Plot>
          </Card>
        )}
      </div>
    </Section>
  );
}

function DataSummary({ run, data, withRows }: ReportContent): ReactElement {
  const parts = { training: run.rows?.train, validation: run.rows?.validation, testing: run.rows?.test };
  const uses = Object.entries(parts).flatMap(([use, rows]) => (rows ? `${formatCount(rows)} for ${use}` : []));
  return (
    <Section title="Data">
      {data ? (
        <p>
          {data.title} has {counted(data.table.rowCount, 'row')} and {counted(data.facts.columns.length, 'column')}.{' '}
          {data.facts.trainedOn
            ? `Rows: ${uses.join(', ')}.`
            : 'The model is not known to have learned from this file.'}
        </p>
      ) : (
        <p>The model was opened without its data, so whatever needs those rows is left out.</p>
      )}
      <Notices notices={[...(data?.table.notices ?? []), ...run.notices]} />
      {data && (
        <TableCard title="Columns" sentence="Each column as it was read, and its part in the model.">
          <ColumnsTable run={run} facts={data.facts} />
        </TableCard>
      )}
      {data && withRows && (
        <TableCard
          title="First rows"
          sentence={`The first ${counted(data.facts.firstRows.length, 'row')}, as they were read.`}
        >
          <RowsTable facts={data.facts} />
        </TableCard>
      )}
    </Section>
  );
}

export function reportTitle({ run }: ReportContent): string {
  return `Predicting ${run.problem.target}`;
}

export function Report(content: ReportContent): ReactElement {
  const { run, evaluation, tuning, withRows, data } = content;
  // An average's rounds in use count all of its members, while the history is that of the first.
  const shownRounds = Math.min(run.roundsInUse, run.roundCount);
  const kind = run.task === 'regression' ? 'a regression' : `${run.classes.length} classes`;
  return (
    <>
      <header>
        <h1>{reportTitle(content)}</h1>
        <p className="muted">
          Gradient-boosted trees for {kind}, by the {recipes[run.recipe].label} recipe, from{' '}
          {counted(run.features.length, 'feature')}
          {data && ` of ${data.title}`}.{' '}
          {run.members
            ? `The average of ${counted(run.members.count, 'model')}.`
            : `${formatCount(run.roundsInUse)} of ${counted(run.roundCount, 'round')} in use.`}{' '}
          Made with Boostlab on {new Date().toLocaleDateString('en-GB', { dateStyle: 'long' })}.{' '}
          {withRows ? 'This report lists rows of the data.' : 'This report lists no rows of the data.'}
        </p>
      </header>
      {content.conclusion && (
        <Section title="Conclusion">
          <p className="report-conclusion">{content.conclusion}</p>
        </Section>
      )}
      {evaluation && <Scores {...content} evaluation={evaluation} />}
      <Explanations {...content} />
      {tuning && <TuningResults tuning={tuning} />}
      <DataSummary {...content} />
      <Section title="Training">
        <div className="report-training">
          <TableCard title="Settings" sentence="The names are those of links and of the command line.">
            <SettingsTable run={run} />
          </TableCard>
          {run.history.train.length > 0 && (
            <Card
              panel="report"
              title="Loss by round"
              sentence={`The ${lossReading(run).name}. The upright line marks the ${counted(shownRounds, 'round')} in use.${run.members ? ' This is the first of the averaged models.' : ''}`}
            >
              <Plot height={260}>
                {(size) => (
                  <LossChart
                    {...size}
                    curves={lossCurves(run)}
                    round={shownRounds}
                    label={run.unit === 'target' ? 'error' : 'loss'}
                  />
                )}
              </Plot>
            </Card>
          )}
        </div>
      </Section>
    </>
  );
}
