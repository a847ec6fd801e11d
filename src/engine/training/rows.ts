import type { Workspace } from '../kernels/workspace';
import type { BinnedFeature } from './bins';
import type { Partition } from './partition';

/**
 * The rows of one training, laid out for the kernels. A *position* counts the training rows in their order and then
 * the validation rows. Every array here is indexed by position, and all but `tableRows` live in the workspace.
 */
export interface TrainingRows {
  workspace: Workspace;
  tableRows: Int32Array;
  trainCount: number;
  target: Float64Array;
  weights: Float64Array | undefined;
  /** One array per output, at equal distances in memory. */
  scores: Float64Array[];
  features: BinnedFeature[];
  partition: Partition;
}
