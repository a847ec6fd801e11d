import fc from 'fast-check';
import { expect, test } from 'vitest';
import { randomCells, trainOn } from '../../../test/training';
import { readModel, writeModel } from '../formats/boostlab/file';
import { seededRandom } from '../random';
import { addTree, leafOf, predictScores } from './predict';
import { anyNumber } from './tree';

const numbers = [-Infinity, -anyNumber, -1, -0, 0, 5e-324, 0.5, 1, 7, 8, 9, 300, 2 ** 32, anyNumber, Infinity, NaN];
const codes = [0, 1, 7, 8, 9, 300];

/** Any shape, with any value in any column: only the routing rule is at stake. */
function randomTree(random, features) {
  const pick = (items) => items[Math.floor(random() * items.length)];
  const tree = { scale: random(), feature: [], threshold: [], leftCodes: [], missingGoesLeft: [], left: [], right: [] };
  for (let node = 0, count = 1; node < count; node++) {
    const splits = count < 60 && random() < 0.7;
    tree.feature.push(splits ? Math.floor(random() * features) : -1);
    tree.threshold.push(pick(numbers.filter(Number.isFinite)));
    tree.leftCodes.push(splits && random() < 0.4 ? codes.filter(() => random() < 0.4) : null);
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

test.each(['squared', 'logistic', 'softmax'])('a saved %s model predicts the same when reloaded', async (loss) => {
  const { model, data } = await trainOn(randomCells({ rows: 400, loss }), { loss });
  expect(predictScores(readModel(writeModel(model)), data.matrix)).toEqual(predictScores(model, data.matrix));
  const outputs = model.start.length;
  expect(predictScores(model, data.matrix, { rows: Int32Array.of(2) })).toEqual(
    predictScores(model, data.matrix).slice(2 * outputs, 3 * outputs),
  );
});
