import { at, put, recordAt } from './lib/access';
import { sumOfLanes } from './lib/pairs';
import { randomBelow } from './lib/random';
import { type RowOrder, stretchOf } from './lib/rows';

// @unmanaged
class MedianPlan {
  rows: RowOrder;
  target: usize;
  /** 0 without weights. */
  weights: usize;
  scores: usize;
}

// @unmanaged
class MedianJob {
  /** Receives the answer. */
  median: f64;
  node: i32;
  /** Two f64 arrays with room for the node's rows, and one more. */
  errors: usize;
  weights: usize;
}

/** Lists the errors and weights of the node's rows that have any weight, and returns how many there are. */
function listErrors(plan: MedianPlan, job: MedianJob): i32 {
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
 * The error with half the weight on either side; where a whole interval qualifies, its middle. 0 without any weight.
 * A quickselect without a branch for each row.
 */
export function findMedian(task: i32, _thread: i32, plan: MedianPlan, jobs: usize): void {
  const job = recordAt<MedianJob>(jobs, task);
  const errors = job.errors;
  const weights = job.weights;
  let count = listErrors(plan, job);
  const half = f64x2.extract_lane(weigh(errors, weights, count, f64.MAX_VALUE), 1) / 2;
  let weightBelow = 0.0;
  // The lowest error that has been set aside as too high.
  let ceiling = f64.MAX_VALUE;
  job.median = 0;
  while (count > 0) {
    const pivot = at<f64>(errors, randomBelow(0, count, count));
    const weighed = weigh(errors, weights, count, pivot);
    job.median = pivot;
    if (weightBelow + f64x2.extract_lane(weighed, 0) >= half) {
      ceiling = pivot;
      count = keep(errors, weights, count, pivot, true);
      continue;
    }
    weightBelow += f64x2.extract_lane(weighed, 1);
    if (weightBelow > half) return;
    count = keep(errors, weights, count, pivot, false);
    if (weightBelow === half) {
      for (let index = 0; index < count; index++) ceiling = min(ceiling, at<f64>(errors, index));
      job.median = pivot / 2 + ceiling / 2;
      return;
    }
  }
}
