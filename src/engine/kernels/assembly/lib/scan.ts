import { at, put } from './access';
import type { FeatureLayout } from './nodes';
import { isOccupied, pairBytes } from './pairs';
import { randomBelow } from './random';
import { type RowOrder, stretchOf } from './rows';

/** A category has at most 2^12 bins. */
export const codeBits: i32 = 12;

/** One thread's view of one feature in one node. Each array has room for the most bins of any feature, and 64 more. */
// @unmanaged
export class Scan {
  /** As in the NodeJob at hand; `node` is its `description`. */
  lower: f64;
  upper: f64;
  node: usize;
  /** How many value bins hold rows. */
  occupied: i32;
  /** Those bins (u16), in the order they are cut. */
  bins: usize;
  /** Their pairs; later, their running totals, followed by the whole node's pair. */
  pairs: usize;
  /** One pair: the rows without a value. */
  missing: usize;
  /** How many running totals there are. Fewer than `occupied` if only some cuts were drawn. */
  groups: i32;
  /** In that case, the index (u16) into `bins` at which each total ends. */
  groupEnds: usize;
  /** f64: the score of the cut after each total, with missing values on the right, and on the left. */
  scoresMissingRight: usize;
  scoresMissingLeft: usize;
  /** Pairs and u8 flags by bin. All zero between uses. */
  sums: usize;
  seen: usize;
  /** i64, for sorting. */
  keys: usize;
  spareKeys: usize;
}

export function listFromHistogram(scan: Scan, feature: FeatureLayout, histogram: usize): void {
  const valueBins = feature.valueBins;
  const pairs = scan.pairs;
  const bins = scan.bins;
  let entry = histogram + feature.offset;
  let occupied = 0;
  for (let bin = 0; bin < valueBins; bin++, entry += pairBytes) {
    put<v128>(pairs, occupied, v128.load(entry));
    put<u16>(bins, occupied, u16(bin));
    occupied += i32(isOccupied(entry));
  }
  scan.occupied = occupied;
  v128.store(scan.missing, feature.bins > valueBins ? v128.load(entry) : i64x2.splat(0));
}

function sumRows<Bin>(scan: Scan, column: usize, rows: RowOrder, node: i32, rowPairs: usize): void {
  const sums = scan.sums;
  const seen = scan.seen;
  const order = rows.order;
  for (let shard = 0; shard < rows.shardCount; shard++) {
    const stretch = stretchOf(rows, node, shard);
    for (let index = stretch.shownBegin, end = stretch.shownEnd; index < end; index++) {
      const row = at<i32>(order, index);
      const bin = i32(at<Bin>(column, row));
      put<v128>(sums, bin, i64x2.add(at<v128>(sums, bin), at<v128>(rowPairs, row)));
      put<u8>(seen, bin, 255);
    }
  }
}

/** For a small node: the cost follows its rows, not the feature's bins. */
export function listFromRows(scan: Scan, feature: FeatureLayout, rows: RowOrder, node: i32, rowPairs: usize): void {
  if (feature.binBytes === 1) sumRows<u8>(scan, feature.column, rows, node, rowPairs);
  else sumRows<u16>(scan, feature.column, rows, node, rowPairs);
  const zero = i64x2.splat(0);
  const sums = scan.sums;
  const seen = scan.seen;
  const pairs = scan.pairs;
  const bins = scan.bins;
  const valueBins = feature.valueBins;
  v128.store(scan.missing, at<v128>(sums, valueBins));
  put<v128>(sums, valueBins, zero);
  put<u8>(seen, valueBins, 0);
  let occupied = 0;
  for (let first = 0; first < valueBins; first += 64) {
    let flags: u64 = 0;
    for (let part = 0; part < 64; part += 16) {
      flags |= u64(i8x16.bitmask(v128.load(seen + usize(first + part)))) << part;
      v128.store(seen + usize(first + part), zero);
    }
    for (; flags; flags &= flags - 1) {
      const bin = first + i32(ctz(flags));
      put<v128>(pairs, occupied, at<v128>(sums, bin));
      put<u16>(bins, occupied++, u16(bin));
      put<v128>(sums, bin, zero);
    }
  }
  scan.occupied = occupied;
}

/** A branch-free merge sort. Returns whichever of the two arrays holds the result. */
function sortKeys(keys: usize, spare: usize, count: i32): usize {
  let source = keys;
  let target = spare;
  for (let width = 1; width < count; width *= 2) {
    for (let begin = 0; begin < count; begin += 2 * width) {
      const middle = min(begin + width, count);
      const end = min(middle + width, count);
      for (let next = begin, low = begin, high = middle; next < end; next++) {
        const first = select<i64>(at<i64>(source, low), i64.MAX_VALUE, low < middle);
        const second = select<i64>(at<i64>(source, high), i64.MAX_VALUE, high < end);
        const takesFirst = i32(first < second);
        put<i64>(target, next, select<i64>(first, second, takesFirst));
        low += takesFirst;
        high += 1 - takesFirst;
      }
    }
    const sorted = target;
    target = source;
    source = sorted;
  }
  return source;
}

/** Orders the listed categories by residuals / (Hessians + smoothing); equal ones by code. */
export function sortCategories(scan: Scan, smoothing: f64, rowShift: i32): void {
  const count = scan.occupied;
  const hessianMask = (i64(1) << rowShift) - 1;
  const codeMask = (i64(1) << codeBits) - 1;
  for (let index = 0; index < count; index++) {
    const pair = at<v128>(scan.pairs, index);
    const code = i32(at<u16>(scan.bins, index));
    const hessians = f64(i64x2.extract_lane(pair, 1) & hessianMask);
    const bits = reinterpret<i64>(f64(i64x2.extract_lane(pair, 0)) / (hessians + smoothing));
    // The code takes the place of the ratio's last bits.
    put<i64>(scan.keys, index, ((bits ^ ((bits >> 63) & i64.MAX_VALUE)) & ~codeMask) | code);
    put<v128>(scan.sums, code, pair);
  }
  const sorted = sortKeys(scan.keys, scan.spareKeys, count);
  for (let index = 0; index < count; index++) {
    const code = i32(at<i64>(sorted, index) & codeMask);
    put<u16>(scan.bins, index, u16(code));
    put<v128>(scan.pairs, index, at<v128>(scan.sums, code));
    put<v128>(scan.sums, code, i64x2.splat(0));
  }
}

/** Turns the listed pairs into running totals, and returns the whole node's pair. */
export function accumulate(scan: Scan): v128 {
  const end = scan.pairs + usize(scan.occupied) * pairBytes;
  let total = i64x2.splat(0);
  for (let entry = scan.pairs; entry < end; entry += pairBytes) {
    total = i64x2.add(total, v128.load(entry));
    v128.store(entry, total);
  }
  total = i64x2.add(total, v128.load(scan.missing));
  v128.store(end, total);
  scan.groups = scan.occupied;
  return total;
}

/** Keeps `wanted` of the cuts between bins, one from each of that many equal stretches. There must be more than that. */
export function drawCuts(scan: Scan, wanted: i32, key: u32): void {
  const cuts = scan.occupied - 1;
  for (let group = 0; group <= wanted; group++) {
    const first = (group * cuts) / wanted;
    const end = group < wanted ? first + randomBelow(key, group, ((group + 1) * cuts) / wanted - first) : cuts;
    put<u16>(scan.groupEnds, group, u16(end));
    put<v128>(scan.pairs, group, at<v128>(scan.pairs, end));
  }
  put<v128>(scan.pairs, wanted + 1, at<v128>(scan.pairs, scan.occupied));
  scan.groups = wanted + 1;
}
