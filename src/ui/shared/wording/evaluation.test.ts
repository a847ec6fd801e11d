import { expect, it } from 'vitest';
import { cautions } from './evaluation';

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
