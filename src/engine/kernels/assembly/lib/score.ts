import { at, put } from './access';
import { converter, highLanes, lowLanes, pairBytes } from './pairs';

/** The limits of a cut, in the pairs' whole units. */
// @unmanaged
export class CutRules {
  rowShift: i32;
  l2: f64;
  minLeafRows: f64;
  minLeafHessian: f64;
  categorySmoothing: f64;
  /** Taken from a category's score for each level beyond the second. */
  levelCharge: f64;
  /** How many cuts of a number are drawn; 0 tries them all. */
  cutsPerFeature: i32;
}

// @inline
function toDoubles(whole: v128, magic: v128): v128 {
  return f64x2.sub(i64x2.add(whole, magic), magic);
}

/**
 * Parts a node's pair into doubles, each in both lanes, and leaves them at `sums` with the other constants of the two
 * loops below. Those load them from there because V8 11 would move the arithmetic back into the loop.
 */
export function describeNode(node: v128, rules: CutRules, sums: usize): void {
  const magic = converter();
  const hessianMask = i64x2.splat((i64(1) << rules.rowShift) - 1);
  const packed = highLanes(node, node);
  put<v128>(sums, 0, toDoubles(lowLanes(node, node), magic));
  put<v128>(sums, 1, toDoubles(v128.and(packed, hessianMask), magic));
  put<v128>(sums, 2, toDoubles(i64x2.shr_u(packed, rules.rowShift), magic));
  put<v128>(sums, 3, hessianMask);
  put<v128>(sums, 4, f64x2.splat(rules.l2));
  put<v128>(sums, 5, f64x2.splat(rules.minLeafRows));
  put<v128>(sums, 6, f64x2.splat(rules.minLeafHessian));
}

// @inline
function numerators(left: v128, right: v128, leftWeight: v128, rightWeight: v128): v128 {
  return f64x2.add(f64x2.mul(f64x2.mul(left, left), rightWeight), f64x2.mul(f64x2.mul(right, right), leftWeight));
}

/** Lowers a score by more than the rounding of `scoreCuts`' division, to be a bound for `exceeding`. */
// @inline
export function boundBelow(score: f64): f64 {
  return score * (1 - 1e-14);
}

/** Flags which of two cuts, each given by one of its sides, score above `bounds`. It divides nothing and checks no limit. */
// @inline
export function exceeding(first: v128, second: v128, node: usize, bounds: v128): v128 {
  const magic = converter();
  const side = toDoubles(lowLanes(first, second), magic);
  const hessians = toDoubles(v128.and(highLanes(first, second), at<v128>(node, 3)), magic);
  const weight = f64x2.add(hessians, at<v128>(node, 4));
  const otherWeight = f64x2.add(f64x2.sub(at<v128>(node, 1), hessians), at<v128>(node, 4));
  const numerator = numerators(side, f64x2.sub(at<v128>(node, 0), side), weight, otherWeight);
  return f64x2.gt(numerator, f64x2.mul(bounds, f64x2.mul(weight, otherWeight)));
}

/**
 * Whether some cut of a number's histogram, allowed or not, may score above `score`. Most features cannot, and this
 * finds out in a quarter of the instructions.
 */
export function mayBeat(bins: usize, count: i32, base: v128, node: usize, score: f64): bool {
  const bounds = f64x2.splat(boundBelow(score));
  let second = base;
  let above = i64x2.splat(0);
  // The last bin ends no cut, so the pairs read stay within the feature.
  for (let entry = bins, end = bins + usize(count - 1) * pairBytes; entry < end; entry += 2 * pairBytes) {
    const first = i64x2.add(second, v128.load(entry));
    second = i64x2.add(first, v128.load(entry, pairBytes));
    above = v128.or(above, exceeding(first, second, node, bounds));
  }
  return v128.any_true(above);
}

/**
 * Scores `count` cuts, two at a time, as GL^2 / (HL + l2) + GR^2 / (HR + l2). `base` is added to every left side.
 * A cut that breaks a limit gets its score negated. Returns the highest score and the lowest.
 */
export function scoreCuts(totals: usize, count: i32, base: v128, node: usize, rowShift: i32, scores: usize): v128 {
  const magic = converter();
  const residuals = at<v128>(node, 0);
  const hessians = at<v128>(node, 1);
  const rows = at<v128>(node, 2);
  const hessianMask = at<v128>(node, 3);
  const l2 = at<v128>(node, 4);
  let highest = f64x2.splat(-1);
  let lowest = f64x2.splat(0);
  for (let cut = 0; cut < count; cut += 2) {
    const first = i64x2.add(at<v128>(totals, cut), base);
    const second = i64x2.add(at<v128>(totals, cut + 1), base);
    const packed = highLanes(first, second);
    const leftRows = toDoubles(i64x2.shr_u(packed, rowShift), magic);
    const leftHessians = toDoubles(v128.and(packed, hessianMask), magic);
    const rightHessians = f64x2.sub(hessians, leftHessians);
    const left = toDoubles(lowLanes(first, second), magic);
    const leftWeight = f64x2.add(leftHessians, l2);
    const rightWeight = f64x2.add(rightHessians, l2);
    const numerator = numerators(left, f64x2.sub(residuals, left), leftWeight, rightWeight);
    const score = f64x2.div(numerator, f64x2.mul(leftWeight, rightWeight));
    const disallowed = v128.or(
      f64x2.lt(f64x2.pmin(leftRows, f64x2.sub(rows, leftRows)), at<v128>(node, 5)),
      f64x2.lt(f64x2.pmin(leftHessians, rightHessians), at<v128>(node, 6)),
    );
    const signed = v128.or(score, i64x2.shl(disallowed, 63));
    v128.store(scores + usize(cut) * 8, signed);
    highest = f64x2.pmax(highest, signed);
    lowest = f64x2.pmin(lowest, signed);
  }
  return f64x2(
    max(f64x2.extract_lane(highest, 0), f64x2.extract_lane(highest, 1)),
    min(f64x2.extract_lane(lowest, 0), f64x2.extract_lane(lowest, 1)),
  );
}
