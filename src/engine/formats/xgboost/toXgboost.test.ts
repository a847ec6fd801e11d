import { expect, test } from 'vitest';
import { lossNames, randomCells, requestFor, tableOf } from '../../../../test/training';
import { predictTable } from '../../scoring/predictions';
import { trainModel } from '../../training/train';
import { exportModel } from '../formats';
import { readXgboost } from './readXgboost';
import { toXgboost } from './toXgboost';

// The reader is held to real XGBoost by its fixtures, and so stands in for it here. parity/exports.py runs the real one.

async function trained(recipe, settings) {
  const cells = randomCells({ rows: 300, loss: settings.loss });
  return (await trainModel(tableOf(cells), { ...requestFor(cells, settings), recipe })).model;
}

test.each([
  ...lossNames.map((loss) => ['standard', { loss }]),
  ['standard', { loss: 'logistic', scaler: 'standard', minCategoryRows: 8 }],
  ['spark', { loss: 'logistic', maxBins: 48, imputer: 'median', scaler: 'standard' }],
])('the export predicts as the model does: %s recipe, %j', async (recipe, settings) => {
  const model = await trained(recipe, settings);
  const cells = randomCells({ rows: 200, seed: 2, loss: settings.loss });
  cells.few0 = cells.few0.map((level, row) => (row % 10 < 2 ? ['unseen', null][row % 10] : level));
  const back = readXgboost(new TextEncoder().encode(toXgboost(model).content));
  expect(back).toMatchObject({ classes: model.classes, problem: { target: 'y' } });
  const [ours, theirs] = await Promise.all(
    [model, back].map(async (one) => {
      const { predicted, probabilities } = await predictTable(one, tableOf(cells));
      return [...(probabilities.at(-1) ?? predicted)];
    }),
  );
  expect(theirs).toEqual(ours.map((value) => expect.closeTo(value, 5)));
});

test('a log target is carried, and an exposure is refused by name', async () => {
  const cells = randomCells({ rows: 120, loss: 'gamma' });
  cells.years = cells.y.map((_, row) => 1 + (row % 3));
  const [table, request] = [tableOf(cells), requestFor(cells, { loss: 'squared' })];
  const withRules = async (rules) =>
    (await trainModel(table, { ...request, problem: { ...request.problem, ...rules } })).model;
  const model = await withRules({ logTarget: true });
  const back = readXgboost(new TextEncoder().encode((await exportModel(model, 'xgboost')).content));
  const expected = [...(await predictTable(model, table)).predicted].map((value) => expect.closeTo(value, 5));
  expect([...(await predictTable(back, table)).predicted]).toEqual(expected);
  const exposed = await withRules({ logTarget: true, exposure: 'years' });
  await expect(exportModel(exposed, 'xgboost')).rejects.toThrow('XGBoost cannot carry the exposure "years"');
});

test('what XGBoost cannot do is refused or said by name', async () => {
  const normalized = await trained('standard', { loss: 'squared', scaler: 'normalizer' });
  expect(() => toXgboost(normalized)).toThrow('cannot carry the Normalizer');
  const model = await trained('standard', { loss: 'logistic' });
  expect(toXgboost(model).notices).toEqual([]);
  model.decision.threshold = 0.3;
  model.origin.reading.options.missingMarkers = ['-200'];
  expect(
    toXgboost(model)
      .notices.map(({ text }) => text)
      .join(),
  ).toMatch(/takes -200 as missing.*keeps no threshold/);
});
