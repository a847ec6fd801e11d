import { type LossDescription, logStepLimit, smallestShare } from './types';

export const poisson: LossDescription = {
  title: 'Poisson (counts)',
  task: 'regression',
  parameters: {},
  formulas: () => ({
    label: 'mean Poisson deviance',
    link: 'log',
    value: (y, scores) => 2 * ((y > 0 ? y * (Math.log(y) - scores[0]) : 0) - y + Math.exp(scores[0])),
    residual: (y, scores) => y - Math.exp(scores[0]),
    residualMeaning: 'actual − predicted',
    residualReading: 1,
    bestConstant: 'average',
    hessian: (_y, scores) => Math.exp(scores[0]),
    unitHessian: false,
    gradientFactor: 2,
    leafRule: 'newton',
    stepLimit: logStepLimit,
    start: (target) => [target.log(target.rate(1) || smallestShare)],
    targetRule: { allows: (y) => y >= 0, needs: 'Poisson loss needs targets of 0 or more' },
  }),
};
