import { at, recordAt } from './lib/access';
import { addRows, addWide, blockRows, clearPairs, type HistogramPlan, type Lane, laneBytes, spread } from './lib/lanes';
import type { FeatureLayout, NodeJob } from './lib/nodes';
import { pairBytes } from './lib/pairs';
import { pieceStart, stretchOf, sweepsOf } from './lib/rows';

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

/** Adds the rows at order[begin, end) to a histogram. The first piece overwrites it. */
function addPiece(plan: HistogramPlan, begin: i32, end: i32, histogram: usize, isFirst: bool, scratch: usize): void {
  const kept = i32x4.splat(isFirst ? 0 : -1);
  for (let first = 0; first < plan.laneCount; first += i32(plan.panelWidth)) {
    const count = min(i32(plan.panelWidth), plan.laneCount - first);
    addRows(plan, begin, end, recordAt<Lane>(plan.lanes, first), count, scratch);
    for (let lane = 0; lane < count; lane++) {
      spread(recordAt<Lane>(plan.lanes, first + lane), scratch + usize(lane) * laneBytes, histogram, kept);
    }
  }
  for (let index = 0; index < plan.wideCount; index++) {
    const feature = at<FeatureLayout>(plan.wideFeatures, index);
    if (isFirst) clearPairs(histogram + feature.offset, usize(feature.bins) * pairBytes);
    addWide(plan, begin, end, feature.column, histogram + feature.offset);
  }
}

/** Builds one shard's part of the histogram of each job that has `parts`. */
export function buildHistograms(shard: i32, thread: i32, plan: HistogramPlan, jobs: usize, jobCount: i32): void {
  const scratch = plan.scratch + usize(thread) * plan.scratchBytes;
  const sweeps = sweepsOf(plan.rows, shard);
  for (let sweep = 0; sweep < sweeps; sweep++) {
    for (let index = 0; index < jobCount; index++) {
      const job = recordAt<NodeJob>(jobs, index);
      if (!job.parts) continue;
      const stretch = stretchOf(plan.rows, job.node, shard);
      const pieces = max(1, min(sweeps, (stretch.shownEnd - stretch.shownBegin) / smallestPiece));
      const piece = (sweep * pieces) / sweeps;
      if (sweep > 0 && piece === ((sweep - 1) * pieces) / sweeps) continue;
      const begin = pieceStart(stretch.shownBegin, stretch.shownEnd, piece, pieces);
      const end = pieceStart(stretch.shownBegin, stretch.shownEnd, piece + 1, pieces);
      addPiece(plan, begin, end, job.parts + usize(shard) * plan.histogramBytes, piece === 0, scratch);
    }
  }
}
