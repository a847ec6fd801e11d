import type { ReactElement } from 'react';
import type { Evaluation } from '../../../engine/evaluation/types';
import { recipes } from '../../../engine/recipes';
import { counted } from '../../../engine/wording';
import { Card } from '../../shared/charts/Card';
import { formatCount } from '../../shared/charts/format';
import { ChartTextSize } from '../../shared/charts/textSize';
import { Segmented, Select } from '../../shared/controls/Choice';
import { Notices } from '../../shared/controls/Notices';
import { Scroller } from '../../shared/controls/Scroller';
import { Working } from '../../shared/controls/Working';
import { Decision } from '../../shared/run/Decision';
import { fairestPart, useChecklist, useEvaluate, useEvaluation, useTestFile } from '../../shared/state/evaluation';
import { storageNotices } from '../../shared/state/secondFile';
import { isLocked } from '../../shared/state/settingValues';
import { useApp } from '../../shared/state/store';
import { describeBaseline, partLabels, partRows } from '../../shared/wording/evaluation';
import { applyCheckFix } from './actions';
import { ChartCards } from './ChartCards';
import { Checklist, checklistSentence } from './Checklist';
import { Coverage } from './Coverage';
import { Deciding } from './Deciding';
import { Headlines } from './Headlines';
import { MetricsTable } from './MetricsTable';
import { SplitPanel } from './SplitPanel';
import '../../shared/styles/analysis.css';
import './evaluate.css';

function ChecklistCard(): ReactElement {
  const { data: checks, loading, error } = useChecklist();
  const locked = useApp(isLocked);
  const sentence = checks ? checklistSentence(checks) : 'Checking the split, the columns and the rounds…';
  return (
    <Card
      panel="checklist"
      title="Checklist: can it be believed?"
      picture={false}
      busy={loading}
      error={error}
      sentence={sentence}
    >
      {checks && <Checklist checks={checks} onFix={locked ? undefined : applyCheckFix} />}
    </Card>
  );
}

function Results({ evaluation, busy }: { evaluation: Evaluation; busy: boolean }): ReactElement {
  const chosen = useEvaluate((state) => state.part);
  const isSpark = useApp(({ run }) => run !== undefined && recipes[run.recipe].matchesMllib);
  const members = useApp(({ run }) => run?.members);
  const { parts, classes, task } = evaluation;
  const part = parts.find(({ name }) => name === chosen) ?? fairestPart(evaluation);
  const shown = { evaluation, part };
  const source = `${partRows(part)}${part.fileName ? ` of ${part.fileName}` : ''}${evaluation.weighted ? ', weighted' : ''}`;
  const unseen =
    members?.outOfFold && part.name === 'validation' ? ', each scored by those that did not learn from it' : '';
  const scorer = members
    ? `The average of ${counted(members.count, 'model')}, on ${source}${unseen}`
    : `On ${source}, after ${counted(evaluation.rounds, 'round')}`;
  return (
    <>
      <Card
        panel="scores"
        title="Scores"
        picture={false}
        busy={busy}
        sentence={`${scorer}. The baseline is ${describeBaseline(evaluation)}.`}
        controls={
          <Segmented
            label="Rows to show"
            hideLabel
            value={part.name}
            options={parts.map(({ name, rows }) => ({
              value: name,
              label: `${partLabels[name]} ${formatCount(rows)}`,
            }))}
            onChange={(name) => useEvaluate.setState({ part: name })}
          />
        }
      >
        <Headlines {...shown} />
        {task === 'regression' && <Coverage part={part} />}
      </Card>
      <ChecklistCard />
      <Decision />
      {task === 'multiclass' && (
        <Select
          label="Positive class"
          value={classes[evaluation.positiveClass]}
          options={classes.map((label) => ({ value: label, label }))}
          onChange={(focusClass) => useEvaluate.setState({ focusClass })}
        />
      )}
      <Deciding {...shown} />
      <ChartCards {...shown} />
      <Card
        panel="metrics"
        title="All metrics"
        picture={false}
        busy={busy}
        sentence="Side by side. Boosting always fits its training rows best, so judge it by the held-out ones."
      >
        <Scroller label="Metrics by part">
          <MetricsTable {...shown} groups={['main', 'rates']} />
        </Scroller>
      </Card>
      {isSpark && (
        <Card
          panel="spark-metrics"
          title="Spark's definitions"
          picture={false}
          busy={busy}
          sentence="Where Spark's evaluators give another figure for the same predictions."
        >
          <Scroller label="Spark's metrics by part">
            <MetricsTable {...shown} groups={['spark', 'mistake']} />
          </Scroller>
        </Card>
      )}
    </>
  );
}

export function EvaluateScreen(): ReactElement {
  const { data, loading, progress, error } = useEvaluation();
  const testFile = useTestFile();
  const training = useApp((state) => state.run?.status === 'training');
  const target = useApp((state) => state.run?.problem.target);
  return (
    <div className="page analysis evaluate">
      <SplitPanel evaluation={data?.evaluation} />
      <div className="analysis-main">
        {(error ?? data?.refusal) && (
          <p className="notice error" role="alert">
            {error ?? `The test file cannot be used. ${data?.refusal}`}
          </p>
        )}
        <Notices notices={[...(data?.notices ?? []), ...storageNotices(testFile)]} />
        {training && <p className="empty">Scores appear when training ends. Stop keeps the rounds so far.</p>}
        {loading && (!data || progress !== undefined) && <Working label="Scoring the rows" share={progress} />}
        {data?.evaluation && !error && (
          <ChartTextSize value={13}>
            <Results evaluation={data.evaluation} busy={loading} />
          </ChartTextSize>
        )}
        {data && !data.evaluation && (
          <p className="empty">
            This model was opened without its data. To evaluate it, open a test file that has its features and "{target}
            ".
          </p>
        )}
      </div>
    </div>
  );
}
