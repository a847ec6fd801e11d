import { expect, test } from 'vitest';
import { randomCells, requestFor, tableOf, trainOn } from '../../../test/training';
import { applyPipeline, inputMatrix } from '../data/features/apply';
import { predictScores } from '../model/predict';
import { lossOf } from '../recipes';
import { trainModel } from '../training/train';
import { rankShades, swarmOf } from './beeswarm';
import { numberGrid, partialDependence } from './dependence';
import { detours, editedRow, landmarks, madeUpRow, predictRow, rowMatrix } from './whatIf';

const rounds = 4;

/** What Predict would give for a file with these cells. */
function responses(model, cells, rows) {
  const { matrix } = applyPipeline(model.pipeline, tableOf(cells));
  return rows.map((row) => lossOf(model).respond(predictScores(model, matrix, { rows: Int32Array.of(row), rounds })));
}

async function trained(recipe, loss, scaler) {
  const cells = randomCells({ rows: 200, loss });
  const request = requestFor(cells, { loss, scaler, rounds: 6, maxBins: 64 });
  const { model } = await trainModel(tableOf(cells), { ...request, recipe });
  const { columns } = inputMatrix(model.pipeline, tableOf(cells));
  return { cells, model, valuesOf: (row) => columns.map((column) => column[row]) };
}

const models = [
  ['standard', 'gamma', 'none'],
  ['standard', 'softmax', 'standard'],
  ['standard', 'logistic', 'normalizer'],
  ['spark', 'logistic', 'none'],
  ['spark', 'squared', 'normalizer'],
];

test.each(models)('curves equal predictions on a rewritten file: %s, %s, scaler %s', async (...setup) => {
  const { cells, model, valuesOf } = await trained(...setup);
  const rows = [3, 4, 5, 6, 7, 8];
  const shownClass = Math.max(0, model.classes.length - 1);
  const grid = [-1.5, 0, 0.7, Number.NaN];
  const sample = rows.map((row) => ({ inputValues: valuesOf(row), weight: row }));
  const { curves, mean } = await partialDependence(model, sample, { input: 0, grid, rounds, shownClass });
  expect(new Set(mean).size).toBeGreaterThan(1);
  for (const [point, value] of grid.entries()) {
    const expected = responses(model, { ...cells, smooth0: cells.y.map(() => value) }, rows).map(
      (own) => own[shownClass],
    );
    for (const [index, curve] of curves.entries()) expect(curve[point]).toBeCloseTo(expected[index], 12);
    expect(mean[point]).toBeCloseTo(expected.reduce((sum, own, index) => sum + own * rows[index], 0) / 33, 12);
  }
});

test.each(models)(
  'an edited row scores as in an edited file, and its detours add up: %s, %s, scaler %s',
  async (...setup) => {
    const { cells, model, valuesOf } = await trained(...setup);
    const edits = Object.entries({ smooth0: 1.25, few0: 'b', gapped0: null }).map(([column, value]) => ({
      column,
      value,
    }));
    const editedCells = {
      ...cells,
      ...Object.fromEntries(edits.map(({ column, value }) => [column, cells.y.map(() => value)])),
    };
    for (const row of [3, 4, 5]) {
      const [before, after] = [[], edits].map((made) =>
        rowMatrix(model, editedRow(model.pipeline, valuesOf(row), made)),
      );
      expect([predictRow(model, after, rounds).response]).toEqual(responses(model, editedCells, [row]));
      const moved = detours(model, before, after, { rounds, output: 0 }).reduce((sum, { change }) => sum + change, 0);
      expect(moved).toBeCloseTo(
        predictScores(model, after, { rounds })[0] - predictScores(model, before, { rounds })[0],
        12,
      );
    }
  },
);

test('a new date moves all its parts, and an unknown level changes nothing', () => {
  const inputs = [
    ...['time', 'month', 'weekday'].map((part) => ({ column: 'sold', kind: 'date', part })),
    { column: 'shop', kind: 'category', levels: ['a', 'b'], pooled: [], invalid: 'missing' },
  ];
  const sunday = Date.UTC(2024, 2, 31);
  const edits = [
    { column: 'sold', value: sunday },
    { column: 'shop', value: 'c' },
  ];
  expect(editedRow({ inputs }, [0, 1, 4, 1], edits)).toEqual([sunday, 3, 7, 1]);
});

test('a made-up row is in the unit of the columns, whatever the scaler', async () => {
  const cells = { size: [100, 200, 300, 400], y: [0, 0, 8, 8] };
  const { model } = await trainOn(cells, { scaler: 'standard', maxDepth: 1 });
  expect(madeUpRow(model, landmarks(model))[0]).toBeCloseTo(250, 9);
});

test('a grid holds only values that occur, from end to end', () => {
  expect(numberGrid([3, 1, Number.NaN, 3, 99], [0, 10], 8)).toEqual([1, 3]);
  const cubes = Array.from({ length: 100 }, (_, index) => index ** 3);
  expect(numberGrid(cubes, [0, 1e9], 6)).toEqual([0, 50 ** 3, 79 ** 3, 99 ** 3]);
});

test('a beeswarm shades by rank, and claims a direction only where there is one', () => {
  expect([...rankShades(Float64Array.of(1000, 1, Number.NaN, 5, 5))]).toEqual([1, 0, Number.NaN, 0.5, 0.5]);
  const trend = (...shap) => swarmOf(0, Float64Array.from(shap), Float64Array.of(1, 2, 3)).trend;
  expect([trend(-1, 0, 2), trend(2, 0, -1), trend(1, -2, 1), trend(0, 0, 0)]).toEqual(['up', 'down', 'mixed', 'mixed']);
});
