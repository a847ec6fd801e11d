import { at, recordAt } from './lib/access';
import type { FeatureLayout, NodeJob } from './lib/nodes';
import { pairBytes } from './lib/pairs';
import { type RowOrder, stretchOf } from './lib/rows';

/** One byte of a row. Features with few bins share a lane as the digits of one number, so one add serves them all. */
// @unmanaged
class Lane {
  /** Row-major bytes: `panelWidth` lanes for each position. */
  panel: usize;
  byte: usize;
  /** The most significant digit. */
  first: FeatureLayout;
  /** The product of its features' bin counts. */
  codes: i32;
}

// @unmanaged
class HistogramPlan {
  rows: RowOrder;
  pairs: usize;
  /** A multiple of 16. */
  panelWidth: usize;
  /** Pointers to the lanes that this tree uses, panel by panel. */
  lanes: usize;
  laneCount: i32;
  histogramBytes: usize;
  scratch: usize;
  scratchBytes: usize;
}

export const blockRows: i32 = 1024;
/** 256 pairs, and a gap that keeps equal codes of neighbouring lanes out of one cache set. */
export const laneBytes: usize = 4288;

/** Writes a block of rows into the panels. */
export function packLanes(block: i32, _thread: i32, plan: HistogramPlan, rowCount: i32): void {
  const width = plan.panelWidth;
  const begin = usize(block * blockRows);
  const end = usize(min(rowCount, (block + 1) * blockRows));
  for (let index = 0; index < plan.laneCount; index++) {
    const lane = at<Lane>(plan.lanes, index);
    for (let feature = lane.first; changetype<usize>(feature); feature = feature.next) {
      const bins = u32(feature.bins);
      const last = feature.column + end;
      let code = lane.panel + lane.byte + begin * width;
      for (let bin = feature.column + begin; bin < last; bin++, code += width) {
        store<u8>(code, u32(load<u8>(code)) * bins + u32(load<u8>(bin)));
      }
    }
  }
}

// @inline
function addPair(sums: usize, code: usize, pair: v128, lane: usize): void {
  const entry = sums + usize(load<u8>(code)) * pairBytes + lane * laneBytes;
  v128.store(entry, i64x2.add(v128.load(entry), pair));
}

/** The hot loop. Four lanes' sums fit in the first-level cache while a block of rows streams past. */
function addFourLanes(codes: usize, width: usize, pairs: usize, count: i32, lanes: usize, sums: usize): void {
  const first = at<Lane>(lanes, 0).byte;
  const second = at<Lane>(lanes, 1).byte - first;
  const third = at<Lane>(lanes, 2).byte - first;
  const fourth = at<Lane>(lanes, 3).byte - first;
  const end = pairs + usize(count) * pairBytes;
  for (let row = codes + first, next = pairs; next < end; next += pairBytes, row += width) {
    const pair = v128.load(next);
    addPair(sums, row, pair, 0);
    addPair(sums, row + second, pair, 1);
    addPair(sums, row + third, pair, 2);
    addPair(sums, row + fourth, pair, 3);
  }
}

function addOneLane(codes: usize, width: usize, pairs: usize, count: i32, lanes: usize, sums: usize): void {
  const end = pairs + usize(count) * pairBytes;
  for (let row = codes + at<Lane>(lanes, 0).byte, next = pairs; next < end; next += pairBytes, row += width) {
    addPair(sums, row, v128.load(next), 0);
  }
}

/** Copies scattered rows side by side. These loads miss the cache but do not wait for each other. */
function gather(plan: HistogramPlan, panel: usize, order: usize, count: i32, codes: usize, pairs: usize): void {
  const width = plan.panelWidth;
  const allPairs = plan.pairs;
  for (let index = 0; index < count; index++) {
    const row = usize(at<i32>(order, index));
    v128.store(pairs + usize(index) * pairBytes, v128.load(allPairs + row * pairBytes));
    for (let byte: usize = 0; byte < width; byte += 16) {
      v128.store(codes + usize(index) * width + byte, v128.load(panel + row * width + byte));
    }
  }
}

/** Adds the rows at order[begin, end) to the sums of `laneCount` lanes of one panel. */
function addRows(plan: HistogramPlan, begin: i32, end: i32, lanes: usize, laneCount: i32, scratch: usize): void {
  const width = plan.panelWidth;
  const panel = at<Lane>(lanes, 0).panel;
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
    let lane: usize = 0;
    for (; lane + 4 <= usize(laneCount); lane += 4) {
      addFourLanes(codes, width, pairs, count, lanes + lane * 4, scratch + lane * laneBytes);
    }
    for (; lane < usize(laneCount); lane++) {
      addOneLane(codes, width, pairs, count, lanes + lane * 4, scratch + lane * laneBytes);
    }
  }
}

/** Turns a lane's sums into one histogram for each of its features, digit by digit, and leaves the sums at zero. */
function spread(lane: Lane, sums: usize, histogram: usize): void {
  const zero = i64x2.splat(0);
  let bytes = usize(lane.codes) * pairBytes;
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
      v128.store(histogram + feature.offset + bin * pairBytes, total);
    }
  }
  for (let source = sums, target = histogram + feature.offset; source < sums + bytes; source += pairBytes) {
    v128.store(target, v128.load(source));
    v128.store(source, zero);
    target += pairBytes;
  }
}

/** Builds one shard's part of each job's histogram. */
export function buildHistograms(shard: i32, thread: i32, plan: HistogramPlan, jobs: usize, jobCount: i32): void {
  const scratch = plan.scratch + usize(thread) * plan.scratchBytes;
  for (let index = 0; index < jobCount; index++) {
    const job = recordAt<NodeJob>(jobs, index);
    if (!job.histogram || job.sibling) continue;
    const histogram = job.histogram + usize(shard) * plan.histogramBytes;
    const stretch = stretchOf(plan.rows, job.node, shard);
    for (let first = 0, end = 0; first < plan.laneCount; first = end) {
      const panel = at<Lane>(plan.lanes, first).panel;
      while (end < plan.laneCount && at<Lane>(plan.lanes, end).panel === panel) end++;
      addRows(plan, stretch.shownBegin, stretch.shownEnd, plan.lanes + usize(first) * 4, end - first, scratch);
      for (let lane = first; lane < end; lane++) {
        spread(at<Lane>(plan.lanes, lane), scratch + usize(lane - first) * laneBytes, histogram);
      }
    }
  }
}
