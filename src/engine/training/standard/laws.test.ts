import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lossNames, randomCells, trainOn } from '../../../../test/training';
import { goesLeft, predictScores } from '../../model/predict';
import { lossOf } from '../../recipes';
import { createInspector } from '../inspector';

const settings = fc.record({
  maxDepth: fc.integer({ min: 0, max: 7 }),
  minLeafRows: fc.constantFrom(1, 3, 20),
  minLeafHessian: fc.constantFrom(0.001, 1.3),
  minGain: fc.constantFrom(0, 0, 0.4),
  l2: fc.constantFrom(0, 1, 10),
  categorySmoothing: fc.constantFrom(0, 10),
  categoryPenalty: fc.constantFrom(0, 0.6),
  minCategoryRows: fc.constantFrom(1, 5),
  validation: fc.constantFrom(0, 0.25),
  rounds: fc.constant(3),
  seed: fc.nat(),
});
const sampling = fc.record({
  maxLeaves: fc.constantFrom(0, 0, 6),
  rowFraction: fc.constantFrom(1, 0.6),
  featureFraction: fc.constantFrom(1, 0.5),
  cutsPerFeature: fc.constantFrom(0, 1, 4),
  clearWin: fc.constantFrom(0, 0.5),
  maxBins: fc.constantFrom(255, 16, 2),
});

/** Checks a law on models of every loss, trained on random tables with random settings. */
async function forModels(law, { maxRows = 1500, extra = sampling, runs = 4 } = {}) {
  for (const [seed, loss] of lossNames.entries()) {
    const rows = fc.integer({ min: 12, max: maxRows });
    const shape = fc.record({ rows, seed: fc.nat(), weighted: fc.boolean() });
    const property = fc.asyncProperty(fc.noBias(shape), settings, extra, async (table, chosen, more) => {
      const cells = randomCells({ ...table, loss });
      const all = { ...chosen, ...more, loss };
      await law({ ...(await trainOn(cells, all)), cells, settings: all });
    });
    await fc.assert(property, { seed, numRuns: runs, endOnFailure: true });
  }
}

function expectNear(actual, expected, tolerance = 1e-7) {
  if (!(Math.abs(actual - expected) <= tolerance * (1 + Math.abs(expected)))) expect(actual).toBe(expected);
}

function scoresByRow(model, data, rounds) {
  const outputs = model.start.length;
  const scores = predictScores(model, data.matrix, { rounds });
  return (row) => scores.subarray(row * outputs, (row + 1) * outputs);
}

function total(rows, key) {
  return rows.reduce((sum, row) => sum + row[key], 0);
}

/** Every way to cut one feature, as the set of values that go left. */
function plainCuts(rows, values, isCategory, { categorySmoothing }) {
  const groups = new Map();
  for (const row of rows) groups.set(values[row.row], [...(groups.get(values[row.row]) ?? []), row]);
  const ratio = (code) =>
    total(groups.get(code), 'residual') / (total(groups.get(code), 'hessian') + categorySmoothing);
  const present = [...groups.keys()].filter((value) => !Number.isNaN(value));
  present.sort((first, second) => (isCategory ? ratio(first) - ratio(second) : 0) || first - second);
  const prefixes = present.map((_, index) => present.slice(0, index + 1));
  return prefixes.flatMap((prefix) => [new Set(prefix), new Set([...prefix, Number.NaN])]);
}

/** The slow, obvious twin of the split search. */
function plainBestGain(rows, { pipeline, matrix }, settings, dispersion) {
  const score = (side) => total(side, 'residual') ** 2 / (total(side, 'hessian') + settings.l2);
  const allowed = (side) => side.length >= settings.minLeafRows && total(side, 'hessian') >= settings.minLeafHessian;
  let best = 0;
  for (const [feature, values] of matrix.columns.entries()) {
    const isCategory = pipeline.features[feature].levels;
    const cuts = plainCuts(rows, values, isCategory, settings);
    const charge = isCategory ? settings.categoryPenalty * dispersion * Math.max(0, cuts.length / 2 - 2) : 0;
    for (const cut of cuts) {
      const left = rows.filter(({ row }) => cut.has(values[row]));
      const right = rows.filter(({ row }) => !cut.has(values[row]));
      if (allowed(left) && allowed(right)) best = Math.max(best, score(left) + score(right) - score(rows) - charge);
    }
  }
  return best;
}

