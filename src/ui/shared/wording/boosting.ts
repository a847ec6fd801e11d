import { type LossChoice, lossOf } from '../../../engine/recipes';
import { counted } from '../../../engine/wording';
import type { RunSummary } from '../../../workers/summaries';
import { formatNumber } from '../charts/format';
import { short } from '../charts/text';

/** The class whose probability the charts follow, in quotes. A bare number or yes and no needs its column's name. */
export function shownClass({ task, classes, problem }: RunSummary, output: number): string {
  const name = classes[task === 'binary' ? 1 : output] ?? '';
  return /^(-?[\d.]+|yes|no|true|false)$/i.test(name)
    ? `${short(problem.target, 100)} = ${name}`
    : `“${short(name, 120)}”`;
}

/** What is predicted: the target's name, or the probability of a class. */
export function predictedName(run: RunSummary, output: number): string {
  return run.task === 'regression' ? short(run.problem.target) : `probability of ${shownClass(run, output)}`;
}

/** What leaves and their sums are measured in. */
export function scoreUnit({ unit, problem }: RunSummary): string {
  const target = short(problem.target, 100);
  const names = { logOdds: 'log-odds', halfLogOdds: 'half log-odds', classScore: 'class score' };
  return { ...names, target, logTarget: `log of ${target}` }[unit];
}

/** How a sum of leaves becomes a prediction; undefined where it is one already. */
export function linkName({ unit }: RunSummary): string | undefined {
  const names = {
    logOdds: 'sigmoid',
    halfLogOdds: 'sigmoid of twice that',
    classScore: "softmax with the other classes' scores",
    logTarget: 'exp',
  };
  return unit === 'target' ? undefined : names[unit];
}

/** What the tree of `round` is asked to fit, as a formula in words. */
export function residualMeaning(run: RunSummary, round: number): string {
  if (!fitsTarget(run, round)) return lossOf(run).residualMeaning;
  return run.task === 'regression' ? 'the target itself' : 'the label, as −1 or +1';
}

/** Whether the tree of `round` fits the target in place of residuals, as Spark's first does. Round 0 counts as 1. */
export function fitsTarget(choice: LossChoice, round: number): boolean {
  return round <= 1 && lossOf(choice).firstTarget !== undefined;
}

export function afterRounds({ task }: RunSummary, rounds: number): string {
  return rounds === 0 ? 'at the start' : `after ${counted(rounds, task === 'multiclass' ? 'round' : 'tree')}`;
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** Two numbers with the fewest digits that tell them apart. */
export function formatChange(from: number, to: number): [string, string] {
  const usual: [string, string] = [formatNumber(from), formatNumber(to)];
  if (usual[0] !== usual[1] || from === to) return usual;
  for (let digits = 4; digits <= 7; digits++) {
    const [a, b] = [from, to].map((value) => value.toLocaleString('en', { maximumSignificantDigits: digits }));
    if (a !== b) return [a, b];
  }
  return usual;
}

/** Orange for "too low, push up" and blue for "too high, push down". */
export function signClass(value: number): 'low' | 'high' | undefined {
  return value > 0 ? 'low' : value < 0 ? 'high' : undefined;
}
