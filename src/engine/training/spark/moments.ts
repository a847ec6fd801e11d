import type { Sums } from '../types';

/** Spark's statistics of some rows. `sumHessians` is their weight. */
export interface SparkSums extends Sums {
  /** The weighted sum of squared residuals. */
  squares: number;
  variance: number;
}

export function sparkSums(sum: number, squares: number, weight: number, rows: number): SparkSums {
  return {
    rows,
    sumResiduals: sum,
    sumHessians: weight,
    squares,
    value: weight === 0 ? 0 : sum / weight,
    variance: weight === 0 ? 0 : (squares - (sum * sum) / weight) / weight,
  };
}

/** Reads one of the kernels' `Moments` records. */
export function sumsAt(records: Float64Array, index: number): SparkSums {
  return sparkSums(records[4 * index], records[4 * index + 1], records[4 * index + 2], records[4 * index + 3]);
}

export function combine(first: SparkSums, sign: 1 | -1, second: SparkSums): SparkSums {
  return sparkSums(
    first.sumResiduals + sign * second.sumResiduals,
    first.squares + sign * second.squares,
    first.sumHessians + sign * second.sumHessians,
    first.rows + sign * second.rows,
  );
}
