import type { LossName } from '../../settings/types';
import type { Loss } from '../types';

// These serve views and metrics. Training runs the same formulas in kernels/assembly/losses.ts.

function sigmoid(score: number): number {
  return 1 / (1 + Math.exp(-score));
}

/** log(1 + exp(score)), without overflow. */
function softplus(score: number): number {
  return Math.max(score, 0) + Math.log1p(Math.exp(-Math.abs(score)));
}

function logSumExp(scores: ArrayLike<number>): number {
  let top = scores[0];
  for (let output = 1; output < scores.length; output++) top = Math.max(top, scores[output]);
  let total = 0;
  for (let output = 0; output < scores.length; output++) total += Math.exp(scores[output] - top);
  return top + Math.log(total);
}

function classProbability(scores: ArrayLike<number>, output: number): number {
  return Math.exp(scores[output] - logSumExp(scores));
}

/** On a log scale, a Newton step taken far from the optimum overshoots by orders of magnitude. */
const logStepLimit = 2;

export const standardLosses: Record<LossName, Loss> = {
  squared: {
    label: 'mean squared error',
    unit: 'target',
    gradientFactor: 2,
    value: (y, scores) => (y - scores[0]) ** 2,
    residual: (y, scores) => y - scores[0],
    hessian: () => 1,
    respond: (scores) => [scores[0]],
  },
  absolute: {
    label: 'mean absolute error',
    unit: 'target',
    value: (y, scores) => Math.abs(y - scores[0]),
    residual: (y, scores) => Math.sign(y - scores[0]),
    hessian: () => 1,
    respond: (scores) => [scores[0]],
  },
  poisson: {
    label: 'mean Poisson deviance',
    unit: 'logTarget',
    gradientFactor: 2,
    stepLimit: logStepLimit,
    value: (y, scores) => 2 * ((y > 0 ? y * (Math.log(y) - scores[0]) : 0) - y + Math.exp(scores[0])),
    residual: (y, scores) => y - Math.exp(scores[0]),
    hessian: (_y, scores) => Math.exp(scores[0]),
    respond: (scores) => [Math.exp(scores[0])],
  },
  gamma: {
    label: 'mean gamma deviance',
    unit: 'logTarget',
    gradientFactor: 2,
    stepLimit: logStepLimit,
    value: (y, scores) => 2 * (scores[0] - Math.log(y) + y * Math.exp(-scores[0]) - 1),
    residual: (y, scores) => y * Math.exp(-scores[0]) - 1,
    hessian: (y, scores) => y * Math.exp(-scores[0]),
    respond: (scores) => [Math.exp(scores[0])],
  },
  logistic: {
    label: 'log loss',
    unit: 'logOdds',
    value: (y, scores) => softplus(y === 1 ? -scores[0] : scores[0]),
    residual: (y, scores) => y - sigmoid(scores[0]),
    hessian: (_y, scores) => sigmoid(scores[0]) * sigmoid(-scores[0]),
    respond: (scores) => [sigmoid(-scores[0]), sigmoid(scores[0])],
  },
  softmax: {
    label: 'log loss',
    unit: 'classScore',
    value: (y, scores) => logSumExp(scores) - scores[y],
    residual: (y, scores, output) => (y === output ? 1 : 0) - classProbability(scores, output),
    // Twice the diagonal, as in XGBoost: every class steps at once, and 2p(1 - p) bounds their joint curvature.
    hessian: (_y, scores, output) => {
      const probability = classProbability(scores, output);
      return 2 * probability * (1 - probability);
    },
    respond: (scores) => {
      const total = logSumExp(scores);
      return Array.from(scores, (score) => Math.exp(score - total));
    },
  },
};
