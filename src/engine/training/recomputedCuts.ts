import { bisectLeft } from 'd3-array';
import type { Dataset } from '../data/features/types';
import type { Loss } from '../losses/types';
import { anyNumber } from '../model/tree';
import type { Question } from './partition';
import type { Cut, FeatureCuts, Sums } from './types';

const maxThresholds = 255;
const valuesSorted = 20_000;

/** One entry for each of some rows. */
export interface Derivatives {
  residuals: Float64Array;
  hessians: Float64Array;
  weights: Float64Array | undefined;
}

/** `scores` is row-major, for `rows`. */
export function derivativesAt(
  loss: Loss,
  { target, weights }: Dataset,
  { rows, scores, output }: { rows: Int32Array; scores: Float64Array; output: number },
): Derivatives {
  const [residuals, hessians] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  const own = new Float64Array(scores.length / rows.length || 0);
  for (let at = 0; at < rows.length; at++) {
    for (let each = 0; each < own.length; each++) own[each] = scores[at * own.length + each];
    residuals[at] = loss.residual(target[rows[at]], own, output);
    hessians[at] = loss.hessian(target[rows[at]], own, output);
  }
  return { residuals, hessians, weights: weights && Float64Array.from(rows, (row) => weights[row]) };
}

type Pair = Pick<Sums, 'sumResiduals' | 'sumHessians'>;

export function gainOf(left: Pair, right: Pair, l2: number): number {
  const score = (residuals: number, hessians: number): number =>
    hessians + l2 > 0 ? residuals ** 2 / (hessians + l2) : 0;
  const whole = score(left.sumResiduals + right.sumResiduals, left.sumHessians + right.sumHessians);
  return score(left.sumResiduals, left.sumHessians) + score(right.sumResiduals, right.sumHessians) - whole;
}

function sumsOf(rows: number, sumResiduals: number, sumHessians: number, l2: number): Sums {
  return { rows, sumResiduals, sumHessians, value: sumHessians + l2 > 0 ? sumResiduals / (sumHessians + l2) : 0 };
}

export function sumsOver(positions: Iterable<number>, { residuals, hessians, weights }: Derivatives, l2: number): Sums {
  let [rows, sumResiduals, sumHessians] = [0, 0, 0];
  for (const at of positions) {
    rows++;
    sumResiduals += (weights?.[at] ?? 1) * residuals[at];
    sumHessians += (weights?.[at] ?? 1) * hessians[at];
  }
  return sumsOf(rows, sumResiduals, sumHessians, l2);
}

/** Halfway between neighbouring values, thinned evenly. The tree's own threshold replaces the one in its gap. */
function thresholdsFor(values: Float64Array, own: number | undefined): number[] {
  const stride = Math.ceil(values.length / valuesSorted);
  const distinct = [...new Set(values.filter((value, at) => at % stride === 0 && !Number.isNaN(value)).sort())];
  const step = Math.ceil(distinct.length / maxThresholds);
  const thresholds = distinct.slice(1).flatMap((above, at) => {
    const holdsOwn = own !== undefined && distinct[at] <= own && own < above;
    return at % step === 0 && !holdsOwn ? distinct[at] / 2 + above / 2 : [];
  });
  return [...new Set([...thresholds, own ?? anyNumber, anyNumber])].sort((a, b) => a - b);
}

interface NodeColumn {
  values: Float64Array;
  isCategory: boolean;
  derivatives: Derivatives;
  l2: number;
}

/** The cuts of one feature. Where the tree asks `own` about it, `best` is that cut, since it is the one to explain. */
export function recomputedCuts(
  { values, isCategory, derivatives, l2 }: NodeColumn,
  own?: Omit<Question, 'feature'>,
): Pick<FeatureCuts, 'order' | 'cuts' | 'best'> {
  const thresholds = isCategory ? [] : thresholdsFor(values, own?.threshold);
  const members: number[][] = thresholds.map(() => []);
  const blanks: number[] = [];
  for (const [at, value] of values.entries()) {
    if (Number.isNaN(value)) blanks.push(at);
    else {
      const bin = isCategory ? value : bisectLeft(thresholds, value);
      members[bin] ??= [];
      members[bin].push(at);
    }
  }
  const bins = members.flatMap((positions, code) => ({ code, sums: sumsOver(positions, derivatives, l2) }));
  const isOwnLeft = ({ code }: { code: number }): number => Number(own?.leftCodes?.includes(code) ?? false);
  if (isCategory) bins.sort((a, b) => isOwnLeft(b) - isOwnLeft(a) || a.sums.value - b.sums.value);
  const ownEnd = isCategory ? bins.filter(isOwnLeft).length : thresholds.indexOf(own?.threshold ?? Number.NaN) + 1;

  const add = (a: Sums, b: Sums, sign = 1): Sums =>
    sumsOf(a.rows + sign * b.rows, a.sumResiduals + sign * b.sumResiduals, a.sumHessians + sign * b.sumHessians, l2);
  const [whole, missing] = [sumsOver(values.keys(), derivatives, l2), sumsOver(blanks, derivatives, l2)];
  const cuts: Cut[] = [];
  let best = -1;
  let below = sumsOf(0, 0, 0, l2);
  for (let end = isCategory ? 0 : 1; end <= bins.length; end++) {
    if (end > 0) below = add(below, bins[end - 1].sums);
    for (const missingGoesLeft of missing.rows > 0 ? [false, true] : [own?.missingGoesLeft ?? false]) {
      const left = missingGoesLeft ? add(below, missing) : below;
      const right = add(whole, left, -1);
      const isOwn = end === ownEnd && missingGoesLeft === own?.missingGoesLeft;
      if (!isOwn && (left.rows === 0 || right.rows === 0)) continue;
      const place = isCategory ? { leftCount: end } : { threshold: thresholds[end - 1] };
      const gain = gainOf(left, right, l2);
      if (own ? isOwn : best < 0 || gain > cuts[best].gain) best = cuts.length;
      cuts.push({ ...place, missingGoesLeft, left, right, gain, allowed: true });
    }
  }
  return { ...(isCategory && { order: bins }), cuts, best };
}
