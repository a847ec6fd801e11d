import { expect, test } from 'vitest';
import { FieldSplitter } from './fields';

test.each([
  [',', '"'],
  [';', "'"],
  [' ', '"'],
])('with %j between cells and %s around them, a stray quote leaves the other cells whole', (delimiter, quote) => {
  const spelled = (text) => text.replaceAll(',', delimiter).replaceAll('"', quote);
  const cells = new FieldSplitter({ delimiter, quote }).splitLoosely(spelled('"a""b""","c,d",e,"stray'));
  expect(cells).toEqual(['a"b"', 'c,d', 'e', 'stray'].map(spelled));
});
