import type { Dataset, FeatureValues } from '../features/types';
import { Binning, binningRows } from '../kernels/generated/bindings';
import { reserveOverhead, type Workspace } from '../kernels/workspace';

/** One feature as training sees it. */
export interface BinnedFeature {
  /** The bin at each position. */
  column: Uint8Array | Uint16Array;
  /** For a number: a value's bin is the count of edges strictly below it. A category's bin is its code. */
  edges: Float64Array | undefined;
  /** Bins that hold values. Missing values take the next one. */
  valueBins: number;
  hasMissing: boolean;
}

export interface BinPlan {
  /** 2 where a feature can have more than 256 bins, the missing one included. */
  binBytes: 1 | 2;
  /** Ascending thresholds for a number. `values` are the training rows' in order, and are only lent. */
  edgesOf(feature: number, values: Float64Array): ArrayLike<number>;
}

function maxEdges(binBytes: number): number {
  return 256 ** binBytes;
}

export function binningBytes(positions: number, features: number, binBytes: number): number {
  return features * (positions * binBytes + reserveOverhead) + 8 * (positions + maxEdges(binBytes)) + 1024;
}

/** Returns whether any value is missing. */
function gatherNumbers(source: FeatureValues, tableRows: Int32Array, values: Float64Array): boolean {
  let hasMissing = false;
  for (let position = 0; position < tableRows.length; position++) {
    const value = source[tableRows[position]];
    values[position] = value;
    if (Number.isNaN(value)) hasMissing = true;
  }
  return hasMissing;
}

function gatherCodes(source: FeatureValues, tableRows: Int32Array, { column, valueBins }: BinnedFeature): boolean {
  let hasMissing = false;
  for (let position = 0; position < tableRows.length; position++) {
    const code = source[tableRows[position]];
    if (code < valueBins) {
      column[position] = code;
    } else {
      column[position] = valueBins;
      hasMissing = true;
    }
  }
  return hasMissing;
}

/** Bins every feature of `tableRows`, whose first `data.split.train.length` entries are the training rows. */
export function binFeatures(
  workspace: Workspace,
  data: Dataset,
  tableRows: Int32Array,
  plan: BinPlan,
): BinnedFeature[] {
  const { binBytes } = plan;
  const count = tableRows.length;
  const values = workspace.reserve(Float64Array, count);
  const paddedEdges = workspace.reserve(Float64Array, maxEdges(binBytes));
  const job = workspace.record(Binning, { values: values.byteOffset, count, edges: paddedEdges.byteOffset, binBytes });
  return data.pipeline.features.map(({ levels }, feature) => {
    const source = data.matrix.columns[feature];
    const column = binBytes === 1 ? workspace.reserve(Uint8Array, count) : workspace.reserve(Uint16Array, count);
    const binned: BinnedFeature = { column, edges: undefined, valueBins: levels?.length ?? 0, hasMissing: false };
    if (levels) {
      binned.hasMissing = gatherCodes(source, tableRows, binned);
    } else {
      binned.hasMissing = gatherNumbers(source, tableRows, values);
      binned.edges = Float64Array.from(plan.edgesOf(feature, values.subarray(0, data.split.train.length)));
      binned.valueBins = binned.edges.length + 1;
      job.firstStep = 2 ** (31 - Math.clz32(binned.edges.length | 1));
      job.missingBin = binned.valueBins;
      job.column = column.byteOffset;
      paddedEdges.fill(Number.POSITIVE_INFINITY, 0, 2 * job.firstStep).set(binned.edges);
      workspace.run('binValues', Math.ceil(count / binningRows), job.pointer);
    }
    if (binCount(binned) > maxEdges(binBytes)) throw new Error(`Feature ${feature} has too many bins.`);
    return binned;
  });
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
