import { logSumExp } from './links';
import { type LossDescription, smallestShare } from './types';

function classProbability(scores: ArrayLike<number>, output: number): number {
  return Math.exp(scores[output] - logSumExp(scores));
}

export const softmax: LossDescription = {
  title: 'Softmax',
  task: 'multiclass',
  parameters: {},
  formulas: () => ({
    label: 'log loss',
    link: 'softmax',
    value: (y, scores) => logSumExp(scores) - scores[y],
    residual: (y, scores, output) => (y === output ? 1 : 0) - classProbability(scores, output),
    residualMeaning: 'actual (1 or 0) − probability',
    residualReading: 1,
    bestConstant: 'average',
    // Twice the diagonal, as in XGBoost: every class steps at once, and 2p(1 - p) bounds their joint curvature.
    hessian: (_y, scores, output) => {
      const probability = classProbability(scores, output);
      return 2 * probability * (1 - probability);
    },
    unitHessian: false,
    gradientFactor: 1,
    leafRule: 'newton',
    start: (target) => target.classShares().map((share) => target.log(Math.max(share, smallestShare))),
    targetRule: null,
  }),
};
