import { expect, test } from 'vitest';
import { describeFolds, describeTimeLeft, formatScore, formatSpread, remarks } from './wording';

const tuningOf = (metric, means, spread = 0) => ({
  plan: { metric, folds: 4, axes: [{ name: 'maxDepth', values: [3, 4, 5] }] },
  trials: means.map((mean, index) => ({ settings: { maxDepth: 3 + index }, mean, spread })),
});

test('a winner at an edge points past that edge, whichever way the metric runs', () => {
  expect(remarks(tuningOf('rmse', [3, 2, 1]))).toEqual([expect.stringContaining('depth above 5.')]);
  expect(remarks(tuningOf('accuracy', [0.9, 0.8, 0.7]))).toEqual([expect.stringContaining('depth below 3.')]);
  expect(remarks(tuningOf('rmse', [3, 1, 2]))).toEqual([]);
  expect(remarks(tuningOf('rmse', [3, null, null]))).toEqual([]);
});

test('ties are counted within the spread over the root of the folds', () => {
  // The standard error is 2 / √4.
  expect(remarks(tuningOf('rmse', [5.9, 5, 6.1], 2))).toEqual([
    expect.stringMatching(/^1 other combination is within/),
  ]);
});

test('scores, spreads, folds and times', () => {
  expect([formatScore('accuracy', 0.81234), formatScore('rmse', 1.23456), formatScore('rmse', null)]).toEqual([
    '81.23%',
    '1.235',
    'n/a',
  ]);
  expect([formatSpread('rmse', 0.01234), formatSpread('accuracy', 0.02), formatSpread('rmse', null)]).toEqual([
    '± 0.012',
    '± 2.0%',
    '',
  ]);
  expect([1, 5].map(describeFolds)).toEqual(['one split', '5 folds']);
  expect([0.2, 45, 600, 7200].map(describeTimeLeft)).toEqual([
    'about 1 s left',
    'about 45 s left',
    'about 10 min left',
    'about 2 h left',
  ]);
});
