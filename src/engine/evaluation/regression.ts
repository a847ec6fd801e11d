import type { MetricValues } from '../settings/metrics';
import type { Outcomes } from './types';

/** 1 - error / spread. For a constant target scikit-learn gives 1 to a perfect fit and 0 to any other. */
function explainedShare(error: number, spread: number): number {
  if (spread > 0) return 1 - error / spread;
  return error === 0 ? 1 : 0;
}

export function regressionMetrics({ actual, predicted, weights }: Outcomes): MetricValues {
  let total = 0;
  let squaredWeights = 0;
  let sumOffsets = 0;
  let sumErrors = 0;
  for (let row = 0; row < actual.length; row++) {
    const weight = weights ? weights[row] : 1;
    total += weight;
    squaredWeights += weight * weight;
    // Measured from the first row, so that a constant target has exactly no spread.
    sumOffsets += weight * (actual[row] - actual[0]);
    sumErrors += weight * (actual[row] - predicted[row]);
  }
  const meanActual = actual[0] + sumOffsets / total;
  const meanError = sumErrors / total;
  let squared = 0;
  let absolute = 0;
  let spread = 0;
  let errorSpread = 0;
  let predictedSpread = 0;
  for (let row = 0; row < actual.length; row++) {
    const weight = weights ? weights[row] : 1;
    const error = actual[row] - predicted[row];
    squared += weight * error * error;
    absolute += weight * Math.abs(error);
    spread += weight * (actual[row] - meanActual) ** 2;
    errorSpread += weight * (error - meanError) ** 2;
    predictedSpread += weight * (predicted[row] - meanActual) ** 2;
  }
  const sparkSpread = (spread * (total - 1)) / (total - squaredWeights / total);
  const hasSpread = actual.length > 1 && total > 0;
  return {
    mse: squared / total,
    rmse: Math.sqrt(squared / total),
    mae: absolute / total,
    r2: hasSpread ? explainedShare(squared, spread) : Number.NaN,
    explainedVariance: hasSpread ? explainedShare(errorSpread, spread) : Number.NaN,
    sparkR2: spread > 0 ? 1 - squared / sparkSpread : Number.NaN,
    sparkExplainedVariance: predictedSpread / total,
  };
}
