import { at } from './lib/access';

/** Spark's error per row, as a weighted mean. Unlike a JavaScript engine's, this `exp` and `log1p` never vary. */
function meanError(
  target: usize,
  scores: usize,
  weights: usize,
  begin: i32,
  end: i32,
  error: (y: f64, score: f64) => f64,
): f64 {
  let errors = 0.0;
  let total = 0.0;
  for (let row = begin; row < end; row++) {
    const weight = weights ? at<f64>(weights, row) : 1.0;
    errors += error(at<f64>(target, row), at<f64>(scores, row)) * weight;
    total += weight;
  }
  return total > 0 ? errors / total : 0;
}

export function squaredSparkError(target: usize, scores: usize, weights: usize, begin: i32, end: i32): f64 {
  return meanError(target, scores, weights, begin, end, (y, score) => (y - score) * (y - score));
}

export function absoluteSparkError(target: usize, scores: usize, weights: usize, begin: i32, end: i32): f64 {
  return meanError(target, scores, weights, begin, end, (y, score) => abs(y - score));
}

export function logisticSparkError(target: usize, scores: usize, weights: usize, begin: i32, end: i32): f64 {
  return meanError(target, scores, weights, begin, end, (y, score) => {
    const miss = -2 * (2 * y - 1) * score;
    return 2 * (max(miss, 0) + Math.log1p(Math.exp(-abs(miss))));
  });
}
