import type { ReactElement } from 'react';
import type { Evaluation, PartEvaluation } from '../../../engine/evaluation/types';
import { headlineMetrics, metricsTable } from '../../../engine/settings/metrics';
import { formatNumber } from '../../shared/charts/format';
import { aimSentence, aimTitle, formatMetric, metricSentence } from '../../shared/wording/evaluation';

export interface PartProps {
  evaluation: Evaluation;
  part: PartEvaluation;
}

interface HeadlineProps {
  name: string;
  title: string;
  value?: number;
  baseline?: number;
  interval?: number[];
  format: (value: number) => string;
  sentence: string;
}

function Headline({ name, title, value, baseline, interval, format, sentence }: HeadlineProps): ReactElement {
  return (
    <div data-headline={name}>
      <dt>{title}</dt>
      <dd>
        <p>
          <strong>{format(value ?? Number.NaN)}</strong>{' '}
          <span className="muted">baseline: {format(baseline ?? Number.NaN)}</span>
        </p>
        {interval && <p className="muted">95% interval {interval.map((end) => format(end)).join(' to ')}</p>}
        <p>{sentence}</p>
      </dd>
    </div>
  );
}

/** The few metrics that matter most, each with its interval, its baseline and what it means. The model's own aim leads. */
export function Headlines({ evaluation, part }: PartProps): ReactElement {
  const { aim } = part;
  return (
    <dl className="headlines">
      {aim && <Headline name="aim" title={aimTitle(aim)} {...aim} format={formatNumber} sentence={aimSentence(aim)} />}
      {headlineMetrics[evaluation.task].map((name) => (
        <Headline
          key={name}
          name={name}
          title={metricsTable[name].label}
          value={part.metrics[name]}
          baseline={part.baseline[name]}
          interval={part.intervals[name]}
          format={(value) => formatMetric(name, value)}
          sentence={metricSentence(name, evaluation, part)}
        />
      ))}
    </dl>
  );
}
