import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { lossNames, randomCells, trainOn } from '../../../test/training';
import { installThreads } from '../../node/threads';
import { goesLeft, leafOf, predictScores } from '../model/predict';
import { seededRandom } from '../random';
import { gaussLegendre } from './quadrature';
import { meanAbsolute, shapOf, shapValues, treeShap } from './shap';

const matrixOf = (rows) => ({
  rowCount: rows.length,
  columns: rows[0].map((_, feature) => Float64Array.from(rows, (row) => row[feature] ?? Number.NaN)),
});
const largestGap = (ours, theirs) => {
  expect(ours).toHaveLength(theirs.length);
  return Math.max(...Array.from(ours, (value, index) => Math.abs(value - theirs[index])));
};
const explain = (model, rows, output = 0) =>
  shapValues(model, matrixOf(rows), { rows: Int32Array.from(rows.keys()), output, rounds: model.rounds.length });

/** The tree's mean output when only the features in the bit set `known` are told. */
function expectation(tree, row, known, node = 0) {
  const feature = tree.feature[node];
  if (feature < 0) return tree.value[node] * tree.scale;
  const [left, right] = [tree.left[node], tree.right[node]];
  if (known & (1 << feature)) return expectation(tree, row, known, goesLeft(tree, node, row[feature]) ? left : right);
  const share = tree.rows[node] > 0 ? tree.rows[left] / tree.rows[node] : 0.5;
  return share * expectation(tree, row, known, left) + (1 - share) * expectation(tree, row, known, right);
}

const factorial = (count) => (count < 2 ? 1 : count * factorial(count - 1));

/** Shapley's definition, over every subset of the features. */
function bruteForce(trees, row) {
  const worth = Array.from({ length: 1 << row.length }, (_, known) =>
    trees.reduce((sum, tree) => sum + expectation(tree, row, known), 0),
  );
  return row.map((_, feature) =>
    worth.reduce((sum, without, known) => {
      if (known & (1 << feature)) return sum;
      const size = known.toString(2).replaceAll('0', '').length;
      const weight = (factorial(size) * factorial(row.length - size - 1)) / factorial(row.length);
      return sum + weight * (worth[known | (1 << feature)] - without);
    }, 0),
  );
}

/**
 * Shapley's sum for each leaf, with the subsets of each size added up by multiplying out a polynomial. It needs no
 * quadrature, and reaches paths with far more features than `bruteForce` can.
 */
function leafByLeaf(tree, row, values = row.map(() => 0), node = 0, path = new Map()) {
  const feature = tree.feature[node];
  if (feature >= 0) {
    const { share, passes } = path.get(feature) ?? { share: 1, passes: 1 };
    const taken = goesLeft(tree, node, row[feature]) ? tree.left[node] : tree.right[node];
    for (const child of [tree.left[node], tree.right[node]]) {
      const own = tree.rows[node] > 0 ? tree.rows[child] / tree.rows[node] : 0.5;
      const step = { share: share * own, passes: passes * Number(child === taken) };
      leafByLeaf(tree, row, values, child, new Map(path).set(feature, step));
    }
    return values;
  }
  for (const [credited, own] of path) {
    let bySize = [1];
    for (const [other, { share, passes }] of path)
      if (other !== credited)
        bySize = [...bySize, 0].map((sum, size) => sum * share + (bySize[size - 1] ?? 0) * passes);
    const weighted = bySize.map(
      (sum, size) => (sum * factorial(size) * factorial(path.size - size - 1)) / factorial(path.size),
    );
    values[credited] += (own.passes - own.share) * tree.value[node] * tree.scale * weighted.reduce((a, b) => a + b);
  }
  return values;
}

/** As leaf-wise growth can leave it: each split cuts a few rows off, and `featureAt` says what it asks about. */
function chain(depth, featureAt) {
  const nodes = Array.from({ length: 2 * depth + 1 }, (_, node) => node);
  const splits = (node) => node % 2 === 0 && node < 2 * depth;
  return {
    ...{
      scale: 1,
      leftCodes: [],
      missingGoesLeft: nodes.map(() => false),
      threshold: nodes.map((node) => node / depth / 4),
    },
    feature: nodes.map((node) => (splits(node) ? featureAt(node / 2) : -1)),
    left: nodes.map((node) => (splits(node) ? node + 1 : -1)),
    right: nodes.map((node) => (splits(node) ? node + 2 : -1)),
    value: nodes.map((node) => 10 * Math.sin(node)),
    rows: nodes.map((node) => (node % 2 === 0 ? depth + 1 - node / 2 : 1)),
  };
}

