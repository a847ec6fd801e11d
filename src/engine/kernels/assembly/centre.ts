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
 * Newton's method lands on it in a few steps; a step that leaves the bracket is replaced by halving.
 */
function huberMeanOf(plan: CentrePlan, job: CentreJob, median: f64): f64 {
  const count = listErrors(plan, job);
  const delta = plan.huberDelta;
  let low = median - delta;
  let high = median + delta;
  let centre = median;
  for (let step = 0; step < 60; step++) {
    let pull = 0.0;
    let size = 0.0;
    let uncapped = 0.0;
    for (let index = 0; index < count; index++) {
      const weight = at<f64>(job.weights, index);
      const error = at<f64>(job.errors, index) - centre;
      const capped = weight * max(-delta, min(delta, error));
      pull += capped;
      size += abs(capped);
      uncapped += select<f64>(weight, 0, abs(error) <= delta);
    }
    if (abs(pull) <= 1e-12 * size) break;
    if (pull > 0) low = centre;
    else high = centre;
    const next = centre + pull / uncapped;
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
