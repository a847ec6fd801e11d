import { type LossChoice, lossOf, recipes } from '.';
import type { Settings } from './settings';

// The terms of a gain and of a leaf value, for views that show how the number came about. They need only a node's sums,
// so they also serve a model that is open without its rows.

interface Trained extends LossChoice {
  settings: Settings;
  problem?: { monotone?: unknown[] };
}

interface NodeSums {
  rows: number;
  sumResiduals: number;
  sumHessians: number;
  value: number;
  variance?: number;
}

export interface ScoredCut {
  left: NodeSums;
  right: NodeSums;
  gain: number;
}

/** A sum of residuals over a penalised sum of Hessians. A leaf takes it as it is, and a gain squares the top. */
export interface Quotient {
  sumResiduals: number;
  sumHessians: number;
  l2: number;
}

export type GainTerms =
  /** gain = left + right − whole − categoryPenalty − heldBack. Under monotone rules `heldBack` stands for both. */
  | { form: 'newton'; left: Quotient; right: Quotient; whole: Quotient; categoryPenalty: number; heldBack?: number }
  /** gain = whole − shares[0] × left − shares[1] × right */
  | { form: 'variances'; shares: [number, number]; left: number; right: number; whole: number }
  /** gain = shares[0] × shares[1] × gap². A tree keeps no variances, and this is the same fall in variance. */
  | { form: 'means'; shares: [number, number]; gap: number };

export type LeafTerms =
  /** Where `clipped`, a step limit or a monotone rule keeps the leaf from the quotient. */
  | { form: 'quotient'; quotient: Quotient; clipped: boolean }
  /** The leaf is this statistic of actual − predicted, such as "median". */
  | { form: 'statistic'; statistic: string };

export function l2Of({ recipe, settings }: Trained): number {
  return recipes[recipe].l2Penalty(settings);
}

/** Undefined where a leaf follows from its rows' sums. */
export function leafStatistic(choice: LossChoice): string | undefined {
  const { leafRule, bestConstant } = lossOf(choice);
  return leafRule === 'newton' || leafRule === 'mean' ? undefined : bestConstant;
}

/** Whether a leaf is the mean residual of its rows, but for any L2 penalty. */
export function leafIsMeanResidual(choice: LossChoice): boolean {
  return lossOf(choice).unitHessian && leafStatistic(choice) === undefined;
}

/** 0 where `value` is rounding error compared with `beside`, as the sum of the first round's residuals is. */
export function zeroIfNegligible(value: number, beside: number): number {
  return Math.abs(value) < 1e-6 * Math.abs(beside) ? 0 : value;
}

/** Equal residuals leave a variance of rounding error, of either sign. */
function varianceOf({ variance = 0, value }: NodeSums): number {
  return variance > 1e-12 * value ** 2 ? variance : 0;
}

function varianceTerms(whole: NodeSums, { left, right }: ScoredCut): GainTerms {
  const shares: [number, number] = [left.sumHessians / whole.sumHessians, right.sumHessians / whole.sumHessians];
  if ([whole, left, right].some(({ variance }) => variance === undefined))
    return { form: 'means', shares, gap: left.value - right.value };
  return { form: 'variances', shares, left: varianceOf(left), right: varianceOf(right), whole: varianceOf(whole) };
}

function newtonTerms(trained: Trained, whole: NodeSums, { left, right, gain }: ScoredCut): GainTerms {
  const l2 = l2Of(trained);
  const quotient = ({ sumResiduals, sumHessians }: NodeSums): Quotient => ({
    sumResiduals: zeroIfNegligible(sumResiduals, left.sumResiduals),
    sumHessians,
    l2,
  });
  const score = ({ sumResiduals, sumHessians }: NodeSums): number => sumResiduals ** 2 / (sumHessians + l2);
  const sides = score(left) + score(right);
  // A tree records its gain after the category penalty, so the penalty is the difference from the formula.
  const difference = sides - score(whole) - gain;
  const parts = { left: quotient(left), right: quotient(right), whole: quotient(whole) };
  if (trained.problem?.monotone?.length && Math.abs(difference) > 1e-9 * sides)
    return { form: 'newton', ...parts, categoryPenalty: 0, heldBack: difference };
  return { form: 'newton', ...parts, categoryPenalty: difference > 1e-9 * sides ? difference : 0 };
}

export function gainTerms(trained: Trained, whole: NodeSums, cut: ScoredCut): GainTerms {
  return recipes[trained.recipe].gainPerWeight ? varianceTerms(whole, cut) : newtonTerms(trained, whole, cut);
}

export function leafTerms(trained: Trained, { sumResiduals, sumHessians, value }: NodeSums): LeafTerms {
  const statistic = leafStatistic(trained);
  if (statistic) return { form: 'statistic', statistic };
  const { stepLimit = Number.POSITIVE_INFINITY } = lossOf(trained);
  const l2 = l2Of(trained);
  const step = sumResiduals / (sumHessians + l2);
  const clipped = Math.abs(step) > stepLimit || (Boolean(trained.problem?.monotone?.length) && value !== step);
  return { form: 'quotient', quotient: { sumResiduals, sumHessians, l2 }, clipped };
}
