import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { boostlab, scratchFolder } from '../../../test/cli';

const saved = fileURLToPath(new URL('../../engine/formats/sparkModel/fixtures/one-hot-tuned.zip', import.meta.url));
const folder = scratchFolder();

test('a saved Spark model is imported, and exported again', () => {
  const model = join(folder, 'model.json');
  expect(boostlab('import', saved, '--out', model)).toMatchObject({ status: 0, stdout: '' });
  const { stdout } = boostlab('export', model, '--format', 'debug-string', '--by-name');
  expect(stdout).toMatch(/^GBTClassificationModel: .*numTrees=3.*If \(Seniority \(scaled\) <= /s);
  expect(boostlab('export', model, '--format', 'onnx', '--out', join(folder, 'model.onnx')).status).toBe(0);
  expect(readFileSync(join(folder, 'model.onnx'), 'latin1')).toContain('TreeEnsembleRegressor');
});

test("a LightGBM model takes its names from its data, and leaves as SQL for the user's table", () => {
  const files = unzipSync(readFileSync(new URL('../../engine/formats/foreign/fixtures/models.zip', import.meta.url)));
  const [theirs, data, model] = ['model.txt', 'train.csv', 'named.json'].map((name) => join(folder, name));
  writeFileSync(theirs, files['lightgbm-binary/model']);
  writeFileSync(data, files['train.csv']);
  expect(boostlab('import', theirs, '--data', data, '--out', model).stderr).toContain('taken to be "sold"');
  const { stdout } = boostlab('export', model, '--format', 'sql', '--dialect', 'spark', '--table', 'shop.orders');
  expect(stdout).toMatch(/^SELECT.*AS `probability_kept`.*`gappy count`.*FROM `shop`\.`orders`/s);
});

test('a refusal is one line and a failing status', () => {
  const model = join(folder, 'newer.json');
  writeFileSync(model, '{"format":"boostlab-model","version":99}');
  const { status, stdout, stderr } = boostlab('export', model, '--format', 'pyspark');
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(stderr).toMatch(/^boostlab: This model file comes from a newer Boostlab.*\n$/);
});
