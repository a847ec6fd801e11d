import type { Item, Question } from '../../../../engine/teaching/course/types';
import { evaluate, type Facts, holds, isNear } from './facts';

/** Reads a typed number such as 1,050, −0.5, 0,75 or 88%. */
export function readAnswer(typed: string): number | undefined {
  const text = typed.normalize('NFKC').replace(/\s/g, '').replace('−', '-');
  const digits = text.replace(/%$/, '');
  const grouped = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(digits);
  const value = Number(grouped ? digits.replaceAll(',', '') : digits.replace(',', '.'));
  if (digits === '' || !Number.isFinite(value)) return undefined;
  return text.endsWith('%') ? value / 100 : value;
}

export interface Verdict {
  right: boolean;
  /** The answer that was given, or the likely one that it matches. */
  item?: Item;
  /** For a challenge, whether each goal was met. */
  met?: boolean[];
}

/** `given` is the index of a choice, or a typed number. A drawing and a challenge are read from the facts. */
export function mark({ kind, items }: Question, facts: Facts, given = 0): Verdict {
  if (kind === 'challenge') {
    const met = items.map(({ expression }) => holds(expression, facts));
    return { right: met.every(Boolean), met };
  }
  const matches = ({ expression }: Item, index: number): boolean => {
    if (!expression) return index === given;
    return kind === 'draw' ? holds(expression, facts) : isNear(given, Number(evaluate(expression, facts)));
  };
  const matching = items.filter(matches);
  const item = matching.find(({ right }) => right) ?? matching[0];
  return { right: Boolean(item?.right), item };
}
