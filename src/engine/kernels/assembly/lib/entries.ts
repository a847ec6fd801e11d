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
  /** The largest size of a residual in this tree, in whole units. */
  largest: f64;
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

const blockBytes: usize = 16 * entryBytes;

// @inline
function sumOfFour(entry: usize, rowPairs: usize): v128 {
  const two = i64x2.add(at<v128>(rowPairs, load<i32>(entry)), at<v128>(rowPairs, load<i32>(entry, 8)));
  return i64x2.add(two, i64x2.add(at<v128>(rowPairs, load<i32>(entry, 16)), at<v128>(rowPairs, load<i32>(entry, 24))));
}

/**
 * Whether a cut within a block may score above `bounds`, given the totals at its ends. The sum of residuals stays within
 * `reach` of their middle, and a score is convex in the sums, so it is highest in a corner of that box.
 */
// @inline
function mayExceed(before: v128, after: v128, reach: i64, node: usize, bounds: v128): bool {
  const middle = (i64x2.extract_lane(before, 0) + i64x2.extract_lane(after, 0)) >> 1;
  const low = exceeding(
    i64x2.replace_lane(before, 0, middle - reach),
    i64x2.replace_lane(after, 0, middle - reach),
    node,
    bounds,
  );
  const high = exceeding(
    i64x2.replace_lane(before, 0, middle + reach),
    i64x2.replace_lane(after, 0, middle + reach),
    node,
    bounds,
  );
  return v128.any_true(v128.or(low, high));
}

/**
 * Returns the end of the run that starts at `first`, plus 1 if some start of it may score above `bound`. Most cannot, and
 * this finds out without listing them: 16 entries at a time, and two at a time where that leaves doubt.
 */
export function tryRun(first: usize, last: usize, rowPairs: usize, largest: i64, node: usize, bound: f64): usize {
  const limit = load<u32>(first, 4) | 255;
  const bounds = f64x2.splat(bound);
  // Beyond this a corner could leave the range that `exceeding` converts.
  const takesBlocks = largest < i64(1) << 46;
  let total = i64x2.splat(0);
  let above = total;
  let entry = first;
  for (; entry + blockBytes <= last && load<u32>(entry + blockBytes - 4) <= limit; entry += blockBytes) {
    const half = i64x2.add(sumOfFour(entry, rowPairs), sumOfFour(entry + 32, rowPairs));
    const rest = i64x2.add(sumOfFour(entry + 64, rowPairs), sumOfFour(entry + 96, rowPairs));
    const after = i64x2.add(total, i64x2.add(half, rest));
    if (!takesBlocks || mayExceed(total, after, 8 * largest + 1, node, bounds)) {
      for (let two = entry; two < entry + blockBytes; two += 2 * entryBytes) {
        const before = i64x2.add(total, at<v128>(rowPairs, load<i32>(two)));
        total = i64x2.add(before, at<v128>(rowPairs, load<i32>(two, 8)));
        above = v128.or(above, exceeding(before, total, node, bounds));
      }
    }
    total = after;
  }
  for (; entry < last && load<u32>(entry, 4) <= limit; entry += entryBytes) {
    const before = i64x2.add(total, at<v128>(rowPairs, load<i32>(entry)));
    total = before;
    if (entry + entryBytes < last && load<u32>(entry, 12) <= limit) {
      entry += entryBytes;
      total = i64x2.add(before, at<v128>(rowPairs, load<i32>(entry)));
    }
    above = v128.or(above, exceeding(before, total, node, bounds));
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
