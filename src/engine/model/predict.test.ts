import fc from 'fast-check';
import { expect, test } from 'vitest';
import { randomCells, trainOn } from '../../../test/training';
import { installThreads } from '../../node/threads';
import { SparseValues } from '../data/table/sparse';
import { readModel, writeModel } from '../formats/boostlab/file';
import { seededRandom } from '../random';
import { addTreesInBulk } from './bulk';
import { addTree, leafOf, predictScores } from './predict';
import { rankingOf } from './rankedTrees';
import { anyNumber } from './tree';

const numbers = [-Infinity, -anyNumber, -1, -0, 0, 5e-324, 0.5, 1, 7, 8, 9, 300, 2 ** 32, anyNumber, Infinity, NaN];
const codes = [0, 1, 7, 8, 9, 300];

/** Any shape, with any value in any column: only the routing rule is at stake. */
function randomTree(random, features, { size = 60, cuts = numbers, named = codes } = {}) {
  const pick = (items) => items[Math.floor(random() * items.length)];
  const tree = { scale: random(), feature: [], threshold: [], leftCodes: [], missingGoesLeft: [], left: [], right: [] };
  for (let node = 0, count = 1; node < count; node++) {
    const splits = count < size && (size > 60 || random() < 0.7);
    tree.feature.push(splits ? Math.floor(random() * features) : -1);
    tree.threshold.push(pick(cuts.filter(Number.isFinite)));
    tree.leftCodes.push(splits && random() < 0.4 ? named.filter(() => random() < 0.4) : null);
    tree.missingGoesLeft.push(random() < 0.5);
    tree.left.push(splits ? count++ : -1);
    tree.right.push(splits ? count++ : -1);
  }
  return { ...tree, value: tree.feature.map(() => random() - 0.5) };
}

test('the kernel gives the bits of walking each row down each tree', () => {
  const rowCounts = fc.constantFrom(0, 1, 5, 700, 4500);
  const picking = fc.constantFrom('all', 'run', 'scattered');
  const property = fc.property(fc.nat(), rowCounts, fc.constantFrom(1, 3), picking, (seed, rowCount, outputs, way) => {
    const random = seededRandom(seed);
    const draw = () => numbers[Math.floor(random() * numbers.length)];
    const columns = [Float64Array, Float64Array, Float32Array].map((type) => new type(rowCount).map(draw));
    const matrix = { rowCount, columns };
    const start = Array.from({ length: outputs }, random);
    const model = {
      pipeline: { inputs: [] },
      start,
      rounds: [1, 2, 3].map(() => start.map(() => randomTree(random, 3))),
      roundsInUse: 2,
    };
    const all = new Int32Array(rowCount).map((_, row) => row);
    const rows = { all: undefined, run: all.subarray(2), scattered: all.map(() => random() * rowCount) }[way];
    const step = (tree, row) => tree.value[leafOf(tree, matrix, row)] * tree.scale;
    const expected = [...(rows ?? all)].flatMap((row) =>
      start.map((score, output) => score + step(model.rounds[0][output], row) + step(model.rounds[1][output], row)),
    );
    const scores = predictScores(model, matrix, { rows });
    expect(scores.join()).toBe(expected.join());

    const [last] = model.rounds[2];
    addTree(last, matrix, scores, { rows, output: outputs - 1, outputs, sign: -1 });
    for (const [index, row] of (rows ?? all).entries()) expected[(index + 1) * outputs - 1] -= step(last, row);
    expect(scores.join()).toBe(expected.join());
  });
  fc.assert(property, { seed: 1, numRuns: 30, endOnFailure: true });
});

function sparseOf(values) {
  const rows = Int32Array.from(values.keys()).filter((row) => Number.isFinite(values[row]) && values[row] !== 0);
  return new SparseValues(
    values.length,
    rows,
    Float64Array.from(rows, (row) => values[row]),
  );
}

const manyCuts = [...numbers, ...Array.from({ length: 700 }, (_, index) => index / 2 - 50)];
const byteCodes = [0, 1, 7, 8, 9, 127, 128, 253];

test.each([
  ['small trees', { named: byteCodes }, true],
  [
    'trees of 256 leaves, with more thresholds than a byte holds',
    { size: 511, cuts: manyCuts, named: byteCodes },
    true,
  ],
  ['trees of 257 leaves', { size: 513, named: byteCodes }, false],
  ['a code that no byte holds', { named: [...byteCodes, 254] }, false],
])('bulk prediction gives the bits of walking each row, for %s', async (_, shape, isRanked) => {
  const random = seededRandom(7);
  const values = [...manyCuts, 253.5, 254, 255, 256];
  const draw = (from) => from[Math.floor(random() * from.length)];
  const rowCount = 4500;
  const column = () => new Float64Array(rowCount).map(() => draw(random() < 0.5 ? numbers : values));
  const matrix = { rowCount, columns: [column(), Float32Array.from(column()), sparseOf(column())] };
  const all = new Int32Array(rowCount).map((_, row) => row);
  const ascending = all.filter(() => random() < 0.95);
  const mixed = Int32Array.from([...all.map(() => random() * rowCount).subarray(404), ...ascending.subarray(4000)]);
  for (const [outputs, rows] of [
    [1, undefined],
    [3, ascending],
    [2, mixed],
  ]) {
    const trees = Array.from({ length: 12 }, () => randomTree(random, 3, shape));
    expect(rankingOf(trees) !== undefined).toBe(isRanked);
    const scores = new Float64Array((rows ?? all).length * outputs).map(random);
    const expected = scores.slice();
    for (const [at, row] of (rows ?? all).entries()) {
      for (const [index, tree] of trees.entries())
        expected[at * outputs + (index % outputs)] += tree.value[leafOf(tree, matrix, row)] * tree.scale;
    }
    await addTreesInBulk(trees, { matrix, rows, scores, outputs });
    expect(scores.filter((score, at) => score !== expected[at])).toHaveLength(0);
  }
});

test.each([byteCodes, codes])('bulk prediction gives the same bits on any number of threads', async (...named) => {
  installThreads();
  const random = seededRandom(8);
  const rowCount = 30_001;
  const columns = [0, 1, 2].map(() => new Float64Array(rowCount).map(() => Math.floor(12 * random())));
  const trees = Array.from({ length: 1000 }, () => randomTree(random, 3, { size: 9, named }));
  const model = { pipeline: { inputs: [] }, start: [0], rounds: trees.map((tree) => [tree]), roundsInUse: 1000 };
  const expected = predictScores(model, { rowCount, columns });
  const scores = new Float64Array(rowCount);
  await addTreesInBulk(trees, { matrix: { rowCount, columns }, rows: undefined, scores, outputs: 1 }, { threads: 3 });
  expect(scores.filter((score, at) => score !== expected[at])).toHaveLength(0);
});

test.each(['squared', 'logistic', 'softmax'])('a saved %s model predicts the same when reloaded', async (loss) => {
  const { model, data } = await trainOn(randomCells({ rows: 400, loss }), { loss });
  expect(predictScores(readModel(writeModel(model)), data.matrix)).toEqual(predictScores(model, data.matrix));
  const outputs = model.start.length;
  expect(predictScores(model, data.matrix, { rows: Int32Array.of(2) })).toEqual(
    predictScores(model, data.matrix).slice(2 * outputs, 3 * outputs),
  );
});
