import { at } from './access';
import type { EntryPlan } from './entries';
import type { HistogramPlan } from './lanes';
import { applyRules, isBounded } from './monotone';
import type { FeatureLayout, NodeJob } from './nodes';
import { isOccupied, type PairSums, unpack } from './pairs';
import { randomBits } from './random';
import type { RowOrder } from './rows';
import { accumulate, drawCuts, type Scan, sortCategories } from './scan';
import { type CutRules, scoreCuts } from './score';

// @unmanaged
export class SearchPlan {
  rows: RowOrder;
  pairs: usize;
  rules: CutRules;
  /** Pointers to the features, by rank. Of equal cuts, the lower rank's wins. */
  features: usize;
  featureCount: i32;
  histograms: HistogramPlan;
  /** 0 without sparse features. */
  entries: EntryPlan;
  featuresPerNode: i32;
  /** Seeds this tree's draws of features and cuts. */
  key: i32;
  /** A pointer to a Scan for each thread. */
  scans: usize;
  /** For each thread, a pointer to its Findings: one per job. */
  findings: usize;
  threads: i32;
}

/** The best that some features have to offer one node. Scores are those of `scoreCuts`, less any charge. */
// @unmanaged
export class Finding {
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
export function keyOf(plan: SearchPlan, node: i32, purpose: i32): u32 {
  return randomBits(randomBits(u32(plan.key), node), purpose);
}

/** Makes a job the one at hand. */
// @inline
export function turnTo(scan: Scan, job: NodeJob): void {
  scan.lower = job.lower;
  scan.upper = job.upper;
  scan.node = job.description;
}

/** Tries the cuts between the bins that `scan` lists. */
export function searchListed(plan: SearchPlan, scan: Scan, node: i32, rank: i32, cuts: i32, finding: Finding): void {
  const isCategory = at<FeatureLayout>(plan.features, rank).isCategory;
  if (isCategory) sortCategories(scan, plan.rules.categorySmoothing, plan.rules.rowShift);
  const total = accumulate(scan);
  if (!isCategory && cuts > 0 && cuts < scan.occupied - 1) drawCuts(scan, cuts, keyOf(plan, node, rank));
  tryCuts(plan, scan, rank, total, false, finding);
  if (isOccupied(scan.missing)) tryCuts(plan, scan, rank, total, true, finding);
}
