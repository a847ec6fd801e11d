import { sigmoid } from '../../../../engine/losses/links';
import type { Expression, Inline, Operator } from '../../../../engine/teaching/course/types';
import { counted } from '../../../../engine/wording';
import { formatNumber, formatPercent, formatSigned, formatValue } from '../../../shared/charts/format';

/** Nested records of the live numbers. */
export type Facts = object;

export type FactValue = number | string | boolean | [name: string, value: number][] | undefined;

/** Follows a dotted name, such as `rival.error`. Only numbers, words and named lists are facts. */
function factAt(facts: Facts | undefined, name: string): FactValue {
  const found = name
    .split('.')
    .reduce<unknown>(
      (held, key) => (held && Object.hasOwn(held, key) ? Reflect.get(Object(held), key) : undefined),
      facts,
    );
  const isNamedList = Array.isArray(found) && typeof found[0]?.[0] === 'string';
  return typeof found !== 'object' || isNamedList ? (found as FactValue) : undefined;
}

/** Wide enough for a sum done by hand from figures of three digits. */
export function isNear(value: number, wanted: number): boolean {
  const size = Math.abs(wanted);
  return Math.abs(value - wanted) <= (size < 10 ? Math.max(0.006, 0.01 * size) : Math.max(0.1, 0.002 * size));
}

const ofNumbers: Record<Exclude<Operator, '==' | '!=' | '&&' | '||'>, (a: number, b: number) => number | boolean> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '**': (a, b) => a ** b,
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  ...{ near: isNear, abs: Math.abs, exp: Math.exp, ln: Math.log, sqrt: Math.sqrt, sigmoid },
};

/** Undefined where a fact is absent, so that no condition on it holds. */
export function evaluate(expression: Expression, facts: Facts | undefined): FactValue {
  if ('value' in expression) return expression.value;
  if ('fact' in expression) return factAt(facts, expression.fact);
  const { operator, operands } = expression;
  const values = operands.map((operand) => evaluate(operand, facts));
  if (operator === '||') return values.includes(true);
  if (values.includes(undefined)) return undefined;
  if (operator === '&&') return values.every((value) => value === true);
  if (operator === '==' || operator === '!=') return (values[0] === values[1]) === (operator === '==');
  return values.every((value) => typeof value === 'number') ? ofNumbers[operator](values[0], values[1]) : undefined;
}

export function holds(expression: Expression | undefined, facts: Facts | undefined): boolean {
  return expression !== undefined && evaluate(expression, facts) === true;
}

/** `%` is a percentage, `+` shows the sign, `=` keeps more digits, and a word is counted: "1 round", "2 rounds". */
export function formatFact(value: FactValue, format?: string): string {
  if (value === undefined) return '…';
  if (Array.isArray(value)) return value.map(([name, own]) => `${name} ${formatFact(own, format)}`).join(', ');
  if (typeof value !== 'number') return String(value);
  // Sums that cancel leave a trace of rounding.
  const shown = Math.abs(value) < 1e-11 ? 0 : value;
  if (format === undefined) return formatNumber(shown);
  if (format === '%') return formatPercent(shown, true);
  if (format === '+') return formatSigned(shown);
  return format === '=' ? formatValue(shown) : counted(shown, format);
}

export function plainText(content: Inline[], facts: Facts | undefined): string {
  const pieces = content.map((piece) => {
    if (piece.kind === 'fact') return formatFact(evaluate(piece.expression, facts), piece.format);
    return 'content' in piece ? plainText(piece.content, facts) : piece.text;
  });
  return pieces.join('');
}
