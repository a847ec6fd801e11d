import { at, put } from './lib/access';
import { type EntryPlan, entryBytes, keyOfCell, rangeOf } from './lib/entries';
import type { FeatureLayout } from './lib/nodes';
import { stretchOf } from './lib/rows';

/** Notes which side each row of two siblings is on. A task takes one shard of one of them. */
export function markRows(task: i32, _thread: i32, plan: EntryPlan, left: i32, right: i32): void {
  const isLeft = task < plan.rows.shardCount;
  const stretch = stretchOf(plan.rows, isLeft ? left : right, task % plan.rows.shardCount);
  const order = plan.rows.order;
  const wentLeft = plan.wentLeft;
  for (let index = stretch.shownBegin, end = stretch.shownEnd; index < end; index++)
    put<u8>(wentLeft, at<i32>(order, index), u8(isLeft));
}

export function largestResidual(pairs: usize, count: i32): f64 {
  let largest: i64 = 0;
  for (let row = 0; row < count; row++) largest = max(largest, abs(at<i64>(pairs, 2 * row)));
  return f64(largest);
}

/** Lists the root's entries. `shown` flags each training position; 0 shows them all. */
export function listEntries(task: i32, _thread: i32, plan: EntryPlan, trainCount: i32, shown: usize): void {
  const range = rangeOf(plan, 0, task);
  let next = load<usize>(range);
  for (let rank = task; rank < plan.featureCount; rank += plan.tasks) {
    const feature = at<FeatureLayout>(plan.features, rank);
    const positions = feature.positions;
    const bins = feature.column;
    const zeroBin = feature.zeroBin;
    for (let cell = 0, count = feature.filled; cell < count; cell++) {
      const position = at<i32>(positions, cell);
      if (position >= trainCount) break;
      store<i32>(next, position);
      store<u32>(next, keyOfCell(rank, i32(at<u8>(bins, cell)), zeroBin), 4);
      next += shown ? usize(at<u8>(shown, position)) * entryBytes : entryBytes;
    }
  }
  store<usize>(range, next, 4);
}

/** `entryBytes` for an entry of the smaller child, and 0 for one of the larger. */
// @inline
function leaves(wentLeft: usize, entry: usize, largerIsLeft: i32): usize {
  return usize(i32(at<u8>(wentLeft, load<i32>(entry))) ^ largerIsLeft) * entryBytes;
}

/**
 * Parts a node's entries between its children, once `markRows` has seen both. It is stable. Those of
 * the `larger` child stay in front, so that only the others are copied back.
 */
export function splitEntries(
  task: i32,
  _thread: i32,
  plan: EntryPlan,
  node: i32,
  larger: i32,
  smaller: i32,
  largerIsLeft: i32,
): void {
  const first = load<usize>(rangeOf(plan, node, task));
  const end = load<usize>(rangeOf(plan, node, task), 4);
  const wentLeft = plan.wentLeft;
  const spare = first + plan.toSpare;
  let kept = first;
  let moved = spare;
  let next = first;
  // Four entries that all stay are the usual case, since a cut of a sparse feature parts few rows from many.
  for (; next + 4 * entryBytes <= end; next += 4 * entryBytes) {
    const two = v128.load(next);
    const more = v128.load(next, 16);
    const a = leaves(wentLeft, next, largerIsLeft);
    const b = leaves(wentLeft, next + 8, largerIsLeft);
    const c = leaves(wentLeft, next + 16, largerIsLeft);
    const d = leaves(wentLeft, next + 24, largerIsLeft);
    if (a | b | c | d) {
      v128.store_lane<u64>(kept, two, 0);
      v128.store_lane<u64>(moved, two, 0);
      v128.store_lane<u64>(kept + 8 - a, two, 1);
      v128.store_lane<u64>(moved + a, two, 1);
      v128.store_lane<u64>(kept + 16 - a - b, more, 0);
      v128.store_lane<u64>(moved + a + b, more, 0);
      v128.store_lane<u64>(kept + 24 - a - b - c, more, 1);
      v128.store_lane<u64>(moved + a + b + c, more, 1);
      kept += 32 - a - b - c - d;
      moved += a + b + c + d;
    } else {
      v128.store(kept, two);
      v128.store(kept, more, 16);
      kept += 32;
    }
  }
  for (; next < end; next += entryBytes) {
    const entry = load<u64>(next);
    const step = leaves(wentLeft, next, largerIsLeft);
    store<u64>(kept, entry);
    store<u64>(moved, entry);
    kept += entryBytes - step;
    moved += step;
  }
  for (let target = kept, source = spare; target < end; target += entryBytes, source += entryBytes)
    store<u64>(target, load<u64>(source));
  store<usize>(rangeOf(plan, larger, task), first);
  store<usize>(rangeOf(plan, larger, task), kept, 4);
  store<usize>(rangeOf(plan, smaller, task), kept);
  store<usize>(rangeOf(plan, smaller, task), end, 4);
}
