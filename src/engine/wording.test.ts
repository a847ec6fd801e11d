import fc from 'fast-check';
import { expect, test } from 'vitest';
import { counted, listed, quoted, whole } from './wording';

test('whole numbers are grouped as in US English', () => {
  fc.assert(
    fc.property(fc.integer({ min: -1e9, max: 1e9 }), (count) => whole(count) === count.toLocaleString('en-US')),
    { seed: 1 },
  );
  expect(whole(1234.6)).toBe('1,235');
});

test('only one of a thing is singular', () => {
  expect([0, 1, 1200].map((count) => counted(count, 'row'))).toEqual(['0 rows', '1 row', '1,200 rows']);
  expect(counted(2, 'leaf', 'leaves')).toBe('2 leaves');
});

test('a quotation keeps to one line and 60 characters, and never cuts one in half', () => {
  expect(quoted('two\r\n lines')).toBe('"two lines"');
  expect(quoted('x'.repeat(60))).toBe(`"${'x'.repeat(60)}"`);
  expect(quoted('🌳'.repeat(61))).toBe(`"${'🌳'.repeat(57)}…"`);
});

test('a list names the first items and counts the rest', () => {
  expect([[], ['a'], ['a', 'b'], ['a', 'b', 'c']].map((items) => listed(items))).toEqual([
    '',
    'a',
    'a and b',
    'a, b and c',
  ]);
  expect(listed(['a', 'b', 'c'], 2)).toBe('a, b and 1 more');
  expect(listed(['a', 'b'], 5, 1202)).toBe('a, b and 1,200 more');
});
