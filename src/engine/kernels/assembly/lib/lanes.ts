import { at } from './access';
import type { FeatureLayout } from './nodes';
import { pairBytes } from './pairs';
import type { RowOrder } from './rows';

/** One byte of a row. Features with few bins share a lane as the digits of one number, so one add serves them all. */
// @unmanaged
export class Lane {
  /** Its byte at position 0. A panel is row-major: `panelWidth` neighbouring lanes for each position. */
  codes: usize;
  /** The most significant digit. */
  first: FeatureLayout;
  /** The product of its features' bin counts. */
  codeCount: i32;
  /** What its features take of a histogram, where they lie side by side from `first`. */
  bytes: usize;
}

// @unmanaged
export class HistogramPlan {
  rows: RowOrder;
  pairs: usize;
  /** A multiple of 8. */
  panelWidth: usize;
  lanes: usize;
  laneCount: i32;
  /** Pointers to the features with too many bins for a lane. */
  wideFeatures: usize;
  wideCount: i32;
  histogramBytes: usize;
  /** For each thread: a panel's sums, a block of gathered rows, and a lane's or a wide feature's histogram. */
  scratch: usize;
  scratchBytes: usize;
}

export const blockRows: i32 = 1024;
/** 256 pairs, and a gap that keeps equal codes of neighbouring lanes out of one cache set. */
export const laneBytes: usize = 4288;

// @inline
function entryOf(sums: usize, code: u8): usize {
  return sums + usize(code) * pairBytes;
}

/**
 * The hot loop: eight lanes' sums stay in the first-level cache while a block of rows streams past. It is written out,
 * because the compiler would keep the tests of a loop for any number of lanes, which cost a twentieth of a training.
 */
function addToEight(codes: usize, width: usize, pairs: usize, end: usize, sums: usize): void {
  for (let row = codes, next = pairs; next < end; next += pairBytes, row += width) {
    const pair = v128.load(next);
    let entry = entryOf(sums, load<u8>(row));
    v128.store(entry, i64x2.add(v128.load(entry), pair));
    entry = entryOf(sums, load<u8>(row, 1));
    v128.store(entry, i64x2.add(v128.load(entry, 1 * laneBytes), pair), 1 * laneBytes);
    entry = entryOf(sums, load<u8>(row, 2));
    v128.store(entry, i64x2.add(v128.load(entry, 2 * laneBytes), pair), 2 * laneBytes);
    entry = entryOf(sums, load<u8>(row, 3));
    v128.store(entry, i64x2.add(v128.load(entry, 3 * laneBytes), pair), 3 * laneBytes);
    entry = entryOf(sums, load<u8>(row, 4));
    v128.store(entry, i64x2.add(v128.load(entry, 4 * laneBytes), pair), 4 * laneBytes);
    entry = entryOf(sums, load<u8>(row, 5));
    v128.store(entry, i64x2.add(v128.load(entry, 5 * laneBytes), pair), 5 * laneBytes);
    entry = entryOf(sums, load<u8>(row, 6));
    v128.store(entry, i64x2.add(v128.load(entry, 6 * laneBytes), pair), 6 * laneBytes);
    entry = entryOf(sums, load<u8>(row, 7));
    v128.store(entry, i64x2.add(v128.load(entry, 7 * laneBytes), pair), 7 * laneBytes);
  }
}

function addToFewer(codes: usize, width: usize, pairs: usize, end: usize, sums: usize, lanes: i32): void {
  for (let row = codes, next = pairs; next < end; next += pairBytes, row += width) {
    const pair = v128.load(next);
    let entry = entryOf(sums, load<u8>(row));
    v128.store(entry, i64x2.add(v128.load(entry), pair));
    if (lanes === 1) continue;
    entry = entryOf(sums, load<u8>(row, 1));
    v128.store(entry, i64x2.add(v128.load(entry, 1 * laneBytes), pair), 1 * laneBytes);
    if (lanes === 2) continue;
    entry = entryOf(sums, load<u8>(row, 2));
    v128.store(entry, i64x2.add(v128.load(entry, 2 * laneBytes), pair), 2 * laneBytes);
    if (lanes === 3) continue;
    entry = entryOf(sums, load<u8>(row, 3));
    v128.store(entry, i64x2.add(v128.load(entry, 3 * laneBytes), pair), 3 * laneBytes);
    if (lanes === 4) continue;
    entry = entryOf(sums, load<u8>(row, 4));
    v128.store(entry, i64x2.add(v128.load(entry, 4 * laneBytes), pair), 4 * laneBytes);
    if (lanes === 5) continue;
    entry = entryOf(sums, load<u8>(row, 5));
    v128.store(entry, i64x2.add(v128.load(entry, 5 * laneBytes), pair), 5 * laneBytes);
    if (lanes === 6) continue;
    entry = entryOf(sums, load<u8>(row, 6));
    v128.store(entry, i64x2.add(v128.load(entry, 6 * laneBytes), pair), 6 * laneBytes);
  }
}

