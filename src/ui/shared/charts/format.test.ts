import { expect, test } from 'vitest';
import { formatNumber, formatPercent, formatPrediction, formatSigned, formatTick, formatValue } from './format';

test.each([
  [0, '0'],
  [-0, '0'],
  [0.21349, '0.213'],
  [-12.345, '−12.3'],
  [999.9, '1,000'],
  [14_688.4, '14,688'],
  [6.4e9, '6.4 bn'],
  [1.234e-7, '1.23e-7'],
  [Number.NaN, 'n/a'],
  [Number.NEGATIVE_INFINITY, '−∞'],
])('%s is shown as %s', (value, text) => {
  expect(formatNumber(value)).toBe(text);
});

test('cuts keep the digits that tell them apart, and years have no separator', () => {
  expect([1999.5, 2008, 37.8125, -122.235, 12_345.5, 1_234_567].map(formatValue)).toEqual([
    '1999.5',
    '2008',
    '37.8125',
    '−122.235',
    '12,345.5',
    '1,234,567',
  ]);
});

test('a tick takes a suffix only where the axis is wide enough for it', () => {
  expect([formatTick(20_000, 50_000), formatTick(1.5e6, 2e6), formatTick(2010, 12)]).toEqual(['20k', '1.5M', '2010']);
});

test('a share that is neither none nor all never reads as one of them', () => {
  const shares = [0, 0.0001, 0.034, 0.742, 0.996, 0.9999, 1];
  expect(shares.map((share) => formatPercent(share))).toEqual([
    '0%',
    '<0.1%',
    '3.4%',
    '74%',
    '99.6%',
    '>99.9%',
    '100%',
  ]);
});

test('signs', () => {
  expect([3, 0, -3].map(formatSigned)).toEqual(['+3', '0', '−3']);
});

test('a prediction is a number or a probability', () => {
  expect(['regression', 'binary'].map((task) => formatPrediction({ task }, 0.7423))).toEqual(['0.742', '74.2%']);
});
