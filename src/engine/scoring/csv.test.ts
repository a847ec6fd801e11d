import fc from 'fast-check';
import Papa from 'papaparse';
import { expect, it } from 'vitest';
import { csvLines } from './csv';

const readBack = (records, options) =>
  Papa.parse(csvLines(records, options).slice(0, -1), { delimiter: ',', newline: '\n' }).data;

it.each([
  '=1+1',
  '+A1',
  '-A1',
  '@SUM(A1)',
  '-2+3',
  ' =1',
  '\t1',
  '\r1',
  '=HYPERLINK("a","b")',
  '+1 555 0100 x',
  '-1-1',
])('keeps %j from running as a formula', (text) => expect(readBack([[text, 'x']])).toEqual([[`'${text}`, 'x']]));

it.each([
  '-5',
  '-1.5e-7',
  '+3',
  '-.5',
  '-1,234.50',
  '-1,5',
  '-12%',
  '-$4',
  '-',
  '007',
  '12345678901234567890',
  'a=b',
  '<=50K',
])('leaves %j as written', (text) => expect(readBack([[text, 'x']])).toEqual([[text, 'x']]));

it('writes every digit of a number', () => {
  expect(csvLines([[-(0.1 + 0.2), 1e-9]])).toBe('-0.30000000000000004,1e-9\n');
});

it('gives any text back through another parser, changed by one apostrophe at most', () => {
  const cell = fc.string({ unit: fc.constantFrom(...'a1 ,;"\n\r\t=-+@.语'), maxLength: 6 });
  fc.assert(
    fc.property(fc.array(fc.tuple(cell, cell), { minLength: 1 }), (records) => {
      expect(readBack(records, { verbatim: true })).toEqual(records);
      const safe = readBack(records);
      expect(safe.flat().filter((text) => /^\s*[=@]/.test(text))).toEqual([]);
      expect(safe.map((cells) => cells.map((text) => text.replace(/^'/, '')))).toEqual(records);
    }),
    { seed: 1, numRuns: 300 },
  );
});
