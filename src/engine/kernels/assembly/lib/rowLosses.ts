import { at, put } from './access';
import type { Objective, RunSums } from './objective';

// The losses that are worked out one row at a time.
export const poisson: i32 = 0;
export const gamma: i32 = 1;
export const tweedie: i32 = 2;
export const exponential: i32 = 3;
export const quantile: i32 = 4;
export const huber: i32 = 5;

/** `kind` is a constant at each call, so only its own branch is compiled there. */
// @inline
export function measureRows(job: Objective, begin: i32, end: i32, gradients: usize, sums: RunSums, kind: i32): void {
  const weights = job.weights;
  const target = job.target;
  const scores = job.scores;
  const parameter = job.parameter;
  let losses = 0.0;
  let absoluteResiduals = 0.0;
  let hessians = 0.0;
  for (let row = begin; row < end; row++) {
    const y = at<f64>(target, row);
    const score = at<f64>(scores, row);
    const weight = weights ? at<f64>(weights, row) : 1.0;
    let hessian = 1.0;
    let residual = 0.0;
    let loss = 0.0;
    if (kind === poisson || kind === gamma) {
      hessian = kind === poisson ? Math.exp(score) : y * Math.exp(-score);
      residual = kind === poisson ? y - hessian : hessian - 1;
      const logRatio = y > 0 ? Math.log(y) - score : 0;
      loss = 2 * (kind === poisson ? y * logRatio - residual : residual - logRatio);
    } else if (kind === tweedie) {
      const below = parameter - 1;
      const above = 2 - parameter;
      const pull = y > 0 ? y * Math.exp(-below * score) : 0;
      const push = Math.exp(above * score);
      hessian = below * pull + above * push;
      residual = pull - push;
      // `**` would add 4 kB of tables to the first load.
      const best = y > 0 ? Math.exp(above * Math.log(y)) : 0;
      loss = 2 * (pull / below + push / above - best / (below * above));
    } else if (kind === exponential) {
      loss = hessian = Math.exp((1 - 2 * y) * score);
      residual = (2 * y - 1) * hessian;
    } else if (kind === quantile) {
      residual = select<f64>(0, parameter - f64(y < score), y === score);
      loss = residual * (y - score);
    } else {
      residual = max(-parameter, min(parameter, y - score));
      loss = residual * (y - score - residual / 2);
    }
    put<f64>(gradients, 2 * row, weight * residual);
    put<f64>(gradients, 2 * row + 1, weight * hessian);
    losses += weight * loss;
    absoluteResiduals += abs(weight * residual);
    hessians += weight * hessian;
  }
  sums.loss = losses;
  sums.absoluteResiduals = absoluteResiduals;
  sums.hessians = hessians;
}
