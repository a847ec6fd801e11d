import { mean, median } from 'd3-array';
import type { LossName } from '.';

/** A better way to learn a numeric target than the squared error of its values. */
export interface LossSuggestion {
  /** What was noticed and what suits it, as sentences about the target. */
  text: string;
  /** The label of a button that takes the advice. */
  action: string;
  change: { loss: LossName } | { logTarget: true };
}

const sampleSize = 20_000;
const fewestRows = 50;
/** An exponential distribution has a skewness of 2, and a normal one 0. */
const [leaning, longTail] = [0.5, 1.5];
const manyZeros = 0.1;
/** Whole numbers that are typically larger are amounts, such as prices, rather than counts. */
const largestTypicalCount = 30;

function skewness(values: number[]): number {
  const centre = mean(values) ?? 0;
  const moment = (power: number): number => mean(values, (value) => (value - centre) ** power) ?? 0;
  return moment(3) / moment(2) ** 1.5;
}

export function suggestLoss(name: string, column: Float64Array): LossSuggestion | undefined {
  const stride = Math.ceil(column.length / sampleSize);
  const values = [...column.filter((value, row) => row % stride === 0 && Number.isFinite(value))];
  if (values.length < fewestRows || column.some((value) => value < 0)) return undefined;
  const skew = skewness(values);
  if (!(skew > leaning)) return undefined;
  const positive = values.filter((value) => value > 0);
  const zeros = 1 - positive.length / values.length;
  if (zeros > 0 && values.every(Number.isInteger) && (median(positive) ?? 0) <= largestTypicalCount) {
    const text = `"${name}" looks like a count: small whole numbers from 0. The Poisson loss suits counts, and never predicts below 0.`;
    return { text, action: 'Use the Poisson loss', change: { loss: 'poisson' } };
  }
  if (zeros >= manyZeros) {
    const text = `"${name}" is 0 in ${Math.floor(100 * zeros)}% of the rows and an amount in the others. The Tweedie loss suits that, and never predicts below 0.`;
    return { text, action: 'Use the Tweedie loss', change: { loss: 'tweedie' } };
  }
  if (column.includes(0) || skew < longTail || Math.abs(skewness(values.map(Math.log))) > skew / 2) return undefined;
  const text = `"${name}" has a long tail of large values, which squared error attends to most. If errors matter in percent, a log target or the gamma loss suits it.`;
  return { text, action: 'Use a log target', change: { logTarget: true } };
}
