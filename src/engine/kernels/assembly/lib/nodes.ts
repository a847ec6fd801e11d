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
  rank: i32;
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

/** What to do for one node. */
// @unmanaged
export class NodeJob {
  /** What monotone rules allow the node's leaves, in whole residuals per whole Hessian; infinite without any. */
  lower: f64;
  upper: f64;
  /** Its sums, in whole units. */
  rows: f64;
  residuals: f64;
  hessians: f64;
  node: i32;
  /** Its place among the jobs. */
  index: i32;
  /** 0 where the node only serves its sibling. */
  searched: i32;
  /** 1 for a node so small that it is searched straight from its rows. */
  isSmall: i32;
  /** Where its histogram is to be kept, or 0. */
  histogram: usize;
  /** If not 0, a histogram for each shard, which `buildHistograms` fills. Otherwise the search sums the rows itself. */
  parts: usize;
  /** If not 0, a job whose `histogram` holds the parent's sums, from which this node's are to be taken. */
  sibling: NodeJob;
  /** Written by `prepareJob`: seven vectors (see `describeNode`), and a u8 flag for each feature that may be asked about. */
  description: usize;
  offered: usize;
}
