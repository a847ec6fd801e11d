import { at, put, recordAt } from './lib/access';
import { expNonPositive } from './lib/exp';
import { highLanes, lowLanes, pairBytes, sumOfLanes } from './lib/pairs';
import { type RowOrder, rowsPerRun, type Shard } from './lib/rows';

export const squaredLoss: i32 = 0;
export const absoluteLoss: i32 = 1;
export const poissonLoss: i32 = 2;
export const gammaLoss: i32 = 3;
export const logisticLoss: i32 = 4;
export const softmaxLoss: i32 = 5;

// @unmanaged
class Objective {
  loss: i32;
  rows: RowOrder;
  target: usize;
  /** 0 without weights. */
  weights: usize;
  scores: usize;
  /** Bytes from one output's scores to the next's. */
  outputStride: usize;
  outputs: i32;
  /** Softmax only: log(sum(exp(scores))) at each position. */
  normalisers: usize;
  /** Receives each position's weighted residual and Hessian, as two f64. */
  pairs: usize;
  /** A RunSums for each run of training rows, then for each run of validation rows. */
  runs: usize;
  firstValidationRun: i32;
}

// @unmanaged
class RunSums {
  loss: f64;
  absoluteResiduals: f64;
  hessians: f64;
}

/** Unlike a JavaScript engine's, this gives the same bits everywhere. */
export function portableLog(value: f64): f64 {
  return Math.log(value);
}

// @inline
function twoAt(array: usize, row: i32): v128 {
  return v128.load(array + usize(row) * 8);
}

/** The weights of two rows; 0 for one past the end. */
// @inline
function twoWeights(weights: usize, row: i32, end: i32): v128 {
  const both = weights ? twoAt(weights, row) : v128.load(memory.data<f64>([1.0, 1.0]));
  return row + 1 < end ? both : f64x2.replace_lane(both, 1, 0);
}

// @inline
function storeTwoPairs(pairs: usize, row: i32, residuals: v128, hessians: v128): void {
  v128.store(pairs + usize(row) * pairBytes, lowLanes(residuals, hessians));
  v128.store(pairs + usize(row) * pairBytes, highLanes(residuals, hessians), pairBytes);
}

// @inline
function measureRegression(job: Objective, begin: i32, end: i32, sums: RunSums, kind: i32): void {
  const weights = job.weights;
  const target = job.target;
  const scores = job.scores;
  const pairs = job.pairs;
  let losses = 0.0;
  let absoluteResiduals = 0.0;
  let hessians = 0.0;
  for (let row = begin; row < end; row++) {
    const y = at<f64>(target, row);
    const score = at<f64>(scores, row);
    const weight = weights ? at<f64>(weights, row) : 1.0;
    let residual = y - score;
    let hessian = 1.0;
    let loss = residual * residual;
    if (kind === absoluteLoss) {
      loss = abs(residual);
      residual = f64(i32(residual > 0) - i32(residual < 0));
    } else if (kind === poissonLoss) {
      hessian = Math.exp(score);
      residual = y - hessian;
      loss = 2 * ((y > 0 ? y * (Math.log(y) - score) : 0) - residual);
    } else if (kind === gammaLoss) {
      hessian = y * Math.exp(-score);
      residual = hessian - 1;
      loss = 2 * (residual + score - Math.log(y));
    }
    put<f64>(pairs, 2 * row, weight * residual);
    put<f64>(pairs, 2 * row + 1, weight * hessian);
    losses += weight * loss;
    absoluteResiduals += abs(weight * residual);
    hessians += weight * hessian;
  }
  sums.loss = losses;
  sums.absoluteResiduals = absoluteResiduals;
  sums.hessians = hessians;
}

/** With e = exp(-|score|), the likelier class has probability 1 / (1 + e) and the other e / (1 + e). */
function measureLogistic(job: Objective, begin: i32, end: i32, sums: RunSums): void {
  const weights = job.weights;
  const one = f64x2.splat(1);
  const zero = f64x2.splat(0);
  let margins = zero;
  let absoluteResiduals = zero;
  let hessians = zero;
  // Without weights, a run needs one logarithm: that of the product of its (1 + e), which stays below 2^512.
  let product = one;
  let logarithms = 0.0;
  for (let row = begin; row < end; row += 2) {
    const weight = twoWeights(weights, row, end);
    const y = twoAt(job.target, row);
    const sign = f64x2.sub(f64x2.add(y, y), one);
    const error = f64x2.neg(f64x2.mul(sign, twoAt(job.scores, row)));
    const e = expNonPositive(f64x2.neg(f64x2.abs(error)));
    const likelier = f64x2.div(one, f64x2.add(one, e));
    const other = f64x2.mul(e, likelier);
    const miss = f64x2.mul(weight, v128.bitselect(likelier, other, f64x2.gt(error, zero)));
    const hessian = f64x2.mul(weight, f64x2.mul(likelier, other));
    storeTwoPairs(job.pairs, row, f64x2.mul(sign, miss), hessian);
    absoluteResiduals = f64x2.add(absoluteResiduals, miss);
    hessians = f64x2.add(hessians, hessian);
    margins = f64x2.add(margins, f64x2.mul(weight, f64x2.pmax(error, zero)));
    if (weights) {
      logarithms += f64x2.extract_lane(weight, 0) * Math.log(1 + f64x2.extract_lane(e, 0));
      logarithms += f64x2.extract_lane(weight, 1) * Math.log(1 + f64x2.extract_lane(e, 1));
    } else {
      product = f64x2.mul(product, f64x2.add(one, f64x2.mul(weight, e)));
    }
  }
  logarithms += Math.log(f64x2.extract_lane(product, 0) * f64x2.extract_lane(product, 1));
  sums.loss = sumOfLanes(margins) + logarithms;
  sums.absoluteResiduals = sumOfLanes(absoluteResiduals);
  sums.hessians = sumOfLanes(hessians);
}

