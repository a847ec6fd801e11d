import { expect, test } from 'vitest';
import { formulasFrom } from './formulaFlags';

test('--derive is split at the sign that follows its name', () => {
  expect(formulasFrom({ derive: ['big=a>=3', 'per head = a = b', '[a=b]]]=c'] }).derive).toEqual({
    big: 'a>=3',
    'per head': 'a = b',
    'a=b]': 'c',
  });
});

test.each(['a / b', 'a>=3', 'a <= 3', 'a!=3', 'a==3', '=a'])('--derive %s has no name', (pair) => {
  expect(() => formulasFrom({ derive: [pair] })).toThrow('--derive takes NAME=FORMULA');
});

test('a repeated name is refused, and repeated filters must all hold', () => {
  expect(() => formulasFrom({ derive: ['a=b', 'a=c'] })).toThrow('twice');
  expect(formulasFrom({ where: ['a=1 OR a=2', '=b>0'] }).where).toBe('(a=1 OR a=2) AND (b>0)');
});
