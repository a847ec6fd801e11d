import { at, put, recordAt } from '../lib/access';

// @unmanaged
class GroveNode {
  /** A threshold, or what a leaf adds. */
  value: f64;
  /** The share of its training rows that went left. */
  leftShare: f64;
  /** Its feature's place among those of the grove; -1 in a leaf. */
  slot: i32;
  /** Each child lies this many nodes further on. */
  left: i32;
  right: i32;
  missingGoesLeft: i32;
  /** For a category: where its bits start, one for each code below `codeCount`, set where that goes left. Otherwise -1. */
  codes: i32;
  codeCount: i32;
}

// @unmanaged
class GroveTree {
  root: i32;
  /** Where its quadrature rule starts among the f64 of `rules`: each point, followed by its weight. */
  rule: i32;
  points: i32;
}

/** Some trees and some rows. A task takes `blockRows` rows, an even number, through every tree. */
// @unmanaged
class GroveJob {
  nodes: usize;
  trees: usize;
  treeCount: i32;
  bits: usize;
  rules: usize;
  /** f64, in lines of `stride` rows. What the lines hold is up to the kernel. */
  cells: usize;
  sums: usize;
  stride: i32;
  blockRows: i32;
  /** `scratchBytes` for each thread. */
  scratch: usize;
  scratchBytes: i32;
}

/** The rule of `goesLeft` in model/predict.ts. */
// @inline
function goesLeft(node: GroveNode, value: f64, bits: usize): bool {
  if (Number.isNaN(value)) return node.missingGoesLeft !== 0;
  if (node.codes < 0) return value <= node.value;
  const code = i32(value);
  if (u32(code) >= u32(node.codeCount) || f64(code) !== value) return false;
  return ((at<u8>(bits, node.codes + (code >> 3)) >> u8(code & 7)) & 1) !== 0;
}

// @inline
function childOf(node: GroveNode, toLeft: bool): GroveNode {
  return recordAt<GroveNode>(changetype<usize>(node), select<i32>(node.left, node.right, toLeft));
}

/*
 * Exact path-dependent TreeSHAP, in O(nodes x depth) for a row.
 *
 * For a leaf and a feature j on its path, let z_j be the share of training rows that pass the path's questions about j,
 * and o_j be 1 if the row passes them, else 0. Shapley's weights are beta integrals, so the leaf gives feature i
 *
 *     value x integral over t in [0, 1] of  (o_i - z_i) / f_i(t) x product of all f_j(t),   f_j(t) = z_j (1 - t) + o_j t.
 *
 * The integrand is a polynomial, which a few Gauss-Legendre points integrate exactly. Going down the tree builds the
 * products at those points. Coming up sums them over the leaves below each edge and credits the edge's feature, less
 * what the last edge about the same feature has already credited for those leaves.
 *
 * A row either failed an earlier question about an edge's feature, or fails at this edge, or passes. Rows differ only in
 * that standing, which two masks tell, so all rows visit all nodes, two to a vector.
 */

/**
 * A split on the way down from the root. Lines of a block's rows follow it: for the left and the right edge the mask of
 * the rows that pass, then for each point the two edges' products, which the way up turns into sums.
 */
// @unmanaged
class Level {
  /** The share of training rows that pass all questions about this feature: before this one, and along each edge. */
  before: f64;
  leftAfter: f64;
  rightAfter: f64;
  node: GroveNode;
  /** The mask of the rows that pass the earlier questions about this feature. */
  earlier: usize;
  /** The products of the edge that leads here, on every other line. */
  products: usize;
  /** How many of its two edges have been taken. */
  taken: i32;
}

/** The room for a `Level`, before its lines. */
export const levelHeadBytes = 64;

// @inline
function linesOf(level: Level): usize {
  return changetype<usize>(level) + levelHeadBytes;
}

/** Finds the last question about the level's feature among the levels above it. */
function recall(level: Level, top: usize, levelBytes: usize, line: usize, everyRow: usize): void {
  const node = level.node;
  level.before = 1;
  level.earlier = everyRow;
  for (let place = changetype<usize>(level); place > top; ) {
    place -= levelBytes;
    const above = changetype<Level>(place);
    if (above.node.slot !== node.slot) continue;
    level.before = above.taken === 1 ? above.leftAfter : above.rightAfter;
    level.earlier = linesOf(above) + usize(above.taken - 1) * line;
    break;
  }
  level.leftAfter = level.before * node.leftShare;
  level.rightAfter = level.before * (1 - node.leftShare);
}