function measureSoftmax(job: Objective, begin: i32, end: i32, sums: RunSums): void {
  const stride = job.outputStride;
  const first = job.scores;
  const last = first + usize(job.outputs) * stride;
  let losses = 0.0;
  for (let row = begin; row < end; row += 2) {
    let top = twoAt(first, row);
    for (let scores = first + stride; scores < last; scores += stride) top = f64x2.pmax(top, twoAt(scores, row));
    let total = f64x2.splat(0);
    for (let scores = first; scores < last; scores += stride) {
      total = f64x2.add(total, expNonPositive(f64x2.sub(twoAt(scores, row), top)));
    }
    for (let lane = 0; lane < 2 && row + lane < end; lane++) {
      const normaliser = lane
        ? f64x2.extract_lane(top, 1) + Math.log(f64x2.extract_lane(total, 1))
        : f64x2.extract_lane(top, 0) + Math.log(f64x2.extract_lane(total, 0));
      put<f64>(job.normalisers, row + lane, normaliser);
      const own = at<f64>(first + usize(at<f64>(job.target, row + lane)) * stride, row + lane);
      losses += (job.weights ? at<f64>(job.weights, row + lane) : 1.0) * (normaliser - own);
    }
  }
  sums.loss = losses;
}

function measureRun(job: Objective, begin: i32, end: i32, sums: RunSums): void {
  if (job.loss === logisticLoss) measureLogistic(job, begin, end, sums);
  else if (job.loss === softmaxLoss) measureSoftmax(job, begin, end, sums);
  else if (job.loss === squaredLoss) measureRegression(job, begin, end, sums, squaredLoss);
  else measureRegression(job, begin, end, sums, job.loss);
}

/** Sums the loss run by run. For every loss but softmax it also writes the pairs that the next tree will fit. */
export function measureLoss(shardIndex: i32, _thread: i32, job: Objective): void {
  const shard = recordAt<Shard>(job.rows.shards, shardIndex);
  const firstValidation = recordAt<Shard>(job.rows.shards, 0).validationBegin;
  for (let row = shard.trainBegin; row < shard.trainEnd; row += rowsPerRun) {
    measureRun(job, row, min(row + rowsPerRun, shard.trainEnd), recordAt<RunSums>(job.runs, row / rowsPerRun));
  }
  for (let row = shard.validationBegin; row < shard.validationEnd; row += rowsPerRun) {
    const sums = recordAt<RunSums>(job.runs, job.firstValidationRun + (row - firstValidation) / rowsPerRun);
    measureRun(job, row, min(row + rowsPerRun, shard.validationEnd), sums);
  }
}

/** Writes one class's pairs. Its scores must not have changed since `measureLoss`. */
export function softmaxPairs(shardIndex: i32, _thread: i32, job: Objective, output: i32): void {
  const shard = recordAt<Shard>(job.rows.shards, shardIndex);
  const scores = job.scores + usize(output) * job.outputStride;
  const label = f64x2.splat(f64(output));
  const one = f64x2.splat(1);
  for (let begin = shard.trainBegin; begin < shard.trainEnd; begin += rowsPerRun) {
    const end = min(begin + rowsPerRun, shard.trainEnd);
    let absoluteResiduals = f64x2.splat(0);
    let hessians = f64x2.splat(0);
    for (let row = begin; row < end; row += 2) {
      const weight = twoWeights(job.weights, row, end);
      const logProbability = f64x2.sub(twoAt(scores, row), twoAt(job.normalisers, row));
      const probability = expNonPositive(f64x2.neg(f64x2.abs(logProbability)));
      const truth = v128.and(one, f64x2.eq(twoAt(job.target, row), label));
      const residual = f64x2.mul(weight, f64x2.sub(truth, probability));
      const hessian = f64x2.mul(f64x2.add(weight, weight), f64x2.mul(probability, f64x2.sub(one, probability)));
      storeTwoPairs(job.pairs, row, residual, hessian);
      absoluteResiduals = f64x2.add(absoluteResiduals, f64x2.abs(residual));
      hessians = f64x2.add(hessians, hessian);
    }
    const sums = recordAt<RunSums>(job.runs, begin / rowsPerRun);
    sums.absoluteResiduals = sumOfLanes(absoluteResiduals);
    sums.hessians = sumOfLanes(hessians);
  }
}
