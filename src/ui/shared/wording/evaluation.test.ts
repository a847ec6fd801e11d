import { expect, it } from 'vitest';
import { cautions, formatMetric, metricSentence } from './evaluation';

const part = (name, rmse, rows = 500) => ({
  name,
  rows,
  metrics: { rmse },
  baseline: { rmse: 10 },
  intervals: { rmse: [rmse - 1, rmse + 1] },
});
const texts = (...parts) => cautions({ task: 'regression', baseline: 3, parts }).map(({ text }) => text);

it.each([
  ['a sound model', [part('train', 4), part('validation', 5)], []],
  [
    'a wide gap',
    [part('train', 1), part('validation', 5)],
    [/^Overfitting: RMSE is 1 on training rows but 5 on validation/],
  ],
  ['an almost perfect model', [part('train', 0.01), { ...part('validation', 0.1), intervals: {} }], []],
  ['no gain', [part('train', 9), part('test', 9.5)], [/not clearly better than always predicting the mean, 3/]],
  ['a loss', [part('train', 9), part('test', 12)], [/is worse than/]],
  ['few rows', [part('train', 4), part('validation', 5, 30)], [/only 30 validation rows/]],
  ['nothing held out', [part('train', 4)], [/No rows were held out/]],
])('judges %s', (_, parts, expected) => {
  expect(texts(...parts)).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});

it('warns of rounds past the best, and judges classes by accuracy', () => {
  const parts = [part('train', 4), part('validation', 5)];
  expect(cautions({ task: 'regression', parts, betterRound: 20, rounds: 90 })[0].text).toContain(
    'lowest at round 20 and has risen by round 90',
  );
  const judged = (accuracy) => {
    const intervals = { accuracy: [accuracy - 0.05, accuracy + 0.05] };
    const held = { name: 'test', rows: 500, metrics: { accuracy }, baseline: { accuracy: 0.7 }, intervals };
    return cautions({ task: 'binary', classes: ['no', 'yes'], baseline: 0, parts: [held] }).map(({ text }) => text);
  };
  expect(judged(0.8)).toEqual([]);
  expect(judged(0.6)).toEqual(['By accuracy, the model is worse than always saying "no" (60.0% against 70.0%).']);
});

const rents = { task: 'regression', target: 'rent', classes: [] };
const churn = { task: 'binary', classes: ['stay', 'go'], positiveClass: 1, baseline: 0 };

it.each([
  [rents, { rmse: 6 }, 10, 'off by 6: 40% less than with no model.'],
  [rents, { mae: 12.5 }, 10, 'off by 12.5: 25% more than with no model.'],
  [rents, { mae: 1 }, 0, 'where no model has no error'],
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
