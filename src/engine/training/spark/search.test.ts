import fc from 'fast-check';
import { expect, test } from 'vitest';
import { preOrder } from '../../../../test/sparkTrees';
import { tableOf } from '../../../../test/training';
import { installThreads } from '../../../node/threads';
import { leafOf, predictScores } from '../../model/predict';
import { seededRandom } from '../../random';
import { lossOf } from '../../recipes';
import { createInspector } from '../inspector';
import { startTraining, trainModel } from '../train';
import { candidateFinder } from './candidates';

/** Numbers with many ties and zeros, and categories. Ties in gain, which rounding must settle, are common. */
function randomProblem({ seed, rows, features, levels, task, weighted = false }) {
  const random = seededRandom(seed);
  const draw = (count) => Array.from({ length: rows }, () => Math.floor(random() * count));
  const columns = {};
  for (let at = 0; at < features; at++) {
    const codes = draw(1 + Math.floor(random() * levels));
    columns[`x${at}`] = codes.map((code) => (at % 2 ? `level ${code}` : (code - 2) / 3));
  }
  const problem = {
    target: 'y',
    task,
    features: Object.keys(columns),
    categorical: [],
    weight: weighted ? 'w' : undefined,
  };
  const y = task === 'regression' ? draw(5).map((value) => value / 7) : draw(2);
  return { problem, table: tableOf({ ...columns, y, w: draw(5).map((value, row) => (row ? value / 3 : 1)) }) };
}

// The plain twin of the kernels. Statistics are [weight, sum, sum of squares, rows].
const add = (first, second, sign = 1) => first.map((value, at) => value + sign * second[at]);
const mean = ([weight, sum]) => (weight === 0 ? 0 : sum / weight);
const variance = ([weight, sum, squares]) => (weight === 0 ? 0 : (squares - (sum * sum) / weight) / weight);

function plainTree({ data, settings }, residuals) {
  const weightOf = (row) => data.weights?.[row] ?? 1;
  const statsOf = (rows) =>
    rows.reduce(
      (stats, row) => {
        const product = weightOf(row) * residuals[row];
        return add(stats, [weightOf(row), product, product * residuals[row], 1]);
      },
      [0, 0, 0, 0],
    );
  const all = [...data.split.train];
  const minWeight = settings.minWeightFraction * statsOf(all)[0];
  const thresholds = data.matrix.columns.map((values) =>
    candidateFinder(data, settings.maxBins, 0)(Float64Array.from(values)),
  );

  function cutsOf(rows, feature) {
    const values = data.matrix.columns[feature];
    const { levels } = data.pipeline.features[feature];
    const binOf = (row) => (levels ? values[row] : thresholds[feature].filter((edge) => edge < values[row]).length);
    const bins = Array.from({ length: levels?.length ?? thresholds[feature].length + 1 }, (_, code) => ({
      code,
      rows: [],
    }));
    for (const row of rows) bins[binOf(row)].rows.push(row);
    for (const bin of bins) bin.stats = statsOf(bin.rows);
    const key = ({ stats }) => (stats[0] === 0 ? Number.MAX_VALUE : mean(stats));
    if (levels) bins.sort((first, second) => key(first) - key(second));
    const totals = [];
    for (const { stats } of bins) totals.push(add(totals.at(-1) ?? [0, 0, 0, 0], stats));
    return totals.slice(0, -1).map((left, place) => {
      const sent = () => bins.slice(0, place + 1);
      return {
        left,
        right: add(totals.at(-1), left, -1),
        rule: () => [
          feature,
          levels
            ? sent()
                .map(({ code }) => code)
                .sort((a, b) => a - b)
            : thresholds[feature][place],
        ],
        leftRows: () => new Set(sent().flatMap((bin) => bin.rows)),
      };
    });
  }

  function grow(rows, inherited, depth) {
    if (inherited && (depth === settings.maxDepth || Math.abs(variance(inherited)) < 2 ** -52))
      return [mean(inherited)];
    const cuts = thresholds.flatMap((_, feature) => cutsOf(rows, feature));
    const stats = inherited ?? (cuts[0] ? add(cuts[0].left, cuts[0].right) : statsOf(rows));
    let best = { gain: 0 };
    for (const cut of cuts) {
      const { left, right } = cut;
      const weight = left[0] + right[0];
      const gain = variance(stats) - (left[0] / weight) * variance(left) - (right[0] / weight) * variance(right);
      const fits = [left, right].every((side) => side[3] >= settings.minLeafRows && side[0] >= minWeight);
      if (fits && gain >= settings.minGain && gain > best.gain) best = { ...cut, gain };
    }
    if (!best.rule) return [mean(stats)];
    const sent = best.leftRows();
    const left = grow(
      rows.filter((row) => sent.has(row)),
      best.left,
      depth + 1,
    );
    const right = grow(
      rows.filter((row) => !sent.has(row)),
      best.right,
      depth + 1,
    );
    const merges = left.length + right.length === 2 && left[0] === right[0];
    return merges ? left : [[...best.rule(), best.gain], ...left, ...right];
  }
  return grow(all, undefined, 0);
}

