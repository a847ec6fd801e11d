import type { CutRules } from '../../kernels/generated/bindings';
import type { Settings } from '../../settings/types';
import type { LearnerInput } from '../trainer';
import type { Sums } from '../types';
import type { Quantised, WholeSums } from './gradients';

/** A gain below this share of its cut's score is rounding, not signal. */
const roundingShare = 2 ** -44;

/** Leaf values and gains of one tree. It translates from the kernels' whole units, which are powers of two. */
export class Scoring {
  private readonly settings: Settings;
  private readonly residualScale: number;
  private readonly hessianScale: number;
  private readonly stepLimit: number;
  private readonly wholeL2: number;
  private readonly levelCharge: number;
  /** By how much a cut must beat the drawn ones to replace them; infinite where none does. */
  readonly clearGain: number;

  /** Also sets the kernels' `rules` for this tree. */
  constructor(
    { settings, loss }: LearnerInput,
    { residualScale, hessianScale, dispersion }: Quantised,
    rules: CutRules,
  ) {
    this.settings = settings;
    this.residualScale = residualScale;
    this.hessianScale = hessianScale;
    this.stepLimit = loss.stepLimit ?? Number.POSITIVE_INFINITY;
    // Capped, so that the product of two such sums stays finite.
    const whole = (hessian: number): number => Math.min(hessian * hessianScale, 1e100);
    this.wholeL2 = whole(settings.l2);
    rules.l2 = this.wholeL2;
    rules.minLeafRows = settings.minLeafRows;
    rules.minLeafHessian = whole(settings.minLeafHessian);
    rules.categorySmoothing = whole(settings.categorySmoothing);
    this.levelCharge = Math.min(settings.categoryPenalty * dispersion, 1e100);
    rules.levelCharge = this.levelCharge;
    rules.cutsPerFeature = settings.featureFraction < 1 ? settings.cutsPerFeature : 0;
    const looksAgain = rules.cutsPerFeature > 0 && settings.clearWin > 0;
    this.clearGain = looksAgain ? this.inGainUnits(settings.clearWin * dispersion) : Number.POSITIVE_INFINITY;
  }

  /** What the kernels take from the score of a category with this many levels in the node. */
  charge(levels: number): number {
    return this.levelCharge * Math.max(0, levels - 2);
  }

  sumsOf({ rows, residuals, hessians }: WholeSums): Sums {
    return this.sums(rows, residuals / this.residualScale, hessians / this.hessianScale);
  }

  wholeOf({ rows, sumResiduals, sumHessians }: Sums): WholeSums {
    return { rows, residuals: sumResiduals * this.residualScale, hessians: sumHessians * this.hessianScale };
  }

  /** Exact, like every sum of pairs. */
  combine(first: Sums, second: Sums, sign: 1 | -1): Sums {
    const { rows, sumResiduals, sumHessians } = first;
    return this.sums(
      rows + sign * second.rows,
      sumResiduals + sign * second.sumResiduals,
      sumHessians + sign * second.sumHessians,
    );
  }

  /** GL^2 / (HL + l2) + GR^2 / (HR + l2) - G^2 / (H + l2), from the kernel's `score` for the first two terms. */
  gain(score: number, node: Sums): number {
    const residuals = node.sumResiduals * this.residualScale;
    const gain = score - (residuals * residuals) / (node.sumHessians * this.hessianScale + this.wholeL2);
    return Math.abs(gain) <= score * roundingShare ? 0 : this.inGainUnits(gain);
  }

  inGainUnits(score: number): number {
    return (score / this.residualScale) * (this.hessianScale / this.residualScale);
  }

  /** A leaf's value as the kernels measure it. */
  wholeLeaf(value: number): number {
    return (value * this.residualScale) / this.hessianScale;
  }

  isEnough(gain: number): boolean {
    return gain > 0 && gain >= this.settings.minGain;
  }

  private sums(rows: number, sumResiduals: number, sumHessians: number): Sums {
    const step = rows > 0 ? sumResiduals / (sumHessians + this.settings.l2) : 0;
    return { rows, sumResiduals, sumHessians, value: Math.max(-this.stepLimit, Math.min(this.stepLimit, step)) };
  }
}
