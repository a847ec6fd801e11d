import { expect, test } from 'vitest';
import { datePartValues, usefulDateParts } from './dates';

const timesOf = (...dates) => Float64Array.from(dates, Date.parse);

test.each([
  ['year', [2023, 2024]],
  ['month', [12, 1]],
  ['day', [31, 1]],
  ['weekday', [7, 1]],
  ['hour', [23, 0]],
])('the %s of a Sunday night, the Monday after it, and a blank', (part, expected) => {
  const times = timesOf('2023-12-31T23:59Z', '2024-01-01T00:00Z', '');
  expect([...datePartValues(times, part)]).toEqual([...expected, Number.NaN]);
});

test('only the parts that vary, and that the column has, are offered', () => {
  const values = timesOf('', '2024-03-04T08:00Z', '2024-03-11T09:00Z');
  expect(usefulDateParts({ values, hasDate: true, hasTime: true })).toEqual(['time', 'day', 'hour']);
  expect(usefulDateParts({ values, hasDate: true, hasTime: false })).toEqual(['time', 'day']);
  expect(usefulDateParts({ values, hasDate: false, hasTime: true })).toEqual(['time', 'hour']);
});
