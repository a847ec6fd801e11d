import { expect, test } from 'vitest';
import { formatFact, parseMarkup } from './markup';

test('each kind of markup is read into its piece', () => {
  expect(parseMarkup('A **b**$c^2$[leaf][what is left|residual]{rows}{share:%}')).toEqual([
    { kind: 'text', text: 'A ' },
    { kind: 'bold', text: 'b' },
    { kind: 'formula', text: 'c^2' },
    { kind: 'term', text: 'leaf', name: 'leaf' },
    { kind: 'term', text: 'what is left', name: 'residual' },
    { kind: 'fact', name: 'rows', format: undefined },
    { kind: 'fact', name: 'share', format: '%' },
  ]);
});

test.each([
  [0.125, '%', '12.5%'],
  [3, '+', '+3'],
  [2, 'round', '2 rounds'],
  [undefined, '%', '…'],
])('the fact %s in the format %s reads %s', (value, format, text) => {
  expect(formatFact(value, format)).toBe(text);
});
