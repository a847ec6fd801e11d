import { sigmoid } from './links';
import { type LossDescription, smallestShare } from './types';

/** log(1 + exp(score)), without overflow. */
function softplus(score: number): number {
  return Math.max(score, 0) + Math.log1p(Math.exp(-Math.abs(score)));
}

export const logistic: LossDescription = {
  title: 'Logistic',
  task: 'binary',
  parameters: {},
  formulas: () => ({
    label: 'log loss',
    link: 'logit',
    value: (y, scores) => softplus(y === 1 ? -scores[0] : scores[0]),
    residual: (y, scores) => y - sigmoid(scores[0]),
    residualMeaning: 'actual (1 or 0) − probability',
    residualReading: 1,
    bestConstant: 'average',
    hessian: (_y, scores) => sigmoid(scores[0]) * sigmoid(-scores[0]),
    unitHessian: false,
    gradientFactor: 1,
    leafRule: 'newton',
    start: (target) => {
      const share = target.mean();
      return [target.log(Math.max(share, smallestShare) / Math.max(1 - share, smallestShare))];
    },
    targetRule: null,
  }),
};
