import { javaExp } from './javaExp';

/** How a sum of leaves becomes a prediction. */
export interface Link {
  /** What scores and leaves are measured in. */
  unit: 'target' | 'logTarget' | 'logOdds' | 'halfLogOdds' | 'classScore';
  /** From a row's score for each output: `[prediction]` for regression, otherwise one probability per class. */
  respond(scores: ArrayLike<number>): number[];
}

export function sigmoid(score: number): number {
  return 1 / (1 + Math.exp(-score));
}

export function logSumExp(scores: ArrayLike<number>): number {
  let top = scores[0];
  for (let output = 1; output < scores.length; output++) top = Math.max(top, scores[output]);
  let total = 0;
  for (let output = 0; output < scores.length; output++) total += Math.exp(scores[output] - top);
  return top + Math.log(total);
}

const table = {
  identity: { unit: 'target', respond: (scores) => [scores[0]] },
  log: { unit: 'logTarget', respond: (scores) => [Math.exp(scores[0])] },
  logit: { unit: 'logOdds', respond: (scores) => [sigmoid(-scores[0]), sigmoid(scores[0])] },
  /** Spark's classifier adds up half log-odds. Java's `exp` gives its probabilities to the bit. */
  halfLogit: {
    unit: 'halfLogOdds',
    respond: (scores) => {
      const negative = 1 / (1 + javaExp(2 * scores[0]));
      return [negative, 1 - negative];
    },
  },
  softmax: {
    unit: 'classScore',
    respond: (scores) => {
      const total = logSumExp(scores);
      return Array.from(scores, (score) => Math.exp(score - total));
    },
  },
} satisfies Record<string, Link>;

export type LinkName = keyof typeof table;
export const links: Record<LinkName, Link> = table;

/** A model's link, with the correction of a log target. */
export function linkOf({ link, logTarget }: { link: LinkName; logTarget?: { factor: number } }): Link {
  if (!logTarget) return links[link];
  return { unit: links[link].unit, respond: (scores) => [links[link].respond(scores)[0] * logTarget.factor] };
}
