import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { samplePath } from '../../../../test/shared';
import { randomCells, requestFor, tableOf } from '../../../../test/training';
import { suggestProblem } from '../../data/roles/roles';
import { readTable } from '../../data/table/read';
import { bytesSource, textSource } from '../../data/table/source';
import { trainModel } from '../../training/train';
import { exportModel } from '../formats';
import { toNotebook } from './toNotebook';

// These read the notebook's text. parity/spark_notebooks.py runs it on real Spark.

async function train(recipe, settings) {
  const cells = randomCells({ rows: 200, loss: settings.loss });
  return (await trainModel(tableOf(cells), { ...requestFor(cells, { maxBins: 48, ...settings }), recipe })).model;
}

async function trainOn(table, target, recipe, settings, more = {}) {
  const problem = { ...suggestProblem(table, target), ...more };
  return (await trainModel(table, { problem, recipe, settings: { rounds: 2, ...settings } })).model;
}

const textOf = (model) => toNotebook(model).content;
const noticesOf = (model) =>
  toNotebook(model)
    .notices.map(({ text }) => text)
    .join('\n');
const lineCount = (model) => textOf(model).trimEnd().split('\n').length;

test.each([
  ['ames.csv', 'Sale_Price'],
  ['sample_libsvm_data.txt', 'label'],
])('a wide table fits in 80 lines that leave the session alone: %s', async (file, target) => {
  const table = await readTable(bytesSource(file, readFileSync(samplePath(file))));
  for (const recipe of ['standard', 'spark']) {
    const model = await trainOn(table, target, recipe, { maxDepth: 1 });
    expect(lineCount(model)).toBeLessThanOrEqual(80);
    expect(textOf(model)).toMatch(/^def fit\(df/m);
    expect(textOf(model)).not.toMatch(/argparse|sparkContext|stop\(\)/);
  }
});

test('so does a model with every option, and its names stay text', async () => {
  const rows = Array.from({ length: 120 }, (_, at) =>
    [
      `${1 + (at % 28)}.02.2024`,
      at % 9 ? at % 4 : -1,
      'abc?'[at % 4],
      at % 7,
      1 + (at % 2),
      at % 3 ? 'no' : 'yes',
    ].join(),
  );
  const header = 'when,code,"$&""); x #",amount,w,y';
  const table = await readTable(textSource('all.csv', [header, ...rows].join('\n')), { missingMarkers: ['-1'] });
  const features = ['when', 'code', '$&"); x #', 'amount'];
  const settings = {
    ...{ earlyStopping: true, blankCategories: 'mode', fitOnAllRows: 'indexers', maxCategories: 3 },
    ...{ scaler: 'standard', split: 'time', test: 0.1 },
  };
  for (const recipe of ['standard', 'spark']) {
    const model = await trainOn(table, 'y', recipe, settings, {
      features,
      categorical: ['code'],
      weight: 'w',
      timeColumn: 'when',
    });
    expect(lineCount(model)).toBeLessThanOrEqual(80);
    expect(textOf(model)).toContain('CATEGORIES = ["$&\\"); x #"]');
    expect(textOf(model)).toContain('MARKERS = ["-1", "-1.0"]');
    expect(noticesOf(model)).toContain('Turn "when" into numbers or timestamps');
  }
});

test("XGBoost gets the model's settings, and stops early only where the model did", async () => {
  const settings = {
    loss: 'tweedie',
    tweediePower: 1.3,
    rounds: 40,
    patience: 5,
    validation: 0.3,
    l2: 3,
    maxLeaves: 6,
  };
  const model = await train('standard', settings);
  expect(textOf(model).replace(/\s+/g, ' ')).toMatch(
    /"reg:tweedie", "tweedie_variance_power": 1.3, "n_estimators": 40, "early_stopping_rounds": 5,.*"max_leaves": 6,.*"reg_lambda": 3,/,
  );
  const chosen = textOf({ ...model, roundsInUse: model.roundsInUse === 1 ? 2 : 1 });
  expect(chosen).toMatch(/"n_estimators": [12],/);
  expect(chosen).not.toMatch(/early_stopping_rounds|validation_indicator_col/);
});

test('the threshold is carried, and what XGBoost lacks is named or refused', async () => {
  const model = await train('standard', { loss: 'exponential' });
  expect(noticesOf(model)).toContain('no exponential loss, so the notebook uses the logistic loss');
  expect(textOf({ ...model, decision: { positiveClass: 0, threshold: 0.25 } })).toContain('("probability")[0] <= 0.25');
  const flat = await train('standard', { loss: 'squared', maxDepth: 0 });
  expect(() => toNotebook(flat)).toThrow('depth of 0');
  expect(() => toNotebook({ ...model, training: undefined })).toThrow('A Spark notebook needs the settings');
});

test('groups stay on one side, or the notice says that they do not', async () => {
  const model = await train('standard', { loss: 'squared', validation: 0.2 });
  model.problem.group = 'customer';
  expect(textOf(model)).toContain('F.xxhash64(F.coalesce(column("customer")');
  model.training.settings.split = 'time';
  expect(noticesOf(model)).toContain('a group of "customer" can fall on both sides');
});

test('monotone rules, an exposure and a log target reach XGBoost, and the job refuses them', async () => {
  const table = await readTable(bytesSource('claims.csv', readFileSync(samplePath('claims.csv'))));
  const monotone = [{ column: 'speed', direction: 'down' }];
  const rules = { features: ['speed', 'driver_age'], monotone, exposure: 'driver_age', logTarget: true };
  const model = await trainOn(table, 'loss', 'standard', {}, rules);
  const { content } = await exportModel(model, 'spark-notebook');
  expect(content).toMatch(/FEATURES = \["speed"\].*MONOTONE = {"speed": -1}.*base_margin_col.*monotone_constraints/s);
  expect(content).toContain(`F.exp("prediction") * ${model.logTarget.factor}`);
  await expect(exportModel(model, 'pyspark')).rejects.toThrow('monotone rule on "speed"');
  expect(() => toNotebook({ ...model, loss: 'absolute' })).toThrow('cannot keep a monotone rule');
});
