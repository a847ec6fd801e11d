import { type LossDescription, logStepLimit, smallestShare } from './types';

export const gamma: LossDescription = {
  title: 'Gamma (positive amounts)',
  task: 'regression',
  parameters: {},
  formulas: () => ({
    label: 'mean gamma deviance',
    link: 'log',
    value: (y, scores) => 2 * (scores[0] - Math.log(y) + y * Math.exp(-scores[0]) - 1),
    residual: (y, scores) => y * Math.exp(-scores[0]) - 1,
    residualMeaning: 'actual / predicted − 1',
    residualReading: (way) => `${way} on average`,
    bestConstant: 'average',
    hessian: (y, scores) => y * Math.exp(-scores[0]),
    unitHessian: false,
    gradientFactor: 2,
    leafRule: 'newton',
    stepLimit: logStepLimit,
    start: (target) => [target.log(target.rate(0) || smallestShare)],
    targetRule: { allows: (y) => y > 0, needs: 'gamma loss needs targets above 0' },
  }),
};
