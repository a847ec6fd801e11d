// Published Spark models, with the exact feature vectors that they were trained on.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hasShared, sharedPath } from '../../../../test/shared';
import { expectNear, expectSparkTrees, withoutUid } from '../../../../test/sparkTrees';
import { tableOf } from '../../../../test/training';
import { gainImportance } from '../../explanation/importance';
import { toDebugString } from '../../formats/debugString/debugString';
import { decide, predictScores } from '../../model/predict';
import { lossOf } from '../../recipes';
import { findSetting } from '../../settings/resolve';
import { trainModel } from '../train';
import { evaluateEachIteration } from './outputs';

const read = (path) => readFileSync(sharedPath(`spark-oracle/${path}`), 'utf8');
const readRows = (path) =>
  read(path)
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number));

/** Each row holds the features and then the label. */
function train(rows, { task, params = {}, categorical = {} }) {
  const features = rows[0].map((_, at) => `c${at}`);
  const table = tableOf(Object.fromEntries(features.map((name, at) => [name, rows.map((row) => row[at])])));
  const problem = {
    target: features.pop(),
    task,
    features,
    categorical: Object.keys(categorical).map((at) => `c${at}`),
  };
  const settings = Object.fromEntries(
    Object.entries(params).map(([name, value]) => [findSetting('spark', name), value]),
  );
  return trainModel(table, {
    problem,
    recipe: 'spark',
    settings: { ...settings, validation: 0 },
  });
}

function respond(model, matrix) {
  return Array.from(predictScores(model, matrix), (score) => {
    const response = lossOf(model).respond([score]);
    return model.task === 'binary' ? [decide(model, response), ...response] : response;
  });
}

describe.skipIf(!hasShared)('published Spark models', () => {
  test.each(['auto-regressor', 'audit-classifier', 'auto-regressor-spark2', 'housing-one-tree', 'auto-one-tree-tuned'])(
    '%s',
    async (name) => {
      const { model, data } = await train(readRows(`${name}/train.csv`), JSON.parse(read(`${name}/params.json`)));
      expectSparkTrees(model, JSON.parse(read(`${name}/expected-trees.json`)).trees);
      const expected = readRows(`${name}/expected-predictions.csv`).flat();
      const misses = respond(model, data.matrix)
        .flat()
        .map((value, at) => Math.abs(value - expected[at]));
      expect(Math.max(...misses)).toBeLessThan(1e-12);
      if (name === 'auto-regressor' || name === 'audit-classifier') {
        expect(withoutUid(toDebugString(model))).toBe(withoutUid(read(`${name}/derived-debug-string.txt`)));
      }
    },
  );

  test('importances on iris, where every split of the classifier is rounding noise', async () => {
    const iris = readRows('iris-importances/iris.csv');
    const regressor = await train(
      iris.map((row) => [row[2], row[3], row[0]]),
      { task: 'regression' },
    );
    expectNear(gainImportance(regressor.model, 20), [0.79796, 0.20204], 5e-6);
    const classifier = await train(
      iris.slice(0, 50).map((row) => [row[0], row[2], 0]),
      { task: 'classification' },
    );
    expectNear(gainImportance(classifier.model, 20), [0.18121, 0.81879], 5e-6);
  });

  test("the small cases of Spark's own tests", async () => {
    for (const { features, labels, expected, tolerance, ...input } of JSON.parse(read('small-cases/cases.json'))) {
      const { model, data } = await train(
        features.map((row, at) => [...row, labels[at]]),
        input,
      );
      const trees = model.rounds.flat();
      if (expected.totalNumNodes) expect(trees.flatMap(({ feature }) => feature)).toHaveLength(expected.totalNumNodes);
      if (expected.treeWeights) expect(trees.map(({ scale }) => scale)).toEqual(expected.treeWeights);
      for (const [loss, errors] of Object.entries(expected.eachIteration ?? {})) {
        expectNear(evaluateEachIteration(model, data, data.split.train, loss), errors, 1e-12);
      }
      if (expected.featureImportances)
        expectNear(gainImportance(model, trees.length), expected.featureImportances, tolerance);
      for (const part of expected.debugStringContains ?? []) expect(toDebugString(model)).toContain(part);
      for (const { x, prediction, probability = [] } of expected.probes) {
        const [response] = respond(model, { rowCount: 1, columns: x.map((value) => Float64Array.of(value)) });
        expectNear(response.slice(0, 1 + probability.length), [prediction, ...probability], tolerance);
      }
    }
  });
});
