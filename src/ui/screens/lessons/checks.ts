import type { FactValue } from './markup';
import type { Check } from './types';

/** Nested records of the live numbers. */
export type Facts = object;

/** Follows a dotted name, such as `rival.error`. */
export function factAt(facts: Facts | undefined, name: string): FactValue {
  return name.split('.').reduce<unknown>((held, key) => (held as Record<string, unknown>)?.[key], facts) as FactValue;
}

/** Wide enough for a sum done by hand from rounded figures. */
function isNear(value: number, wanted: number): boolean {
  return Math.abs(value - wanted) <= Math.max(0.006, 0.002 * Math.abs(wanted));
}

/** A fact that is absent fails every check. */
function holds(facts: Facts, [name, relation, operand]: Check): boolean {
  const value = factAt(facts, name);
  if (relation === 'is') return value === operand;
  const other = typeof operand === 'string' ? factAt(facts, operand) : operand;
  if (typeof value !== 'number' || typeof other !== 'number') return false;
  const verdicts = { '<': value < other, '<=': value <= other, '>': value > other, '>=': value >= other };
  return relation === 'near' ? isNear(value, other) : verdicts[relation];
}

export function allHold(facts: Facts, checks: Check[] = []): boolean {
  return checks.every((check) => holds(facts, check));
}

/** Reads a typed number such as 1,050, −0.5, 0,75 or 88%. */
export function readAnswer(typed: string): number | undefined {
  const text = typed.replace(/\s/g, '').replace('−', '-');
  const digits = text.replace(/%$/, '');
  const grouped = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/.test(digits);
  const value = Number(grouped ? digits.replaceAll(',', '') : digits.replace(',', '.'));
  if (digits === '' || !Number.isFinite(value)) return undefined;
  return text.endsWith('%') ? value / 100 : value;
}