/**
 * Copies scattered rows side by side. These loads miss the cache but do not wait for each other. Adding the rows where
 * they lie is no faster, even on tables that fit the cache.
 */
function gather(
  plan: HistogramPlan,
  lanes: usize,
  bytes: usize,
  order: usize,
  count: i32,
  codes: usize,
  pairs: usize,
): void {
  const width = plan.panelWidth;
  const allPairs = plan.pairs;
  const end = order + usize(count) * 4;
  for (let next = order, pair = pairs, target = codes; next < end; next += 4, pair += pairBytes, target += bytes) {
    const row = load<usize>(next);
    const source = lanes + row * width;
    v128.store(pair, v128.load(allPairs + row * pairBytes));
    v128.store(target, v128.load(source));
    if (bytes > 16) v128.store(target, v128.load(source, 16), 16);
    if (bytes > 32) {
      v128.store(target, v128.load(source, 32), 32);
      v128.store(target, v128.load(source, 48), 48);
    }
  }
}

/** Adds the rows at order[begin, end) to the sums, which start at `scratch`, of neighbouring lanes of one panel. */
export function addRows(plan: HistogramPlan, begin: i32, end: i32, first: Lane, laneCount: i32, scratch: usize): void {
  for (let index = begin; index < end; index += blockRows) {
    const count = min(blockRows, end - index);
    const order = plan.rows.order + usize(index) * 4;
    const firstRow = at<i32>(order, 0);
    let width = plan.panelWidth;
    let pairs = plan.pairs + usize(firstRow) * pairBytes;
    let codes = first.codes + usize(firstRow) * width;
    if (at<i32>(order, count - 1) - firstRow >= count) {
      pairs = scratch + width * laneBytes;
      codes = pairs + usize(blockRows) * pairBytes;
      width = usize(laneCount + 15) & ~15;
      gather(plan, first.codes, width, order, count, codes, pairs);
    }
    const last = pairs + usize(count) * pairBytes;
    for (let lane = 0; lane < laneCount; lane += 8) {
      const sums = scratch + usize(lane) * laneBytes;
      if (lane + 8 <= laneCount) addToEight(codes + usize(lane), width, pairs, last, sums);
      else addToFewer(codes + usize(lane), width, pairs, last, sums, laneCount - lane);
    }
  }
}

export function clearPairs(begin: usize, bytes: usize): void {
  for (let entry = begin; entry < begin + bytes; entry += pairBytes) v128.store(entry, i64x2.splat(0));
}

// @inline
function deposit(entry: usize, pair: v128, kept: v128): void {
  v128.store(entry, i64x2.add(v128.and(v128.load(entry), kept), pair));
}

/**
 * Moves a lane's sums into the histogram of each of its features, digit by digit, and leaves the sums at zero.
 * `kept` masks what the histogram held before.
 */
export function spread(lane: Lane, sums: usize, histogram: usize, kept: v128): void {
  const zero = i64x2.splat(0);
  let bytes = usize(lane.codeCount) * pairBytes;
  let feature = lane.first;
  for (; changetype<usize>(feature.next); feature = feature.next) {
    bytes /= usize(feature.bins);
    for (let bin: usize = 0; bin < usize(feature.bins); bin++) {
      let total = zero;
      for (let lower = sums; lower < sums + bytes; lower += pairBytes) {
        const pair = v128.load(lower + bin * bytes);
        total = i64x2.add(total, pair);
        if (bin === 0) continue;
        v128.store(lower, i64x2.add(v128.load(lower), pair));
        v128.store(lower + bin * bytes, zero);
      }
      deposit(histogram + feature.offset + bin * pairBytes, total, kept);
    }
  }
  for (let source = sums, target = histogram + feature.offset; source < sums + bytes; source += pairBytes) {
    deposit(target, v128.load(source), kept);
    v128.store(source, zero);
    target += pairBytes;
  }
}

export function addWide(plan: HistogramPlan, begin: i32, end: i32, column: usize, sums: usize): void {
  const order = plan.rows.order;
  const pairs = plan.pairs;
  for (let index = begin; index < end; index++) {
    const row = at<i32>(order, index);
    const entry = sums + usize(at<u16>(column, row)) * pairBytes;
    v128.store(entry, i64x2.add(v128.load(entry), at<v128>(pairs, row)));
  }
}
