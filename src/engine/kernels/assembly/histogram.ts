import { at, recordAt } from './lib/access';
import type { FeatureLayout, NodeJob } from './lib/nodes';
import { pairBytes } from './lib/pairs';
import { pieceStart, type RowOrder, stretchOf, sweepsOf } from './lib/rows';

/** One byte of a row. Features with few bins share a lane as the digits of one number, so one add serves them all. */
// @unmanaged
class Lane {
  /** Its byte at position 0. A panel is row-major: `panelWidth` neighbouring lanes for each position. */
  codes: usize;
  /** The most significant digit. */
  first: FeatureLayout;
  /** The product of its features' bin counts. */
  codeCount: i32;
}

// @unmanaged
class HistogramPlan {
  rows: RowOrder;
  pairs: usize;
  /** A multiple of 8. */
  panelWidth: usize;
  lanes: usize;
  laneCount: i32;
  /** Pointers to the features with too many bins for a lane. */
  wideFeatures: usize;
  wideCount: i32;
  histogramBytes: usize;
  scratch: usize;
  scratchBytes: usize;
}

export const blockRows: i32 = 1024;
/** 256 pairs, and a gap that keeps equal codes of neighbouring lanes out of one cache set. */
export const laneBytes: usize = 4288;
/** Their sums must fit in the first-level cache together. Four lanes a pass, or smaller blocks, are no faster. */
const lanesPerPass: i32 = 8;
/** Spreading the lanes costs as much as adding some hundreds of rows, so no piece of a node is smaller than this. */
const smallestPiece: i32 = 4096;

/** Writes a block of rows into the panels. */
export function packLanes(block: i32, _thread: i32, plan: HistogramPlan, rowCount: i32): void {
  const width = plan.panelWidth;
  const begin = usize(block * blockRows);
  const end = usize(min(rowCount, (block + 1) * blockRows));
  for (let index = 0; index < plan.laneCount; index++) {
    const lane = recordAt<Lane>(plan.lanes, index);
    for (let feature = lane.first; changetype<usize>(feature); feature = feature.next) {
      const bins = u32(feature.bins);
      const last = feature.column + end;
      let code = lane.codes + begin * width;
      for (let bin = feature.column + begin; bin < last; bin++, code += width) {
        store<u8>(code, u32(load<u8>(code)) * bins + u32(load<u8>(bin)));
      }
    }
  }
}

/** `lanes` is a constant wherever this is inlined, so the tests vanish and every offset is part of an instruction. */
// @inline
function addRow(sums: usize, codes: usize, pair: v128, lanes: i32): void {
  let entry = sums + usize(load<u8>(codes)) * pairBytes;
  v128.store(entry, i64x2.add(v128.load(entry), pair));
  if (lanes === 1) return;
  entry = sums + usize(load<u8>(codes, 1)) * pairBytes;
  v128.store(entry, i64x2.add(v128.load(entry, 1 * laneBytes), pair), 1 * laneBytes);
  if (lanes === 2) return;
  entry = sums + usize(load<u8>(codes, 2)) * pairBytes;
  v128.store(entry, i64x2.add(v128.load(entry, 2 * laneBytes), pair), 2 * laneBytes);
  if (lanes === 3) return;
  entry = sums + usize(load<u8>(codes, 3)) * pairBytes;
  v128.store(entry, i64x2.add(v128.load(entry, 3 * laneBytes), pair), 3 * laneBytes);
  if (lanes === 4) return;
  entry = sums + usize(load<u8>(codes, 4)) * pairBytes;
  v128.store(entry, i64x2.add(v128.load(entry, 4 * laneBytes), pair), 4 * laneBytes);
  if (lanes === 5) return;
  entry = sums + usize(load<u8>(codes, 5)) * pairBytes;
  v128.store(entry, i64x2.add(v128.load(entry, 5 * laneBytes), pair), 5 * laneBytes);
  if (lanes === 6) return;
  entry = sums + usize(load<u8>(codes, 6)) * pairBytes;
  v128.store(entry, i64x2.add(v128.load(entry, 6 * laneBytes), pair), 6 * laneBytes);
  if (lanes === 7) return;
  entry = sums + usize(load<u8>(codes, 7)) * pairBytes;
  v128.store(entry, i64x2.add(v128.load(entry, 7 * laneBytes), pair), 7 * laneBytes);
}

