import { expect, test } from 'vitest';
import { allHold, readAnswer } from './checks';

test.each([
  [['error', '<', 5], false],
  [['error', '<=', 5], true],
  [['error', '>', 5], false],
  [['error', '>=', 5], true],
  [['error', '<', 'rival.error'], true],
  [['error', '>', 'rival.error'], false],
  [['error', 'near', 5.005], true],
  [['error', 'near', 5.05], false],
  [['error', 'is', 6], false],
  [['absent', '<', 5], false],
])('%j is %s', (check, verdict) => {
  expect(allHold({ error: 5, rival: { error: 7 } }, [['error', 'is', 5], check])).toBe(verdict);
});

test('typed answers', () => {
  expect(['1,050', '−0.5', '0,75', '0,750', '88 %', '', 'ten'].map(readAnswer)).toEqual([
    1050,
    -0.5,
    0.75,
    0.75,
    0.88,
    undefined,
    undefined,
  ]);
});
