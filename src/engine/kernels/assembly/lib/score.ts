import { at } from './access';
import { converter, highLanes, lowLanes } from './pairs';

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
 * Scores `count` cuts, two at a time, as GL^2 / (HL + l2) + GR^2 / (HR + l2). `base` is added to every left side.
 * A cut that breaks a limit gets its score negated. Returns the highest score and the lowest.
 */
export function scoreCuts(totals: usize, count: i32, base: v128, node: v128, rules: CutRules, scores: usize): v128 {
  const magic = converter();
  const rowShift = rules.rowShift;
  const hessianMask = i64x2.splat((i64(1) << rowShift) - 1);
  const l2 = f64x2.splat(rules.l2);
  const minRows = f64x2.splat(rules.minLeafRows);
  const minHessian = f64x2.splat(rules.minLeafHessian);
  const residuals = toDoubles(lowLanes(node, node), magic);
  const hessians = toDoubles(v128.and(highLanes(node, node), hessianMask), magic);
  const rows = toDoubles(i64x2.shr_u(highLanes(node, node), rowShift), magic);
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
    const right = f64x2.sub(residuals, left);
    const leftWeight = f64x2.add(leftHessians, l2);
    const rightWeight = f64x2.add(rightHessians, l2);
    const score = f64x2.div(
      f64x2.add(f64x2.mul(f64x2.mul(left, left), rightWeight), f64x2.mul(f64x2.mul(right, right), leftWeight)),
      f64x2.mul(leftWeight, rightWeight),
    );
    const barred = v128.or(
      f64x2.lt(f64x2.pmin(leftRows, f64x2.sub(rows, leftRows)), minRows),
      f64x2.lt(f64x2.pmin(leftHessians, rightHessians), minHessian),
    );
    const signed = v128.or(score, i64x2.shl(barred, 63));
    v128.store(scores + usize(cut) * 8, signed);
    highest = f64x2.pmax(highest, signed);
    lowest = f64x2.pmin(lowest, signed);
  }
  return f64x2(
    max(f64x2.extract_lane(highest, 0), f64x2.extract_lane(highest, 1)),
    min(f64x2.extract_lane(lowest, 0), f64x2.extract_lane(lowest, 1)),
  );
}
