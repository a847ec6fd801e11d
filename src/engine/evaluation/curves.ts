import { bisectLeft } from 'd3-array';
import type { CalibrationBin, CurvePoint, Outcomes } from './types';

/** A drawn curve keeps a point each time it has moved this far. */
const CURVE_STEP = 1 / 250;
const CALIBRATION_BINS = 10;

/** Sorting dominates, and neither a new threshold nor a bootstrap's new weights change the order. */
const orders = new WeakMap<Float64Array, Int32Array>();

export function descendingOrder(scores: Float64Array): Int32Array {
  let order = orders.get(scores);
  if (!order) {
    order = new Int32Array(scores.length).map((_, row) => row);
    if (scores.some((score) => score !== scores[0])) order.sort((first, second) => scores[second] - scores[first]);
    orders.set(scores, order);
  }
  return order;
}

/** Visits each distinct score from the highest down, with the weight of positives and negatives at or above it. */
function sweep(
  { actual, ranks, weights }: Outcomes,
  positive: number,
  visit: (truePositives: number, falsePositives: number, row: number) => void,
): void {
  const scores = ranks[positive];
  const order = descendingOrder(scores);
  let truePositives = 0;
  let falsePositives = 0;
  for (let at = 0; at < order.length; at++) {
    const row = order[at];
    const weight = weights ? weights[row] : 1;
    if (actual[row] === positive) truePositives += weight;
    else falsePositives += weight;
    const endsTie = at + 1 === order.length || scores[order[at + 1]] !== scores[row];
    if (endsTie && truePositives + falsePositives > 0) visit(truePositives, falsePositives, row);
  }
}

export interface Areas {
  rocAuc: number;
  averagePrecision: number;
  sparkPrArea: number;
}

/** The areas for one class against the rest; NaN where the rows lack a side that the area needs. */
export function areas(outcomes: Outcomes, positive: number): Areas {
  let positives = 0;
  let negatives = 0;
  let lastPrecision: number | undefined;
  let roc = 0;
  let steps = 0;
  let trapezoids = 0;
  sweep(outcomes, positive, (truePositives, falsePositives) => {
    const precision = truePositives / (truePositives + falsePositives);
    roc += ((falsePositives - negatives) * (truePositives + positives)) / 2;
    steps += (truePositives - positives) * precision;
    trapezoids += ((truePositives - positives) * (precision + (lastPrecision ?? precision))) / 2;
    positives = truePositives;
    negatives = falsePositives;
    lastPrecision = precision;
  });
  return {
    rocAuc: roc / (positives * negatives),
    averagePrecision: steps / positives,
    sparkPrArea: trapezoids / positives,
  };
}

/** The ROC and precision-recall curves in a few hundred points; empty unless both sides have rows. */
export function thinnedCurve(outcomes: Outcomes, positive: number): CurvePoint[] {
  let positives = 0;
  let negatives = 0;
  sweep(outcomes, positive, (truePositives, falsePositives) => {
    positives = truePositives;
    negatives = falsePositives;
  });
  const points: CurvePoint[] = [];
  if (positives === 0 || negatives === 0) return points;
  let kept = Number.NEGATIVE_INFINITY;
  sweep(outcomes, positive, (truePositives, falsePositives, row) => {
    const recall = truePositives / positives;
    const falsePositiveRate = falsePositives / negatives;
    const travelled = recall + falsePositiveRate;
    if (travelled - kept < CURVE_STEP && (travelled < 2 || kept === 2)) return;
    kept = travelled;
    const precision = truePositives / (truePositives + falsePositives);
    points.push({ threshold: outcomes.probabilities[positive][row], falsePositiveRate, recall, precision });
  });
  return points;
}

/** Ten bins of about equal count, by rising probability. Each is closed on the right, so equal probabilities share a bin. */
export function calibration({ actual, probabilities, weights }: Outcomes, positive: number): CalibrationBin[] {
  const chances = probabilities[positive];
  const rising = chances.toSorted();
  const edges = Array.from({ length: CALIBRATION_BINS - 1 }, (_, edge) => {
    // No row lies between this one and the decile that interpolation would give.
    return rising[Math.floor(((edge + 1) * (rising.length - 1)) / CALIBRATION_BINS)];
  });
  const bins = Array.from({ length: CALIBRATION_BINS }, () => ({ rows: 0, weight: 0, predicted: 0, observed: 0 }));
  chances.forEach((chance, row) => {
    const bin = bins[bisectLeft(edges, chance)];
    const weight = weights ? weights[row] : 1;
    bin.rows++;
    bin.weight += weight;
    bin.predicted += weight * chance;
    if (actual[row] === positive) bin.observed += weight;
  });
  return bins
    .filter(({ weight }) => weight > 0)
    .map(({ rows, weight, predicted, observed }) => ({
      rows,
      predicted: predicted / weight,
      observed: observed / weight,
    }));
}
