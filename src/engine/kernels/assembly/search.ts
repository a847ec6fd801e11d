import { at, put, recordAt } from './lib/access';
import { type EntryPlan, listFromEntries, rangeOf, rankAt, seekKey, totalOf } from './lib/entries';
import { applyRules, isBounded } from './lib/monotone';
import type { FeatureLayout, NodeJob } from './lib/nodes';
import { isOccupied, type PairSums, pairBytes, unpack } from './lib/pairs';
import { randomBelow, randomBits } from './lib/random';
import { type RowOrder, stretchOf } from './lib/rows';
import { accumulate, drawCuts, listFromHistogram, listFromRows, type Scan, sortCategories } from './lib/scan';
import { type CutRules, describeNode, mayBeat, scoreCuts } from './lib/score';

// @unmanaged
class SearchPlan {
  rows: RowOrder;
  pairs: usize;
  rules: CutRules;
  /** Pointers to the features, by rank. Of equal cuts, the lower rank's wins. */
  features: usize;
  featureCount: i32;
  /** The i32 ranks of those that are not sparse, ascending. */
  denseRanks: usize;
  denseCount: i32;
  /** 0 without sparse features. */
  entries: EntryPlan;
  featuresPerNode: i32;
  /** Seeds this tree's draws of features and cuts. */
  key: i32;
  histogramBytes: usize;
  /** A pointer to a Scan for each thread. */
  scans: usize;
  /** For each task, a pointer to its Findings: one per job. */
  findings: usize;
  tasks: i32;
}

/** The best that some features have to offer one node. Scores are those of `scoreCuts`, less any charge. */
// @unmanaged
class Finding {
  /** Of the best allowed cut; 0 if there is none. */
  score: f64;
  /** Of the best cut that a limit ruled out, if it beats `score`. */
  disallowedScore: f64;
  disallowedByRows: i32;
  /** Whether any feature parts the rows at all. */
  hasCut: i32;
  /** Index into `SearchPlan.features`. */
  rank: i32;
  /** The cut comes after this entry of `Scan.bins`. */
  cut: i32;
  /** Receives a copy of `Scan.bins`: all of a category's, and of a number's those on either side of the cut. */
  bins: usize;
  occupied: i32;
  hasMissing: i32;
  missingGoesLeft: i32;
  left: PairSums;
}

function indexOfScore(scores: usize, score: f64): i32 {
  const wanted = f64x2.splat(score);
  let cut = 0;
  while (!v128.any_true(f64x2.eq(v128.load(scores + usize(cut) * 8), wanted))) cut += 2;
  return at<f64>(scores, cut) === score ? cut : cut + 1;
}

// @inline
function rowsOf(pair: v128, rules: CutRules): f64 {
  return f64(i64(u64(i64x2.extract_lane(pair, 1)) >> rules.rowShift));
}

function keepCut(scan: Scan, isCategory: bool, group: i32, finding: Finding): void {
  const cut = scan.groups < scan.occupied ? i32(at<u16>(scan.groupEnds, group)) : group;
  finding.cut = cut;
  finding.occupied = scan.occupied;
  finding.hasMissing = i32(isOccupied(scan.missing));
  const end = usize(isCategory ? scan.occupied : cut + 2) * 2;
  for (let byte = usize(isCategory ? 0 : cut) * 2; byte < end; byte += 16) {
    v128.store(finding.bins + byte, v128.load(scan.bins + byte));
  }
}

