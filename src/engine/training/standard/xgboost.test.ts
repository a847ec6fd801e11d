import { expect, test } from 'vitest';
import { trainOn } from '../../../../test/training';
import { predictScores } from '../../model/predict';
import { lossOf } from '../../recipes';
import fixture from './fixtures/xgboost.json';

// parity/xgboost_fixtures.py writes the fixture. XGBoost works in 32-bit floats, hence the tolerance.
test.each(fixture.cases)('agrees with XGBoost: $name', async ({ features, weighted, settings, predictions }) => {
  const { columns } = fixture;
  const cells = Object.fromEntries(features.map((name) => [name, columns[name]]));
  if (cells.group) cells.group = cells.group.map((code) => `group ${code}`);
  cells.y = columns[settings.loss];
  if (weighted) cells.weight = columns.weight;

  const { model, data } = await trainOn(cells, { ...settings, categorySmoothing: settings.l2 });
  const scores = predictScores(model, data.matrix);
  const outputs = model.start.length;
  const ours = cells.y.flatMap((_, row) => {
    const response = lossOf(model).respond(scores.subarray(row * outputs, (row + 1) * outputs));
    return model.task === 'binary' ? response[1] : response;
  });
  expect(ours).toHaveLength(predictions.length);
  expect(Math.max(...ours.map((value, index) => Math.abs(value - predictions[index])))).toBeLessThan(1e-4);
});
