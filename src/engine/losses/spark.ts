import { absolute } from './absolute';
import { javaExp } from './javaExp';
import { logistic } from './logistic';
import { squared } from './squared';
import type { LossDescription, LossFormulas } from './types';

/** Spark starts from 0, fits its first tree to the target itself, and gives each leaf the mean of its residuals. */
function inSpark(loss: LossDescription, differences: Partial<LossFormulas>): LossDescription {
  const formulas: LossFormulas = {
    ...loss.formulas({}),
    start: () => [0],
    firstTarget: (y) => y,
    leafRule: 'mean',
    centre: undefined,
    hessian: () => 1,
    unitHessian: true,
    gradientFactor: 1,
    ...differences,
  };
  return { ...loss, formulas: () => formulas };
}

/** Spark's classes are -1 and +1. */
const signOf = (y: number): number => 2 * y - 1;

const logLoss = logistic.formulas({}).value;

/** The losses of Spark MLlib, which are scaled otherwise than their namesakes. */
export const sparkLosses = {
  squared: inSpark(squared, {
    residual: (y, scores) => 2 * (y - scores[0]),
    residualMeaning: '2 × (actual − predicted)',
    residualReading: 2,
  }),
  absolute: inSpark(absolute, { residual: (y, scores) => (y - scores[0] < 0 ? -1 : 1) }),
  logistic: inSpark(logistic, {
    label: 'twice the log loss',
    link: 'halfLogit',
    value: (y, scores) => 2 * logLoss(y, [2 * scores[0]]),
    firstTarget: signOf,
    residual: (y, scores) => (4 * signOf(y)) / (1 + javaExp(2 * signOf(y) * scores[0])),
    residualMeaning: '4 × (actual (1 or 0) − probability)',
    residualReading: 4,
  }),
};
