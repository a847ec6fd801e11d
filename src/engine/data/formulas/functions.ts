import { range } from 'd3-array';
import { completed, dateFrom, dayNumber, hourOf, minus, not, over, remainder, rounded, weekdayOf } from './arithmetic';
import { Fault } from './fault';
import { alike, as, choiceOf, constantOf, type Operand } from './operands';
import { type Operation, type Term, term } from './operations';
import type { ValueType } from './types';

export interface FormulaFunction {
  /** As help shows them. A name that ends in `?` is optional, and `…` allows any number more. */
  parameters: string[];
  build(...operands: Operand[]): Term;
}

/** A function that is one operation. Each parameter is given with its type. */
function plain(result: ValueType, operation: Operation, parameters: Record<string, ValueType>): FormulaFunction {
  const types = Object.values(parameters);
  return {
    parameters: Object.keys(parameters),
    build: (...operands) => term(result, operation, ...operands.map((operand, at) => as(types[at], operand))),
  };
}

const ofNumber = (operation: Operation): FormulaFunction => plain('number', operation, { x: 'number' });
const ofDate = (operation: Operation): FormulaFunction => plain('number', operation, { date: 'date' });

function chained(type: ValueType, operation: Operation, terms: Term[]): Term {
  return terms.reduce((first, second) => term(type, operation, first, second));
}

function logical(operation: 'and' | 'or'): FormulaFunction {
  return {
    parameters: ['a', 'b', '…'],
    build: (...operands) =>
      chained(
        'condition',
        operation,
        operands.map((operand) => as('condition', operand)),
      ),
  };
}

/** Picks one of a row's values. */
function picking(operation: 'min' | 'max' | 'coalesce'): FormulaFunction {
  return {
    parameters: ['a', 'b', '…'],
    build(...operands) {
      const [first, second] = operands.filter((operand) => typeof constantOf(operand) === 'number');
      if (second?.from === first?.to + 1)
        throw new Fault({ from: first.from, to: second.to }, 'This is two numbers. Write one number like 1500.5.');
      const { type, terms } = alike(operands);
      if (type === 'text' && operation !== 'coalesce') as('number', operands[0]);
      return chained(type, operation, terms);
    },
  };
}

function cutting(operation: 'left' | 'right'): FormulaFunction {
  return {
    parameters: ['text', 'count'],
    build: (text, count) =>
      term('text', operation, as('text', text), choiceOf(count, range(1, 256), 'Write a whole number from 1 to 255.')),
  };
}

const constant = (type: ValueType, value: number): FormulaFunction => ({
  parameters: [],
  build: () => ({ type, constant: value }),
});

/** Every function, by name. Each means what it does in a spreadsheet, apart from how it treats blanks. */
export const functions: Record<string, FormulaFunction> = {
  IF: {
    parameters: ['condition', 'then', 'else'],
    build(condition, ...branches) {
      const test = as('condition', condition);
      const { type, terms } = alike(branches);
      return term(type, 'if', test, ...terms);
    },
  },
  AND: logical('and'),
  OR: logical('or'),
  NOT: { parameters: ['condition'], build: (condition) => not(as('condition', condition)) },
  TRUE: constant('condition', 1),
  FALSE: constant('condition', 0),
  BLANK: constant('blank', Number.NaN),
  ISBLANK: { parameters: ['x'], build: (value) => term('condition', 'isBlank', value.term) },
  COALESCE: picking('coalesce'),
  IFERROR: { ...picking('coalesce'), parameters: ['x', 'otherwise'] },
  MIN: picking('min'),
  MAX: picking('max'),
  ABS: ofNumber('abs'),
  SQRT: ofNumber('sqrt'),
  EXP: ofNumber('exp'),
  LN: ofNumber('ln'),
  LOG: {
    parameters: ['x', 'base?'],
    build(value, base?: Operand) {
      if (!base || constantOf(base) === 10) return term('number', 'log10', as('number', value));
      return over(...[value, base].map((operand) => term('number', 'ln', as('number', operand))));
    },
  },
  LOG10: ofNumber('log10'),
  POWER: plain('number', 'power', { x: 'number', power: 'number' }),
  ROUND: {
    parameters: ['x', 'digits?'],
    build: (value, digits?: Operand) =>
      rounded(
        as('number', value),
        digits ? choiceOf(digits, range(-15, 16), 'Write a whole number from -15 to 15.') : 0,
      ),
  },
  INT: ofNumber('floor'),
  MOD: {
    parameters: ['x', 'divisor'],
    build: (value, divisor) => remainder(as('number', value), as('number', divisor)),
  },
  YEAR: ofDate('year'),
  MONTH: ofDate('month'),
  DAY: ofDate('day'),
  HOUR: { parameters: ['date'], build: (date) => hourOf(as('date', date)) },
  WEEKDAY: {
    parameters: ['date', 'type?'],
    build(date, type?: Operand) {
      const chosen = type ? choiceOf(type, [1, 2], 'Write 1 to count from Sunday, or 2 to count from Monday.') : 1;
      return weekdayOf(as('date', date), chosen === 1 ? 'Sunday' : 'Monday');
    },
  },
  DATE: {
    parameters: ['year', 'month', 'day'],
    build: (year, month, day) => dateFrom(as('number', year), as('number', month), as('number', day)),
  },
  DAYS: {
    parameters: ['end', 'start'],
    build: (...dates) => minus(...dates.map((date) => dayNumber(as('date', date)))),
  },
  DATEDIF: {
    parameters: ['start', 'end', 'unit'],
    build: (start, end, unit) =>
      completed(as('date', start), as('date', end), choiceOf(unit, ['D', 'M', 'Y'], 'Write "D", "M" or "Y".')),
  },
  LEFT: cutting('left'),
  RIGHT: cutting('right'),
  LEN: plain('number', 'length', { text: 'text' }),
  CONTAINS: plain('condition', 'contains', { text: 'text', part: 'text' }),
};

/** Such as `ROUND(x, [digits])`. */
export function usageOf(name: string): string {
  return `${name}(${functions[name].parameters.map((one) => one.replace(/(.*)\?$/, '[$1]')).join(', ')})`;
}
