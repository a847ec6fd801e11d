import type { Link, LinkName } from './links';

export type Task = 'regression' | 'binary' | 'multiclass';

/** What a loss may ask about the training rows to find its starting scores. Everything is weighted. */
export interface TargetSummary {
  /** With `shifted`, it sums distances from one of the targets, which keeps the digits of a large offset. */
  mean(shifted?: boolean): number;
  /** The mean target per unit of exposure, each row counting by its exposure to this power. */
  rate(power: number): number;
  /** Only for a loss that has a `centre`. */
  centre(): number;
  classShares(): number[];
  /** Unlike `Math.log`, it gives the same bits in every JavaScript engine. */
  log(value: number): number;
}

/** A weighted quantile of some values; with `huberDelta`, their Huber mean, which is sought from the median. */
export interface Centre {
  quantile: number;
  huberDelta?: number;
}

/** Which targets a loss can learn. */
export interface TargetRule {
  allows(y: number): boolean;
  /** Completes "The ...", as in "gamma loss needs targets above 0". */
  needs: string;
}

/**
 * A loss, one row at a time, for views and metrics. `scores` holds the row's score for each output, and `y` is the
 * target or a class index. Training runs the same formulas as a kernel.
 */
export interface LossFormulas {
  /** What a model's history holds, such as "mean squared error". */
  label: string;
  /** How charts show the mean loss, where they do not show it as it is. */
  shownAs?: { label: string; from(loss: number): number };
  link: LinkName;
  /** Where set, the kernel and `start` are given the target's logarithm. The other formulas take the target itself. */
  logsTarget?: true;
  value(y: number, scores: ArrayLike<number>): number;
  /** The negative gradient, which a tree is asked to fit. */
  residual(y: number, scores: ArrayLike<number>, output: number): number;
  /** The residual as a formula in words. */
  residualMeaning: string;
  /**
   * What the mean residual of some rows says about their predictions. A number states that a residual is this multiple
   * of actual − predicted. Otherwise the words complete "predictions are ...".
   */
  residualReading: number | ((way: 'too low' | 'too high') => string);
  /** The statistic that lowers the loss most, as in "the median rent". It names the start, and a leaf that is one. */
  bestConstant: string;
  /** Present where `value` is the size of actual − predicted to this power. */
  errorPower?: 1 | 2;
  hessian(y: number, scores: ArrayLike<number>, output: number): number;
  /** Whether every Hessian is 1, so that their sum is the rows' weight. */
  unitHessian: boolean;
  /** The gradient of `value` is `-residual` times this: 2 where the residual comes from half the reported loss. */
  gradientFactor: number;
  /** A leaf is the Newton step, the step that lowers its rows' loss most, or the mean of their residuals. */
  leafRule: 'newton' | 'lineSearch' | 'mean';
  /** What a line search finds among the errors. */
  centre?: Centre;
  /** Where present, a leaf's Newton step is clipped to plus or minus this. */
  stepLimit?: number;
  /** The starting score of each output. */
  start(target: TargetSummary): number[];
  /** Where present, the first tree fits this instead of the residual. */
  firstTarget?(y: number): number;
  /** null where any target will do. */
  targetRule: TargetRule | null;
}

export interface Loss extends LossFormulas, Link {}

/** A row of the table of losses. Each parameter is also a setting of the same name. */
export interface LossDescription<Parameter extends string = never> {
  /** Its name in a list of choices. */
  title: string;
  task: Task;
  /** Each parameter's default. The kernel gets the first parameter. */
  parameters: Record<Parameter, number>;
  formulas(parameters: Record<Parameter, number>): LossFormulas;
}

/** A class, or a count, that the training rows lack starts this unlikely, not infinitely so. */
export const smallestShare = 1e-9;

/** On a log scale, a Newton step taken far from the optimum overshoots by orders of magnitude. */
export const logStepLimit = 2;
