import type { RowOrder } from './rows';

/** Over some rows, with weight w and residual r: the sums of w r, (w r) r, w and 1. Added as two f64x2. */
// @unmanaged
export class Moments {
  sum: f64;
  squares: f64;
  weight: f64;
  rows: f64;
}

export const momentsBytes: usize = 32;

// @unmanaged
export class SparkFeature {
  column: usize;
  binBytes: i32;
  bins: i32;
  isCategory: i32;
  /** Where its bins start in its band's histogram. Entry 0 belongs to no feature, and takes the padding's sums. */
  firstEntry: i32;
}

/** Neighbouring features whose histograms are filled in one pass over a node's rows. */
// @unmanaged
export class SparkBand {
  firstFeature: i32;
  featureCount: i32;
  /** `featureCount`, padded to a multiple of 4. */
  lanes: i32;
  entryCount: i32;
  /** For each position, `lanes` u16 histogram entries. */
  entries: usize;
}

// @unmanaged
export class SparkNode {
  variance: f64;
  id: i32;
  /** The i32 features offered to this node, `SparkPlan.offered` of them. */
  features: usize;
  /** Receives, for each of those, the f64 rating of its best cut. */
  ratings: usize;
}

/** Rows that are fetched before any is added, so that their cache misses overlap. */
export const sparkBlock: i32 = 64;

/** One thread's room. */
// @unmanaged
export class SparkBench {
  /** For `sparkBlock` rows: their entries in one band, and their f64 residual and weight. */
  blockEntries: usize;
  blockValues: usize;
  /** The Moments of one band, or of one feature. */
  histogram: usize;
  /** The i32 bins of one feature in the order they are cut, and as much room again for sorting. */
  order: usize;
  spare: usize;
  /** f64: each category's mean residual. */
  means: usize;
  /** Moments: the running totals along `order`. */
  totals: usize;
  /** f64: the gain and the rating of the cut after each entry of `order`. */
  gains: usize;
  ratings: usize;
}

// @unmanaged
export class SparkPlan {
  minRows: f64;
  minWeight: f64;
  minGain: f64;
  rows: RowOrder;
  /** f64 by position; `weights` is 0 without weights. */
  residuals: usize;
  weights: usize;
  features: usize;
  offered: i32;
  bands: usize;
  nodes: usize;
  benches: usize;
}