/** The hot loop: a few lanes' sums stay in the first-level cache while a block of rows streams past. */
// @inline
function addToLanes(codes: usize, width: usize, pairs: usize, end: usize, sums: usize, lanes: i32): void {
  for (let row = codes, pair = pairs; pair < end; pair += pairBytes, row += width) {
    addRow(sums, row, v128.load(pair), lanes);
  }
}

/** Picks the loop that was compiled for this number of lanes. */
function addPass(codes: usize, width: usize, pairs: usize, end: usize, sums: usize, lanes: i32): void {
  if (lanes === 1) addToLanes(codes, width, pairs, end, sums, 1);
  else if (lanes === 2) addToLanes(codes, width, pairs, end, sums, 2);
  else if (lanes === 3) addToLanes(codes, width, pairs, end, sums, 3);
  else if (lanes === 4) addToLanes(codes, width, pairs, end, sums, 4);
  else if (lanes === 5) addToLanes(codes, width, pairs, end, sums, 5);
  else if (lanes === 6) addToLanes(codes, width, pairs, end, sums, 6);
  else if (lanes === 7) addToLanes(codes, width, pairs, end, sums, 7);
  else addToLanes(codes, width, pairs, end, sums, 8);
}

/**
 * Copies scattered rows side by side. These loads miss the cache but do not wait for each other. Adding the rows where
 * they lie is no faster, even on tables that fit the cache.
 */
function gather(plan: HistogramPlan, panel: usize, order: usize, count: i32, codes: usize, pairs: usize): void {
  const width = plan.panelWidth;
  const allPairs = plan.pairs;
  const end = order + usize(count) * 4;
  for (let next = order, target = pairs; next < end; next += 4, target += pairBytes) {
    v128.store(target, v128.load(allPairs + load<usize>(next) * pairBytes));
  }
  for (let byte: usize = 0; byte < width; byte += 16) {
    for (let next = order, target = codes + byte; next < end; next += 4, target += width) {
      v128.store(target, v128.load(panel + byte + load<usize>(next) * width));
    }
  }
}

/** Adds the rows at order[begin, end) to the sums of one panel's lanes, which start at `scratch`. */
function addRows(plan: HistogramPlan, begin: i32, end: i32, panel: usize, laneCount: i32, scratch: usize): void {
  const width = plan.panelWidth;
  for (let index = begin; index < end; index += blockRows) {
    const count = min(blockRows, end - index);
    const order = plan.rows.order + usize(index) * 4;
    const firstRow = at<i32>(order, 0);
    let pairs = plan.pairs + usize(firstRow) * pairBytes;
    let codes = panel + usize(firstRow) * width;
    if (at<i32>(order, count - 1) - firstRow >= count) {
      pairs = scratch + width * laneBytes;
      codes = pairs + usize(blockRows) * pairBytes;
      gather(plan, panel, order, count, codes, pairs);
    }
    for (let lane = 0, passes = (laneCount + lanesPerPass - 1) / lanesPerPass; passes > 0; passes--) {
      const lanes = (laneCount - lane) / passes;
      addPass(
        codes + usize(lane),
        width,
        pairs,
        pairs + usize(count) * pairBytes,
        scratch + usize(lane) * laneBytes,
        lanes,
      );
      lane += lanes;
    }
  }
}

// @inline
function deposit(entry: usize, pair: v128, kept: v128): void {
  v128.store(entry, i64x2.add(v128.and(v128.load(entry), kept), pair));
}

