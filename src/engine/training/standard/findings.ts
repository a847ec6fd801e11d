import { Finding, PairSums, Scan } from '../../kernels/generated/bindings';
import { reserveOverhead, type Workspace } from '../../kernels/workspace';
import { anyNumber } from '../../model/tree';
import type { BinnedFeature } from '../binned';
import type { Split } from '../trainer';
import type { Sums } from '../types';
import type { Scoring } from './scoring';

/** A `Finding` record with views of what it points to. */
export interface FindingView {
  record: Finding;
  bins: Uint16Array;
  left: PairSums;
}

export interface ScanView {
  record: Scan;
  bins: Uint16Array;
  groupEnds: Uint16Array;
  scoresMissingRight: Float64Array;
  scoresMissingLeft: Float64Array;
}

/** `length` is the most bins of any feature, and room for vector loops to overrun. */
export interface ScanShape {
  length: number;
}

export function scanShape(binCounts: number[]): ScanShape {
  return { length: binCounts.reduce((most, bins) => Math.max(most, bins), 0) + 64 };
}

export function scanBytes({ length }: ScanShape): number {
  return length * 69 + 16 * reserveOverhead;
}

export function findingsBytes({ length }: ScanShape, count: number): number {
  return count * (Finding.bytes + PairSums.bytes + 2 * length) + 3 * reserveOverhead;
}

export function reserveFindings(workspace: Workspace, { length }: ScanShape, count: number): FindingView[] {
  const lefts = workspace.records(PairSums, count);
  const allBins = workspace.reserve(Uint16Array, length * count);
  return workspace.records(Finding, count).map((record, index) => {
    const bins = allBins.subarray(length * index, length * (index + 1));
    record.bins = bins.byteOffset;
    record.left = lefts[index].pointer;
    return { record, bins, left: lefts[index] };
  });
}

export function reserveScan(workspace: Workspace, { length }: ScanShape): ScanView {
  const doubles = (count: number): Float64Array => workspace.reserve(Float64Array, count);
  const bins = workspace.reserve(Uint16Array, length);
  const groupEnds = workspace.reserve(Uint16Array, length);
  const scoresMissingRight = doubles(length);
  const scoresMissingLeft = doubles(length);
  const record = workspace.record(Scan, {
    bins: bins.byteOffset,
    pairs: doubles(2 * length).byteOffset,
    missing: doubles(2).byteOffset,
    groupEnds: groupEnds.byteOffset,
    scoresMissingRight: scoresMissingRight.byteOffset,
    scoresMissingLeft: scoresMissingLeft.byteOffset,
    sums: doubles(2 * length).byteOffset,
    seen: workspace.reserve(Uint8Array, length).byteOffset,
    keys: doubles(length).byteOffset,
    spareKeys: doubles(length).byteOffset,
  });
  return { record, bins, groupEnds, scoresMissingRight, scoresMissingLeft };
}

/** Any edge between two occupied bins parts the node alike; the middle one is the fairest to new rows. */
export function thresholdAfter(edges: Float64Array, bins: Uint16Array, cut: number, occupied: number): number {
  return cut + 1 < occupied ? edges[(bins[cut] + bins[cut + 1] - 1) >> 1] : anyNumber;
}

/** Where the node had no missing value to learn from, one goes with the larger side. */
export function missingJoinsLeft(learned: boolean | undefined, left: Sums, right: Sums): boolean {
  return learned ?? left.rows > right.rows;
}

/** A category split names the side without the missing values, so unseen and absent levels go with them, to the right. */
export function splitOf(
  finding: FindingView,
  feature: number,
  { edges }: BinnedFeature,
  node: Sums,
  scoring: Scoring,
): Split {
  const { record, bins } = finding;
  const { cut, occupied } = record;
  const gain = scoring.gain(record.score, node);
  const left = scoring.sumsOf(finding.left);
  const right = scoring.combine(node, left, -1);
  const missingGoesLeft = missingJoinsLeft(record.hasMissing ? record.missingGoesLeft === 1 : undefined, left, right);
  if (edges) {
    const threshold = thresholdAfter(edges, bins, cut, occupied);
    return { feature, threshold, leftCodes: null, missingGoesLeft, gain, left, right };
  }
  const named = missingGoesLeft ? bins.subarray(cut + 1, occupied) : bins.subarray(0, cut + 1);
  const leftCodes = [...named.sort()];
  const [first, second] = missingGoesLeft ? [right, left] : [left, right];
  return { feature, threshold: 0, leftCodes, missingGoesLeft: false, gain, left: first, right: second };
}