test('every node holds the sums of its rows and makes the best cut that a plain search finds', async () => {
  const law = ({ model, data }) => {
    const loss = lossOf(model);
    const { settings } = model.training;
    let dispersion = 0;
    function check(tree, node, rows, depth) {
      expect(tree.rows[node]).toBe(rows.length);
      expectNear(tree.sumResiduals[node], total(rows, 'residual'));
      expectNear(tree.sumHessians[node], total(rows, 'hessian'));
      const best = depth < settings.maxDepth ? plainBestGain(rows, data, settings, dispersion) : 0;
      expectNear(tree.gain[node], best >= settings.minGain ? best : 0, 1e-6);
      if (tree.feature[node] < 0) return;
      const isLeft = ({ row }) => goesLeft(tree, node, data.matrix.columns[tree.feature[node]][row]);
      const right = rows.filter((row) => !isLeft(row));
      check(tree, tree.left[node], rows.filter(isLeft), depth + 1);
      check(tree, tree.right[node], right, depth + 1);
    }
    for (const [round, trees] of model.rounds.entries()) {
      const scoresOf = scoresByRow(model, data, round);
      for (const [output, tree] of trees.entries()) {
        const rows = [...data.split.train].map((row) => {
          const weight = data.weights?.[row] ?? 1;
          const given = [data.target[row], scoresOf(row), output];
          return { row, weight, residual: weight * loss.residual(...given), hessian: weight * loss.hessian(...given) };
        });
        const weighty = rows.filter(({ weight }) => weight > 0);
        dispersion = rows.reduce((sum, { residual }) => sum + residual ** 2, 0) / total(rows, 'hessian');
        check(tree, 0, weighty, 0);
      }
    }
  };
  await forModels(law, { maxRows: 160, extra: fc.constant({}), runs: 3 });
});

test('the losses measured on bins are those of predictions from raw values', async () => {
  await forModels(({ model, data }) => {
    for (const part of ['train', 'validation']) {
      expect(model.training.history[part]).toHaveLength(data.split[part].length > 0 ? model.rounds.length + 1 : 0);
      for (const [rounds, recorded] of model.training.history[part].entries()) {
        const scoresOf = scoresByRow(model, data, rounds);
        const rows = [...data.split[part]].map((row) => {
          const weight = data.weights?.[row] ?? 1;
          return { weight, loss: weight * lossOf(model).value(data.target[row], scoresOf(row)) };
        });
        expectNear(recorded, total(rows, 'loss') / total(rows, 'weight'), 1e-11);
      }
    }
  });
});

test('children add up to their parent exactly, and respect the limits', async () => {
  await forModels(({ model }) => {
    for (const tree of model.rounds.flat()) {
      const splits = [...tree.feature.keys()].filter((node) => tree.feature[node] >= 0);
      for (const sums of [tree.rows, tree.sumResiduals, tree.sumHessians]) {
        const added = splits.map((node) => sums[tree.left[node]] + sums[tree.right[node]]);
        expect(added).toEqual(splits.map((node) => sums[node]));
      }
      expect(Math.min(...tree.rows.slice(1))).toBeGreaterThanOrEqual(model.training.settings.minLeafRows);
      expect(Math.min(...tree.sumHessians.slice(1))).toBeGreaterThanOrEqual(model.training.settings.minLeafHessian);
      expect(tree.leafReason.map((reason) => reason === null)).toEqual(tree.feature.map((feature) => feature >= 0));
    }
  });
});

test('one seed gives one model, whatever the order of the columns', async () => {
  const law = async ({ model, data, cells, settings }) => {
    expect(JSON.stringify((await trainOn(cells, settings)).model)).toBe(JSON.stringify(model));
    const reversed = await trainOn(Object.fromEntries(Object.entries(cells).reverse()), settings);
    expect(predictScores(reversed.model, reversed.data.matrix).join()).toBe(predictScores(model, data.matrix).join());
  };
  await forModels(law, { runs: 1 });
});

test('the inspector shows the gain and the sides that training chose, for every node', async () => {
  const law = async ({ model, data }) => {
    const inspector = await createInspector(model, data);
    for (const round of [3, 1]) {
      await Promise.all([2, round].map((sought) => inspector.seek(sought, async () => {})));
      for (const [output, tree] of model.rounds[round - 1].entries()) {
        for (const [node, feature] of tree.feature.entries()) {
          const { rows, sums, features } = inspector.evidence({ round, output, node });
          expect([rows.length, sums.value]).toEqual([tree.rows[node], tree.value[node]]);
          if (feature < 0) continue;
          const gains = features.map(({ offered, cuts, best }) => (offered && best >= 0 ? cuts[best].gain : 0));
          expect(Math.max(...gains)).toBe(tree.gain[node]);
          const { cuts, best, order } = features[feature];
          const leftCodes = order?.slice(0, cuts[best].leftCount).map(({ code }) => code);
          expect(leftCodes?.sort((a, b) => a - b) ?? null).toEqual(tree.leftCodes[node]);
          expect(cuts[best]).toMatchObject({
            gain: tree.gain[node],
            missingGoesLeft: tree.missingGoesLeft[node],
            left: { rows: tree.rows[tree.left[node]], sumResiduals: tree.sumResiduals[tree.left[node]] },
            ...(!order && { threshold: tree.threshold[node] }),
          });
        }
      }
    }
    inspector.dispose();
  };
  await forModels(law, { maxRows: 900, runs: 2 });
});
