import { at, put, recordAt } from './lib/access';
import { expNonPositive } from './lib/exp';
import type { Objective, RunSums } from './lib/objective';
import { converter, highLanes, lowLanes, pairBytes, sumOfLanes } from './lib/pairs';
import { exponential, gamma, huber, measureRows, poisson, quantile, tweedie } from './lib/rowLosses';
import { rowsPerRun, type Shard } from './lib/rows';

/** Unlike a JavaScript engine's, this gives the same bits everywhere. */
export function portableLog(value: f64): f64 {
  return Math.log(value);
}

export function portableExp(value: f64): f64 {
  return Math.exp(value);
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

/** The squared residuals of a run in which each row stands for as many copies as it weighs. */
function squaresOfCopies(job: Objective, begin: i32, end: i32, gradients: usize): f64 {
  let squares = 0.0;
  for (let row = begin; row < end; row++) {
    const copies = at<f64>(job.weights, row);
    const scaled = at<f64>(gradients, 2 * row) * job.residualScale;
    if (copies > 0) squares += (scaled * scaled) / copies;
  }
  return squares;
}

/**
 * Turns a run's gradients into pairs, while they are still in the cache. A Hessian gets at least one unit, so no sum is
 * ever 0. Scales that are too large give rubbish, which the caller can tell from `sums`.
 */
function quantise(job: Objective, begin: i32, end: i32, gradients: usize, sums: RunSums): void {
  const pairs = job.pairs;
  const scales = f64x2(job.residualScale, job.hessianScale);
  const floors = f64x2(-f64.MAX_VALUE, 1);
  const magic = converter();
  const bias = i64x2.sub(i64x2(0, i64(1) << job.rowShift), magic);
  let total = i64x2.splat(0);
  let squares = f64x2.splat(0);
  for (let byte = usize(begin) * pairBytes; byte < usize(end) * pairBytes; byte += pairBytes) {
    const scaled = f64x2.mul(v128.load(gradients + byte), scales);
    const pair = i64x2.add(f64x2.add(f64x2.pmax(scaled, floors), magic), bias);
    v128.store(pairs + byte, pair);
    total = i64x2.add(total, pair);
    squares = f64x2.add(squares, f64x2.mul(scaled, scaled));
  }
  sums.wholeResiduals = f64(i64x2.extract_lane(total, 0));
  sums.wholeHessians = f64(i64x2.extract_lane(total, 1) - (i64(end - begin) << job.rowShift));
  sums.wholeSquares = job.countWeights ? squaresOfCopies(job, begin, end, gradients) : f64x2.extract_lane(squares, 0);
}

/** A thread's scratch, shifted so that the run that starts at `begin` can index it by position. */
// @inline
function gradientsOf(job: Objective, thread: i32, begin: i32): usize {
  return job.scratch + usize(thread * rowsPerRun - begin) * pairBytes;
}

/** The squared or the absolute loss. */
// @inline
function measureError(job: Objective, begin: i32, end: i32, gradients: usize, sums: RunSums, isSquared: bool): void {
  const weights = job.weights;
  const target = job.target;
  const scores = job.scores;
  const zero = f64x2.splat(0);
  let losses = zero;
  let absoluteResiduals = zero;
  let hessians = zero;
  for (let row = begin; row < end; row += 2) {
    const weight = twoWeights(weights, row, end);
    const error = f64x2.sub(twoAt(target, row), twoAt(scores, row));
    const residual = isSquared
      ? f64x2.mul(weight, error)
      : f64x2.sub(v128.and(weight, f64x2.gt(error, zero)), v128.and(weight, f64x2.lt(error, zero)));
    storeTwoPairs(gradients, row, residual, weight);
    losses = f64x2.add(losses, f64x2.mul(residual, error));
    absoluteResiduals = f64x2.add(absoluteResiduals, f64x2.abs(residual));
    hessians = f64x2.add(hessians, weight);
  }
  sums.loss = sumOfLanes(losses);
  sums.absoluteResiduals = sumOfLanes(absoluteResiduals);
  sums.hessians = sumOfLanes(hessians);
}

/** With e = exp(-|score|), the likelier class has probability 1 / (1 + e) and the other e / (1 + e). */
function measureLogistic(job: Objective, begin: i32, end: i32, gradients: usize, sums: RunSums): void {
  const target = job.target;
  const scores = job.scores;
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
    const y = twoAt(target, row);
    const sign = f64x2.sub(f64x2.add(y, y), one);
    const error = f64x2.neg(f64x2.mul(sign, twoAt(scores, row)));
    const e = expNonPositive(f64x2.neg(f64x2.abs(error)));
    const likelier = f64x2.div(one, f64x2.add(one, e));
    const other = f64x2.mul(e, likelier);
    const miss = f64x2.mul(weight, v128.bitselect(likelier, other, f64x2.gt(error, zero)));
    const hessian = f64x2.mul(weight, f64x2.mul(likelier, other));
    storeTwoPairs(gradients, row, f64x2.mul(sign, miss), hessian);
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

function measureSoftmax(job: Objective, begin: i32, end: i32, _gradients: usize, sums: RunSums): void {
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

/** Sums one run's loss, and writes its rows' weighted residuals and Hessians to `gradients`. */
type RunMeasure = (job: Objective, begin: i32, end: i32, gradients: usize, sums: RunSums) => void;

/** Sums the loss run by run. Where a round has one tree, it also writes the pairs that this tree will fit. */
function measureShard(shardIndex: i32, thread: i32, job: Objective, measure: RunMeasure): void {
  const shard = recordAt<Shard>(job.rows.shards, shardIndex);
  const firstValidation = recordAt<Shard>(job.rows.shards, 0).validationBegin;
  for (let row = shard.trainBegin; row < shard.trainEnd; row += rowsPerRun) {
    const end = min(row + rowsPerRun, shard.trainEnd);
    const sums = recordAt<RunSums>(job.runs, row / rowsPerRun);
    measure(job, row, end, gradientsOf(job, thread, row), sums);
    if (job.outputs === 1) quantise(job, row, end, gradientsOf(job, thread, row), sums);
  }
  for (let row = shard.validationBegin; row < shard.validationEnd; row += rowsPerRun) {
    const sums = recordAt<RunSums>(job.runs, job.firstValidationRun + (row - firstValidation) / rowsPerRun);
    measure(job, row, min(row + rowsPerRun, shard.validationEnd), gradientsOf(job, thread, row), sums);
  }
}

// Training calls `<name>Loss` for each name in the table of losses.

export function squaredLoss(shardIndex: i32, thread: i32, job: Objective): void {
  measureShard(shardIndex, thread, job, (job, begin, end, gradients, sums) =>
    measureError(job, begin, end, gradients, sums, true),
  );
}

export function absoluteLoss(shardIndex: i32, thread: i32, job: Objective): void {
  measureShard(shardIndex, thread, job, (job, begin, end, gradients, sums) =>
    measureError(job, begin, end, gradients, sums, false),
  );
}

export function huberLoss(shardIndex: i32, thread: i32, job: Objective): void {
  measureShard(shardIndex, thread, job, (job, begin, end, gradients, sums) =>
    measureRows(job, begin, end, gradients, sums, huber),
  );
}

export function quantileLoss(shardIndex: i32, thread: i32, job: Objective): void {
  measureShard(shardIndex, thread, job, (job, begin, end, gradients, sums) =>
    measureRows(job, begin, end, gradients, sums, quantile),
  );
}

export function poissonLoss(shardIndex: i32, thread: i32, job: Objective): void {
  measureShard(shardIndex, thread, job, (job, begin, end, gradients, sums) =>
    measureRows(job, begin, end, gradients, sums, poisson),
  );
}

export function gammaLoss(shardIndex: i32, thread: i32, job: Objective): void {
  measureShard(shardIndex, thread, job, (job, begin, end, gradients, sums) =>
    measureRows(job, begin, end, gradients, sums, gamma),
  );
}

export function tweedieLoss(shardIndex: i32, thread: i32, job: Objective): void {
  measureShard(shardIndex, thread, job, (job, begin, end, gradients, sums) =>
    measureRows(job, begin, end, gradients, sums, tweedie),
  );
}

export function exponentialLoss(shardIndex: i32, thread: i32, job: Objective): void {
  measureShard(shardIndex, thread, job, (job, begin, end, gradients, sums) =>
    measureRows(job, begin, end, gradients, sums, exponential),
  );
}

export function logisticLoss(shardIndex: i32, thread: i32, job: Objective): void {
  measureShard(shardIndex, thread, job, measureLogistic);
}

export function softmaxLoss(shardIndex: i32, thread: i32, job: Objective): void {
  measureShard(shardIndex, thread, job, measureSoftmax);
}

/** Writes one class's pairs. Its scores must not have changed since `softmaxLoss`. */
export function softmaxPairs(shardIndex: i32, thread: i32, job: Objective, output: i32): void {
  const shard = recordAt<Shard>(job.rows.shards, shardIndex);
  const scores = job.scores + usize(output) * job.outputStride;
  const label = f64x2.splat(f64(output));
  const one = f64x2.splat(1);
  for (let begin = shard.trainBegin; begin < shard.trainEnd; begin += rowsPerRun) {
    const end = min(begin + rowsPerRun, shard.trainEnd);
    const gradients = gradientsOf(job, thread, begin);
    let absoluteResiduals = f64x2.splat(0);
    let hessians = f64x2.splat(0);
    for (let row = begin; row < end; row += 2) {
      const weight = twoWeights(job.weights, row, end);
      const logProbability = f64x2.sub(twoAt(scores, row), twoAt(job.normalisers, row));
      const probability = expNonPositive(f64x2.neg(f64x2.abs(logProbability)));
      const truth = v128.and(one, f64x2.eq(twoAt(job.target, row), label));
      const residual = f64x2.mul(weight, f64x2.sub(truth, probability));
      const hessian = f64x2.mul(f64x2.add(weight, weight), f64x2.mul(probability, f64x2.sub(one, probability)));
      storeTwoPairs(gradients, row, residual, hessian);
      absoluteResiduals = f64x2.add(absoluteResiduals, f64x2.abs(residual));
      hessians = f64x2.add(hessians, hessian);
    }
    const sums = recordAt<RunSums>(job.runs, begin / rowsPerRun);
    sums.absoluteResiduals = sumOfLanes(absoluteResiduals);
    sums.hessians = sumOfLanes(hessians);
    quantise(job, begin, end, gradients, sums);
  }
}
