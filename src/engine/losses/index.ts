import { absolute } from './absolute';
import { exponential } from './exponential';
import { gamma } from './gamma';
import { huber } from './huber';
import { linkOf } from './links';
import { logistic } from './logistic';
import { type LogTarget, onLogScale } from './logTarget';
import { poisson } from './poisson';
import { quantile } from './quantile';
import { softmax } from './softmax';
import { squared } from './squared';
import { tweedie } from './tweedie';
import type { Loss, LossDescription, Task } from './types';

/** Every loss. The first of each task is that task's default. Each needs a kernel named `<name>Loss`. */
export const losses = { squared, absolute, huber, quantile, poisson, gamma, tweedie, logistic, exponential, softmax };

export type LossName = keyof typeof losses;
export const lossNames = Object.keys(losses) as LossName[];

/** The parameters of all losses. Each must have a row in the settings table. */
export type LossParameters = Record<
  { [Name in LossName]: keyof (typeof losses)[Name]['parameters'] }[LossName],
  number
>;

export function taskFor(classes: number): Task {
  if (classes === 0) return 'regression';
  return classes > 2 ? 'multiclass' : 'binary';
}

/** The losses that suit a target with this many classes (0 for regression). */
export function lossesFor(classes: number): LossName[] {
  return lossNames.filter((name) => losses[name].task === taskFor(classes));
}

/** Whether a setting is the parameter of some loss other than `loss`, and so has no effect. */
export function belongsToOtherLoss(setting: string, loss: LossName): boolean {
  return lossNames.some((name) => name !== loss && Object.hasOwn(losses[name].parameters, setting));
}

/** The loss's own parameters among `given`, with defaults for those that are absent. */
export function parametersOf({ parameters }: LossDescription<string>, given: object = {}): Record<string, number> {
  const chosen: Record<string, number | undefined> = { ...given };
  return Object.fromEntries(Object.entries(parameters).map(([name, usual]) => [name, chosen[name] ?? usual]));
}

export function createLoss(description: LossDescription<string>, given?: object, logTarget?: LogTarget): Loss {
  const plain = description.formulas(parametersOf(description, given));
  const formulas = logTarget ? onLogScale(plain, logTarget) : plain;
  return { ...formulas, ...linkOf({ link: formulas.link, logTarget }) };
}

/** The mean loss as charts show it: squared error by its root, which is in the target's unit. */
export function shownLoss({ label, shownAs }: Loss): NonNullable<Loss['shownAs']> {
  return shownAs ?? { label, from: (loss) => loss };
}

/** What the tree of `round` (from 1) is asked to fit for one row. */
export function fittedValue(loss: Loss, round: number, y: number, scores: ArrayLike<number>, output: number): number {
  return round <= 1 && loss.firstTarget ? loss.firstTarget(y) : loss.residual(y, scores, output);
}
