import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { lossNames, randomCells, requestFor, tableOf, trainOn } from '../../../../test/training';
import { pathOf, predictScores } from '../../model/predict';
import { lossOf, recipes } from '../../recipes';
import { createInspector } from '../../training/inspector';
import { trainModel } from '../../training/train';
import { splitView } from '../splitView';
import { cutErrorsOf } from './cutErrors';
import { StageRounds } from './rounds';
import { rowSumOf } from './sum';

const pause = async () => {};
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const near = (value) => expect.closeTo(value, 8);
const areaOf = (sticks, when) =>
  total(sticks.map((stick) => stick.weight * Math.abs(stick[when]))) / total(sticks.map(({ weight }) => weight));

const pairs = ['standard', 'spark'].flatMap((recipe) =>
  lossNames.filter((loss) => loss in recipes[recipe].losses).map((loss) => [recipe, loss]),
);

function train(recipe, cells, settings) {
  return trainModel(tableOf(cells), { ...requestFor(cells, { ...settings, maxBins: 64 }), recipe });
}

/** One row's error after some rounds, the slow way. */
function errorOf({ model, data }, row, rounds, output) {
  const response = lossOf(model).respond(predictScores(model, data.matrix, { rows: Int32Array.of(row), rounds }));
  if (model.task === 'regression') return data.target[row] - response[0];
  const shown = model.task === 'binary' ? 1 : output;
  return Number(data.target[row] === shown) - response[shown];
}

describe.each(pairs)('the %s recipe with the %s loss', (recipe, loss) => {
  test('sticks, widths and lines are those of the rows, and a round ends where the next begins', async () => {
    const choices = fc.record({
      seed: fc.nat(99),
      weighted: fc.boolean(),
      maxDepth: fc.nat(5),
      rowFraction: fc.constantFrom(1, 0.6),
    });
    const law = async ({ seed, weighted, ...settings }) => {
      const trained = await train(recipe, randomCells({ rows: 90, seed, loss, weighted }), {
        ...settings,
        loss,
        rounds: 3,
        validation: 0.2,
      });
      const { model, data } = trained;
      const output = model.start.length - 1;
      const stage = new StageRounds(model, data);
      const weightOf = (row) => data.weights?.[row] ?? 1;
      const rows = [...data.split.train];
      let last = await stage.round({ round: 0, output }, pause);
      for (const round of [1, 2, 3]) {
        const frame = await stage.round({ round, output }, pause);
        const { sticks, groups, tree, area } = frame;
        const path = (row) => pathOf(tree, data.matrix, row);
        expect(sticks.toSorted((a, b) => a.row - b.row)).toEqual(
          rows
            .filter(weightOf)
            .sort((a, b) => a - b)
            .map((row) => ({
              ...{ row, leaf: path(row).at(-1), weight: weightOf(row) },
              before: near(errorOf(trained, row, round - 1, output)),
              after: near(errorOf(trained, row, round, output)),
            })),
        );
        for (const node of tree.feature.keys()) {
          const own = rows.filter((row) => path(row).includes(node));
          const weight = total(own.map(weightOf));
          expect([groups.rows[node], groups.weight[node]]).toEqual([own.length, near(weight)]);
          const mean = total(own.map((row) => weightOf(row) * errorOf(trained, row, round - 1, output))) / weight;
          if (weight > 0) expect(groups.actual[node] - groups.before[node]).toEqual(near(mean));
        }
        expect(area.before).toBe(last.area.after);
        expect([areaOf(sticks, 'before'), areaOf(sticks, 'after')]).toEqual([near(area.before), near(area.after)]);
        expect(frame.domain).toEqual(last.domain);
        last = frame;
      }
    };
    await fc.assert(fc.asyncProperty(choices, law), { seed: 3, numRuns: 3 });
  });
});

test('with squared error and no penalty, a line is its leaf and a width is its rows', async () => {
  const { model, data } = await trainOn(randomCells({ rows: 300 }), { l2: 0 });
  const { tree, groups } = await new StageRounds(model, data).round({ round: 2, output: 0 }, pause);
  expect([...groups.rows]).toEqual(tree.rows);
  expect([...groups.actual.map((actual, node) => actual - groups.before[node])]).toEqual(tree.value.map(near));
});

const { model, data } = await trainOn(randomCells({ rows: 52_000, weighted: true }), { rounds: 2, maxDepth: 7 });
const stage = new StageRounds(model, data);
const frame = await stage.round({ round: 2, output: 0 }, pause);

