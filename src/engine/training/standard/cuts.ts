import type { Cut, FeatureCuts, Sums } from '../types';
import { missingJoinsLeft, type ScanView, thresholdAfter } from './findings';
import type { Scoring } from './scoring';

/** What the `searchFeature` kernel left behind for one feature of one node. */
export interface Working {
  scan: ScanView;
  /** The cut that the search chose, or -1. */
  chosen: number;
  /** Where only some cuts were drawn, those. */
  drawn: Set<number> | undefined;
  /** In the kernels' units. */
  charge: number;
  /** The running total after each occupied bin. */
  totals: Sums[];
  missing: Sums;
  node: Sums;
  edges: Float64Array | undefined;
}

/** An allowed cut beats a disallowed one, whose score is negated. */
function beats(score: number, other: number): boolean {
  if (isAllowed(score) !== isAllowed(other)) return isAllowed(score);
  return Math.abs(score) > Math.abs(other);
}

function isAllowed(score: number): boolean {
  return score > 0 || Object.is(score, 0);
}

/** One cut for each place, with missing values on the better side. */
function cutAt(index: number, working: Working, scoring: Scoring): Cut {
  const { scan, totals, missing, node, edges, drawn, charge } = working;
  const bothSidesTried = missing.rows > 0 && index + 1 < totals.length;
  const leftIsBetter = bothSidesTried && beats(scan.scoresMissingLeft[index], scan.scoresMissingRight[index]);
  const score = (leftIsBetter ? scan.scoresMissingLeft : scan.scoresMissingRight)[index];
  const left = leftIsBetter ? scoring.combine(totals[index], missing, 1) : totals[index];
  const right = scoring.combine(node, left, -1);
  return {
    ...(edges ? { threshold: thresholdAfter(edges, scan.bins, index, totals.length) } : { leftCount: index + 1 }),
    missingGoesLeft: missingJoinsLeft(missing.rows > 0 ? leftIsBetter : undefined, left, right),
    left,
    right,
    gain: scoring.gain(Math.abs(score) - charge, node),
    allowed: isAllowed(score),
    ...(drawn && !drawn.has(index) && { allowed: false, undrawn: true }),
  };
}

function mirrored(cut: Cut, levels: number): Cut {
  // The cut that parts missing values from every level reads the same from either end.
  if (cut.leftCount === levels) return cut;
  const leftCount = levels - (cut.leftCount ?? 0);
  return { ...cut, leftCount, missingGoesLeft: !cut.missingGoesLeft, left: cut.right, right: cut.left };
}

function bestAllowed(cuts: Cut[]): number {
  return cuts.reduce(
    (best, cut, index) => (cut.allowed && (best < 0 || cut.gain > cuts[best].gain) ? index : best),
    -1,
  );
}

export function describeCuts(working: Working, scoring: Scoring): Omit<FeatureCuts, 'feature' | 'offered'> {
  const { scan, chosen, totals, missing, edges } = working;
  const count = Math.max(0, missing.rows > 0 ? totals.length : totals.length - 1);
  const cuts = Array.from({ length: count }, (_, index) => cutAt(index, working, scoring));
  const best = chosen >= 0 ? chosen : bestAllowed(cuts);
  if (edges) return { cuts, best };
  const order = totals.map((total, index) => ({
    code: scan.bins[index],
    sums: index > 0 ? scoring.combine(total, totals[index - 1], -1) : total,
  }));
  const penalty = scoring.inGainUnits(working.charge);
  if (!cuts[best]?.missingGoesLeft) return { order, penalty, cuts, best };
  // Read from the other end, as `splitOf` does, so that the best cut's left side is the tree's.
  const turned = cuts.map((cut) => mirrored(cut, order.length));
  const sorted = turned.toSorted((first, second) => (first.leftCount ?? 0) - (second.leftCount ?? 0));
  return { order: order.reverse(), penalty, cuts: sorted, best: sorted.indexOf(turned[best]) };
}
