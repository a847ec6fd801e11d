import { mean, sum } from 'd3-array';
import type { MetricValues } from '../settings/metrics';
import type { ClassMetrics, Outcomes } from './types';

/** `[actual][predicted]`, in rows or weight. */
export function confusionMatrix({ actual, predicted, probabilities, weights }: Outcomes): number[][] {
  const matrix = probabilities.map(() => probabilities.map(() => 0));
  for (let row = 0; row < actual.length; row++) matrix[actual[row]][predicted[row]] += weights ? weights[row] : 1;
  return matrix;
}

/** Both libraries give 0 for a precision, recall or F1 with nothing to divide by. */
function ratio(part: number, whole: number): number {
  return whole > 0 ? part / whole : 0;
}

function totals(matrix: number[][]): { actual: number[]; called: number[]; all: number } {
  const actual = matrix.map((cells) => sum(cells));
  return { actual, called: matrix.map((_, label) => sum(matrix, (cells) => cells[label])), all: sum(actual) };
}

export function classMetrics(matrix: number[][]): ClassMetrics[] {
  const { actual, called, all } = totals(matrix);
  return matrix.map((cells, label) => ({
    support: actual[label],
    precision: ratio(cells[label], called[label]),
    recall: ratio(cells[label], actual[label]),
    f1: ratio(2 * cells[label], actual[label] + called[label]),
    falsePositiveRate: ratio(called[label] - cells[label], all - actual[label]),
  }));
}

function matthews(matrix: number[][], correct: number): number {
  const { actual, called, all } = totals(matrix);
  const spread = (counts: number[]): number => sum(counts, (count) => count * (sum(counts) - count));
  const agreement = correct * all - sum(actual, (count, label) => count * called[label]);
  return ratio(agreement, Math.sqrt(spread(actual) * spread(called)));
}

function binaryMetrics(matrix: number[][], positive: number, { precision, recall, f1 }: ClassMetrics): MetricValues {
  const negative = 1 - positive;
  const { actual, called, all } = totals(matrix);
  const truePositiveRate = matrix[positive][positive] / actual[positive];
  const trueNegativeRate = matrix[negative][negative] / actual[negative];
  const prevalence = actual[positive] / all;
  // 0/1 scores give a curve of two points, or of one where no row is called positive.
  const firstPrecision = called[positive] > 0 ? precision : prevalence;
  return {
    precision,
    recall,
    f1,
    truePositiveRate,
    trueNegativeRate,
    falseNegativeRate: matrix[positive][negative] / actual[positive],
    falsePositiveRate: matrix[negative][positive] / actual[negative],
    hardRocAuc: (truePositiveRate + trueNegativeRate) / 2,
    hardPrArea: recall * firstPrecision + ((1 - recall) * (firstPrecision + prevalence)) / 2,
  };
}

/** Every metric of the hard predictions. With many classes, means cover the classes that occur or are predicted. */
export function confusionMetrics(matrix: number[][], positive: number): MetricValues {
  const { called, all } = totals(matrix);
  const perClass = classMetrics(matrix);
  const correct = sum(matrix, (cells, label) => cells[label]);
  const seen = perClass.filter(({ support }, label) => support + called[label] > 0);
  const macro = (name: keyof ClassMetrics): number => mean(seen, (metrics) => metrics[name]) ?? Number.NaN;
  const weighted = (name: keyof ClassMetrics): number => sum(seen, (metrics) => metrics[name] * metrics.support) / all;
  return {
    accuracy: correct / all,
    error: 1 - correct / all,
    mcc: matthews(matrix, correct),
    weightedPrecision: weighted('precision'),
    weightedF1: weighted('f1'),
    ...(matrix.length === 2
      ? binaryMetrics(matrix, positive, perClass[positive])
      : { precision: macro('precision'), recall: macro('recall'), f1: macro('f1') }),
  };
}
