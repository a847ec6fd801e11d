import { Refusal } from '../messages';
import { quoted } from '../wording';
import type { DataOptions, ProgressOptions } from './types';

/** What an option may be. `expected` completes "must be". */
export interface Rule {
  expected: string;
  test(value: unknown): boolean;
  required?: boolean;
}

/** A rule for every option, so that the compiler notices one that is left out. */
export type Rules<Options> = Record<keyof Options, Rule>;

function ofType(type: string, expected: string): Rule {
  return { expected, test: (value) => typeof value === type };
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null && !(Symbol.iterator in value);
}

export const text = ofType('string', 'a string');
export const flag = ofType('boolean', 'true or false');
export const callback = ofType('function', 'a function');
export const object: Rule = { expected: 'a plain object', test: isObject };
export const texts: Rule = {
  expected: 'an array of strings',
  test: (value) => Array.isArray(value) && value.every(text.test),
};

export function oneOf(choices: readonly string[]): Rule {
  return { expected: choices.map(quoted).join(' or '), test: (value) => choices.includes(value as string) };
}

export function wholeNumber(min: number, max = Infinity): Rule {
  return {
    expected: `a whole number from ${min}${max < Infinity ? ` to ${max}` : ''}`,
    test: (value) => Number.isInteger(value) && Number(value) >= min && Number(value) <= max,
  };
}

export function objectOf({ expected, test }: Rule): Rule {
  return {
    expected: `an object whose values are each ${expected}`,
    test: (value) => isObject(value) && Object.values(value).every(test),
  };
}

export const progressRules: Rules<ProgressOptions> = {
  signal: { expected: 'an AbortSignal', test: (value) => isObject(value) && 'throwIfAborted' in value },
  onProgress: callback,
  threads: wholeNumber(1, 64),
};

export const dataRules: Rules<DataOptions> = { ...progressRules, read: object };

/** Callers in plain JavaScript have no compiler, and a misspelled option that did nothing would go unnoticed. */
export function checkOptions<Options>(caller: string, options: Options, rules: Rules<NoInfer<Options>>): void {
  if (!isObject(options)) throw new Refusal('badOption', `${caller} takes its options as an object.`);
  const unknown = Object.keys(options).find((name) => !Object.hasOwn(rules, name));
  if (unknown !== undefined) {
    const known = Object.keys(rules).join(', ');
    throw new Refusal('badOption', `${caller} has no option ${quoted(unknown)}. It has ${known}.`);
  }
  for (const [name, { expected, test, required }] of Object.entries<Rule>(rules)) {
    const value = options[name as keyof Options];
    if (value === undefined ? required : !test(value))
      throw new Refusal('badOption', `The option ${name} of ${caller} must be ${expected}.`);
  }
}
