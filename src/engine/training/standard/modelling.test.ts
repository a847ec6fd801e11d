import { max, mean } from 'd3-array';
import { expect, test } from 'vitest';
import { randomCells, requestFor, tableOf, trainOn } from '../../../../test/training';
import { predictScores } from '../../model/predict';
import { lossOf } from '../../recipes';
import { resolveSettings } from '../../settings/resolve';
import { trainModel } from '../train';
import { sklearn, xgboost } from './fixtures/modelling.json';
import usual from './fixtures/xgboost.json';

// parity/modelling_fixtures.py writes the fixture.

// XGBoost works in 32-bit floats, hence the tolerance.
test.each(xgboost.cases)('agrees with XGBoost: $name', async ({ features, problem, settings, predictions }) => {
  const columns = { ...usual.columns, ...xgboost.columns };
  const cells = { ...Object.fromEntries(features.map((name) => [name, columns[name]])), y: columns[settings.loss] };
  const request = requestFor(cells, settings);
  const monotone = Object.entries(problem.monotone ?? {}).map(([column, direction]) => ({ column, direction }));
  Object.assign(request.problem, problem, { monotone });
  if (problem.exposure) request.problem.features.push(problem.exposure);
  const { model, data } = await trainModel(tableOf({ ...columns, ...cells }), request);
  const ours = predictScores(model, data.matrix).map((score) => lossOf(model).respond([score]).at(-1));
  expect(ours).toHaveLength(predictions.length);
  expect(max(ours, (value, row) => Math.abs(value - predictions[row]))).toBeLessThan(1e-4);
});

// scikit-learn cuts by the variance of the gradients, breaks ties otherwise and moves Huber's delta, so the trees differ.
test.each(sklearn.cases)("is within 2% of scikit-learn's held-out loss: $settings.loss", async (theirs) => {
  const { a, b, c } = sklearn.columns;
  const cells = { a, b, c, y: sklearn.columns[theirs.target] };
  const rows = Int32Array.from(a.keys());
  const [train, test] = [rows.slice(0, sklearn.trainingRows), rows.slice(sklearn.trainingRows)];
  const split = { train, test, validation: new Int32Array(0) };
  const { model, data } = await trainModel(tableOf(cells), { ...requestFor(cells, theirs.settings), split });
  const scores = predictScores(model, data.matrix);
  const ours = mean(test, (row) => lossOf(model).value(data.target[row], [scores[row]]));
  expect(Math.abs(ours / theirs.loss - 1)).toBeLessThan(0.02);
});

test('a quantile model learns where most targets are equal', async () => {
  const x = Array.from({ length: 200 }, (_, row) => row);
  const settings = { loss: 'quantile', quantile: 0.6, rounds: 1, learningRate: 1 };
  const { model, data } = await trainOn({ x, y: x.map((value) => (value >= 150 ? 7 : 0)) }, settings);
  expect([...predictScores(model, data.matrix)]).toEqual([...data.target]);
});

test("Huber's delta follows the target's unit, and one wild value hardly moves the start", async () => {
  // The median is 3000, and the median distance from it 1000. Capped there, -2000, -1000, 0, 1000 and 97000 sum to 0.
  const { model } = await trainOn({ x: [1, 2, 3, 4, 5], y: [1000, 2000, 3000, 4000, 100_000] }, { loss: 'huber' });
  expect([model.lossParameters, model.start]).toEqual([{ huberDelta: 1000 }, [3000]]);
});

test('leaf-wise trees have maxLeaves leaves, at any depth unless that is set too', async () => {
  const { model } = await trainOn(randomCells({ rows: 900 }), { maxLeaves: 40, maxDepth: undefined });
  expect(model.rounds.map(([tree]) => tree.feature.filter((feature) => feature < 0).length)).toEqual([40, 40, 40, 40]);
  const depthUnder = (settings) => resolveSettings('standard', settings, { rows: 900, classes: 0 }).maxDepth;
  expect([{}, { maxLeaves: 40 }, { maxLeaves: 40, maxDepth: 3 }].map(depthUnder)).toEqual([4, 30, 3]);
});
