import { at, put, recordAt } from '../lib/access';
import { type Forest, walkForest } from '../lib/walking';

// Predicts many rows, with a block of them for each task.
//
// Small trees are not walked. Each value becomes its rank among its feature's thresholds, which a byte can hold, and every
// node then asks its question of 16 rows at once. A tile is the rows whose bytes stay in the cache while all trees pass.

export const tileRows: i32 = 128;
/** Category codes stay below this, which stands for any other number. The next stands for a blank. */
export const otherCode: i32 = 254;

/** A feature, as its thresholds or its categories see it. */
// @unmanaged
export class RankedFeature {
  /** Where its values start in a block, in bytes. */
  offset: i32;
  /** f64, ascending, and filled up with infinity to `2 * half - 1`. For categories, `half` is 0. */
  thresholds: usize;
  half: i32;
  /**
   * A pair of i32 for each of its planes: the rank that becomes 0, and -1 if a blank goes right or else 0. A plane has a
   * byte for each row of a tile. Categories have two planes instead: a code's byte in a set of bits, and its bit.
   */
  planes: usize;
  planeCount: i32;
}

/** The nodes of a tree come in depth-first order, left before right, and its leaves are numbered in that order. */
// @unmanaged
export class RankedNode {
  /** Where its plane starts among a tile's, in bytes. */
  plane: i32;
  /** For a category: 32 bytes, with a bit set for each code that goes right. Otherwise 0. */
  rightCodes: usize;
  /** Three bytes: the highest rank that goes left less 128, its first leaf, and how many leaves lie to its left. */
  question: i32;
}

// @unmanaged
export class RankedForest {
  features: usize;
  featureCount: i32;
  /** For each tree, the number of its nodes (i32), leaves not counted. */
  sizes: usize;
  nodes: usize;
  /** f64: what each leaf adds. */
  leaves: usize;
  /** For each thread, `scratchBytes`: a tile's ranks (i16), the leaves that its rows reach, and its planes. */
  scratch: usize;
  scratchBytes: i32;
}

/** How many thresholds lie below each value, four searches side by side. A blank gives -1. */
function rankValues(values: usize, thresholds: usize, half: i32, ranks: usize): void {
  for (let row = 0; row < tileRows; row += 4) {
    const a = at<f64>(values, row);
    const b = at<f64>(values, row + 1);
    const c = at<f64>(values, row + 2);
    const d = at<f64>(values, row + 3);
    let rankA = 0;
    let rankB = 0;
    let rankC = 0;
    let rankD = 0;
    for (let step = half; step > 0; step >>= 1) {
      const probe = thresholds + 8 * (step - 1);
      rankA += step & -i32(at<f64>(probe, rankA) < a);
      rankB += step & -i32(at<f64>(probe, rankB) < b);
      rankC += step & -i32(at<f64>(probe, rankC) < c);
      rankD += step & -i32(at<f64>(probe, rankD) < d);
    }
    put<i16>(ranks, row, i16(rankA - i32(Number.isNaN(a))));
    put<i16>(ranks, row + 1, i16(rankB - i32(Number.isNaN(b))));
    put<i16>(ranks, row + 2, i16(rankC - i32(Number.isNaN(c))));
    put<i16>(ranks, row + 3, i16(rankD - i32(Number.isNaN(d))));
  }
}

/** Ranks from `lowest` on, held between 0 and 255, less 128 because bytes compare as signed. */
function fillPlane(ranks: usize, lowest: i32, blankGoesRight: i32, plane: usize): void {
  const lowests = i16x8.splat(i16(lowest));
  for (let row = 0; row < tileRows; row += 16) {
    const first = v128.load(ranks + 2 * row);
    const second = v128.load(ranks + 2 * row, 16);
    const held = i8x16.narrow_i16x8_u(i16x8.sub(first, lowests), i16x8.sub(second, lowests));
    const blanks = i8x16.narrow_i16x8_s(i16x8.shr_s(first, 15), i16x8.shr_s(second, 15));
    const whole = v128.or(held, v128.and(blanks, i8x16.splat(i8(blankGoesRight))));
    v128.store(plane + row, v128.xor(whole, i8x16.splat(-128)));
  }
}

function fillCodePlanes(values: usize, planes: usize): void {
  for (let row = 0; row < tileRows; row++) {
    const value = at<f64>(values, row);
    // Adding 2^52 leaves a whole number in the low bits, and NaN or a negative number far above them.
    const shifted = value + 4503599627370496.0;
    const whole = i32(min(reinterpret<u64>(shifted) - 0x4330000000000000, u64(otherCode)));
    const code = (shifted - 4503599627370496.0 === value ? whole : otherCode) + i32(Number.isNaN(value));
    put<u8>(planes, row, u8(code >> 3));
    put<u8>(planes + tileRows, row, u8(i32(1) << (code & 7)));
  }
}

function fillPlanes(ranked: RankedForest, values: usize, ranks: usize, planes: usize): void {
  let plane = planes;
  for (let index = 0; index < ranked.featureCount; index++) {
    const feature = recordAt<RankedFeature>(ranked.features, index);
    if (feature.half === 0) fillCodePlanes(values + feature.offset, plane);
    else {
      rankValues(values + feature.offset, feature.thresholds, feature.half, ranks);
      for (let own = 0; own < feature.planeCount; own++)
        fillPlane(
          ranks,
          at<i32>(feature.planes, 2 * own),
          at<i32>(feature.planes, 2 * own + 1),
          plane + own * tileRows,
        );
    }
    plane += feature.planeCount * tileRows;
  }
}