/** Features repeat along paths, every other one is a category, and some nodes hold no row. */
function randomTree(random, features, depth, splitChance = 0.8) {
  const tree = {
    scale: 0.3,
    feature: [],
    threshold: [],
    leftCodes: [],
    missingGoesLeft: [],
    left: [],
    right: [],
    value: [],
    rows: [],
  };
  const add = (rows, level, mustSplit) => {
    const node = tree.rows.push(rows) - 1;
    const feature = level < depth && (mustSplit || random() < splitChance) ? Math.floor(random() * features) : -1;
    tree.feature[node] = feature;
    tree.value[node] = 20 * random() - 10;
    tree.threshold[node] = Math.floor(random() * 4);
    tree.leftCodes[node] = feature % 2 === 1 ? [0, 1, 2, 3, 4].filter(() => random() < 0.5) : null;
    tree.missingGoesLeft[node] = random() < 0.5;
    const leftRows = random() < 0.05 ? 0 : Math.floor(random() * rows);
    tree.left[node] = feature < 0 ? -1 : add(leftRows, level + 1, false);
    tree.right[node] = feature < 0 ? -1 : add(rows - leftRows, level + 1, mustSplit);
    return node;
  };
  add(1e9, 0, true);
  return tree;
}

const randomRow = (random, features) =>
  Array.from({ length: features }, () => (random() < 0.15 ? Number.NaN : Math.floor(random() * 5)));

test('n Gauss-Legendre points integrate every power below 2n', () => {
  for (let count = 1; count <= 15; count++) {
    const { points, weights } = gaussLegendre(count);
    for (let power = 0; power < 2 * count; power++) {
      expect(points.reduce((sum, t, index) => sum + weights[index] * t ** power, 0)).toBeCloseTo(1 / (power + 1), 13);
    }
  }
});

test('two features that matter only together share the credit equally', async () => {
  const and = {
    ...{ scale: 1, feature: [0, -1, 1, -1, -1], threshold: [0, 0, 0, 0, 0], leftCodes: [], missingGoesLeft: [] },
    ...{ left: [1, -1, 3, -1, -1], right: [2, -1, 4, -1, -1], value: [0, 0, 0, 0, 80], rows: [100, 50, 50, 25, 25] },
  };
  const shap = await explain({ start: [5], rounds: [[and]] }, [
    [1, 1, 9],
    [0, 1, 9],
  ]);
  expect(shap.base).toBe(25);
  expect(largestGap(shap.values, [30, 30, 0, -30, 10, 0])).toBeLessThan(1e-12);
  const used = { features: Int32Array.of(0, 1), values: Float64Array.of(30, 30, -30, 10) };
  expect([...meanAbsolute(used, Int32Array.of(0, 1), Float64Array.of(1, 3))]).toEqual([30, 15]);
  expect([1, 2].map((feature) => [...shapOf(used, feature, 2)])).toEqual([
    [30, 10],
    [0, 0],
  ]);
});

test.each([
  { features: 1, depth: 4 },
  { features: 3, depth: 7 },
  { features: 7, depth: 5 },
  { features: 5, depth: 0 },
  { features: 9, depth: 30, splitChance: 0.2 },
])('equals the brute-force twin on $features features at depth $depth', async ({ features, depth, splitChance }) => {
  for (let seed = 0; seed < 8; seed++) {
    const random = seededRandom(seed, features);
    const trees = [0, 1].map(() => randomTree(random, features, depth, splitChance));
    const rows = [0, 1, 2].map(() => randomRow(random, features));
    const { values } = await explain({ start: [0], rounds: trees.map((tree) => [tree]) }, rows);
    expect(
      largestGap(
        values,
        rows.flatMap((row) => bruteForce(trees, row)),
      ),
    ).toBeLessThan(1e-10);
  }
});

test('equals the leaf-by-leaf twin on a path through 50 features', async () => {
  const random = seededRandom(1);
  const tree = chain(60, (level) => level % 50);
  const rows = [randomRow(random, 50), Array(50).fill(3), Array(50).fill(0.3)];
  const { values } = await explain({ start: [0], rounds: [[tree]] }, rows);
  expect(
    largestGap(
      values,
      rows.flatMap((row) => leafByLeaf(tree, row)),
    ),
  ).toBeLessThan(1e-10);
});

