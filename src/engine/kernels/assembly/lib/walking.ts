import { at, put } from './access';
import { leftFirst } from './sides';

// @unmanaged
class FlatNode {
  /** A threshold, or what a leaf adds. */
  value: f64;
  /** Where its feature's values start in a block, in bytes; -1 in a leaf. */
  offset: i32;
  left: FlatNode;
  right: FlatNode;
  missingGoesLeft: i32;
  /** For a category: a bit for each code below `codeCount`, set where it goes left, then a clear one. Otherwise 0. */
  leftCodes: usize;
  codeCount: i32;
}

// @unmanaged
export class Forest {
  /** Pointers to the trees' roots. Trees take turns among the outputs. */
  roots: usize;
  treeCount: i32;
  /** The block's rows: f64, feature by feature. */
  values: usize;
  rowCount: i32;
  /** f64, row-major. */
  scores: usize;
  outputs: i32;
  /** Two i32 arrays with room for a block's rows. */
  rows: usize;
  spare: usize;
}

const missingGoesRight = 0;
const missingGoesLeft = 1;
const byCode = 2;

/** 1 if the value goes left. `rule` is a constant wherever this is inlined. */
// @inline
function sideOf(value: f64, threshold: f64, node: FlatNode, rule: i32): usize {
  if (rule === missingGoesLeft) return usize(!(value > threshold));
  if (rule === missingGoesRight) return usize(value <= threshold);
  // Adding 2^52 leaves a whole number in the low bits, and NaN or a negative number far above them.
  const shifted = value + 4503599627370496.0;
  const code = usize(min(reinterpret<u64>(shifted) - 0x4330000000000000, u64(node.codeCount)));
  const isNamed =
    (usize(load<u8>(node.leftCodes + (code >> 3))) >> (code & 7)) & usize(shifted - 4503599627370496.0 === value);
  return isNamed | (usize(node.missingGoesLeft) & usize(Number.isNaN(value)));
}

/** Deals `count` rows into `target`: those that go left from the front, the rest from the back. Returns the former count. */
// @inline
function deal(node: FlatNode, values: usize, rows: usize, count: i32, target: usize, rule: i32): i32 {
  const threshold = node.value;
  const end = rows + usize(count) * 4;
  let left = target;
  let right = target + usize(count) * 4;
  let next = rows;
  for (; next + 32 <= end; next += 16) {
    const a = sideOf(at<f64>(values, load<i32>(next)), threshold, node, rule);
    const b = sideOf(at<f64>(values, load<i32>(next, 4)), threshold, node, rule);
    const c = sideOf(at<f64>(values, load<i32>(next, 8)), threshold, node, rule);
    const d = sideOf(at<f64>(values, load<i32>(next, 12)), threshold, node, rule);
    const flags = a + 2 * b + 4 * (c + 2 * d);
    const four = leftFirst(v128.load(next), flags);
    const step = usize(popcnt<u32>(u32(flags))) * 4;
    v128.store(left, four);
    v128.store(right - 16, four);
    left += step;
    right += step - 16;
  }
  for (; next < end; next += 4) {
    const row = load<i32>(next);
    const step = sideOf(at<f64>(values, row), threshold, node, rule) * 4;
    store<i32>(left, row);
    store<i32>(right - 4, row);
    left += step;
    right += step - 4;
  }
  return i32((left - target) / 4);
}

/** Sends rows down from a node, all of them a level at a time, so that no row's turn is a branch to mispredict. */
function descend(node: FlatNode, rows: usize, count: i32, spare: usize, scores: usize, forest: Forest): void {
  if (node.offset < 0) {
    const outputs = forest.outputs;
    const step = node.value;
    for (let index = 0; index < count; index++) {
      const entry = at<i32>(rows, index) * outputs;
      put<f64>(scores, entry, at<f64>(scores, entry) + step);
    }
    return;
  }
  const values = forest.values + node.offset;
  let lefts: i32;
  if (node.leftCodes) lefts = deal(node, values, rows, count, spare, byCode);
  else if (node.missingGoesLeft) lefts = deal(node, values, rows, count, spare, missingGoesLeft);
  else lefts = deal(node, values, rows, count, spare, missingGoesRight);
  const offset = usize(lefts) * 4;
  if (lefts > 0) descend(node.left, spare, lefts, rows, scores, forest);
  if (lefts < count) descend(node.right, spare + offset, count - lefts, rows + offset, scores, forest);
}

/** Adds every tree, in order, to the scores of a block of rows. */
export function walkForest(forest: Forest): void {
  const count = forest.rowCount;
  const rows = forest.rows;
  for (let tree = 0; tree < forest.treeCount; tree++) {
    for (let row = 0; row < count; row++) put<i32>(rows, row, row);
    const scores = forest.scores + usize(tree % forest.outputs) * 8;
    descend(at<FlatNode>(forest.roots, tree), rows, count, forest.spare, scores, forest);
  }
}
