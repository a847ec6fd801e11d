import { at, put, recordAt } from './lib/access';
import { type RowOrder, type Shard, stretchOf } from './lib/rows';

// @unmanaged
class Routing {
  node: i32;
  left: i32;
  right: i32;
  /** The split feature's bin at each position. */
  column: usize;
  /** One byte per bin: 1 goes left, 0 goes right. */
  sides: usize;
}

// @unmanaged
class LeafStep {
  step: f64;
  node: i32;
}

/**
 * Moves the rows that go left to the front of order[begin, end) and returns where the others start. It is stable.
 * Each row is written to both sides and only one cursor moves on, so there is no branch to mispredict.
 */
function partition<Bin>(rows: RowOrder, begin: i32, end: i32, column: usize, sides: usize): i32 {
  const first = rows.order + usize(begin) * 4;
  const last = rows.order + usize(end) * 4;
  const spare = rows.spare + usize(begin) * 4;
  let left = first;
  let right = spare;
  for (let next = first; next < last; next += 4) {
    const row = load<i32>(next);
    const step = usize(load<u8>(sides + usize(at<Bin>(column, row)))) * 4;
    store<i32>(left, row);
    store<i32>(right, row);
    left += step;
    right += 4 - step;
  }
  let source = spare;
  let target = left;
  for (; target + 16 <= last; target += 16, source += 16) v128.store(target, v128.load(source));
  for (; target < last; target += 4, source += 4) store<i32>(target, load<i32>(source));
  return begin + i32((left - first) / 4);
}

/** Puts all of a shard's rows in node 0. `shown` flags each training position; 0 shows them all. */
export function resetRows(shardIndex: i32, _thread: i32, rows: RowOrder, shown: usize): void {
  const shard = recordAt<Shard>(rows.shards, shardIndex);
  const root = stretchOf(rows, 0, shardIndex);
  const order = rows.order;
  const trainEnd = shard.trainEnd;
  const validationEnd = shard.validationEnd;
  let next = shard.trainBegin + shard.validationBegin - recordAt<Shard>(rows.shards, 0).validationBegin;
  root.shownBegin = next;
  if (shown) {
    const spare = rows.spare + usize(next) * 4;
    let hidden = 0;
    for (let row = shard.trainBegin; row < trainEnd; row++) {
      const flag = i32(at<u8>(shown, row));
      put<i32>(order, next, row);
      put<i32>(spare, hidden, row);
      next += flag;
      hidden += 1 - flag;
    }
    root.shownEnd = next;
    for (let index = 0; index < hidden; index++) put<i32>(order, next++, at<i32>(spare, index));
  } else {
    for (let row = shard.trainBegin; row < trainEnd; row++) put<i32>(order, next++, row);
    root.shownEnd = next;
  }
  for (let row = shard.validationBegin; row < validationEnd; row++) put<i32>(order, next++, row);
  root.hiddenBegin = root.shownEnd;
  root.hiddenEnd = next;
}

// @inline
function route(rows: RowOrder, begin: i32, end: i32, routing: Routing, binBytes: i32): i32 {
  if (binBytes === 1) return partition<u8>(rows, begin, end, routing.column, routing.sides);
  return partition<u16>(rows, begin, end, routing.column, routing.sides);
}

export function splitRows(shard: i32, _thread: i32, rows: RowOrder, routings: usize, count: i32, binBytes: i32): void {
  for (let index = 0; index < count; index++) {
    const routing = recordAt<Routing>(routings, index);
    const parent = stretchOf(rows, routing.node, shard);
    const left = stretchOf(rows, routing.left, shard);
    const right = stretchOf(rows, routing.right, shard);
    left.shownBegin = parent.shownBegin;
    left.shownEnd = right.shownBegin = route(rows, parent.shownBegin, parent.shownEnd, routing, binBytes);
    right.shownEnd = parent.shownEnd;
    left.hiddenBegin = parent.hiddenBegin;
    left.hiddenEnd = right.hiddenBegin = route(rows, parent.hiddenBegin, parent.hiddenEnd, routing, binBytes);
    right.hiddenEnd = parent.hiddenEnd;
  }
}

function addStep(order: usize, begin: i32, end: i32, scores: usize, step: f64): void {
  for (let index = begin; index < end; index++) {
    const row = at<i32>(order, index);
    put<f64>(scores, row, at<f64>(scores, row) + step);
  }
}

export function addLeaves(shard: i32, _thread: i32, rows: RowOrder, leaves: usize, count: i32, scores: usize): void {
  for (let index = 0; index < count; index++) {
    const leaf = recordAt<LeafStep>(leaves, index);
    const stretch = stretchOf(rows, leaf.node, shard);
    addStep(rows.order, stretch.shownBegin, stretch.shownEnd, scores, leaf.step);
    addStep(rows.order, stretch.hiddenBegin, stretch.hiddenEnd, scores, leaf.step);
  }
}
