import { at, put, recordAt } from './lib/access';
import { type Finding, keyOf, type SearchPlan, searchListed, turnTo } from './lib/cuts';
import { listFromEntries, rangeOf, rankAt, seekKey, tryRun } from './lib/entries';
import { addRows, addWide, clearPairs, type Lane, laneBytes, spread } from './lib/lanes';
import { isBounded } from './lib/monotone';
import type { FeatureLayout, NodeJob } from './lib/nodes';
import { isOccupied, type PairSums, pack, pairBytes, unpack } from './lib/pairs';
import { randomBelow } from './lib/random';
import { stretchOf } from './lib/rows';
import { listFromHistogram, listFromRows, type Scan } from './lib/scan';
import { boundBelow, describeNode, mayBeat } from './lib/score';

// @inline
function findingOf(plan: SearchPlan, thread: i32, job: NodeJob): Finding {
  return recordAt<Finding>(at<usize>(plan.findings, thread), job.index);
}

// @inline
function totalOf(plan: SearchPlan, job: NodeJob): v128 {
  return pack(job.rows, job.residuals, job.hessians, plan.rules.rowShift);
}

function clear(finding: Finding): Finding {
  finding.score = 0;
  finding.rank = -1;
  finding.disallowedScore = 0;
  finding.hasCut = 0;
  return finding;
}

/** Describes a job's node, draws exactly `featuresPerNode` features for it, and clears its findings. */
export function prepareJob(plan: SearchPlan, job: NodeJob): void {
  describeNode(totalOf(plan, job), plan.rules, job.description);
  for (let thread = 0; thread < plan.threads; thread++) clear(findingOf(plan, thread, job));
  if (plan.featuresPerNode >= plan.featureCount) return;
  const key = keyOf(plan, job.node, -1);
  const offered = job.offered;
  for (let rank = 0, count = plan.featureCount, wanted = plan.featuresPerNode; rank < count; rank++) {
    const flag = i32(randomBelow(key, rank, count - rank) < wanted);
    put<u8>(offered, rank, u8(flag));
    wanted -= flag;
  }
}

/** Whether a number's bins, with `missing` on either side, are sure not to beat what has been found. */
function isHopeless(scan: Scan, bins: usize, count: i32, missing: usize, finding: Finding): bool {
  if (finding.score === 0 || isBounded(scan)) return false;
  const hasMissing = missing !== 0 && isOccupied(missing);
  if (mayBeat(bins, count + i32(hasMissing), i64x2.splat(0), scan.node, finding.score)) return false;
  return !hasMissing || !mayBeat(bins, count, v128.load(missing), scan.node, finding.score);
}

/** Searches a feature and those after it in its lane: in `histogram`, or where that is 0 straight from the rows. */
function searchLane(plan: SearchPlan, thread: i32, job: NodeJob, first: FeatureLayout, histogram: usize): void {
  if (!job.searched) return;
  const scan = at<Scan>(plan.scans, thread);
  const finding = findingOf(plan, thread, job);
  const cuts = plan.rules.cutsPerFeature;
  turnTo(scan, job);
  for (let feature = first; changetype<usize>(feature); feature = feature.next) {
    if (!at<u8>(job.offered, feature.rank)) continue;
    // Where few cuts are drawn, asking costs more than it saves.
    const mayPrune = !feature.isCategory && cuts === 0;
    if (histogram) {
      const bins = histogram + feature.offset;
      const missing = feature.bins > feature.valueBins ? bins + usize(feature.valueBins) * pairBytes : 0;
      if (mayPrune && isHopeless(scan, bins, feature.valueBins, missing, finding)) continue;
      listFromHistogram(scan, feature, histogram);
    } else {
      listFromRows(scan, feature, plan.rows, job.node, plan.pairs);
      if (mayPrune && isHopeless(scan, scan.pairs, scan.occupied, scan.missing, finding)) continue;
    }
    searchListed(plan, scan, job.node, feature.rank, cuts, finding);
  }
}

