import { at, put, recordAt } from './lib/access';
import { sumOfLanes } from './lib/pairs';
import { randomBelow } from './lib/random';
import { type RowOrder, stretchOf } from './lib/rows';

// @unmanaged
class CentrePlan {
  quantile: f64;
  /** Above 0, the quantile is only where the search for the Huber mean begins. */
  huberDelta: f64;
  rows: RowOrder;
  target: usize;
  /** 0 without weights. */
  weights: usize;
  scores: usize;
}

// @unmanaged
class CentreJob {
  /** Receives the answer. */
  centre: f64;
  node: i32;
  /** Two f64 arrays with room for the node's rows, and one more. */
  errors: usize;
  weights: usize;
}

/** Lists the errors and weights of the node's rows that have any weight, and returns how many there are. */
function listErrors(plan: CentrePlan, job: CentreJob): i32 {
  const order = plan.rows.order;
  let count = 0;
  for (let shard = 0; shard < plan.rows.shardCount; shard++) {
    const stretch = stretchOf(plan.rows, job.node, shard);
    for (let index = stretch.shownBegin, end = stretch.shownEnd; index < end; index++) {
      const row = at<i32>(order, index);
      const weight = plan.weights ? at<f64>(plan.weights, row) : 1.0;
      put<f64>(job.errors, count, at<f64>(plan.target, row) - at<f64>(plan.scores, row));
      put<f64>(job.weights, count, weight);
      count += i32(weight > 0);
    }
  }
  return count;
}

/** The weight of the values below `pivot`, and of those up to and including it. */
function weigh(values: usize, weights: usize, count: i32, pivot: f64): v128 {
  const pivots = f64x2.splat(pivot);
  let below = f64x2.splat(0);
  let upTo = f64x2.splat(0);
  put<f64>(weights, count, 0);
  for (let byte: usize = 0; byte < usize(count) * 8; byte += 16) {
    const two = v128.load(values + byte);
    const weight = v128.load(weights + byte);
    below = f64x2.add(below, v128.and(weight, f64x2.lt(two, pivots)));
    upTo = f64x2.add(upTo, v128.and(weight, f64x2.le(two, pivots)));
  }
  return f64x2(sumOfLanes(below), sumOfLanes(upTo));
}

/** Keeps the values below `pivot`, or those above it, and returns how many they are. */
// @inline
function keep(values: usize, weights: usize, count: i32, pivot: f64, below: bool): i32 {
  let kept = 0;
  for (let index = 0; index < count; index++) {
    const value = at<f64>(values, index);
    put<f64>(values, kept, value);
    put<f64>(weights, kept, at<f64>(weights, index));
    kept += i32(below ? value < pivot : value > pivot);
  }
  return kept;
}

/**
 * The error with the plan's share of the weight below it; where a whole interval qualifies, its middle. 0 without any
 * weight. A quickselect without a branch for each row.
 */
function quantileOf(plan: CentrePlan, job: CentreJob): f64 {
  const errors = job.errors;
  const weights = job.weights;
  let count = listErrors(plan, job);
  const wanted = f64x2.extract_lane(weigh(errors, weights, count, f64.MAX_VALUE), 1) * plan.quantile;
  let weightBelow = 0.0;
  // The lowest error that has been set aside as too high.
  let ceiling = f64.MAX_VALUE;
  let pivot = 0.0;
  while (count > 0) {
    pivot = at<f64>(errors, randomBelow(0, count, count));
    const weighed = weigh(errors, weights, count, pivot);
    if (weightBelow + f64x2.extract_lane(weighed, 0) >= wanted) {
      ceiling = pivot;
      count = keep(errors, weights, count, pivot, true);
      continue;
    }
    weightBelow += f64x2.extract_lane(weighed, 1);
    if (weightBelow > wanted) break;
    count = keep(errors, weights, count, pivot, false);
    if (weightBelow === wanted) {
      for (let index = 0; index < count; index++) ceiling = min(ceiling, at<f64>(errors, index));
      return ceiling < f64.MAX_VALUE ? pivot / 2 + ceiling / 2 : pivot;
    }
  }
  return pivot;
}

/**
 * Where the errors, each capped at delta, sum to 0. That is within delta of the median. The sum is piecewise linear, so
 * Newton's method lands on it in a few steps; a step that leaves the bracket is replaced by halving. Sums are
 * whole numbers, because the order of a split node's rows depends on the number of threads.
 */
function huberMeanOf(plan: CentrePlan, job: CentreJob, median: f64): f64 {
  const count = listErrors(plan, job);
  let reach = 0.0;
  let heaviest = 0.0;
  for (let index = 0; index < count; index++) {
    reach = max(reach, abs(at<f64>(job.errors, index) - median));
    heaviest = max(heaviest, at<f64>(job.weights, index));
  }
  if (reach === 0) return median;
  const cap = min(plan.huberDelta, 2 * reach);
  const unit = f64(i64(1) << 62) / f64(count);
  let low = median - min(cap, reach);
  let high = median + min(cap, reach);
  let centre = median;
  for (let step = 0; step < 60; step++) {
    let pull: i64 = 0;
    let size: i64 = 0;
    let uncapped: i64 = 0;
    for (let index = 0; index < count; index++) {
      const weight = (at<f64>(job.weights, index) / heaviest) * unit;
      const error = (at<f64>(job.errors, index) - centre) / cap;
      const capped = i64(weight * max(-1.0, min(1.0, error)));
      pull += capped;
      size += abs(capped);
      uncapped += select<i64>(i64(weight), 0, abs(error) <= 1);
    }
    if (abs(pull) <= size >> 40) break;
    if (pull > 0) low = centre;
    else high = centre;
    const next = centre + (cap * f64(pull)) / f64(uncapped);
    if (next === centre) break;
    centre = next > low && next < high ? next : low / 2 + high / 2;
  }
  return centre;
}

export function findCentre(task: i32, _thread: i32, plan: CentrePlan, jobs: usize): void {
  const job = recordAt<CentreJob>(jobs, task);
  const quantile = quantileOf(plan, job);
  job.centre = plan.huberDelta > 0 ? huberMeanOf(plan, job, quantile) : quantile;
}
