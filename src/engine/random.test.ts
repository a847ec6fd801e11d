import fc from 'fast-check';
import { expect, test } from 'vitest';
import { normal, sampleRows, seededRandom, shuffle } from './random';

const draws = (random, count) => Array.from({ length: count }, random);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

test('a seed and stream give one sequence, and any other gives another', () => {
  expect(draws(seededRandom(7, 1), 5)).toEqual(draws(seededRandom(7, 1), 5));
  const starts = [[7], [8], [-7], [7 + 2 ** 32], [7, 0], [7, 1], [7, 0, 1], [7, 1, 0]];
  expect(new Set(starts.map((start) => seededRandom(...start)())).size).toBe(starts.length);
});

test('draws have the moments of their distributions', () => {
  const random = seededRandom(1);
  const uniform = draws(random, 40_000);
  expect(mean(uniform)).toBeCloseTo(1 / 2, 2);
  expect(mean(uniform.map((value) => value ** 2))).toBeCloseTo(1 / 3, 2);
  const normals = draws(() => normal(random), 40_000);
  expect(mean(normals)).toBeCloseTo(0, 1);
  expect(mean(normals.map((value) => value ** 2))).toBeCloseTo(1, 1);
});

test('a shuffle reaches each order equally often', () => {
  const random = seededRandom(2);
  const counts = new Map();
  for (const order of draws(() => shuffle([1, 2, 3], random).join(), 12_000))
    counts.set(order, (counts.get(order) ?? 0) + 1);
  expect(counts.size).toBe(6);
  for (const count of counts.values()) expect(Math.abs(count - 2000)).toBeLessThan(150);
});

test('a sample is as long as asked, of distinct rows in their order', () => {
  const property = fc.property(fc.nat(200), fc.nat(200), fc.integer(), (count, limit, seed) => {
    const rows = Int32Array.from({ length: count }, (_, index) => 3 * index);
    const sample = [...sampleRows(rows, limit, seededRandom(seed))];
    expect(sample).toHaveLength(Math.min(count, limit));
    expect(sample).toEqual([...rows].filter((row) => sample.includes(row)));
  });
  fc.assert(property, { seed: 1 });
});
