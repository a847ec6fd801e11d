import fc from 'fast-check';
import { expect, it } from 'vitest';
import { read } from '../../../../test/tables';
import { seededRandom } from '../../random';
import { suggestProblem } from '../roles/roles';
import { datasetFor, prepareDataset } from './dataset';
import { makeFolds, splitRows } from './splits';

it('never parts a group, and loses no row, in a split or in folds', () => {
  const cells = fc.array(fc.tuple(fc.nat(11), fc.nat(2)), { minLength: 40, maxLength: 80 });
  fc.assert(
    fc.property(cells, fc.constantFrom('random', 'stratified', 'time'), fc.nat(), (pairs, method, seed) => {
      const groups = Int32Array.from(pairs, ([group], row) => (row < 12 ? row : group));
      const rows = Int32Array.from(groups.keys());
      const ordering = { method, seed, groups, classes: 3, target: Float64Array.from(pairs, ([, label]) => label) };
      const split = splitRows(rows, { ...ordering, validation: 0.25, test: 0.25 });
      expect(
        Object.values(split)
          .flatMap((part) => [...part])
          .sort((a, b) => a - b),
      ).toEqual([...rows]);
      for (const parts of [split, ...makeFolds(rows, { ...ordering, folds: 3 })]) {
        const sides = Object.values(parts).flatMap((part) => [...new Set(Array.from(part, (row) => groups[row]))]);
        expect(new Set(sides).size).toBe(sides.length);
      }
    }),
    { seed: 1 },
  );
});

async function prepared(lines, more = {}) {
  const { table } = await read(['a,b,y', ...lines].join('\n'));
  const problem = { ...suggestProblem(table, 'y'), ...more };
  const { data, settings } = prepareDataset(table, { problem, recipe: 'standard', settings: {} });
  const trained = new Set(Array.from(data.split.train, (row) => lines[row]));
  const model = { ...data, problem, recipe: 'standard', training: { settings } };
  return { table, data, model, seen: data.split.validation.filter((row) => trained.has(lines[row])).length };
}

const random = seededRandom(1);
const once = Array.from({ length: 100 }, () => `${random()},${random()},${random()}`);

it('keeps exact copies on one side, and gives each model its own split back', async () => {
  const { table, data, model, seen } = await prepared([...once, ...once, ...once]);
  expect([seen, data.split.validation.length]).toEqual([0, 60]);
  expect(datasetFor(model, table).split).toEqual(data.split);
  // A model from before copies were kept together has no mark, and its rows were dealt one by one.
  const { copiesTogether: _, ...pipeline } = data.pipeline;
  const ordering = { method: 'stratified', seed: 42, target: data.target, classes: 0, validation: 0.2, test: 0 };
  expect(datasetFor({ ...model, pipeline }, table).split).toEqual(
    splitRows(Int32Array.from(data.target.keys()), ordering),
  );
});

it('does not starve a table of few distinct rows', async () => {
  const { seen } = await prepared(
    Array.from({ length: 400 }, (_, row) => `${row % 5},${row % 8},${(row % 5) * (row % 8)}`),
  );
  expect(seen).toBe(80);
});

it('refuses to group by the target', async () => {
  await expect(prepared(once, { group: 'y' })).rejects.toMatchObject({ code: 'badGroupColumn' });
});
