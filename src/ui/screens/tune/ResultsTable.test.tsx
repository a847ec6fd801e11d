import { expect, test } from 'vitest';
import { textOf } from '../../../../test/views';
import { ResultsTable } from './ResultsTable';

const trials = [0.7, null, 0.9].map((mean, index) => ({
  settings: { maxDepth: 4 + index },
  mean,
  spread: null,
  scores: [0.5, mean],
}));
const rows = (metric, sorting) =>
  textOf(
    <ResultsTable tuning={{ plan: { metric, folds: 1, axes: [{ name: 'maxDepth' }] }, trials }} sorting={sorting} />,
  );

test('the best comes first, and an unfinished trial last, however the table is sorted', () => {
  expect(rows('rmse')).toMatch(/ 1 4 0.7000 2 6 0.9000 5 1 of 2 folds$/);
  expect(rows('rocAuc')).toMatch(/ 1 6 0.9000 2 4 0.7000 5 1 of 2 folds$/);
  expect(rows('rmse', { key: 'mean', descending: true })).toMatch(/ 2 6 0.9000 1 4 0.7000 5 1 of 2 folds$/);
});
