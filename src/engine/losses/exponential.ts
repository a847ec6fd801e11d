import { logistic } from './logistic';
import type { LossDescription } from './types';

const value = (y: number, scores: ArrayLike<number>): number => Math.exp(y === 1 ? -scores[0] : scores[0]);

/** AdaBoost's loss. It is least at half the log-odds. */
export const exponential: LossDescription = {
  title: 'Exponential (AdaBoost)',
  task: 'binary',
  parameters: {},
  formulas: () => ({
    label: 'mean exponential loss',
    link: 'halfLogit',
    value,
    residual: (y, scores) => (2 * y - 1) * value(y, scores),
    residualMeaning: 'exp(−score) if actual is 1, otherwise −exp(score)',
    residualReading: (way) => `${way} on average`,
    bestConstant: 'average',
    hessian: value,
    unitHessian: false,
    gradientFactor: 1,
    leafRule: 'newton',
    start: (target) => [logistic.formulas({}).start(target)[0] / 2],
    targetRule: null,
  }),
};