/** Writes the masks of the rows that pass each edge. */
function ask(level: Level, cells: usize, line: usize, bits: usize): void {
  const node = level.node;
  const passing = linesOf(level);
  const earlier = level.earlier;
  const byCode = node.codes >= 0;
  if (byCode) {
    for (let row: usize = 0; row < line; row += 8)
      store<i64>(passing + row, -i64(goesLeft(node, load<f64>(cells + row), bits)));
  }
  const threshold = f64x2.splat(node.value);
  const blanks = i32x4.splat(-node.missingGoesLeft);
  for (let row: usize = 0; row < line; row += 16) {
    const values = v128.load(cells + row);
    const toLeft = byCode
      ? v128.load(passing + row)
      : v128.or(f64x2.le(values, threshold), v128.and(f64x2.ne(values, values), blanks));
    const passed = v128.load(earlier + row);
    v128.store(passing + row, v128.and(passed, toLeft));
    v128.store(passing + line + row, v128.andnot(passed, toLeft));
  }
}

/** A leaf's value joins its edge's factor, so that the product is already the leaf's sum. */
// @inline
function worthOf(node: GroveNode): f64 {
  return node.slot < 0 ? node.value : 1;
}

/** The bits that turn one number into the other, in both lanes. Masked flips choose a number in fewer steps than selects. */
// @inline
function flips(from: f64, to: f64): v128 {
  return v128.xor(f64x2.splat(from), f64x2.splat(to));
}

// @inline
function flipped(number: v128, bits: v128, mask: v128): v128 {
  return v128.xor(number, v128.and(bits, mask));
}

/** Multiplies the products by each edge's factor. */
function descend(level: Level, rule: usize, points: i32, line: usize): void {
  const node = level.node;
  const leftWorth = worthOf(childOf(node, true));
  const rightWorth = worthOf(childOf(node, false));
  const leftFailed = leftWorth * node.leftShare;
  const rightFailed = rightWorth * (1 - node.leftShare);
  const earlier = level.earlier;
  const leftPassing = linesOf(level);
  for (let point = 0; point < points; point++) {
    const t = at<f64>(rule, 2 * point);
    const over = 1 / (level.before * (1 - t) + t);
    const leftFails = level.leftAfter * (1 - t) * over;
    const rightFails = level.rightAfter * (1 - t) * over;
    const leftBase = f64x2.splat(leftFailed);
    const rightBase = f64x2.splat(rightFailed);
    const leftReached = flips(leftFailed, leftWorth * leftFails);
    const leftTurned = flips(leftWorth * leftFails, leftWorth * (leftFails + t * over));
    const rightReached = flips(rightFailed, rightWorth * (rightFails + t * over));
    const rightTurned = flips(rightWorth * (rightFails + t * over), rightWorth * rightFails);
    const own = level.products + usize(2 * point) * line;
    const left = leftPassing + usize(2 * point + 2) * line;
    const right = left + line;
    for (let row: usize = 0; row < line; row += 16) {
      const product = v128.load(own + row);
      const reached = v128.load(earlier + row);
      const turned = v128.load(leftPassing + row);
      v128.store(left + row, f64x2.mul(product, flipped(flipped(leftBase, leftReached, reached), leftTurned, turned)));
      v128.store(
        right + row,
        f64x2.mul(product, flipped(flipped(rightBase, rightReached, reached), rightTurned, turned)),
      );
    }
  }
}

/** Credits both edges to `sums`, and hands the total of their sums up. */
function ascend(level: Level, rule: usize, points: i32, line: usize, sums: usize): void {
  const earlier = level.earlier;
  const leftPassing = linesOf(level);
  for (let point = 0; point < points; point++) {
    const t = at<f64>(rule, 2 * point);
    const weight = at<f64>(rule, 2 * point + 1);
    const credited = (1 - level.before) / (level.before * (1 - t) + t);
    const fails = weight * (-1 / (1 - t) - credited);
    const leftPasses = weight * ((1 - level.leftAfter) / (level.leftAfter * (1 - t) + t) - credited);
    const rightPasses = weight * ((1 - level.rightAfter) / (level.rightAfter * (1 - t) + t) - credited);
    const leftReached = f64x2.splat(fails);
    const leftTurned = flips(fails, leftPasses);
    const rightReached = f64x2.splat(rightPasses);
    const rightTurned = flips(rightPasses, fails);
    const own = level.products + usize(2 * point) * line;
    const left = leftPassing + usize(2 * point + 2) * line;
    const right = left + line;
    for (let row: usize = 0; row < line; row += 16) {
      const leftSum = v128.load(left + row);
      const rightSum = v128.load(right + row);
      const turned = v128.load(leftPassing + row);
      const credit = f64x2.add(
        f64x2.mul(leftSum, flipped(leftReached, leftTurned, turned)),
        f64x2.mul(rightSum, flipped(rightReached, rightTurned, turned)),
      );
      v128.store(sums + row, f64x2.add(v128.load(sums + row), v128.and(credit, v128.load(earlier + row))));
      v128.store(own + row, f64x2.add(leftSum, rightSum));
    }
  }
}

