import type { LossName } from '../../settings/types';
import { standardLosses } from '../standard/losses';
import type { Loss } from '../types';

/** Spark's trees take the mean of the residuals, as if every Hessian were 1. */
const hessian = (): number => 1;

export const sparkLosses: Partial<Record<LossName, Loss>> = {
  squared: { ...standardLosses.squared, slopeFactor: 1, residual: (y, scores) => 2 * (y - scores[0]) },
  absolute: { ...standardLosses.absolute, residual: (y, scores) => (y - scores[0] < 0 ? -1 : 1) },
  logistic: {
    label: 'twice the log loss',
    unit: 'halfLogOdds',
    value: (y, scores) => 2 * standardLosses.logistic.value(y, [2 * scores[0]]),
    residual: (y, scores) => (4 * (2 * y - 1)) / (1 + Math.exp(2 * (2 * y - 1) * scores[0])),
    hessian,
    respond: (scores) => {
      const negative = 1 / (1 + Math.exp(2 * scores[0]));
      return [negative, 1 - negative];
    },
  },
};