/** Writes 127 for the rows whose code is in the set, and -128 for the others. */
function askCodes(planes: usize, rightCodes: usize, answers: usize): void {
  for (let row = 0; row < tileRows; row += 16) {
    const places = v128.load(planes + row);
    const low = i8x16.swizzle(v128.load(rightCodes), places);
    const bytes = v128.or(low, i8x16.swizzle(v128.load(rightCodes, 16), i8x16.sub(places, i8x16.splat(16))));
    const bits = v128.load(planes + tileRows + row);
    v128.store(answers + row, v128.xor(i8x16.eq(v128.and(bytes, bits), bits), i8x16.splat(-128)));
  }
}

/** A row stands at the first leaf of the node that it has reached. Going right skips the leaves on the left. */
// @inline
function moved(leaves: v128, ranks: v128, highest: v128, first: v128, skipped: v128): v128 {
  return i8x16.add(leaves, v128.and(v128.and(i8x16.gt_s(ranks, highest), skipped), i8x16.eq(leaves, first)));
}

/** Takes the rows of a tile, which stand at `reached`, through the nodes from `from` up to `to` or the next category. */
function askNodes(from: usize, to: usize, planes: usize, reached: usize): usize {
  let a = v128.load(reached);
  let b = v128.load(reached, 16);
  let c = v128.load(reached, 32);
  let d = v128.load(reached, 48);
  let e = v128.load(reached, 64);
  let f = v128.load(reached, 80);
  let g = v128.load(reached, 96);
  let h = v128.load(reached, 112);
  let node = from;
  do {
    const plane = planes + changetype<RankedNode>(node).plane;
    const highest = v128.load8_splat(node, offsetof<RankedNode>('question'));
    const first = v128.load8_splat(node, offsetof<RankedNode>('question') + 1);
    const skipped = v128.load8_splat(node, offsetof<RankedNode>('question') + 2);
    a = moved(a, v128.load(plane), highest, first, skipped);
    b = moved(b, v128.load(plane, 16), highest, first, skipped);
    c = moved(c, v128.load(plane, 32), highest, first, skipped);
    d = moved(d, v128.load(plane, 48), highest, first, skipped);
    e = moved(e, v128.load(plane, 64), highest, first, skipped);
    f = moved(f, v128.load(plane, 80), highest, first, skipped);
    g = moved(g, v128.load(plane, 96), highest, first, skipped);
    h = moved(h, v128.load(plane, 112), highest, first, skipped);
    node += offsetof<RankedNode>();
  } while (node < to && !changetype<RankedNode>(node).rightCodes);
  v128.store(reached, a);
  v128.store(reached, b, 16);
  v128.store(reached, c, 32);
  v128.store(reached, d, 48);
  v128.store(reached, e, 64);
  v128.store(reached, f, 80);
  v128.store(reached, g, 96);
  v128.store(reached, h, 112);
  return node;
}

// @inline
function addLeaf(score: usize, leaves: usize, leaf: u8): void {
  store<f64>(score, load<f64>(score) + at<f64>(leaves, leaf));
}

function addLeaves(reached: usize, leaves: usize, scores: usize, step: usize): void {
  for (let place = reached, score = scores; place < reached + tileRows; place += 4, score += 4 * step) {
    addLeaf(score, leaves, load<u8>(place));
    addLeaf(score + step, leaves, load<u8>(place, 1));
    addLeaf(score + 2 * step, leaves, load<u8>(place, 2));
    addLeaf(score + 3 * step, leaves, load<u8>(place, 3));
  }
}

function addToTile(ranked: RankedForest, forest: Forest, row: i32, scratch: usize): void {
  const reached = scratch + 2 * tileRows;
  const planes = reached + tileRows;
  fillPlanes(ranked, forest.values + 8 * row, scratch, planes);
  let node = ranked.nodes;
  let leaves = ranked.leaves;
  for (let tree = 0; tree < forest.treeCount; tree++) {
    const size = at<i32>(ranked.sizes, tree);
    for (let place = 0; place < tileRows; place += 16) v128.store(reached + place, i8x16.splat(0));
    for (const end = node + size * offsetof<RankedNode>(); node < end; ) {
      const next = changetype<RankedNode>(node);
      if (next.rightCodes) {
        // The answers take the place of the ranks, and serve as this one node's plane.
        askCodes(planes + next.plane, next.rightCodes, scratch);
        node = askNodes(node, node, scratch - next.plane, reached);
      } else node = askNodes(node, end, planes, reached);
    }
    const scores = forest.scores + 8 * (row * forest.outputs + (tree % forest.outputs));
    addLeaves(reached, leaves, scores, 8 * forest.outputs);
    leaves += 8 * (size + 1);
  }
}

/** Adds every tree, in order, to the scores of one block, which has room for whole tiles. Without `ranked` it walks them. */
export function addToBlock(task: i32, thread: i32, forests: usize, ranked: RankedForest): void {
  const forest = at<Forest>(forests, task);
  if (!ranked) walkForest(forest);
  else {
    for (let row = 0; row < forest.rowCount; row += tileRows)
      addToTile(ranked, forest, row, ranked.scratch + thread * ranked.scratchBytes);
  }
}
