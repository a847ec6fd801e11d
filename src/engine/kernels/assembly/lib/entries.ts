import { at, put } from './access';
import type { FeatureLayout } from './nodes';
import { isOccupied, pairBytes } from './pairs';
import type { RowOrder } from './rows';
import type { Scan } from './scan';
import { exceeding } from './score';

// Sparse features have no histograms. Each node has a list of its filled cells, which a split parts as it parts the rows,
// so the cost follows those cells at any depth. A list ascends by key:
//
//   entry: | position (i32) | key (u32): rank << 9 | above << 8 | step |
//
// A *run* is one feature's entries below 0, or those above. `step` is the bin below 0 and 255 less the bin above it, so
// a run starts far from 0, and the side of any cut that lacks the zeros is the start of a run.

export const entryBytes: usize = 8;

// @unmanaged
export class EntryPlan {
  rows: RowOrder;
  /** Pointers to the features, by rank. A sparse one's entries are those of task `rank % tasks`. */
  features: usize;
  featureCount: i32;
  tasks: i32;
  /** Two pointers for each node and task: where its entries begin and end. A root's begin is fixed. */
  ranges: usize;
  /** From any entry to its place in a spare list. */
  toSpare: usize;
  /** A u8 for each training position: 1 if its latest split sent it left. */
  wentLeft: usize;
}

// @inline
export function rangeOf(plan: EntryPlan, node: i32, task: i32): usize {
  return plan.ranges + usize(node * plan.tasks + task) * 8;
}

// @inline
export function rankAt(entry: usize): i32 {
  return i32(load<u32>(entry, 4) >> 9);
}

// @inline
export function keyOfCell(rank: i32, bin: i32, zeroBin: i32): u32 {
  return u32(rank << 9) | u32(select<i32>(511 - bin, bin, bin > zeroBin));
}

/** The first entry from `first` on whose key is at least `key`. It gallops, since that entry is usually near. */
export function seekKey(first: usize, end: usize, key: u32): usize {
  let low = first;
  let step = entryBytes;
  for (; low + step <= end && load<u32>(low + step - 4) < key; step *= 2) low += step;
  for (step /= 2; step >= entryBytes; step /= 2) if (low + step <= end && load<u32>(low + step - 4) < key) low += step;
  return low;
}

/**
 * Returns the end of the run that starts at `first`, plus 1 if some start of it may score above `bound`. Most cannot, and
 * this finds out without listing them.
 */
export function tryRun(first: usize, last: usize, rowPairs: usize, node: usize, bound: f64): usize {
  const limit = load<u32>(first, 4) | 255;
  const bounds = f64x2.splat(bound);
  let total = i64x2.splat(0);
  let above = total;
  let entry = first;
  for (; entry + entryBytes < last && load<u32>(entry, 12) <= limit; entry += 2 * entryBytes) {
    const before = i64x2.add(total, at<v128>(rowPairs, load<i32>(entry)));
    total = i64x2.add(before, at<v128>(rowPairs, load<i32>(entry, 8)));
    above = v128.or(above, exceeding(before, total, node, bounds));
  }
  if (entry < last && load<u32>(entry, 4) <= limit) {
    total = i64x2.add(total, at<v128>(rowPairs, load<i32>(entry)));
    above = v128.or(above, exceeding(total, total, node, bounds));
    entry += entryBytes;
  }
  return entry + usize(v128.any_true(above));
}

/** Lists the bins of a run after those that are listed, and returns their sum. `flip` is 255 above 0, to go backward. */
// @inline
function listBins(scan: Scan, first: usize, end: usize, flip: i32, rowPairs: usize): v128 {
  const pairs = scan.pairs;
  const bins = scan.bins;
  let last = scan.occupied - 1;
  let previous = -1;
  let inBin = i64x2.splat(0);
  let total = inBin;
  for (let byte: usize = 0; byte < end - first; byte += entryBytes) {
    const entry = flip ? end - entryBytes - byte : first + byte;
    const bin = i32(load<u8>(entry, 4)) ^ flip;
    const pair = at<v128>(rowPairs, load<i32>(entry));
    const isNew = i32(bin !== previous);
    inBin = i64x2.add(v128.and(inBin, i32x4.splat(isNew - 1)), pair);
    total = i64x2.add(total, pair);
    last += isNew;
    put<v128>(pairs, last, inBin);
    put<u16>(bins, last, u16(bin));
    previous = bin;
  }
  scan.occupied = last + 1;
  return total;
}

/** One feature's entries lie from `first` to `end`. The rest of the node's `total` is in the bin of 0. */
export function listFromEntries(
  scan: Scan,
  feature: FeatureLayout,
  first: usize,
  end: usize,
  rowPairs: usize,
  total: v128,
): void {
  const middle = seekKey(first, end, (u32(feature.rank) << 9) | 256);
  scan.occupied = 0;
  const below = listBins(scan, first, middle, 0, rowPairs);
  const slot = scan.occupied++;
  const zeros = scan.pairs + usize(slot) * pairBytes;
  v128.store(zeros, i64x2.sub(total, i64x2.add(below, listBins(scan, middle, end, 255, rowPairs))));
  put<u16>(scan.bins, slot, u16(feature.zeroBin));
  v128.store(scan.missing, i64x2.splat(0));
  if (isOccupied(zeros)) return;
  const above = usize(--scan.occupied - slot);
  memory.copy(zeros, zeros + pairBytes, above * pairBytes);
  memory.copy(scan.bins + usize(slot) * 2, scan.bins + usize(slot + 1) * 2, above * 2);
}