function tryCuts(plan: SearchPlan, scan: Scan, rank: i32, node: v128, missingGoesLeft: bool, finding: Finding): void {
  const rules = plan.rules;
  // With missing values on the right, the cut after the last bin parts them from all the rest.
  const count = scan.groups - i32(missingGoesLeft || !isOccupied(scan.missing));
  if (count < 1) return;
  const feature = at<FeatureLayout>(plan.features, rank);
  const isCategory = feature.isCategory !== 0;
  const charge = isCategory ? rules.levelCharge * f64(max(0, scan.occupied - 2)) : 0;
  const base = missingGoesLeft ? v128.load(scan.missing) : i64x2.splat(0);
  const scores = missingGoesLeft ? scan.scoresMissingLeft : scan.scoresMissingRight;
  let extremes = scoreCuts(scan.pairs, count, base, scan.node, rules.rowShift, scores);
  if (feature.direction || isBounded(scan)) extremes = applyRules(scan, count, base, rules, feature.direction, scores);
  const highest = f64x2.extract_lane(extremes, 0);
  const lowest = f64x2.extract_lane(extremes, 1);
  finding.hasCut = 1;
  if (highest - charge > finding.score || (highest - charge === finding.score && rank < finding.rank)) {
    const group = indexOfScore(scores, highest);
    finding.score = highest - charge;
    finding.rank = rank;
    finding.missingGoesLeft = i32(missingGoesLeft);
    unpack(i64x2.add(at<v128>(scan.pairs, group), base), rules.rowShift, finding.left);
    keepCut(scan, isCategory, group, finding);
  }
  const disallowedScore = -lowest - charge;
  if (disallowedScore > finding.score && disallowedScore >= finding.disallowedScore) {
    const leftRows = rowsOf(i64x2.add(at<v128>(scan.pairs, indexOfScore(scores, lowest)), base), rules);
    if (disallowedScore > finding.disallowedScore) finding.disallowedByRows = 0;
    finding.disallowedScore = disallowedScore;
    finding.disallowedByRows |= i32(min(leftRows, rowsOf(node, rules) - leftRows) < rules.minLeafRows);
  }
}

// @inline
function keyOf(plan: SearchPlan, node: i32, purpose: i32): u32 {
  return randomBits(randomBits(u32(plan.key), node), purpose);
}

function searchListed(plan: SearchPlan, scan: Scan, node: i32, rank: i32, cuts: i32, finding: Finding): void {
  const isCategory = at<FeatureLayout>(plan.features, rank).isCategory;
  if (isCategory) sortCategories(scan, plan.rules.categorySmoothing, plan.rules.rowShift);
  const total = accumulate(scan);
  if (!finding.hasCut) describeNode(total, plan.rules, scan.node);
  if (!isCategory && cuts > 0 && cuts < scan.occupied - 1) drawCuts(scan, cuts, keyOf(plan, node, rank));
  tryCuts(plan, scan, rank, total, false, finding);
  if (isOccupied(scan.missing)) tryCuts(plan, scan, rank, total, true, finding);
}

/** Flags exactly `featuresPerNode` features in a thread's Scan. */
export function drawFeatures(plan: SearchPlan, thread: i32, node: i32): void {
  const offered = at<Scan>(plan.scans, thread).offered;
  const key = keyOf(plan, node, -1);
  for (let rank = 0, count = plan.featureCount, wanted = plan.featuresPerNode; rank < count; rank++) {
    const flag = i32(randomBelow(key, rank, count - rank) < wanted);
    put<u8>(offered, rank, u8(flag));
    wanted -= flag;
  }
}

/** Takes away the sibling's sums, or adds the other shards' parts. */
function completeHistogram(plan: SearchPlan, job: NodeJob, feature: FeatureLayout): void {
  const begin = job.histogram + feature.offset;
  const end = begin + usize(feature.bins) * pairBytes;
  if (job.sibling) {
    for (let entry = begin, other = job.sibling + feature.offset; entry < end; entry += pairBytes, other += pairBytes) {
      v128.store(entry, i64x2.sub(v128.load(entry), v128.load(other)));
    }
    return;
  }
  for (let shard = 1; shard < plan.rows.shardCount; shard++) {
    const part = begin + usize(shard) * plan.histogramBytes;
    for (let entry = begin, other = part; entry < end; entry += pairBytes, other += pairBytes) {
      v128.store(entry, i64x2.add(v128.load(entry), v128.load(other)));
    }
  }
}

/** Whether a number is sure not to beat what has been found. Where few cuts are drawn, asking costs more than it saves. */
function isHopeless(plan: SearchPlan, scan: Scan, feature: FeatureLayout, histogram: usize, finding: Finding): bool {
  if (feature.isCategory || plan.rules.cutsPerFeature > 0 || finding.score === 0 || isBounded(scan)) return false;
  const bins = histogram + feature.offset;
  if (mayBeat(bins, feature.bins, i64x2.splat(0), scan.node, finding.score)) return false;
  const missing = bins + usize(feature.valueBins) * pairBytes;
  if (feature.bins === feature.valueBins || !isOccupied(missing)) return true;
  return !mayBeat(bins, feature.valueBins, v128.load(missing), scan.node, finding.score);
}

