import { at, put } from './access';
import type { FeatureLayout } from './nodes';
import { converter, highLanes, isOccupied, lowLanes, pairBytes } from './pairs';
import { type RowOrder, stretchOf } from './rows';

/** The limits of a cut, in the pairs' whole units. */
// @unmanaged
export class CutRules {
  rowShift: i32;
  l2: f64;
  minLeafRows: f64;
  minLeafHessian: f64;
  categorySmoothing: f64;
}

/** One thread's view of one feature in one node. Each array has room for `scanLength` entries. */
// @unmanaged
export class Scan {
  /** How many value bins hold rows. */
  occupied: i32;
  /** Those bins (u8), in the order they are cut. */
  bins: usize;
  /** Their pairs; later, their running totals. */
  pairs: usize;
  /** One pair: the rows without a value. */
  missing: usize;
  /** f64: the score of the cut after each bin, with missing values on the right, and on the left. */
  scoresMissingRight: usize;
  scoresMissingLeft: usize;
  /** Pairs and u8 flags by bin. All zero between uses. */
  sums: usize;
  seen: usize;
  /** Two arrays of i64. */
  keys: usize;
}

export const scanLength: i32 = 264;

export function listFromHistogram(scan: Scan, feature: FeatureLayout, histogram: usize): void {
  const valueBins = feature.valueBins;
  const pairs = scan.pairs;
  const bins = scan.bins;
  let entry = histogram + feature.offset;
  let occupied = 0;
  for (let bin = 0; bin < valueBins; bin++, entry += pairBytes) {
    put<v128>(pairs, occupied, v128.load(entry));
    put<u8>(bins, occupied, u8(bin));
    occupied += i32(isOccupied(entry));
  }
  scan.occupied = occupied;
  v128.store(scan.missing, feature.bins > valueBins ? v128.load(entry) : i64x2.splat(0));
}

/** For a small node: the cost follows its rows, not the feature's bins. */
export function listFromRows(scan: Scan, feature: FeatureLayout, rows: RowOrder, node: i32, rowPairs: usize): void {
  const zero = i64x2.splat(0);
  const sums = scan.sums;
  const seen = scan.seen;
  const column = feature.column;
  const order = rows.order;
  for (let shard = 0; shard < rows.shardCount; shard++) {
    const stretch = stretchOf(rows, node, shard);
    for (let index = stretch.shownBegin, end = stretch.shownEnd; index < end; index++) {
      const row = at<i32>(order, index);
      const bin = i32(at<u8>(column, row));
      put<v128>(sums, bin, i64x2.add(at<v128>(sums, bin), at<v128>(rowPairs, row)));
      put<u8>(seen, bin, 255);
    }
  }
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
      put<v128>(scan.pairs, occupied, at<v128>(sums, bin));
      put<u8>(scan.bins, occupied++, u8(bin));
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
export function sortCategories(scan: Scan, rules: CutRules): void {
  const count = scan.occupied;
  const hessianMask = (i64(1) << rules.rowShift) - 1;
  for (let index = 0; index < count; index++) {
    const pair = at<v128>(scan.pairs, index);
    const code = i32(at<u8>(scan.bins, index));
    const hessians = f64(i64x2.extract_lane(pair, 1) & hessianMask);
    const bits = reinterpret<i64>(f64(i64x2.extract_lane(pair, 0)) / (hessians + rules.categorySmoothing));
    // The code takes the place of the ratio's last eight bits.
    put<i64>(scan.keys, index, ((bits ^ ((bits >> 63) & i64.MAX_VALUE)) & ~255) | code);
    put<v128>(scan.sums, code, pair);
  }
  const sorted = sortKeys(scan.keys, scan.keys + usize(scanLength) * 8, count);
  for (let index = 0; index < count; index++) {
    const code = i32(at<i64>(sorted, index) & 255);
    put<u8>(scan.bins, index, u8(code));
    put<v128>(scan.pairs, index, at<v128>(scan.sums, code));
    put<v128>(scan.sums, code, i64x2.splat(0));
  }
}

/** Turns the listed pairs into running totals. The whole node's pair follows them, and is returned. */
export function accumulate(scan: Scan): v128 {
  const end = scan.pairs + usize(scan.occupied) * pairBytes;
  let total = i64x2.splat(0);
  for (let entry = scan.pairs; entry < end; entry += pairBytes) {
    total = i64x2.add(total, v128.load(entry));
    v128.store(entry, total);
  }
  total = i64x2.add(total, v128.load(scan.missing));
  v128.store(end, total);
  return total;
}

// @inline
function toDoubles(whole: v128, magic: v128): v128 {
  return f64x2.sub(i64x2.add(whole, magic), magic);
}

/**
 * Scores `count` cuts, two at a time, as GL^2 / (HL + l2) + GR^2 / (HR + l2). `base` is added to every left side.
 * A cut that breaks a limit gets its score negated. Returns the highest score and the lowest.
 */
export function scoreCuts(totals: usize, count: i32, base: v128, node: v128, rules: CutRules, scores: usize): v128 {
  const magic = converter();
  const rowShift = rules.rowShift;
  const hessianMask = i64x2.splat((i64(1) << rowShift) - 1);
  const l2 = f64x2.splat(rules.l2);
  const minRows = f64x2.splat(rules.minLeafRows);
  const minHessian = f64x2.splat(rules.minLeafHessian);
  const residuals = toDoubles(lowLanes(node, node), magic);
  const hessians = toDoubles(v128.and(highLanes(node, node), hessianMask), magic);
  const rows = toDoubles(i64x2.shr_u(highLanes(node, node), rowShift), magic);
  let highest = f64x2.splat(-1);
  let lowest = f64x2.splat(0);
  for (let cut = 0; cut < count; cut += 2) {
    const first = i64x2.add(at<v128>(totals, cut), base);
    const second = i64x2.add(at<v128>(totals, cut + 1), base);
    const packed = highLanes(first, second);
    const leftRows = toDoubles(i64x2.shr_u(packed, rowShift), magic);
    const leftHessians = toDoubles(v128.and(packed, hessianMask), magic);
    const rightHessians = f64x2.sub(hessians, leftHessians);
    const left = toDoubles(lowLanes(first, second), magic);
    const right = f64x2.sub(residuals, left);
    const leftWeight = f64x2.add(leftHessians, l2);
    const rightWeight = f64x2.add(rightHessians, l2);
    const score = f64x2.div(
      f64x2.add(f64x2.mul(f64x2.mul(left, left), rightWeight), f64x2.mul(f64x2.mul(right, right), leftWeight)),
      f64x2.mul(leftWeight, rightWeight),
    );
    const barred = v128.or(
      f64x2.lt(f64x2.pmin(leftRows, f64x2.sub(rows, leftRows)), minRows),
      f64x2.lt(f64x2.pmin(leftHessians, rightHessians), minHessian),
    );
    const signed = v128.or(score, i64x2.shl(barred, 63));
    v128.store(scores + usize(cut) * 8, signed);
    highest = f64x2.pmax(highest, signed);
    lowest = f64x2.pmin(lowest, signed);
  }
  return f64x2(
    max(f64x2.extract_lane(highest, 0), f64x2.extract_lane(highest, 1)),
    min(f64x2.extract_lane(lowest, 0), f64x2.extract_lane(lowest, 1)),
  );
}
