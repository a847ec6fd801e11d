// @unmanaged
export class FeatureLayout {
  /** The bin at each position; for a sparse feature, at each of its `filled` positions. */
  column: usize;
  /** 0 unless the feature is sparse. See BinnedFeature. */
  positions: usize;
  filled: i32;
  zeroBin: i32;
  /** 2 for a category with too many levels for a lane. */
  binBytes: i32;
  /** The missing bin, if there is one, comes after these. */
  valueBins: i32;
  bins: i32;
  isCategory: i32;
  /** 1 where the right side's leaf may not be below the left's, -1 for the reverse, 0 without a rule. */
  direction: i32;
  /** Where its bins start in a histogram, in bytes. */
  offset: usize;
  /** The feature that makes the next lower digit of the same lane, or 0. */
  next: FeatureLayout;
}

/** What to do for one node. Without a histogram, the node is searched straight from its rows. */
// @unmanaged
export class NodeJob {
  /** What monotone rules allow the node's leaves, in whole residuals per whole Hessian; infinite without any. */
  lower: f64;
  upper: f64;
  node: i32;
  /** Followed by room for the parts that the other shards build. */
  histogram: usize;
  /** If not 0, `histogram` holds the parent's sums, and this sibling's are to be taken away. Its job comes first. */
  sibling: usize;
  /** 0 where the histogram only serves the sibling. */
  searched: i32;
}
