import type { RowOrder } from './rows';

// @unmanaged
export class Objective {
  /** The loss's first parameter, if it has one. */
  parameter: f64;
  rows: RowOrder;
  target: usize;
  /** 0 without weights. */
  weights: usize;
  /** 1 where a weight is a number of equal rows. */
  countWeights: i32;
  scores: usize;
  /** Bytes from one output's scores to the next's. */
  outputStride: usize;
  outputs: i32;
  /** Softmax only: log(sum(exp(scores))) at each position. */
  normalisers: usize;
  /** Receives each training position's weighted residual and Hessian. */
  pairs: usize;
  rowShift: i32;
  /** Whole units in 1.0: powers of two. */
  residualScale: f64;
  hessianScale: f64;
  /** A RunSums for each run of training rows, then for each run of validation rows. */
  runs: usize;
  firstValidationRun: i32;
  /** For each thread, room for a run's residuals and Hessians as two f64 a row. */
  scratch: usize;
}

// @unmanaged
export class RunSums {
  loss: f64;
  absoluteResiduals: f64;
  hessians: f64;
  /** Of the pairs, in whole units. */
  wholeResiduals: f64;
  wholeHessians: f64;
  wholeSquares: f64;
}