/**
 * Moves a lane's sums into the histogram of each of its features, digit by digit, and leaves the sums at zero.
 * `kept` masks what the histogram held before.
 */
function spread(lane: Lane, sums: usize, histogram: usize, kept: v128): void {
  const zero = i64x2.splat(0);
  let bytes = usize(lane.codeCount) * pairBytes;
  let feature = lane.first;
  for (; changetype<usize>(feature.next); feature = feature.next) {
    bytes /= usize(feature.bins);
    for (let bin: usize = 0; bin < usize(feature.bins); bin++) {
      let total = zero;
      for (let lower = sums; lower < sums + bytes; lower += pairBytes) {
        const pair = v128.load(lower + bin * bytes);
        total = i64x2.add(total, pair);
        if (bin === 0) continue;
        v128.store(lower, i64x2.add(v128.load(lower), pair));
        v128.store(lower + bin * bytes, zero);
      }
      deposit(histogram + feature.offset + bin * pairBytes, total, kept);
    }
  }
  for (let source = sums, target = histogram + feature.offset; source < sums + bytes; source += pairBytes) {
    deposit(target, v128.load(source), kept);
    v128.store(source, zero);
    target += pairBytes;
  }
}

function addWide(plan: HistogramPlan, begin: i32, end: i32, column: usize, sums: usize): void {
  const order = plan.rows.order;
  const pairs = plan.pairs;
  for (let index = begin; index < end; index++) {
    const row = at<i32>(order, index);
    const entry = sums + usize(at<u16>(column, row)) * pairBytes;
    v128.store(entry, i64x2.add(v128.load(entry), at<v128>(pairs, row)));
  }
}

/** Adds the rows at order[begin, end) to a histogram. The first piece overwrites it. */
function addPiece(plan: HistogramPlan, begin: i32, end: i32, histogram: usize, isFirst: bool, scratch: usize): void {
  const kept = i32x4.splat(isFirst ? 0 : -1);
  for (let first = 0; first < plan.laneCount; first += i32(plan.panelWidth)) {
    const count = min(i32(plan.panelWidth), plan.laneCount - first);
    addRows(plan, begin, end, recordAt<Lane>(plan.lanes, first).codes, count, scratch);
    for (let lane = 0; lane < count; lane++) {
      spread(recordAt<Lane>(plan.lanes, first + lane), scratch + usize(lane) * laneBytes, histogram, kept);
    }
  }
  for (let index = 0; index < plan.wideCount; index++) {
    const feature = at<FeatureLayout>(plan.wideFeatures, index);
    if (isFirst) memory.fill(histogram + feature.offset, 0, usize(feature.bins) * pairBytes);
    addWide(plan, begin, end, feature.column, histogram + feature.offset);
  }
}

/** Builds one shard's part of each job's histogram. */
export function buildHistograms(shard: i32, thread: i32, plan: HistogramPlan, jobs: usize, jobCount: i32): void {
  const scratch = plan.scratch + usize(thread) * plan.scratchBytes;
  const sweeps = sweepsOf(plan.rows, shard);
  for (let sweep = 0; sweep < sweeps; sweep++) {
    for (let index = 0; index < jobCount; index++) {
      const job = recordAt<NodeJob>(jobs, index);
      if (!job.histogram || job.sibling) continue;
      const stretch = stretchOf(plan.rows, job.node, shard);
      const pieces = max(1, min(sweeps, (stretch.shownEnd - stretch.shownBegin) / smallestPiece));
      const piece = (sweep * pieces) / sweeps;
      if (sweep > 0 && piece === ((sweep - 1) * pieces) / sweeps) continue;
      const begin = pieceStart(stretch.shownBegin, stretch.shownEnd, piece, pieces);
      const end = pieceStart(stretch.shownBegin, stretch.shownEnd, piece + 1, pieces);
      addPiece(plan, begin, end, job.histogram + usize(shard) * plan.histogramBytes, piece === 0, scratch);
    }
  }
}