test.each([
  [20_000, 3],
  [400, 400],
])('a tree %i deep over %i features still adds up', async (depth, features) => {
  const tree = chain(depth, (level) => level % features);
  const rows = [0.1, 0.37, 9].map((value) => Array(features).fill(value));
  const { base, values } = await explain({ start: [0], rounds: [[tree]] }, rows);
  const sums = rows.map((_, row) =>
    values.subarray(row * features, (row + 1) * features).reduce((a, b) => a + b, base),
  );
  expect(
    largestGap(
      sums,
      rows.map((row) => tree.value[leafOf(tree, matrixOf([row]), 0)]),
    ),
  ).toBeLessThan(1e-9);
});

test('a value that is no code goes where prediction sends it', async () => {
  const tree = { ...chain(1, () => 0), leftCodes: [[0, 2, 9]] };
  const rows = [-0, -1, -0.5, 2.5, 9, 10, 2 ** 32, Infinity, Number.NaN].map((value) => [value]);
  const { values } = await explain({ start: [0], rounds: [[tree]] }, rows);
  expect(
    largestGap(
      values,
      rows.flatMap((row) => bruteForce([tree], row)),
    ),
  ).toBeLessThan(1e-12);
});

test('a row gets the same bits on any number of threads, in any company, from a forest of several groves', async () => {
  installThreads();
  const random = seededRandom(2);
  const rounds = Array.from({ length: 90 }, () => [randomTree(random, 12, 8, 1)]);
  const cells = Array.from({ length: 701 }, () => randomRow(random, 12));
  const valuesOf = async (rows, threads) =>
    (await treeShap({ start: [0], rounds }, matrixOf(cells), { rows, output: 0, rounds: 90, threads })).values;
  const all = await valuesOf(Int32Array.from(cells.keys()), 1);
  expect(largestGap(all, await valuesOf(Int32Array.from(cells.keys()), 3))).toBe(0);
  expect(await valuesOf(Int32Array.of(700), 2)).toEqual(all.subarray(700 * 12));
  const twin = rounds.reduce((values, [tree]) => leafByLeaf(tree, cells[700], values), Array(12).fill(0));
  expect(largestGap(all.subarray(700 * 12), twin)).toBeLessThan(1e-9);
});

test('only the features that the trees ask about are read or kept', async () => {
  const columns = Object.assign(new Array(100_000), { 7: Float64Array.of(0, 1), 99999: Float64Array.of(1, 0) });
  const model = { start: [0], rounds: [[chain(2, (level) => [99_999, 7][level])]] };
  const shap = await treeShap(model, { rowCount: 2, columns }, { rows: Int32Array.of(1, 0), output: 0, rounds: 1 });
  const narrow = [chain(2, (level) => 1 - level)];
  expect([...shap.features]).toEqual([7, 99_999]);
  expect(largestGap(shap.values, [...bruteForce(narrow, [1, 0]), ...bruteForce(narrow, [0, 1])])).toBeLessThan(1e-12);
});

test.each(lossNames)('the values sum to the score of the rounds asked for, with the %s loss', async (loss) => {
  const { model, data } = await trainOn(randomCells({ rows: 300, loss, weighted: true }), {
    loss,
    rounds: 6,
    maxDepth: 7,
    rowFraction: 0.7,
  });
  const rows = data.split.train.slice(0, 40);
  const width = data.matrix.columns.length;
  for (const rounds of [0, 4]) {
    const scores = predictScores(model, data.matrix, { rows, rounds });
    for (const output of model.start.keys()) {
      const { base, values } = await shapValues(model, data.matrix, { rows, output, rounds });
      const sums = Array.from(rows, (_, row) =>
        values.subarray(row * width, (row + 1) * width).reduce((a, b) => a + b, base),
      );
      expect(
        largestGap(
          sums,
          scores.filter((_, index) => index % model.start.length === output),
        ),
      ).toBeLessThan(1e-10);
    }
  }
});

describe('the shap library', () => {
  const { cases } = JSON.parse(gunzipSync(readFileSync(new URL('fixtures/shap.json.gz', import.meta.url))).toString());
  test.each(cases)('gives the same values on $name', async (model) => {
    for (const [output, expected] of model.outputs.entries()) {
      const { base, values } = await explain(model, model.rows, output);
      // Absolute, although the claims run to tens of thousands.
      expect(largestGap([base, ...values], [expected.base, ...expected.values.flat()])).toBeLessThan(1e-9);
    }
  });
});
