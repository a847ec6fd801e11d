import { at, put } from './lib/access';

// @unmanaged
class FlatNode {
  /** A threshold, or what a leaf adds. */
  value: f64;
  /** The f64 values of its feature for the block's rows; 0 in a leaf. */
  values: usize;
  left: FlatNode;
  right: FlatNode;
  missingGoesLeft: i32;
  /** For a category: a bit for each code below `codeCount`, set where it goes left, then a clear one. Otherwise 0. */
  leftCodes: usize;
  codeCount: i32;
}

// @unmanaged
class Forest {
  /** Pointers to the trees' roots. Trees take turns among the outputs. */
  roots: usize;
  treeCount: i32;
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

/** Deals `count` rows into `target`: those that go left from the front, the rest from the back. Returns the former count. */
// @inline
function deal(node: FlatNode, rows: usize, count: i32, target: usize, rule: i32): i32 {
  const values = node.values;
  const threshold = node.value;
  const leftCodes = node.leftCodes;
  const codeCount = u32(node.codeCount);
  const missingSide = node.missingGoesLeft;
  let left = target;
  // Where the next row on the right belongs, less `left`. It moves by one entry for each row dealt.
  let gap = usize(count - 1) * 4;
  for (let next = rows, end = rows + usize(count) * 4; next < end; next += 4, gap -= 4) {
    const row = load<i32>(next);
    const value = at<f64>(values, row);
    let goesLeft = rule === missingGoesLeft ? i32(!(value > threshold)) : i32(value <= threshold);
    if (rule === byCode) {
      const code = min(u32(i32(value)), codeCount);
      const isNamed = (i32(load<u8>(leftCodes + usize(code >> 3))) >> (code & 7)) & i32(f64(i32(code)) === value);
      goesLeft = isNamed | (missingSide & i32(Number.isNaN(value)));
    }
    store<i32>(left, row);
    store<i32>(left + gap, row);
    left += usize(goesLeft) * 4;
  }
  return i32((left - target) / 4);
}

/** Sends rows down from a node, all of them a level at a time, so that no row's turn is a branch to mispredict. */
function descend(node: FlatNode, rows: usize, count: i32, spare: usize, scores: usize, outputs: i32): void {
  if (!node.values) {
    const step = node.value;
    for (let index = 0; index < count; index++) {
      const entry = at<i32>(rows, index) * outputs;
      put<f64>(scores, entry, at<f64>(scores, entry) + step);
    }
    return;
  }
  let lefts: i32;
  if (node.leftCodes) lefts = deal(node, rows, count, spare, byCode);
  else if (node.missingGoesLeft) lefts = deal(node, rows, count, spare, missingGoesLeft);
  else lefts = deal(node, rows, count, spare, missingGoesRight);
  const offset = usize(lefts) * 4;
  if (lefts > 0) descend(node.left, spare, lefts, rows, scores, outputs);
  if (lefts < count) descend(node.right, spare + offset, count - lefts, rows + offset, scores, outputs);
}

/** Adds every tree, in order, to the scores of a block of rows. */
export function addForest(forest: Forest, count: i32): void {
  const rows = forest.rows;
  for (let tree = 0; tree < forest.treeCount; tree++) {
    for (let row = 0; row < count; row++) put<i32>(rows, row, row);
    const scores = forest.scores + usize(tree % forest.outputs) * 8;
    descend(at<FlatNode>(forest.roots, tree), rows, count, forest.spare, scores, forest.outputs);
  }
}
