import { quantile, sum } from 'd3-array';
import { expect, it } from 'vitest';
import { normal, seededRandom } from '../random';
import { bootstrapIntervals } from './bootstrap';
import { margin, paired, pairedRatio } from './paired';
import { unitsOf } from './units';

// Student's sleep data, as in R's `t.test(extra ~ group, paired = TRUE)`: 1.58, from 0.7001 to 2.4599.
const first = Float64Array.of(0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2);
const second = Float64Array.of(1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4);

it("gives the paired t-test's interval", () => {
  const result = paired(first, second, {});
  expect(result.rival - result.loss).toBeCloseTo(1.58, 9);
  expect(margin(result, 1.96)).toBeCloseTo(0.8799, 2);
});

it.each([0.1, 0.4, 1])("gives a bootstrap's interval for a ratio of RMSEs near %d", (noise) => {
  const random = seededRandom(1);
  const errors = Float64Array.from({ length: 200 }, () => noise * normal(random));
  const losses = errors.map((error) => error ** 2);
  const rivals = errors.map((error) => (error + Math.sqrt(1.1 - noise ** 2) * normal(random)) ** 2);
  const resampled = Array.from({ length: 2000 }, () => {
    const rows = Array.from(losses, () => Math.floor(random() * losses.length));
    return Math.sqrt(sum(rows, (row) => losses[row]) / sum(rows, (row) => rivals[row]));
  });
  const [low, high] = [quantile(resampled, 0.025), quantile(resampled, 0.975)];
  const found = pairedRatio(losses, rivals, {}, 1.96);
  // The two methods agree to first order only.
  expect(Math.abs(Math.sqrt(found.low) - low)).toBeLessThan(0.08 * (high - low));
  expect(Math.abs(Math.sqrt(found.high) - high)).toBeLessThan(0.08 * (high - low));
});

it('needs no interval for a loss of 0', () => {
  const none = new Float64Array(10);
  expect(pairedRatio(none, second.map(Math.abs), {}, 1.96)).toMatchObject({ low: 0, high: 0 });
  expect(pairedRatio(none, none, {}, 1.96)).toMatchObject({ low: 1, high: 1 });
});

it('learns nothing from repeating each row within its unit', () => {
  const thrice = (values) => Float64Array.from([...values, ...values, ...values]);
  const units = new Int32Array(30).map((_, at) => at % 10);
  expect(paired(thrice(first), thrice(second), { units }).error).toBeCloseTo(paired(first, second, {}).error, 12);
  const interval = (actual, predicted, units?) =>
    bootstrapIntervals(
      { actual, predicted, units, probabilities: [], ranks: [], weights: undefined },
      { names: ['mae'], values: { mae: 1.58 }, positive: 0, random: seededRandom(1) },
    ).mae;
  expect(interval(thrice(first), thrice(second), units)).toEqual(
    interval(first, second).map((end) => expect.closeTo(end, 9)),
  );
});

it('cuts a time-ordered part into blocks of consecutive rows', () => {
  const time = Float64Array.of(9, 1, 5, 2, 8, 4, 3, 7, 6);
  expect([...unitsOf({ time }, Int32Array.from(time.keys()))]).toEqual([2, 0, 1, 0, 2, 1, 0, 2, 1]);
});
