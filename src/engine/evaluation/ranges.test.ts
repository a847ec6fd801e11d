import { mean, range } from 'd3-array';
import { expect, it } from 'vitest';
import { requestFor, tableOf } from '../../../test/training';
import { applyPipeline } from '../data/features/apply';
import { readModel, writeModel } from '../formats/boostlab/file';
import { predictScores } from '../model/predict';
import { boundsFrom, predictRanges, rangeNotice } from '../model/ranges';
import { normal, seededRandom } from '../random';
import { answersFrom } from '../scoring/answers';
import { trainModel } from '../training/train';
import { calibrateRanges } from './ranges';

const noises = {
  // The true 90% range is 2 × 1.645 standard deviations wide: 0.66 for calm rows, and 3.29 for wild ones.
  uneven: (x, wild, random) => 3 * x + (wild ? 1 : 0.2) * normal(random),
  skewed: (x, _, random) => Math.exp(3 * x + 0.6 * normal(random)),
  'mostly zero': (x, _, random) => (random() < 0.6 * x ? -100 * Math.log(random()) : 0),
};

function cellsOf(kind, rows, seed) {
  const random = seededRandom(seed);
  const [x, wild] = [range(rows).map(random), range(rows).map(() => Number(random() < 0.5))];
  return { x, wild, y: x.map((value, row) => noises[kind](value, wild[row], random)) };
}

async function calibrated(cells, settings = {}, problem = {}) {
  const request = requestFor(cells, { rounds: 25, maxDepth: 2, minLeafRows: 5, validation: 0.5, ...settings });
  const { model, data } = await trainModel(tableOf(cells), { ...request, problem: { ...request.problem, ...problem } });
  return { ...model, ranges: await calibrateRanges(model, data) };
}

function onFreshRows(model, kind, level) {
  const { x, wild, y } = cellsOf(kind, 6000, 99);
  const { matrix } = applyPipeline(model.pipeline, tableOf({ x, wild }));
  const { predicted } = answersFrom(model, predictScores(model, matrix));
  const { lower, upper } = predictRanges(model, { matrix, rows: Int32Array.from(y.keys()), predicted }, level);
  return y.map((value, row) => ({
    ...{ wild: wild[row], predicted: predicted[row], lower: lower[row], upper: upper[row] },
    held: Number(lower[row] <= value && value <= upper[row]),
  }));
}

const coverage = (rows) => mean(rows, ({ held }) => held);

it('is as wide as the true range, in calm rows and in wild ones', async () => {
  const model = await calibrated(cellsOf('uneven', 4000, 1));
  const rows = onFreshRows(model, 'uneven', 0.9);
  for (const [wild, width] of [0.66, 3.29].entries()) {
    const own = rows.filter((row) => row.wild === wild);
    expect(mean(own, ({ lower, upper }) => upper - lower) / width).toSatisfy((ratio) => ratio > 0.85 && ratio < 1.2);
  }
  for (const level of [0.5, 0.8, 0.99])
    expect(Math.abs(coverage(onFreshRows(model, 'uneven', level)) - level)).toBeLessThan(0.04);
  expect(readModel(writeModel(model)).ranges).toEqual(model.ranges);
});

it.each([
  ['uneven', {}, {}],
  ['skewed', {}, {}],
  ['skewed', {}, { logTarget: true }],
  ['mostly zero', { loss: 'tweedie' }, {}],
])('covers 90%% of fresh rows, and 85%% in each third: %s %o %o', async (kind, settings, problem) => {
  const rows = onFreshRows(await calibrated(cellsOf(kind, 4000, 2), settings, problem), kind, 0.9);
  expect(coverage(rows)).toBeGreaterThan(0.88);
  // Rows at exactly 0 are covered together, so the share cannot be met as closely.
  expect(coverage(rows)).toBeLessThan(kind === 'mostly zero' ? 0.96 : 0.92);
  rows.sort((first, second) => first.predicted - second.predicted);
  for (const from of [0, 2000, 4000]) expect(coverage(rows.slice(from, from + 2000))).toBeGreaterThan(0.85);
  expect(rows.filter(({ lower, predicted, upper }) => !(lower <= predicted && predicted <= upper))).toEqual([]);
  if (kind !== 'uneven') expect(rows.filter(({ lower, predicted }) => lower < Math.min(0, predicted))).toEqual([]);
});

it('takes the extremes of 19 errors for 90%, and their 5th and 15th for 50%', () => {
  const ranges = { bands: [{ from: 0, errors: range(-6, 13) }], onLogScale: false };
  const row = { predicted: Float64Array.of(100), spreads: Float64Array.of(2) };
  const ends = (level) => Object.values(boundsFrom(ranges, row, level)).map(([end]) => end);
  expect(ends(0.9)).toEqual([expect.closeTo(88), expect.closeTo(124)]);
  expect(ends(0.5)).toEqual([96, 116]);
});

it('counts rows by their weight', async () => {
  const cells = cellsOf('uneven', 3000, 3);
  // The light rows are a hundred times as far off, and weigh 0.1% in all.
  const light = (row) => row % 2 === 0;
  const y = cells.y.map((value, row) => (light(row) ? 3 * cells.x[row] + 100 * (value - 3 * cells.x[row]) : value));
  const model = await calibrated({ ...cells, y, weight: y.map((_, row) => (light(row) ? 0.001 : 1)) });
  expect(Math.abs(coverage(onFreshRows(model, 'uneven', 0.9)) - 0.9)).toBeLessThan(0.04);
});

it('gives no ranges where a few rows carry nearly all the weight', async () => {
  const cells = cellsOf('uneven', 400, 3);
  expect(
    (await calibrated({ ...cells, weight: cells.y.map((_, row) => (row % 40 ? 1 : 1000)) })).ranges,
  ).toBeUndefined();
});

it('gives an exact model ranges of no width', async () => {
  const model = await calibrated({ ...cellsOf('uneven', 100, 1), y: new Array(100).fill(7) });
  expect(onFreshRows(model, 'uneven', 0.9)[0]).toMatchObject({ lower: 7, upper: 7 });
});

it('says why a model has no such range, and how to get one', async () => {
  const cells = cellsOf('uneven', 100, 4);
  const model = await calibrated(cells);
  expect(rangeNotice(model, 0.9).text).toMatch(/on 50 held-out rows.* 90% ranges held \d+%/);
  expect(() => rangeNotice(model, 0.99)).toThrow(/needs 199 validation rows, and this model had 50.*--folds 5/);
  expect(() => rangeNotice(model, 90)).toThrow('For 90%, ask for 0.9');
  expect(() => rangeNotice({ ...model, roundsInUse: 1 }, 0.9)).toThrow(/calibrated for \d+ rounds/);
  expect(() => rangeNotice({ ...model, task: 'binary', ranges: undefined }, 0.9)).toThrow('use the probabilities');
  const unvalidated = await calibrated(cells, { validation: 0 });
  expect(() => rangeNotice(unvalidated, 0.9)).toThrow('Train it again with validation rows');
});
