import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { makeFolds, splitRows } from './splits';

const allRows = (count) => Int32Array.from({ length: count }, (_, row) => row);
const ascending = (rows) => [...rows].sort((a, b) => a - b);
const labels = fc.array(fc.integer({ min: 0, max: 3 }), { minLength: 1, maxLength: 80 });

describe('splitRows', () => {
  it('puts every row in one ascending part and shows training every class', () => {
    const method = fc.constantFrom('random', 'stratified');
    const share = fc.constantFrom(0, 0.1, 0.45);
    fc.assert(
      fc.property(labels, method, share, share, fc.nat(), (values, method, validation, test, seed) => {
        const rows = allRows(values.length);
        const target = Float64Array.from(values);
        const split = splitRows(rows, { method, validation, test, seed, target, classes: 4 });
        expect(ascending([...split.train, ...split.validation, ...split.test])).toEqual([...rows]);
        for (const part of Object.values(split)) expect([...part]).toEqual(ascending(part));
        expect(new Set([...split.train].map((row) => values[row]))).toEqual(new Set(values));
      }),
      { seed: 1 },
    );
  });

  it('gives each part its share of a rare class, and follows the seed', () => {
    const target = Float64Array.from({ length: 1000 }, (_, row) => (row % 20 === 0 ? 1 : 0));
    const options = { method: 'stratified', validation: 0.2, test: 0.1, seed: 3, target, classes: 2 };
    const split = splitRows(allRows(1000), options);
    expect(Object.values(split).map((part) => part.length)).toEqual([700, 200, 100]);
    expect(Object.values(split).map((part) => part.filter((row) => target[row]).length)).toEqual([35, 10, 5]);
    expect(splitRows(allRows(1000), options)).toEqual(split);
    expect(splitRows(allRows(1000), { ...options, seed: 4 })).not.toEqual(split);
  });

  it('stratifies a number by its quantiles', () => {
    const target = Float64Array.from({ length: 1000 }, (_, row) => Math.exp(row / 100));
    const split = splitRows(allRows(1000), {
      method: 'stratified',
      validation: 0.2,
      test: 0,
      seed: 3,
      target,
      classes: 0,
    });
    expect(Math.abs(split.validation.filter((row) => row >= 900).length - 20)).toBeLessThanOrEqual(1);
  });

  it('holds out the latest rows, and treats a blank time as the earliest', () => {
    const time = Float64Array.of(9, Number.NaN, 3, 8, 1);
    const options = { method: 'time', validation: 0.2, test: 0.2, seed: 0, target: new Float64Array(5), classes: 0 };
    expect(Object.values(splitRows(allRows(5), { ...options, time })).map((part) => [...part])).toEqual([
      [1, 2, 4],
      [3],
      [0],
    ]);
    expect([...splitRows(allRows(5), options).test]).toEqual([4]);
  });
});

describe('makeFolds', () => {
  it('validates each row once, but for the only row of a class', () => {
    const target = Float64Array.from({ length: 31 }, (_, row) => (row === 7 ? 2 : row % 2));
    const folds = makeFolds(allRows(31), { method: 'stratified', folds: 3, seed: 1, target, classes: 3 });
    expect(ascending(folds.flatMap((fold) => [...fold.validation]))).toEqual(
      [...allRows(31)].filter((row) => row !== 7),
    );
    for (const fold of folds) expect([fold.train.length, fold.validation.length]).toEqual([21, 10]);
  });

  it('never trains on the future', () => {
    // What scikit-learn's TimeSeriesSplit(3) gives for nine rows.
    const folds = makeFolds(allRows(9), { method: 'time', folds: 3, seed: 1, target: new Float64Array(9), classes: 0 });
    expect(folds.map((fold) => `${fold.train} | ${fold.validation}`)).toEqual([
      '0,1,2 | 3,4',
      '0,1,2,3,4 | 5,6',
      '0,1,2,3,4,5,6 | 7,8',
    ]);
  });

  it('refuses more folds than rows', () => {
    const options = { method: 'random', folds: 5, seed: 1, target: new Float64Array(3), classes: 0 };
    expect(() => makeFolds(allRows(3), options)).toThrow(/too few rows \(3\) to make 5 folds/);
  });
});
