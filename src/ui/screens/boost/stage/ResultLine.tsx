import type { ReactElement } from 'react';
import type { Evaluation } from '../../../../engine/evaluation/types';
import { simpleSettings } from '../../../../engine/settings/simple';
import { counted } from '../../../../engine/wording';
import type { RunSummary } from '../../../../workers/summaries';
import { formatNumber } from '../../../shared/charts/format';
import { useBoostView } from '../../../shared/state/boostView';
import { fairestPart, useChecklist, useEvaluation } from '../../../shared/state/evaluation';
import { useStageView } from '../../../shared/state/stageView';
import { select, showTab } from '../../../shared/state/store';
import { formatMetric } from '../../../shared/wording/evaluation';

/** Below this learning rate, one round changes too little to be seen. */
const visibleRate = 0.15;

function resultOf(evaluation: Evaluation, { grownBy }: RunSummary): ReactElement {
  const { name, rows, metrics, baseline } = fairestPart(evaluation);
  const where = grownBy
    ? `On these ${counted(rows, 'row')}, which it may have learned from`
    : name === 'train'
      ? `On the ${counted(rows, 'row')} that it learned from`
      : `On ${counted(rows, 'held-out row')}`;
  const [metric, label] = (
    { regression: ['mae', 'average error'], binary: ['rocAuc', 'AUC'], multiclass: ['accuracy', 'accuracy'] } as const
  )[evaluation.task];
  return (
    <>
      {where}, the model's {label} is <strong>{formatMetric(metric, metrics[metric])}</strong>, against{' '}
      {formatMetric(metric, baseline[metric])} for the baseline.
    </>
  );
}

function watchSimple(simple: boolean): void {
  useBoostView.setState({ playing: false });
  useStageView.setState({ simple, beat: 'errors', widened: 0, magnified: false });
  select({ round: 1, node: undefined });
}

/** How good the user's own model is, and the offer to watch a simpler one. */
export function ResultLine({ run }: { run: RunSummary }): ReactElement {
  const simple = useStageView((view) => view.simple);
  const { data, error } = useEvaluation();
  const failed = useChecklist().data?.filter(({ status }) => status === 'failed').length ?? 0;
  const waiting =
    run.status === 'training'
      ? 'Training. The rounds so far can be watched already.'
      : 'Checking the model on held-out rows…';
  if (simple) {
    return (
      <div className="stage-banner">
        <p>
          <strong>A simple model</strong> of the same rows, for watching: rate{' '}
          {formatNumber(simpleSettings.learningRate ?? 0)}, depth {simpleSettings.maxDepth}. Every other tab keeps your
          accurate one.
        </p>
        <button type="button" onClick={() => watchSimple(false)}>
          Back to my model
        </button>
      </div>
    );
  }
  return (
    <div className="stage-banner">
      <p className="stage-result">
        {data?.evaluation && run.status !== 'training' ? resultOf(data.evaluation, run) : (error ?? waiting)}
        {run.members &&
          ` It is the average of ${counted(run.members.count, 'model')}; this tab steps through the first.`}
      </p>
      <button type="button" className={failed > 0 ? 'stage-warnings' : undefined} onClick={() => showTab('Evaluate')}>
        {failed > 0 ? `But ${counted(failed, 'check')} failed ›` : 'How good is that? ›'}
      </button>
      {(run.settings.learningRate < visibleRate || run.grownBy) && (
        <button type="button" onClick={() => watchSimple(true)}>
          Watch a simple model
        </button>
      )}
    </div>
  );
}
