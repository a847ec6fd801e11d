import { mean, range, sum } from 'd3-array';
import { describe, expect, it } from 'vitest';
import { requestFor, tableOf } from '../../../test/training';
import { SparseValues } from '../data/table/sparse';
import { foldModel } from '../model/members';
import { leafOf, predictScores } from '../model/predict';
import { normal, seededRandom } from '../random';
import { validationScores } from './folds';
import { growAll, installMemberPool, received } from './memberPool';
import { averageFolds, growMember, memberSplits } from './members';
import { trainModel } from './train';

function cellsOf(rows, more = {}) {
  const random = seededRandom(rows);
  const [a, b] = [0, 1].map(() => range(rows).map(() => normal(random)));
  return { a, b, y: a.map((value, row) => value + Math.sin(2 * b[row]) + 0.5 * normal(random)), ...more };
}

async function averaged(cells, settings = {}, problem = {}, threads = 1) {
  const table = tableOf(cells);
  const request = requestFor(cells, { rounds: 25, validation: undefined, folds: 5, ...settings });
  const { model: first, data } = await trainModel(table, { ...request, problem: { ...request.problem, ...problem } });
  return { first, data, model: await averageFolds(first, data, { threads }) };
}

describe('folds', () => {
  it.each([2, 3, 5])('%i of them hold out every row once, but for the test rows', async (folds) => {
    const { model, data } = await averaged(cellsOf(150), { folds, test: 0.2, rounds: 2 });
    const splits = memberSplits(data, model.training.settings);
    const pool = range(150).filter((row) => !data.split.test.includes(row));
    const ascending = (rows) => rows.toSorted((a, b) => a - b);
    expect(ascending(splits.flatMap(({ validation }) => [...validation]))).toEqual(pool);
    for (const { train, validation } of splits) {
      expect(validation).toHaveLength(120 / folds);
      expect(ascending([...train, ...validation])).toEqual(pool);
    }
  });

  it('keep each group on one side', async () => {
    const shop = range(200).map((row) => `shop ${row % 23}`);
    const { model, data } = await averaged(cellsOf(200, { shop }), { rounds: 2 }, { group: 'shop' });
    for (const { train, validation } of memberSplits(data, model.training.settings)) {
      const trained = new Set(Array.from(train, (row) => shop[row]));
      expect(Array.from(validation).filter((row) => trained.has(shop[row]))).toEqual([]);
    }
  });

  it('never learn from the future under a time order', async () => {
    const { model, data } = await averaged(cellsOf(100), { split: 'time', rounds: 2 });
    for (const { train } of memberSplits(data, model.training.settings)) expect([...train]).toEqual(range(80));
    expect([...(await validationScores(model, data)).rows]).toEqual(range(80, 100));
  });

  it('are refused where the groups do not go round', async () => {
    const cells = cellsOf(60, { shop: range(60).map((row) => `shop ${row % 4}`) });
    await expect(averaged(cells, {}, { group: 'shop' })).rejects.toThrow('too few groups to make 5 folds');
  });
});

it('a sparse column arrives whole in another thread', () => {
  const columns = [new SparseValues(3, Int32Array.of(1), Float64Array.of(7)), Float64Array.of(1, 2, 3)];
  const { matrix } = received(structuredClone({ matrix: { rowCount: 3, columns } }));
  expect(matrix.columns.map((values) => values[1])).toEqual([7, 2]);
});

describe('the average', () => {
  it("is the weighted mean of its members' own scores", async () => {
    const { model, data } = await averaged(cellsOf(200));
    expect(sum(model.members, ({ weight }) => weight)).toBeCloseTo(1, 12);
    const scores = predictScores(model, data.matrix);
    for (const row of range(10)) {
      const trees = model.rounds.flat();
      const expected = sum(model.members, ({ start, weight, learningRate, rounds }) => {
        const leaves = sum(trees.splice(0, rounds), (tree) => tree.value[leafOf(tree, data.matrix, row)]);
        return weight * (start[0] + learningRate * leaves);
      });
      expect(scores[row]).toBeCloseTo(expected, 12);
    }
  });

  it('leans on curves where the truth is smooth, and keeps the baseline as its start', async () => {
    const { model, data } = await averaged(cellsOf(200));
    expect(sum(model.members, ({ variant, weight }) => (variant === 'curves' ? weight : 0))).toBeGreaterThan(0.5);
    expect(model.start[0]).toBeCloseTo(mean(data.target), 9);
  });

  it("scores no row by trees that saw it: a row's own target does not move its score", async () => {
    // One round leaves early stopping no choice, so the trees alone could carry the target.
    const settings = { split: 'random', rounds: 1, learningRate: 1, maxDepth: 8 };
    const cells = cellsOf(100);
    const before = await averaged(cells, settings);
    const { rows } = await validationScores(before.model, before.data);
    const [fold, row] = [3, rows[70]];
    const after = await averaged({ ...cells, y: cells.y.with(row, 1000) }, settings);
    const given = ({ model }) => ({
      ...model,
      members: model.members.map((member) => (member.variant === 'given' ? member : { ...member, fold: -1 })),
    });
    const scoreBy = (run, own) => predictScores(foldModel(given(run), own), run.data.matrix)[row];
    expect(scoreBy(after, fold)).toBe(scoreBy(before, fold));
    expect(scoreBy(after, 0)).toBeGreaterThan(100);
  });

  it('finds nothing in noise out of fold, although it fits the noise', async () => {
    const random = seededRandom(5);
    const cells = cellsOf(300, { y: range(300).map(() => normal(random)) });
    const { model, data } = await averaged(cells, { rounds: 1, learningRate: 1, maxDepth: 20, l2: 0 });
    const { rows, scores } = await validationScores(model, data);
    const fitted = predictScores(model, data.matrix);
    const variance = mean(cells.y, (y) => y ** 2);
    expect(mean(rows, (row, at) => (cells.y[row] - scores[at]) ** 2)).toBeGreaterThan(0.98 * variance);
    expect(mean(cells.y, (y, row) => (y - fitted[row]) ** 2)).toBeLessThan(0.9 * variance);
  });

  it('is the same from a pool, also where a thread never starts or dies in a job', async () => {
    const alone = await averaged(cellsOf(100));
    let [pooled, closed] = [0, 0];
    installMemberPool((data) => ({
      growers: [
        Promise.reject(new Error('no thread')),
        Promise.resolve(() => Promise.reject(new Error('out of memory'))),
        Promise.resolve(async (job) =>
          structuredClone(await growMember(structuredClone(data), job, { threads: ++pooled })),
        ),
      ],
      close: () => closed++,
    }));
    const { model, data } = await averaged(cellsOf(100), {}, {}, 4);
    expect(model).toEqual(alone.model);
    expect([pooled > 0, closed]).toEqual([true, 1]);
    const here = () => Promise.reject(new Error('its own fault'));
    await expect(growAll(data, [{}, {}], { size: 2, here })).rejects.toThrow('its own fault');
    expect(closed).toBe(2);
  });
});
