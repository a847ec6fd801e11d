import { at, put, recordAt } from './lib/access';
import { pieceStart, type RowOrder, type Shard, stretchOf, sweepsOf } from './lib/rows';
import { leftFirst } from './lib/sides';

// @unmanaged
class Routing {
  node: i32;
  left: i32;
  right: i32;
  /** The split feature's bin at each position. */
  column: usize;
  binBytes: i32;
  /** One byte per bin: 1 goes left, 0 goes right. */
  sides: usize;
  /** As in FeatureLayout. */
  positions: usize;
  filled: i32;
  zeroBin: i32;
}

// @unmanaged
class LeafStep {
  step: f64;
  node: i32;
}

// @inline
function sideOf<Bin>(entry: usize, column: usize, sides: usize): usize {
  return usize(load<u8>(sides + usize(at<Bin>(column, load<i32>(entry)))));
}

/**
 * Moves the rows that go left to the front of order[begin, end) and returns where the others start. It is stable.
 * Rows are written to both sides and the cursors move on by their counts, so there is no branch to mispredict.
 */
function partition<Bin>(rows: RowOrder, begin: i32, end: i32, column: usize, sides: usize): i32 {
  const first = rows.order + usize(begin) * 4;
  const last = rows.order + usize(end) * 4;
  const spare = rows.spare + usize(begin) * 4;
  let left = first;
  let right = spare;
  let next = first;
  for (; next + 16 <= last; next += 16) {
    const low = sideOf<Bin>(next, column, sides) + 2 * sideOf<Bin>(next + 4, column, sides);
    const flags = low + 4 * (sideOf<Bin>(next + 8, column, sides) + 2 * sideOf<Bin>(next + 12, column, sides));
    const four = v128.load(next);
    v128.store(left, leftFirst(four, flags));
    v128.store(right, leftFirst(four, flags ^ 15));
    left += usize(popcnt<u32>(u32(flags))) * 4;
    right += usize(popcnt<u32>(u32(flags ^ 15))) * 4;
  }
  for (; next < last; next += 4) {
    const row = load<i32>(next);
    const step = sideOf<Bin>(next, column, sides) * 4;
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

/** Writes the positions from `begin` to `end` at order[index], and returns the index after them. */
function listRange(order: usize, index: i32, begin: i32, end: i32): i32 {
  const step = i32x4.splat(4);
  let four = i32x4(begin, begin + 1, begin + 2, begin + 3);
  let row = begin;
  for (; row + 4 <= end; row += 4, four = i32x4.add(four, step))
    v128.store(order + usize(index + row - begin) * 4, four);
  for (; row < end; row++) put<i32>(order, index + row - begin, row);
  return index + end - begin;
}

/** Puts all of a shard's rows in node 0. `shown` flags each training position; 0 shows them all. */
export function resetRows(shardIndex: i32, _thread: i32, rows: RowOrder, shown: usize): void {
  const shard = recordAt<Shard>(rows.shards, shardIndex);
  const root = stretchOf(rows, 0, shardIndex);
  const order = rows.order;
  const trainEnd = shard.trainEnd;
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
    memory.copy(order + usize(next) * 4, spare, usize(hidden) * 4);
    next += hidden;
  } else {
    next = listRange(order, next, shard.trainBegin, trainEnd);
    root.shownEnd = next;
  }
  root.hiddenBegin = root.shownEnd;
  root.hiddenEnd = listRange(order, next, shard.validationBegin, shard.validationEnd);
}

/** The sides of the two marks: for a sparse feature whose zeros go left, the first two, and otherwise the last two. */
const sidesOfMarks = memory.data<u8>([1, 0, 1]);

/** Sets to `mark` the marks of the rows that go the other way than a sparse feature's zeros. */
function markCells(routing: Routing, marks: usize, mark: u8): void {
  const usual = at<u8>(routing.sides, routing.zeroBin);
  for (let cell = 0; cell < routing.filled; cell++) {
    const side = at<u8>(routing.sides, i32(at<u8>(routing.column, cell)));
    put<u8>(marks, at<i32>(routing.positions, cell), (side ^ usual) & mark);
  }
}

// @inline
function route(rows: RowOrder, begin: i32, end: i32, routing: Routing, marks: usize): i32 {
  if (routing.binBytes > 1) return partition<u16>(rows, begin, end, routing.column, routing.sides);
  if (!routing.positions) return partition<u8>(rows, begin, end, routing.column, routing.sides);
  return partition<u8>(rows, begin, end, marks, sidesOfMarks + 1 - usize(at<u8>(routing.sides, routing.zeroBin)));
}

export function splitRows(shard: i32, _thread: i32, rows: RowOrder, routings: usize, count: i32): void {
  const marks = rows.marks + usize(shard * rows.positions);
  for (let index = 0; index < count; index++) {
    const routing = recordAt<Routing>(routings, index);
    const parent = stretchOf(rows, routing.node, shard);
    const left = stretchOf(rows, routing.left, shard);
    const right = stretchOf(rows, routing.right, shard);
    markCells(routing, marks, 1);
    left.shownBegin = parent.shownBegin;
    left.shownEnd = right.shownBegin = route(rows, parent.shownBegin, parent.shownEnd, routing, marks);
    right.shownEnd = parent.shownEnd;
    left.hiddenBegin = parent.hiddenBegin;
    left.hiddenEnd = right.hiddenBegin = route(rows, parent.hiddenBegin, parent.hiddenEnd, routing, marks);
    right.hiddenEnd = parent.hiddenEnd;
    markCells(routing, marks, 0);
  }
}

// @inline
function addStep(order: usize, begin: i32, end: i32, sweep: i32, sweeps: i32, scores: usize, step: f64): void {
  const last = order + usize(pieceStart(begin, end, sweep + 1, sweeps)) * 4;
  for (let next = order + usize(pieceStart(begin, end, sweep, sweeps)) * 4; next < last; next += 4) {
    const score = scores + load<usize>(next) * 8;
    store<f64>(score, load<f64>(score) + step);
  }
}

export function addLeaves(shard: i32, _thread: i32, rows: RowOrder, leaves: usize, count: i32, scores: usize): void {
  for (let sweep = 0, sweeps = sweepsOf(rows, shard); sweep < sweeps; sweep++) {
    for (let index = 0; index < count; index++) {
      const leaf = recordAt<LeafStep>(leaves, index);
      const stretch = stretchOf(rows, leaf.node, shard);
      addStep(rows.order, stretch.shownBegin, stretch.shownEnd, sweep, sweeps, scores, leaf.step);
      addStep(rows.order, stretch.hiddenBegin, stretch.hiddenEnd, sweep, sweeps, scores, leaf.step);
    }
  }
}