function clear(finding: Finding): Finding {
  finding.score = 0;
  finding.rank = -1;
  finding.disallowedScore = 0;
  finding.hasCut = 0;
  return finding;
}

function searchSparse(plan: SearchPlan, scan: Scan, node: i32, task: i32, finding: Finding): void {
  const total = totalOf(plan.entries, node);
  const last = load<usize>(rangeOf(plan.entries, node, task), 4);
  const cuts = plan.rules.cutsPerFeature;
  for (let first = load<usize>(rangeOf(plan.entries, node, task)), end = first; first < last; first = end) {
    const rank = rankAt(first);
    end = seekKey(first, last, u32(rank + 1) << 8);
    if (!at<u8>(scan.offered, rank)) continue;
    listFromEntries(scan, at<FeatureLayout>(plan.features, rank), first, end, plan.pairs, total);
    const mayPrune = finding.score > 0 && !isBounded(scan);
    if (mayPrune && !mayBeat(scan.pairs, scan.occupied, i64x2.splat(0), scan.node, finding.score)) continue;
    searchListed(plan, scan, node, rank, cuts, finding);
  }
}

/** Lists one feature of one node without a histogram. */
function listAlone(plan: SearchPlan, scan: Scan, node: i32, rank: i32): void {
  const feature = at<FeatureLayout>(plan.features, rank);
  if (!feature.positions) {
    listFromRows(scan, feature, plan.rows, node, plan.pairs);
    return;
  }
  const range = rangeOf(plan.entries, node, rank % plan.tasks);
  const first = seekKey(load<usize>(range), load<usize>(range, 4), u32(rank) << 8);
  const end = seekKey(first, load<usize>(range, 4), u32(rank + 1) << 8);
  listFromEntries(scan, feature, first, end, plan.pairs, totalOf(plan.entries, node));
}

/** Each task takes every `tasks`-th feature of every job. */
export function searchNodes(task: i32, thread: i32, plan: SearchPlan, jobs: usize, jobCount: i32): void {
  const scan = at<Scan>(plan.scans, thread);
  for (let index = 0; index < jobCount; index++) {
    const job = recordAt<NodeJob>(jobs, index);
    const finding = clear(recordAt<Finding>(at<usize>(plan.findings, task), index));
    scan.lower = job.lower;
    scan.upper = job.upper;
    if (job.searched && plan.featuresPerNode < plan.featureCount) drawFeatures(plan, thread, job.node);
    for (let dense = task; dense < plan.denseCount; dense += plan.tasks) {
      const rank = at<i32>(plan.denseRanks, dense);
      const feature = at<FeatureLayout>(plan.features, rank);
      if (job.histogram) completeHistogram(plan, job, feature);
      if (!job.searched || !at<u8>(scan.offered, rank)) continue;
      if (!job.histogram) listFromRows(scan, feature, plan.rows, job.node, plan.pairs);
      else if (isHopeless(plan, scan, feature, job.histogram, finding)) continue;
      else listFromHistogram(scan, feature, job.histogram);
      searchListed(plan, scan, job.node, rank, plan.rules.cutsPerFeature, finding);
    }
    if (job.searched && changetype<usize>(plan.entries)) searchSparse(plan, scan, job.node, task, finding);
  }
}

/** Searches one feature of one node, and leaves the working in the first thread's Scan, which holds the node's bounds. */
export function searchFeature(plan: SearchPlan, node: i32, rank: i32, cuts: i32, finding: Finding): void {
  const scan = at<Scan>(plan.scans, 0);
  listAlone(plan, scan, node, rank);
  searchListed(plan, scan, node, rank, cuts, clear(finding));
}

/** Tries every cut of one number, for a job that `searchNodes` has just done. */
export function searchAllCuts(plan: SearchPlan, job: NodeJob, rank: i32, finding: Finding): void {
  const scan = at<Scan>(plan.scans, 0);
  const feature = at<FeatureLayout>(plan.features, rank);
  scan.lower = job.lower;
  scan.upper = job.upper;
  if (job.histogram && !feature.positions) listFromHistogram(scan, feature, job.histogram);
  else listAlone(plan, scan, job.node, rank);
  searchListed(plan, scan, job.node, rank, 0, clear(finding));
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