/** Searches a lane of a job's histogram, then takes it from the parent's and searches the sibling there. */
function searchSiblings(
  plan: SearchPlan,
  thread: i32,
  job: NodeJob,
  first: FeatureLayout,
  bytes: usize,
  own: usize,
): void {
  searchLane(plan, thread, job, first, own);
  if (!changetype<usize>(job.sibling)) return;
  const parent = job.sibling.histogram;
  const end = parent + first.offset + bytes;
  for (
    let entry = parent + first.offset, other = own + first.offset;
    entry < end;
    entry += pairBytes, other += pairBytes
  )
    v128.store(entry, i64x2.sub(v128.load(entry), v128.load(other)));
  searchLane(plan, thread, job.sibling, first, parent);
}

/** Adds up the shards' parts of a lane, and returns the histogram that holds their sum. */
function joinParts(plan: SearchPlan, job: NodeJob, offset: usize, bytes: usize): usize {
  const own = job.histogram ? job.histogram : job.parts;
  const stride = plan.histograms.histogramBytes;
  const last = usize(plan.rows.shardCount) * stride;
  for (let byte = offset; byte < offset + bytes; byte += pairBytes) {
    const parts = job.parts + byte;
    let pair = v128.load(parts);
    for (let part = stride; part < last; part += stride) pair = i64x2.add(pair, v128.load(parts + part));
    v128.store(own + byte, pair);
  }
  return own;
}

// @inline
function scratchOf(plan: SearchPlan, thread: i32): usize {
  return plan.histograms.scratch + usize(thread) * plan.histograms.scratchBytes;
}

/** The job's kept histogram, or else one in the thread's scratch that has room for just the lane at `offset`. */
// @inline
function histogramFor(plan: SearchPlan, thread: i32, job: NodeJob, offset: usize): usize {
  if (job.histogram) return job.histogram;
  return scratchOf(plan, thread) + plan.histograms.panelWidth * laneBytes - offset;
}

/** Sums, subtracts and searches lane by lane, so that each histogram is used while it is in the cache. */
function searchLanes(plan: SearchPlan, thread: i32, job: NodeJob, firstLane: i32, count: i32): void {
  const histograms = plan.histograms;
  const scratch = scratchOf(plan, thread);
  for (let shard = 0; shard < plan.rows.shardCount && !job.parts && !job.isSmall; shard++) {
    const stretch = stretchOf(plan.rows, job.node, shard);
    addRows(
      histograms,
      stretch.shownBegin,
      stretch.shownEnd,
      recordAt<Lane>(histograms.lanes, firstLane),
      count,
      scratch,
    );
  }
  for (let index = 0; index < count; index++) {
    const lane = recordAt<Lane>(histograms.lanes, firstLane + index);
    const first = lane.first;
    const sums = scratch + usize(index) * laneBytes;
    if (job.isSmall) searchLane(plan, thread, job, first, 0);
    else if (job.parts)
      searchSiblings(plan, thread, job, first, lane.bytes, joinParts(plan, job, first.offset, lane.bytes));
    else if (job.histogram || changetype<usize>(first.next)) {
      const own = histogramFor(plan, thread, job, first.offset);
      spread(lane, sums, own, i64x2.splat(0));
      searchSiblings(plan, thread, job, first, lane.bytes, own);
    } else {
      // The sums of a lane with one feature are its histogram already.
      searchSiblings(plan, thread, job, first, lane.bytes, sums - first.offset);
      clearPairs(sums, lane.bytes);
    }
  }
}

function searchWide(plan: SearchPlan, thread: i32, job: NodeJob, feature: FeatureLayout): void {
  const bytes = usize(feature.bins) * pairBytes;
  if (job.isSmall) searchLane(plan, thread, job, feature, 0);
  else if (job.parts) searchSiblings(plan, thread, job, feature, bytes, joinParts(plan, job, feature.offset, bytes));
  else {
    const own = histogramFor(plan, thread, job, feature.offset);
    clearPairs(own + feature.offset, bytes);
    for (let shard = 0; shard < plan.rows.shardCount; shard++) {
      const stretch = stretchOf(plan.rows, job.node, shard);
      addWide(plan.histograms, stretch.shownBegin, stretch.shownEnd, feature.column, own + feature.offset);
    }
    searchSiblings(plan, thread, job, feature, bytes, own);
  }
}

