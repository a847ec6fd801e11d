import { labelKey } from '../table/columns';
import type { ValueType } from './types';

/** A blank of any type is NaN. */
export type Value = number | string;

export const isBlank = (value: Value): boolean => Number.isNaN(value);

/** The largest power of e that every SQL engine can hold. */
export const MAX_EXPONENT = 709;

const foldCase = (text: string): string => text.toLowerCase();
const letters = (text: string): string[] => [...text];

/** The steps that every function and operator comes down to. Each is blank if an operand is, or if it has no finite result. */
export const strictOperations = {
  add: (a: number, b: number): number => a + b,
  subtract: (a: number, b: number): number => a - b,
  multiply: (a: number, b: number): number => a * b,
  divide: (a: number, b: number): number => a / b,
  power: (a: number, b: number): number => a ** b,
  min: Math.min,
  max: Math.max,
  floor: Math.floor,
  abs: Math.abs,
  sqrt: Math.sqrt,
  exp: (power: number): number => (power < MAX_EXPONENT ? Math.exp(power) : Number.NaN),
  ln: Math.log,
  log10: Math.log10,
  equal: (a: number, b: number): number => Number(a === b),
  less: (a: number, b: number): number => Number(a < b),
  not: (a: number): number => 1 - a,
  /** The value, which has no result where the condition fails. */
  provided: (value: number, condition: number): number => (condition ? value : Number.NaN),
  year: (time: number): number => new Date(time).getUTCFullYear(),
  month: (time: number): number => new Date(time).getUTCMonth() + 1,
  day: (time: number): number => new Date(time).getUTCDate(),
  sameText: (a: string, b: string): number => Number(a === b || keyOf(a) === keyOf(b)),
  contains: (text: string, part: string): number => Number(foldCase(text).includes(foldCase(part))),
  join: (a: string, b: string): string => a + b,
  left: (text: string, count: number): string => letters(text).slice(0, count).join(''),
  right: (text: string, count: number): string => letters(text).slice(-count).join(''),
  length: (text: string): number => letters(text).length,
};

const KEYS_KEPT = 5000;
const keys = new Map<string, string>();

/** `labelKey`, which is slow, for labels that repeat from row to row. */
function keyOf(label: string): string {
  let key = keys.get(label);
  if (key === undefined) {
    if (keys.size === KEYS_KEPT) keys.clear();
    key = labelKey(label);
    keys.set(label, key);
  }
  return key;
}

export type RowReader = (row: number) => Value;

/** AND and OR: one operand with the value `decisive` settles the answer, even where the other is blank. */
function settledBy(decisive: number): (first: RowReader, second: RowReader) => RowReader {
  return (first, second) => (row) => {
    const a = first(row);
    if (a === decisive) return a;
    const b = second(row);
    return b === decisive || !isBlank(a) ? b : a;
  };
}

/** The steps that may have an answer for a blank operand, or need not read every operand. */
export const lazyOperations = {
  and: settledBy(0),
  or: settledBy(1),
  if:
    (condition: RowReader, yes: RowReader, no: RowReader): RowReader =>
    (row) => {
      const holds = condition(row);
      return isBlank(holds) ? holds : (holds ? yes : no)(row);
    },
  isBlank:
    (value: RowReader): RowReader =>
    (row) =>
      Number(isBlank(value(row))),
  coalesce:
    (first: RowReader, second: RowReader): RowReader =>
    (row) => {
      const value = first(row);
      return isBlank(value) ? second(row) : value;
    },
};

export type Operation = keyof typeof strictOperations | keyof typeof lazyOperations;

/** A checked formula. One term may be an operand of several others. */
export type Term = { type: ValueType } & (
  | { constant: Value }
  | { column: string }
  | { operation: Operation; operands: Term[] }
);

/** A bare number among the operands stands for that constant. */
export function term(type: ValueType, operation: Operation, ...operands: (Term | number)[]): Term {
  return {
    type,
    operation,
    operands: operands.map((one) => (typeof one === 'number' ? { type: 'number', constant: one } : one)),
  };
}
