// parity/spark_jvm.py writes the fixture.
import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { pysparkFolds } from '../../data/features/sparkSplit';
import { javaExp } from '../../losses/javaExp';
import { javaLongs, xorShiftRandom } from '../../sparkRandom';
import { drawRows, subsetDrawer, subsetSize } from './sampling';

const jvm = JSON.parse(gunzipSync(readFileSync(new URL('fixtures/jvm.gz', import.meta.url))).toString());

test("exp is the JVM's, to the bit", () => {
  expect(jvm.exp.map(([argument]) => [argument, javaExp(argument)])).toEqual(jvm.exp);
  expect([710, 1e6, -746, Number.NaN].map(javaExp)).toEqual([
    Number.POSITIVE_INFINITY,
    Number.POSITIVE_INFINITY,
    0,
    Number.NaN,
  ]);
});

test("folds are those of PySpark's CrossValidator", () => {
  const { rows, seed, held } = jvm.folds;
  const folds = pysparkFolds(
    Int32Array.from({ length: rows }, (_, row) => row),
    { folds: held.length, seed },
  );
  expect(folds.map(({ validation }) => [...validation])).toEqual(held);
});

test('the generators give their known values', () => {
  const random = xorShiftRandom(42n);
  expect([random(), random(), random()]).toEqual([0.619189370225301, 0.5096018842446481, 0.8325259388871524]);
  expect(javaLongs(42n)()).toBe(-5025562857975149833n);
  expect([...subsetDrawer(13, 5, 42, 0)()]).toEqual([0, 6, 7, 3, 4]);
});

test('subsampling keeps as many rows as a Spark 3.5.1 model shows', () => {
  const shown = new Uint8Array(1964);
  const counts = [0, 1, 2, 3, 4].map((tree) => {
    drawRows(shown, 0.8, 42, tree);
    return shown.filter(Boolean).length;
  });
  expect(counts).toEqual([1575, 1559, 1596, 1567, 1586]);
});

test.each([
  ['auto', 10],
  ['SQRT', 4],
  ['log2', 4],
  ['onethird', 4],
  ['1', 1],
  ['1.0', 10],
  ['.25', 3],
  ['99', 10],
])('featureSubsetStrategy %s offers %i of 10 features', (strategy, size) =>
  expect(subsetSize(strategy, 10)).toBe(size),
);
