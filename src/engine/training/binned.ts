import type { SparseValues } from '../data/table/sparse';
import type { Pause } from './types';

/** One feature as training sees it. */
export interface BinnedFeature {
  /** The bin at each position; for a sparse feature, at each of `sparse.positions`. */
  column: Uint8Array | Uint16Array;
  /** The positions outside the bin of 0: the training rows' in the order of their keys (see lib/entries.ts), then the validation rows'. */
  sparse?: { positions: Int32Array; zeroBin: number };
  /** For a number: a value's bin is the count of edges strictly below it. A category's bin is its code. */
  edges: Float64Array | undefined;
  /** Bins that hold values. Missing values take the next one. */
  valueBins: number;
  hasMissing: boolean;
}

export interface BinPlan {
  /** 2 where a number can have more than 256 bins, the missing one included. */
  binBytes: 1 | 2;
  /** By feature, the values of those that stay sparse. Empty where none does. */
  sparse: (SparseValues | undefined)[];
  /**
   * Ascending thresholds for a number. `values` are the training rows' in order, and must not be kept. For a sparse
   * feature they are those at `positions`, and all others are 0.
   */
  edgesOf(feature: number, values: Float64Array, positions?: Int32Array): ArrayLike<number>;
  /** Awaited between features. */
  pause: Pause | undefined;
}

export function binCount(feature: BinnedFeature): number {
  return feature.valueBins + (feature.hasMissing ? 1 : 0);
}

/** The number of edges strictly below `value`. */
export function binOf(edges: Float64Array, value: number): number {
  let low = 0;
  for (let high = edges.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (edges[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}
