import { descendingOrder } from '../curves';
import type { Outcomes } from '../types';
import type { Cut, Decile, Profit, Ranking, Stakes } from './types';

const CURVE_STEP = 1 / 200;
const DECILES = 10;

/** Outcomes as amounts: the target itself, or 1 and 0 for one class against the rest. */
export interface Amounts {
  actual: Float64Array;
  expected: Float64Array;
  weights: Float64Array | undefined;
}

export function amountsOf({ actual, predicted, probabilities, weights }: Outcomes, positive: number): Amounts {
  if (probabilities.length === 0) return { actual, expected: predicted, weights };
  return { actual: actual.map((label) => Number(label === positive)), expected: probabilities[positive], weights };
}

/** Running sums over the rows down to a value. */
interface Step {
  value: number;
  rows: number;
  hits: number;
  expected: number;
}

/** A step for no rows, then one for each distinct value from the highest down: equal values are taken together. */
function stepsBy(values: Float64Array, { actual, expected, weights }: Amounts): Step[] {
  const steps = [{ value: Infinity, rows: 0, hits: 0, expected: 0 }];
  for (const row of descendingOrder(values)) {
    const weight = weights ? weights[row] : 1;
    if (weight === 0) continue;
    if (values[row] !== steps[steps.length - 1].value) steps.push({ ...steps[steps.length - 1], value: values[row] });
    const step = steps[steps.length - 1];
    step.rows += weight;
    step.hits += weight * actual[row];
    step.expected += weight * expected[row];
  }
  return steps;
}

function areaAboveDiagonal(steps: Step[]): number {
  const all = steps[steps.length - 1];
  const area = steps
    .slice(1)
    .reduce((sum, step, at) => sum + (step.rows - steps[at].rows) * (step.hits + steps[at].hits), 0);
  return area / 2 / (all.rows * all.hits) - 0.5;
}

/** Rows with equal predictions are shared out evenly over the deciles that they span. */
function decilesOf(steps: Step[]): Decile[] {
  const all = steps[steps.length - 1];
  const sumAt = (rows: number, field: 'hits' | 'expected'): number => {
    const next = steps.findIndex((step) => step.rows > rows);
    if (next < 0) return all[field];
    const [from, to] = [steps[next - 1], steps[next]];
    return from[field] + ((to[field] - from[field]) * (rows - from.rows)) / (to.rows - from.rows);
  };
  const size = all.rows / DECILES;
  return Array.from({ length: DECILES }, (_, decile) => {
    const mean = (field: 'hits' | 'expected'): number =>
      (sumAt((decile + 1) * size, field) - sumAt(decile * size, field)) / size;
    const actual = mean('hits');
    return {
      actual,
      predicted: mean('expected'),
      lift: (actual * all.rows) / all.hits,
      gain: sumAt((decile + 1) * size, 'hits') / all.hits,
    };
  });
}

/** The shortest decimal that is at least `low` and below `high`. */
function thresholdBetween(low: number, high: number): number {
  for (let digits = 1; digits < 17; digits++) {
    const middle = Number(((low + high) / 2).toPrecision(digits));
    if (middle >= low && middle < high) return middle;
  }
  return low;
}

function profitOf(steps: Step[], stakes: Stakes, cutAt: (step: Step) => Cut): Profit {
  const profitAt = ({ rows, hits }: Step): number => stakes.worth * hits - stakes.cost * rows;
  const at = steps.reduce((best, step, index) => (profitAt(step) > profitAt(steps[best]) ? index : best), 0);
  const threshold = at === 0 ? 1 : thresholdBetween(steps[at + 1]?.value ?? 0, steps[at].value);
  const best = { ...cutAt(steps[at]), threshold, profit: profitAt(steps[at]) };
  return { ...stakes, best, everyone: profitAt(steps[steps.length - 1]) };
}

/** Undefined where shares of the total mean nothing: a target with negative values, or no hit at all. */
export function rankingOf(amounts: Amounts, stakes?: Stakes): Ranking | undefined {
  if (amounts.actual.some((value) => value < 0)) return undefined;
  const steps = stepsBy(amounts.expected, amounts);
  const all = steps[steps.length - 1];
  if (!(all.hits > 0)) return undefined;
  const cutAt = ({ rows, hits }: Step): Cut => ({ share: rows / all.rows, gain: hits / all.hits });
  const curve = [cutAt(steps[0])];
  for (const step of steps) {
    const [cut, last] = [cutAt(step), curve[curve.length - 1]];
    if (step === all || cut.share + cut.gain - last.share - last.gain >= CURVE_STEP) curve.push(cut);
  }
  return {
    rows: all.rows,
    hits: all.hits,
    curve,
    deciles: decilesOf(steps),
    gini: areaAboveDiagonal(steps) / areaAboveDiagonal(stepsBy(amounts.actual, amounts)),
    profit: stakes && profitOf(steps, stakes, cutAt),
  };
}