async function expectPlainTrees({ table, problem }, settings) {
  const { model, data } = await trainModel(table, {
    problem,
    recipe: 'spark',
    settings: { ...settings, validation: 0 },
  });
  const loss = lossOf(model);
  for (const [rounds, [tree]] of model.rounds.entries()) {
    const scores = predictScores(model, data.matrix, { rounds });
    const residuals = data.target.map((y, row) => (rounds ? loss.residual(y, [scores[row]], 0) : loss.firstTarget(y)));
    const grown = preOrder(tree).map((node) =>
      tree.feature[node] < 0
        ? tree.value[node]
        : [tree.feature[node], tree.leftCodes[node] ?? tree.threshold[node], tree.gain[node]],
    );
    expect(grown).toEqual(plainTree({ data, settings: model.training.settings }, residuals));
    const errors = predictScores(model, data.matrix, { rounds: rounds + 1 }).map((score, row) =>
      loss.value(data.target[row], [score]),
    );
    const weights = data.weights ?? errors.map(() => 1);
    const total = (values) => values.reduce((sum, value) => sum + value);
    expect(model.training.history.train[rounds + 1]).toBeCloseTo(
      total(errors.map((error, row) => error * weights[row])) / total(weights),
      12,
    );
  }
  return model;
}

test('the kernels grow the trees of their plain twin, to the bit', async () => {
  const shapes = fc.record({
    seed: fc.nat(),
    rows: fc.integer({ min: 20, max: 90 }),
    features: fc.integer({ min: 1, max: 11 }),
    levels: fc.integer({ min: 1, max: 14 }),
    task: fc.constantFrom('regression', 'classification'),
    weighted: fc.boolean(),
  });
  const settings = fc.record({
    rounds: fc.constant(3),
    maxDepth: fc.integer({ min: 1, max: 6 }),
    minLeafRows: fc.constantFrom(1, 1, 4),
    minWeightFraction: fc.constantFrom(0, 0, 0.1),
    minGain: fc.constantFrom(0, 0, 0.002),
  });
  const property = fc.asyncProperty(shapes, settings, async (shape, chosen) => {
    await expectPlainTrees(randomProblem(shape), chosen);
  });
  await fc.assert(property, { seed: 1, numRuns: 20 });
});

test('so they do with more than 256 bins', async () => {
  const wide = randomProblem({ seed: 5, rows: 1500, features: 4, levels: 700, task: 'regression' });
  const model = await expectPlainTrees(wide, { rounds: 2, maxDepth: 2, maxBins: 700 });
  expect(Math.max(...model.pipeline.features.map(({ levels }) => levels?.length ?? 0))).toBeGreaterThan(256);
});

test('so they do with hundreds of nodes on one level', async () => {
  const codes = Array.from({ length: 1024 }, (_, row) => row);
  const bits = Object.fromEntries(
    Array.from({ length: 10 }, (_, bit) => [`bit${bit}`, codes.map((code) => (code >> bit) & 1)]),
  );
  const problem = { target: 'y', task: 'regression', features: Object.keys(bits), categorical: [] };
  const model = await expectPlainTrees({ table: tableOf({ ...bits, y: codes }), problem }, { rounds: 1, maxDepth: 10 });
  expect(model.rounds[0][0].feature).toHaveLength(2047);
});

test('the model is the same for any number of threads', async () => {
  installThreads();
  const { table, problem } = randomProblem({ seed: 2, rows: 12_000, features: 34, levels: 20, task: 'classification' });
  const models = [];
  for (const threads of [1, 3]) {
    const training = await startTraining(table, {
      problem,
      recipe: 'spark',
      settings: { rounds: 6, rowFraction: 0.9 },
      threads,
    });
    expect(training.threads).toBe(threads);
    while (training.step());
    models.push(training.model);
  }
  expect(models[1].rounds).toEqual(models[0].rounds);
  expect(models[1].history).toEqual(models[0].history);
});

test("every node's evidence shows the split that was made", async () => {
  const { table, problem } = randomProblem({
    seed: 3,
    rows: 300,
    features: 6,
    levels: 9,
    task: 'classification',
    weighted: true,
  });
  const settings = { rounds: 3, maxDepth: 3, rowFraction: 0.8, featureSubsetStrategy: '3' };
  const { model, data } = await trainModel(table, { problem, recipe: 'spark', settings });
  const inspector = await createInspector(model, data);
  for (const round of [3, 1, 2]) {
    const [tree] = model.rounds[round - 1];
    for (const [node, feature] of tree.feature.entries()) {
      const { rows, residuals, features } = inspector.evidence({ round, output: 0, node });
      const sum = residuals.reduce((total, residual, at) => total + residual * data.weights[rows[at]], 0);
      expect(sum).toBeCloseTo(tree.sumResiduals[node], 9);
      if (feature < 0) {
        expect([...new Set(rows.map((row) => leafOf(tree, data.matrix, row)))]).toEqual([node]);
        continue;
      }
      const offered = features.filter((each) => each.offered);
      expect(offered).toHaveLength(3);
      expect(Math.max(...offered.map(({ cuts, best }) => cuts[best]?.gain ?? 0))).toBe(tree.gain[node]);
      expect(features[feature].cuts[features[feature].best].left.rows).toBe(tree.rows[tree.left[node]]);
    }
  }
  inspector.dispose();
});
