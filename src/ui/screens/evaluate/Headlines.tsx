import type { ReactElement } from 'react';
import type { Evaluation, PartEvaluation } from '../../../engine/evaluation/types';
import { headlineMetrics, metricsTable } from '../../../engine/settings/metrics';
import { formatMetric, metricSentence } from '../../shared/wording/evaluation';

export interface PartProps {
  evaluation: Evaluation;
  part: PartEvaluation;
}

/** The few metrics that matter most, each with its interval, its baseline and what it means. */
export function Headlines({ evaluation, part }: PartProps): ReactElement {
  return (
    <dl className="headlines">
      {headlineMetrics[evaluation.task].map((name) => {
        const ends = part.intervals[name]?.map((end) => formatMetric(name, end));
        return (
          <div key={name} data-headline={name}>
            <dt>{metricsTable[name].label}</dt>
            <dd>
              <p>
                <strong>{formatMetric(name, part.metrics[name])}</strong>{' '}
                <span className="muted">baseline: {formatMetric(name, part.baseline[name])}</span>
              </p>
              {ends && <p className="muted">95% interval {ends.join(' to ')}</p>}
              <p>{metricSentence(name, evaluation, part)}</p>
            </dd>
          </div>
        );
      })}
    </dl>
  );
}
