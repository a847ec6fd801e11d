import { at, put } from './lib/access';
import { type EntryPlan, entryBytes, rangeOf } from './lib/entries';
import type { FeatureLayout } from './lib/nodes';
import { stretchOf } from './lib/rows';

/** Sums a node's rows, and notes which side of its parent they are on. */
export function markRows(shard: i32, _thread: i32, plan: EntryPlan, node: i32, isLeft: i32): void {
  const stretch = stretchOf(plan.rows, node, shard);
  const order = plan.rows.order;
  const pairs = plan.pairs;
  const wentLeft = plan.wentLeft;
  let total = i64x2.splat(0);
  for (let index = stretch.shownBegin, end = stretch.shownEnd; index < end; index++) {
    const row = at<i32>(order, index);
    put<u8>(wentLeft, row, u8(isLeft));
    total = i64x2.add(total, at<v128>(pairs, row));
  }
  put<v128>(plan.totals, node * plan.rows.shardCount + shard, total);
}

/** Lists the root's entries. `shown` flags each training position; 0 shows them all. */
export function listEntries(task: i32, _thread: i32, plan: EntryPlan, trainCount: i32, shown: usize): void {
  const range = rangeOf(plan, 0, task);
  let next = load<usize>(range);
  for (let rank = task; rank < plan.featureCount; rank += plan.tasks) {
    const feature = at<FeatureLayout>(plan.features, rank);
    const positions = feature.positions;
    const bins = feature.column;
    for (let cell = 0, count = feature.filled; cell < count; cell++) {
      const position = at<i32>(positions, cell);
      if (position >= trainCount) break;
      store<i32>(next, position);
      store<u32>(next, (u32(rank) << 8) | u32(at<u8>(bins, cell)), 4);
      next += shown ? usize(at<u8>(shown, position)) * entryBytes : entryBytes;
    }
  }
  store<usize>(range, next, 4);
}

/**
 * Parts a node's entries between its children, once `markRows` has seen both. It is stable and has no branch. Those of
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
  for (let next = first; next < end; next += entryBytes) {
    const entry = load<u64>(next);
    const step = usize(i32(at<u8>(wentLeft, i32(entry))) ^ largerIsLeft) * entryBytes;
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
