import { expect, it } from 'vitest';
import { formatMetric, metricSentence } from './evaluation';

const rents = { task: 'regression', target: 'rent', classes: [] };
const churn = { task: 'binary', classes: ['stay', 'go'], positiveClass: 1, baseline: 0 };

it.each([
  [rents, { rmse: 6 }, 10, 'off by 6: 40% less than the baseline.'],
  [rents, { mae: 12.5 }, 10, 'off by 12.5: 25% more than the baseline.'],
  [rents, { mae: 1 }, 0, 'where the baseline has no error'],
  [rents, { r2: 0.64 }, 0, 'accounts for 64% of the variation in rent'],
  [rents, { r2: -0.2 }, 0, 'does worse than the mean rent'],
  [rents, { r2: Number.NaN }, 0, 'too few, or too alike'],
  [churn, { accuracy: 0.8, error: 0.2 }, 0.7, '20% of rows get the wrong class; always saying "stay" gets 30% wrong.'],
  [churn, { rocAuc: 0.9 }, 0.5, 'A "go" row scores above another row 90% of the time.'],
  [
    churn,
    { f1: 0.6, recall: 0.5, precision: 0.75 },
    0,
    'finds 50% of the "go" rows, and 75% of those it calls "go" are.',
  ],
  [
    { ...churn, task: 'multiclass' },
    { f1: 0.6, recall: 0.5, precision: 0.75 },
    0,
    'finds 50% of a class and is right in 75%',
  ],
  [churn, { logLoss: 0.3 }, 0.6, '50% less than'],
])('says what a metric means, case %#', (evaluation, metrics, baseline, words) => {
  const [name] = Object.keys(metrics);
  expect(metricSentence(name, evaluation, { metrics, baseline: { [name]: baseline } })).toContain(words);
});

it('writes each metric in its unit', () => {
  expect([
    formatMetric('accuracy', 0.8),
    formatMetric('rocAuc', 0.9),
    formatMetric('rmse', 4321.5),
    formatMetric('r2', null),
  ]).toEqual(['80.0%', '0.900', '4,322', 'n/a']);
});
