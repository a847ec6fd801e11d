import { at, recordAt } from './lib/access';
import type { FeatureLayout, NodeJob } from './lib/nodes';
import { isOccupied, type PairSums, pairBytes, unpack } from './lib/pairs';
import { type RowOrder, stretchOf } from './lib/rows';
import {
  accumulate,
  type CutRules,
  listFromHistogram,
  listFromRows,
  type Scan,
  scoreCuts,
  sortCategories,
} from './lib/scan';

// @unmanaged
class SearchPlan {
  rows: RowOrder;
  pairs: usize;
  rules: CutRules;
  /** Pointers to the features that this tree may use. Of equal cuts, the earlier feature's wins. */
  features: usize;
  featureCount: i32;
  histogramBytes: usize;
  /** A pointer to a Scan for each thread. */
  scans: usize;
  /** For each task, a pointer to its Findings: one per job. */
  findings: usize;
  tasks: i32;
}

/** The best that some features have to offer one node. Scores are as in `scoreCuts`. */
// @unmanaged
class Finding {
  /** Of the best allowed cut; 0 if there is none. */
  score: f64;
  /** Of the best cut that a limit ruled out, if it beats `score`. */
  barredScore: f64;
  barredByRows: i32;
  /** Whether any feature parts the rows at all. */
  hasCut: i32;
  /** Index into `SearchPlan.features`. */
  rank: i32;
  /** The cut comes after this entry of `bins`, a copy of `Scan.bins`. */
  cut: i32;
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

function tryCuts(scan: Scan, rules: CutRules, node: v128, missingGoesLeft: bool, rank: i32, finding: Finding): void {
  const hasMissing = isOccupied(scan.missing);
  // With missing values on the right, the cut after the last bin parts them from all the rest.
  const count = scan.occupied - i32(missingGoesLeft || !hasMissing);
  if (count < 1) return;
  const base = missingGoesLeft ? v128.load(scan.missing) : i64x2.splat(0);
  const scores = missingGoesLeft ? scan.scoresMissingLeft : scan.scoresMissingRight;
  const extremes = scoreCuts(scan.pairs, count, base, node, rules, scores);
  const score = f64x2.extract_lane(extremes, 0);
  const barredScore = -f64x2.extract_lane(extremes, 1);
  finding.hasCut = 1;
  if (score > finding.score) {
    finding.score = score;
    finding.rank = rank;
    finding.cut = indexOfScore(scores, score);
    finding.occupied = scan.occupied;
    finding.hasMissing = i32(hasMissing);
    finding.missingGoesLeft = i32(missingGoesLeft);
    unpack(i64x2.add(at<v128>(scan.pairs, finding.cut), base), rules.rowShift, finding.left);
    for (let byte: usize = 0; byte < usize(scan.occupied); byte += 16) {
      v128.store(finding.bins + byte, v128.load(scan.bins + byte));
    }
  }
  if (barredScore > finding.score && barredScore >= finding.barredScore) {
    const leftRows = rowsOf(i64x2.add(at<v128>(scan.pairs, indexOfScore(scores, -barredScore)), base), rules);
    if (barredScore > finding.barredScore) finding.barredByRows = 0;
    finding.barredScore = barredScore;
    finding.barredByRows |= i32(min(leftRows, rowsOf(node, rules) - leftRows) < rules.minLeafRows);
  }
}

function searchListed(scan: Scan, rules: CutRules, feature: FeatureLayout, rank: i32, finding: Finding): void {
  if (feature.isCategory) sortCategories(scan, rules);
  const node = accumulate(scan);
  tryCuts(scan, rules, node, false, rank, finding);
  if (isOccupied(scan.missing)) tryCuts(scan, rules, node, true, rank, finding);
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

function clear(finding: Finding): Finding {
  finding.score = 0;
  finding.barredScore = 0;
  finding.hasCut = 0;
  return finding;
}

/** Each task takes every `tasks`-th feature of every job. */
export function searchNodes(task: i32, thread: i32, plan: SearchPlan, jobs: usize, jobCount: i32): void {
  const scan = at<Scan>(plan.scans, thread);
  for (let index = 0; index < jobCount; index++) {
    const job = recordAt<NodeJob>(jobs, index);
    const finding = clear(recordAt<Finding>(at<usize>(plan.findings, task), index));
    for (let rank = task; rank < plan.featureCount; rank += plan.tasks) {
      const feature = at<FeatureLayout>(plan.features, rank);
      if (job.histogram) completeHistogram(plan, job, feature);
      if (!job.searched) continue;
      if (job.histogram) listFromHistogram(scan, feature, job.histogram);
      else listFromRows(scan, feature, plan.rows, job.node, plan.pairs);
      searchListed(scan, plan.rules, feature, rank, finding);
    }
  }
}

/** Searches one feature of one node, and leaves the working in the first thread's Scan. */
export function searchFeature(plan: SearchPlan, node: i32, feature: FeatureLayout, finding: Finding): void {
  const scan = at<Scan>(plan.scans, 0);
  listFromRows(scan, feature, plan.rows, node, plan.pairs);
  searchListed(scan, plan.rules, feature, 0, clear(finding));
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
