import { expect, test } from 'vitest';
import { fieldText, parseField } from './fieldText';

const number = { kind: 'number', column: 'age', takesBlank: true };
const date = { kind: 'date', column: 'sold', takesBlank: true };

test.each([
  [number, '−1.5e3', -1500],
  [number, ' １２ ', 12],
  [number, '', null],
  [date, '2024-02-29', Date.UTC(2024, 1, 29)],
  [date, '2024-03-31 14:30', Date.UTC(2024, 2, 31, 14, 30)],
])('reads what was typed, case %#', (field, typed, value) => {
  expect(parseField(field, typed)).toEqual({ value });
  expect(parseField(field, fieldText(field, value ?? Number.NaN))).toEqual({ value });
});

test.each([
  [number, '1,5'],
  [number, '0x10'],
  [number, '1e999'],
  [{ ...number, takesBlank: false }, ''],
  [date, '2023-02-29'],
  [date, '03/04/2024'],
])('guesses at nothing, case %#', (field, typed) => {
  expect(parseField(field, typed).refusal).toContain(field.column);
});
