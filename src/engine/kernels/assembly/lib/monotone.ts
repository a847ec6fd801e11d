import { at, put } from './access';
import type { Scan } from './scan';
import type { CutRules } from './score';

// @inline
export function isBounded(scan: Scan): bool {
  return scan.lower > -f64.MAX_VALUE || scan.upper < f64.MAX_VALUE;
}

// @inline
function leafOf(residuals: f64, weight: f64, scan: Scan): f64 {
  return max(scan.lower, min(scan.upper, residuals / weight));
}

/** What a leaf is worth. For the Newton step it is residuals^2 / weight, and for any other less. */
// @inline
function worth(residuals: f64, weight: f64, leaf: f64): f64 {
  return leaf * (2 * residuals - weight * leaf);
}

/**
 * Rewrites what `scoreCuts` gave, for leaves that must stay within the node's bounds and, with a `direction`, in order.
 * A score stays the node's own G^2 / (H + l2) plus the gain. A cut that goes the wrong way gains nothing and is
 * disallowed. Blanks have no order, so the cut that parts them from all values may go either way.
 */
export function applyRules(scan: Scan, count: i32, base: v128, rules: CutRules, direction: i32, scores: usize): v128 {
  const hessianMask = (i64(1) << rules.rowShift) - 1;
  const residuals = at<f64>(scan.node, 0);
  const hessians = at<f64>(scan.node, 2);
  const weight = hessians + rules.l2;
  const unsplit = (residuals * residuals) / weight;
  const before = worth(residuals, weight, leafOf(residuals, weight, scan));
  let highest = -1.0;
  let lowest = 0.0;
  for (let cut = 0; cut < count; cut++) {
    const pair = i64x2.add(at<v128>(scan.pairs, cut), base);
    const left = f64(i64x2.extract_lane(pair, 0));
    const leftHessians = f64(i64x2.extract_lane(pair, 1) & hessianMask);
    const leftWeight = leftHessians + rules.l2;
    const rightWeight = hessians - leftHessians + rules.l2;
    const leftLeaf = leafOf(left, leftWeight, scan);
    const rightLeaf = leafOf(residuals - left, rightWeight, scan);
    const wrongWay = cut + 1 < scan.groups && f64(direction) * (rightLeaf - leftLeaf) < 0;
    const gain = worth(left, leftWeight, leftLeaf) + worth(residuals - left, rightWeight, rightLeaf) - before;
    const size = wrongWay || leftLeaf === rightLeaf ? unsplit : max(0, unsplit + gain);
    const score = wrongWay ? -size : copysign(size, at<f64>(scores, cut));
    put<f64>(scores, cut, score);
    highest = max(highest, score);
    lowest = min(lowest, score);
  }
  return f64x2(highest, lowest);
}
