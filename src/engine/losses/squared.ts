import type { LossDescription } from './types';

export const squared: LossDescription = {
  title: 'Squared error',
  task: 'regression',
  parameters: {},
  formulas: () => ({
    label: 'mean squared error',
    shownAs: { label: 'root mean squared error', from: Math.sqrt },
    link: 'identity',
    value: (y, scores) => (y - scores[0]) ** 2,
    residual: (y, scores) => y - scores[0],
    residualMeaning: 'actual − predicted',
    residualReading: 1,
    bestConstant: 'average',
    errorPower: 2,
    hessian: () => 1,
    unitHessian: true,
    gradientFactor: 2,
    leafRule: 'newton',
    start: (target) => [target.mean(true)],
    targetRule: null,
  }),
};
