import { expect, test } from 'vitest';
import { summariseColumn } from './summary';

const numbers = (...values) => summariseColumn({ name: 'x', type: 'number', values: Float64Array.from(values) });

test('a few whole numbers get a bin each', () => {
  expect(numbers(3, 5, Number.NaN, 5, 2)).toEqual({
    missing: 1,
    distribution: { kind: 'values', min: 2, max: 5, sum: 15, counts: [1, 1, 0, 2] },
  });
});

test('other numbers get 20 bins, the last of which holds the maximum', () => {
  const { counts } = numbers(0, 0.49, 0.5, 5.2, 10).distribution;
  expect(counts).toEqual(Object.assign(new Array(20).fill(0), { 0: 2, 1: 1, 10: 1, 19: 1 }));
});

test('the sum loses no small term, and a blank column has no distribution', () => {
  expect(numbers(1, 1e100, 1, -1e100).distribution.sum).toBe(2);
  expect(numbers(Number.NaN)).toEqual({ missing: 1, distribution: undefined });
});

test('labels give their eight commonest levels', () => {
  const levels = [...'abcdefghij'];
  const codes = Int32Array.from([-1, -1, ...levels.flatMap((_, code) => new Array(code + 1).fill(code))]);
  const { missing, distribution } = summariseColumn({ name: 'x', type: 'category', codes, levels });
  expect([missing, distribution.distinct]).toEqual([2, 10]);
  expect(distribution.top.map(({ level, count }) => level + count).join(' ')).toBe('j10 i9 h8 g7 f6 e5 d4 c3');
});