describe('a large table', () => {
  test('is drawn from quantiles of all its rows, which keep its area and every group’s weight and mean', () => {
    const { sticks, groups, tree, area } = frame;
    expect(sticks.length).toBeLessThan(2400);
    expect(areaOf(sticks, 'before')).toEqual(near(area.before));
    expect(areaOf(sticks, 'after') / area.after).toBeCloseTo(1, 2);
    for (const [leaf, feature] of tree.feature.entries()) {
      if (feature >= 0) continue;
      const own = sticks.filter((stick) => stick.leaf === leaf);
      expect(total(own.map(({ weight }) => weight))).toBeCloseTo(groups.weight[leaf], 6);
      expect(total(own.map(({ weight, after }) => weight * after)) / groups.weight[leaf]).toEqual(
        near(groups.actual[leaf] - groups.after[leaf]),
      );
    }
  });

  test('answers from a sample when asked to be quick, and says so', async () => {
    const quick = await stage.round({ round: 2, output: 0, quick: true }, pause);
    expect([frame.exact, quick.exact, quick.groups.rows[0]]).toEqual([true, false, 52_000]);
    expect(quick.area.before / frame.area.before).toBeCloseTo(1, 1);
  });

  test('gives a widened node all the sticks', async () => {
    const node = frame.tree.left[frame.tree.left[0]];
    const { sticks } = await stage.round({ round: 2, output: 0, node }, pause);
    expect(sticks.length).toBeGreaterThan(1500);
    expect(total(sticks.map(({ weight }) => weight))).toBeCloseTo(frame.groups.weight[node], 5);
  });
});

test('one feature gives a curve, worked by hand; a blank in it does not', async () => {
  const settings = { rounds: 1, learningRate: 0.5, l2: 0, maxDepth: 1 };
  const curveOf = async (x) => {
    const { model, data } = await trainOn({ x, y: [10, 20, 50, 80] }, settings);
    return (await new StageRounds(model, data).round({ round: 1, output: 0 }, pause)).curve;
  };
  // The mean is 40, and the leaves are -25 and +25.
  const { before, after, points } = await curveOf([1, 2, 3, 4]);
  expect([new Set(before), after[0], after.at(-1)]).toEqual([new Set([40]), 27.5, 52.5]);
  expect(points.find(({ row }) => row === 3)).toEqual({ row: 3, x: 4, actual: 80, before: 40, after: 52.5 });
  expect(await curveOf([1, null, 3, 4])).toBeUndefined();
});

test.each([0, 1, 4, 9])('the start and the trees of %i rounds add up to the model', async (round) => {
  const trained = await trainOn(randomCells({ rows: 120, loss: 'softmax' }), { loss: 'softmax', rounds: 9 });
  const { terms, total: sum, rows, example } = rowSumOf(trained, { round, output: 1, row: 7 });
  expect(rows[example]).toBe(7);
  expect(total(terms.slice(1).map(({ first, last }) => last - first + 1))).toBe(round);
  expect([...sum]).toEqual(Array.from(rows, (_, at) => near(total(terms.map(({ values }) => values[at])))));
  expect(sum[example]).toBe(
    predictScores(trained.model, trained.data.matrix, { rows: Int32Array.of(7), rounds: round })[1],
  );
});

test.each(['standard', 'spark'])(
  'squared error before minus after is the gain of every cut of the %s recipe',
  async (recipe) => {
    const trained = await train(recipe, randomCells({ rows: 400, weighted: true }), {
      l2: 0,
      rounds: 2,
      minCategoryRows: 8,
    });
    const inspector = await createInspector(trained.model, trained.data);
    const address = { round: 2, output: 0, node: 1 };
    const evidence = inspector.evidence(address);
    inspector.dispose();
    let checked = 0;
    for (const feature of evidence.features.keys()) {
      const { shown } = splitView(trained, address, evidence, feature);
      const { before, cuts, whole } = cutErrorsOf(evidence, trained.data, shown);
      for (const [at, { gain, allowed }] of shown.cuts.entries()) {
        if (!allowed) continue;
        expect(before - cuts[at].after).toBeCloseTo(gain * (recipes[recipe].gainPerWeight ? whole.weight : 1), 5);
        checked++;
      }
    }
    expect(checked).toBeGreaterThan(40);
  },
);
