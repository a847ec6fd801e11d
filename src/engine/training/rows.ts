import type { Workspace } from '../kernels/workspace';
import type { BinnedFeature } from './binned';
import type { Partition } from './partition';

/**
 * The rows of one training, laid out for the kernels. A *position* counts the training rows in their order and then
 * the validation rows. Every array here is indexed by position, and all but `tableRows` and `offsets` live in the workspace.
 */
export interface TrainingRows {
  workspace: Workspace;
  tableRows: Int32Array;
  trainCount: number;
  /** Its logarithm, where the loss learns that. */
  target: Float64Array;
  /** The logarithm of the exposure. */
  offsets: Float64Array | undefined;
  weights: Float64Array | undefined;
  /** One array per output, at equal distances in memory. */
  scores: Float64Array[];
  features: BinnedFeature[];
  partition: Partition;
}

/** Sets the scores to where they stand before any tree. */
export function resetScores({ scores, offsets }: TrainingRows, start: number[]): void {
  for (const [output, own] of scores.entries()) {
    if (offsets) own.set(offsets.map((offset) => start[output] + offset));
    else own.fill(start[output]);
  }
}