/**
 * `cells` and `sums` have a line for each slot. The scratch holds a `Level` with its lines for each depth, and one more
 * for what leads to the root. Trees can be thousands deep, so the walk keeps its own stack.
 */
export function addShap(task: i32, thread: i32, job: GroveJob): void {
  const line = usize(job.blockRows) * 8;
  const stride = usize(job.stride) * 8;
  const cells = job.cells + usize(task) * line;
  const sums = job.sums + usize(task) * line;
  const everyRow = job.scratch + usize(thread) * usize(job.scratchBytes);
  for (let row = 0; row < job.blockRows; row++) put<i64>(everyRow, row, -1);
  for (let index = 0; index < job.treeCount; index++) {
    const tree = recordAt<GroveTree>(job.trees, index);
    const points = tree.points;
    const rule = job.rules + usize(tree.rule) * 8;
    const levelBytes = levelHeadBytes + usize(2 * points + 2) * line;
    const top = everyRow + levelBytes;
    let node = recordAt<GroveNode>(job.nodes, tree.root);
    let products = everyRow + line;
    for (let point = 0; point < points; point++) {
      for (let row = 0; row < job.blockRows; row++) put<f64>(products + usize(2 * point) * line, row, 1);
    }
    let place = everyRow;
    while (true) {
      if (node.slot >= 0) {
        place += levelBytes;
        const entered = changetype<Level>(place);
        entered.node = node;
        entered.products = products;
        entered.taken = 0;
        recall(entered, top, levelBytes, line, everyRow);
        ask(entered, cells + usize(node.slot) * stride, line, job.bits);
        descend(entered, rule, points, line);
      }
      for (; place >= top && changetype<Level>(place).taken === 2; place -= levelBytes) {
        const done = changetype<Level>(place);
        ascend(done, rule, points, line, sums + usize(done.node.slot) * stride);
      }
      if (place < top) break;
      const level = changetype<Level>(place);
      node = childOf(level.node, level.taken === 0);
      products = linesOf(level) + usize(2 + level.taken) * line;
      level.taken++;
    }
  }
}

/** The leaf that a row reaches from `from`, were the feature in `slot` to hold `value`. */
// @inline
function leafWith(from: GroveNode, own: usize, slotBytes: usize, slot: i32, value: f64, bits: usize): f64 {
  let node = from;
  while (node.slot >= 0) {
    const held = select<f64>(value, load<f64>(own + usize(node.slot) * slotBytes), node.slot === slot);
    node = childOf(node, goesLeft(node, held, bits));
  }
  return node.value;
}

/**
 * How the rows' scores change as each feature takes the values of other rows. For each slot, `cells` has a line of the
 * rows' own values and then one for each shuffle; `sums` has one for each shuffle. A feature can move a row only from a
 * question on its path that the lent value answers otherwise, so the cost follows the depth and not the features.
 * The scratch holds an i32 for each slot and shuffle: the last visit to a tree in which it left the path.
 */
export function addSwaps(task: i32, thread: i32, job: GroveJob, shuffles: i32): void {
  const stride = usize(job.stride) * 8;
  const slotBytes = usize(shuffles + 1) * stride;
  const bits = job.bits;
  const lastLeft = job.scratch + usize(thread) * usize(job.scratchBytes);
  for (let index = 0; index < job.treeCount; index++) {
    const root = recordAt<GroveNode>(job.nodes, recordAt<GroveTree>(job.trees, index).root);
    for (let row = task * job.blockRows; row < (task + 1) * job.blockRows; row++) {
      const visit = 1 + index * job.stride + row;
      const own = job.cells + usize(row) * 8;
      const leaf = leafWith(root, own, slotBytes, -1, 0, bits);
      for (let node = root; node.slot >= 0; ) {
        const slot = node.slot;
        const values = own + usize(slot) * slotBytes;
        const toLeft = goesLeft(node, load<f64>(values), bits);
        for (let turn = 0; turn < shuffles; turn++) {
          const lent = load<f64>(values + usize(turn + 1) * stride);
          const swap = slot * shuffles + turn;
          if (goesLeft(node, lent, bits) === toLeft || at<i32>(lastLeft, swap) === visit) continue;
          put<i32>(lastLeft, swap, visit);
          const changes = job.sums + usize(swap) * stride;
          const other = leafWith(childOf(node, !toLeft), own, slotBytes, slot, lent, bits);
          put<f64>(changes, row, at<f64>(changes, row) + (other - leaf));
        }
        node = childOf(node, toLeft);
      }
    }
  }
}