function searchSparse(plan: SearchPlan, thread: i32, job: NodeJob, list: i32): void {
  if (!job.searched) return;
  const scan = at<Scan>(plan.scans, thread);
  const finding = findingOf(plan, thread, job);
  const total = totalOf(plan, job);
  const range = rangeOf(plan.entries, job.node, list);
  const last = load<usize>(range, 4);
  turnTo(scan, job);
  for (let first = load<usize>(range), end = first; first < last; first = end) {
    const rank = rankAt(first);
    let mayWin = at<u8>(job.offered, rank) !== 0;
    if (mayWin && finding.score > 0 && !isBounded(scan)) {
      mayWin = false;
      for (; end < last && rankAt(end) === rank; end &= ~1) {
        end = tryRun(end, last, plan.pairs, i64(plan.entries.largest), scan.node, boundBelow(finding.score));
        if (end & 1) mayWin = true;
      }
    } else end = seekKey(first, last, u32(rank + 1) << 9);
    if (!mayWin) continue;
    listFromEntries(scan, at<FeatureLayout>(plan.features, rank), first, end, plan.pairs, total);
    searchListed(plan, scan, job.node, rank, plan.rules.cutsPerFeature, finding);
  }
}

/**
 * `jobs` points to `count` jobs, each of which brings its sibling. A task takes one of them and one slice of the
 * features: `width` lanes of a panel, a wide feature, or a list of sparse ones.
 */
export function searchNodes(task: i32, thread: i32, plan: SearchPlan, jobs: usize, count: i32, width: i32): void {
  const job = at<NodeJob>(jobs, task % count);
  const histograms = plan.histograms;
  const firstLane = (task / count) * width;
  const wide = task / count - (histograms.laneCount + width - 1) / width;
  if (wide < 0) searchLanes(plan, thread, job, firstLane, min(width, histograms.laneCount - firstLane));
  else if (wide < histograms.wideCount) searchWide(plan, thread, job, at<FeatureLayout>(histograms.wideFeatures, wide));
  else {
    searchSparse(plan, thread, job, wide - histograms.wideCount);
    if (changetype<usize>(job.sibling)) searchSparse(plan, thread, job.sibling, wide - histograms.wideCount);
  }
}

/** Searches one feature of a prepared job, and leaves the working in the first thread's Scan. */
export function searchFeature(plan: SearchPlan, job: NodeJob, rank: i32, cuts: i32, finding: Finding): void {
  const scan = at<Scan>(plan.scans, 0);
  const feature = at<FeatureLayout>(plan.features, rank);
  turnTo(scan, job);
  if (feature.positions) {
    const range = rangeOf(plan.entries, job.node, rank % plan.entries.tasks);
    const first = seekKey(load<usize>(range), load<usize>(range, 4), u32(rank) << 9);
    const end = seekKey(first, load<usize>(range, 4), u32(rank + 1) << 9);
    listFromEntries(scan, feature, first, end, plan.pairs, totalOf(plan, job));
  } else if (job.histogram) listFromHistogram(scan, feature, job.histogram);
  else listFromRows(scan, feature, plan.rows, job.node, plan.pairs);
  searchListed(plan, scan, job.node, rank, cuts, clear(finding));
}

export function unpackPair(pair: usize, rowShift: i32, sums: PairSums): void {
  unpack(v128.load(pair), rowShift, sums);
}

/** Whether every row of the node has the same residual and Hessian. */
export function isPure(plan: SearchPlan, node: i32): bool {
  let previous = -1;
  for (let shard = 0; shard < plan.rows.shardCount; shard++) {
    const stretch = stretchOf(plan.rows, node, shard);
    for (let index = stretch.shownBegin; index < stretch.shownEnd; index++) {
      const row = at<i32>(plan.rows.order, index);
      if (previous >= 0 && v128.any_true(v128.xor(at<v128>(plan.pairs, row), at<v128>(plan.pairs, previous)))) {
        return false;
      }
      previous = row;
    }
  }
  return true;
}
