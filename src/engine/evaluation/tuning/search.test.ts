import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { samplePath } from '../../../../test/shared';
import { randomCells, requestFor, tableOf } from '../../../../test/training';
import { readTable } from '../../data/table/read';
import { bytesSource } from '../../data/table/source';
import { predictTable } from '../../scoring/predictions';
import { trainModel } from '../../training/train';
import fixture from '../fixtures/tuning.json';
import { runJob } from './job';
import { candidatesOf } from './plan';
import { prepareSearch, runSearch } from './search';

const planOf = (grid, rest = {}) => ({
  axes: Object.entries(grid).map(([name, values]) => ({ name, values })),
  ...{ search: 'grid', draws: 0, folds: 3, metric: 'rmse' },
  ...rest,
});
const runAll = (table, search) => runSearch(search, [(job) => runJob(table, job)]);

describe.each(fixture.cases)('$file on $folds folds', ({ file, target, task, features, folds, metric, means }) => {
  it("has the scores of PySpark's search within 1e-9", async () => {
    const table = await readTable(bytesSource(file, readFileSync(samplePath(file))));
    const request = { problem: { target, task, features, categorical: [] }, recipe: 'spark', settings: {} };
    const { trials } = await runAll(
      table,
      prepareSearch(table, { request, plan: planOf(fixture.grid, { folds, metric }) }),
    );
    expect(trials.map(({ mean }) => mean)).toEqual(means.map((mean) => expect.closeTo(mean, 9)));
  });
});

describe('a search', () => {
  const cells = randomCells({ rows: 150, weighted: true });
  cells.y = cells.y.map((value, row) => value + 20 * cells.flag0[row]);
  const table = tableOf(cells);
  const request = requestFor(cells, { validation: 0.2, test: 0.1, rowFraction: 0.7 });
  const prepare = (grid, rest, settings = {}) =>
    prepareSearch(table, {
      request: { ...request, settings: { ...request.settings, ...settings } },
      plan: planOf(grid, rest),
    });

  it('trains once for a list of rounds, and scores each as a model of that length would', async () => {
    const search = prepare({ rounds: [7, 2] }, {}, { patience: 1 });
    expect(search.assignments).toHaveLength(3);
    const { trials } = await runAll(table, search);
    for (const { settings, scores, mean } of trials) {
      for (const { job, fold } of search.assignments) {
        const { model } = await trainModel(table, { ...job.request, settings: { ...request.settings, ...settings } });
        const rows = [...job.request.split.test];
        const { predicted } = await predictTable(model, table);
        const total = (of) => rows.reduce((sum, row) => sum + cells.weight[row] * of(row), 0);
        expect(scores[fold]).toBeCloseTo(
          Math.sqrt(total((row) => (predicted[row] - cells.y[row]) ** 2) / total(() => 1)),
          10,
        );
      }
      expect(mean).toBeCloseTo((scores[0] + scores[1] + scores[2]) / 3, 12);
    }
  });

  it('scores each training row once, never stops early on it, and leaves held-out rows alone', async () => {
    const { data } = await trainModel(table, request);
    const splits = prepare({ maxDepth: [2] }, {}, { patience: 3 }).assignments.map(({ job }) => job.request.split);
    const sorted = (...parts) => [...Int32Array.from(parts.flatMap((part) => [...part])).sort()];
    expect(sorted(...splits.map(({ test }) => test))).toEqual(sorted(data.split.train));
    for (const { train, validation, test } of splits) {
      expect(validation.length).toBeGreaterThan(0);
      expect(sorted(train, validation, test)).toEqual(sorted(data.split.train));
    }
  });

  it('scores time-ordered folds only on later rows', () => {
    for (const { job } of prepare({ maxDepth: [2] }, {}, { split: 'time' }).assignments) {
      expect(Math.max(...job.request.split.train)).toBeLessThan(Math.min(...job.request.split.test));
    }
  });

  it('gives the same results with any number of runners, and picks the best in either direction', async () => {
    const run = (job) => runJob(table, job);
    const alone = await runSearch(prepare({ maxDepth: [0, 2] }), [run]);
    expect(await runSearch(prepare({ maxDepth: [0, 2] }), [run, run, run])).toEqual(alone);
    expect(alone.best).toBe(1);
    expect((await runSearch(prepare({ maxDepth: [0, 2] }, { metric: 'r2' }), [run])).best).toBe(1);
  });

  it('keeps the finished trials when it is cancelled', async () => {
    const controller = new AbortController();
    const onProgress = (_, share) => share > 0.5 && controller.abort();
    const { trials, best } = await runSearch(prepare({ maxDepth: [1, 2] }), [(job) => runJob(table, job)], {
      signal: controller.signal,
      onProgress,
    });
    expect(best).toBe(0);
    expect(trials[1]).toMatchObject({ scores: [expect.any(Number), null, null], mean: null });
  });

  it('goes on past a combination that training refuses', async () => {
    const spark = { ...request, recipe: 'spark', settings: { rounds: 2 } };
    const { trials, best } = await runAll(
      table,
      prepareSearch(table, { request: spark, plan: planOf({ maxBins: [4, 64] }) }),
    );
    expect(trials[0].failure).toMatch(/many0/);
    expect(best).toBe(1);
  });

  it.each([
    [{ maxDepth: [99] }, {}, /maxDepth cannot be "99"/],
    [{ validation: [0.1] }, {}, /chooses the held-out rows/],
    [{ maxDepth: [] }, {}, /no values/],
    [{ maxDepth: [2] }, { folds: 11 }, /2 to 10/],
    [{ maxDepth: [2] }, { metric: 'accuracy' }, /Use one of rmse/],
    [{ l2: [1, 2] }, { search: 'random', draws: 1001 }, /1 to 1000/],
  ])('refuses %j %j', (grid, rest, message) => expect(() => prepare(grid, rest)).toThrow(message));
});

describe('a random search', () => {
  const draw = (grid, seed = 1) => candidatesOf(planOf(grid, { search: 'random', draws: 200 }), 'standard', seed);

  it('draws within the ends, evenly in the logarithm for a learning rate, and by its seed', () => {
    const grid = { learningRate: [0.01, 1], maxDepth: [2, 4] };
    const rates = draw(grid).map(({ learningRate }) => learningRate);
    expect(rates.every((rate) => rate >= 0.01 && rate <= 1)).toBe(true);
    expect(rates.filter((rate) => rate < 0.1).length / 200).toBeCloseTo(0.5, 0.6);
    expect(new Set(draw(grid).map(({ maxDepth }) => maxDepth))).toEqual(new Set([2, 3, 4]));
    expect(draw(grid)).toEqual(draw(grid));
    expect(draw(grid, 2)).not.toEqual(draw(grid));
  });

  it('tries no point twice', () => expect(draw({ maxDepth: [2, 4] })).toHaveLength(3));
});
