import { type LossDescription, logStepLimit, smallestShare } from './types';

/** Between Poisson (power 1) and gamma (power 2): a random number of positive amounts, added up. */
export const tweedie: LossDescription<'tweediePower'> = {
  title: 'Tweedie (amounts, often 0)',
  task: 'regression',
  parameters: { tweediePower: 1.5 },
  formulas: ({ tweediePower }) => {
    const [below, above] = [tweediePower - 1, 2 - tweediePower];
    const pull = (y: number, scores: ArrayLike<number>): number => y * Math.exp(-below * scores[0]);
    const push = (scores: ArrayLike<number>): number => Math.exp(above * scores[0]);
    return {
      label: 'mean Tweedie deviance',
      link: 'log',
      value: (y, scores) => 2 * (pull(y, scores) / below + push(scores) / above - y ** above / (below * above)),
      residual: (y, scores) => pull(y, scores) - push(scores),
      residualMeaning: `(actual − predicted) / predicted^${Number(below.toPrecision(12))}`,
      residualReading: (way) => `${way} on average`,
      bestConstant: 'average',
      hessian: (y, scores) => below * pull(y, scores) + above * push(scores),
      unitHessian: false,
      gradientFactor: 2,
      leafRule: 'newton',
      stepLimit: logStepLimit,
      start: (target) => [target.log(target.rate(above) || smallestShare)],
      targetRule: { allows: (y) => y >= 0, needs: 'Tweedie loss needs targets of 0 or more' },
    };
  },
};
