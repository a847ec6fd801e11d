import type { LossName } from '../../settings/types';
import { standardLosses } from '../standard/losses';
import type { Loss } from '../types';
import { javaExp } from './exp';

/** Spark's trees take the mean of the residuals, as if every Hessian were 1. */
const hessian = (): number => 1;

const itself = (y: number): number => y;

/** Spark's classes are -1 and +1. */
const signOf = (y: number): number => 2 * y - 1;

export const sparkLosses: Partial<Record<LossName, Loss>> = {
  squared: {
    ...standardLosses.squared,
    gradientFactor: 1,
    firstTarget: itself,
    residual: (y, scores) => 2 * (y - scores[0]),
  },
  absolute: {
    ...standardLosses.absolute,
    firstTarget: itself,
    residual: (y, scores) => (y - scores[0] < 0 ? -1 : 1),
  },
  logistic: {
    label: 'twice the log loss',
    unit: 'halfLogOdds',
    value: (y, scores) => 2 * standardLosses.logistic.value(y, [2 * scores[0]]),
    firstTarget: signOf,
    residual: (y, scores) => (4 * signOf(y)) / (1 + javaExp(2 * signOf(y) * scores[0])),
    hessian,
    respond: (scores) => {
      const negative = 1 / (1 + javaExp(2 * scores[0]));
      return [negative, 1 - negative];
    },
  },
};
