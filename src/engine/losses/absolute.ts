import type { LossDescription } from './types';

export const absolute: LossDescription = {
  title: 'Absolute error',
  task: 'regression',
  parameters: {},
  formulas: () => ({
    label: 'mean absolute error',
    link: 'identity',
    value: (y, scores) => Math.abs(y - scores[0]),
    residual: (y, scores) => Math.sign(y - scores[0]),
    residualMeaning: 'sign of (actual − predicted)',
    residualReading: (way) => `more often ${way}`,
    bestConstant: 'median',
    errorPower: 1,
    hessian: () => 1,
    unitHessian: true,
    gradientFactor: 1,
    leafRule: 'lineSearch',
    centre: { quantile: 0.5 },
    start: (target) => [target.centre()],
    targetRule: null,
  }),
};
