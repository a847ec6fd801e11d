import { at } from './lib/access';
import { absoluteLoss, logisticLoss } from './losses';

/** Spark's error per row, as a weighted mean. Unlike a JavaScript engine's, this `exp` and `log1p` never vary. */
export function sparkMeanError(loss: i32, target: usize, scores: usize, weights: usize, begin: i32, end: i32): f64 {
  let errors = 0.0;
  let total = 0.0;
  for (let row = begin; row < end; row++) {
    const y = at<f64>(target, row);
    const score = at<f64>(scores, row);
    let error = (y - score) * (y - score);
    if (loss === absoluteLoss) {
      error = abs(y - score);
    } else if (loss === logisticLoss) {
      const miss = -2 * (2 * y - 1) * score;
      error = 2 * (max(miss, 0) + Math.log1p(Math.exp(-abs(miss))));
    }
    const weight = weights ? at<f64>(weights, row) : 1.0;
    errors += error * weight;
    total += weight;
  }
  return total > 0 ? errors / total : 0;
}
