import { readFileSync } from 'node:fs';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { samplePath } from '../../../../test/shared';
import { datasetFor } from '../../data/features/dataset';
import { bytesSource, textSource } from '../../data/table/source';
import { predictTable } from '../../scoring/predictions';
import { readForModel } from '../../scoring/secondFile';
import { readModel, writeModel } from '../boostlab/file';
import { exportModel } from '../formats';
import { unzipModel } from './files';
import { importSparkModel } from './importModel';

// parity/saved_models.py writes these with real Spark.
const archive = (name) => readFileSync(new URL(`fixtures/${name}.zip`, import.meta.url));

async function open(name) {
  const { 'rows.csv': rows, 'expected.json': expected } = unzipSync(archive(name));
  const model = readModel(writeModel(await importSparkModel(unzipModel(archive(name)))));
  const table = await readForModel(
    model,
    bytesSource('rows', rows ?? readFileSync(samplePath('sample_libsvm_data.txt'))),
  );
  return { model, table, expected: JSON.parse(strFromU8(expected)) };
}

const namesOf = (model) => model.pipeline.features.map(({ name }) => name);

test.each(['one-hot-tuned', 'bare-libsvm', 'job-version-1'])('%s predicts what Spark did', async (name) => {
  const { model, table, expected } = await open(name);
  const { probabilities } = await predictTable(model, table);
  expect([...probabilities[1]]).toEqual(expected.map((chance) => expect.closeTo(chance, 12)));
});

test('features and classes have their real names', async () => {
  const { model } = await open('one-hot-tuned');
  expect(model.problem).toMatchObject({ target: 'Status', features: ['Seniority', 'Home', 'Income', 'Job', 'Amount'] });
  expect(model.classes).toEqual(['good', 'bad']);
  expect(namesOf(model)).toContain('Job = fixed (scaled)');
});

test("our own job's model gets its column names and its split back", async () => {
  const { model, table } = await open('job-version-1');
  expect(namesOf(model)).toEqual(table.columns.slice(1).map(({ name }) => name));
  expect(model.problem.target).toBe('the "status".');
  const { train, validation } = datasetFor(model, table).split;
  expect(train.length).toBe(model.rounds[0][0].rows[0]);
  expect(train.length + validation.length).toBe(200);
});

const noticesOf = (model) => model.origin.notices.map(({ text }) => text).join();

test.each(['other-stage', 'boolean', 'buckets', 'unseen-indexed', 'side-by-side'])(
  '%s predicts the numbers that Spark did',
  async (name) => {
    const { model, table, expected } = await open(name);
    const { predicted, dropped } = await predictTable(model, table);
    expect(dropped).toBeUndefined();
    expect([...predicted]).toEqual(expected.map((value) => expect.closeTo(value, 9)));
  },
);

test('buckets are named, a value outside them drops its row, and no export passes over them', async () => {
  const { model } = await open('buckets');
  expect(namesOf(model)).toEqual(expect.arrayContaining(['Age = 25 to 30', 'Time (min-max scaled)']));
  const rows = await readForModel(model, textSource('rows.csv', 'Age,Income,Seniority,Time\n120,1,1,1\n121,1,1,1'));
  expect([...(await predictTable(model, rows)).dropped]).toEqual([0, 1]);
  await expect(exportModel(model, 'onnx')).rejects.toThrow('Bucketizer');
});

test.each([
  ['stacked', ['Amount', 'guess'], 'uses GBTRegression'],
  ['stacked-linear', ['Age'], 'uses LinearRegression after the trees'],
])('%s shows its last trees, and leaves predicting to Spark', async (name, features, refusal) => {
  const { model, table } = await open(name);
  expect(namesOf(model)).toEqual(features);
  expect(model.rounds).toHaveLength(3);
  await expect(predictTable(model, table)).rejects.toThrow(refusal);
});

test.each([
  ['one-vs-rest', ['fixed', 'freelance', 'partime', 'others']],
  ['one-vs-rest-of-two', ['good', 'bad']],
])("%s predicts Spark's classes", async (name, classes) => {
  const { model, table, expected } = await open(name);
  expect(model.classes).toEqual(classes);
  expect([...(await predictTable(model, table)).predicted]).toEqual(expected);
  expect(noticesOf(model)).toContain("the probabilities are Boostlab's own");
});

describe('what cannot be opened gets a clear message', () => {
  const entries = () => [...unzipModel(archive('bare-libsvm'))];
  const changed = (folder, change) =>
    new Map(entries().map(([path, bytes]) => [path, path.includes(`/${folder}/`) ? change(bytes) : bytes]));
  const reworded = (from, to) => changed('metadata', (bytes) => strToU8(strFromU8(bytes).replace(from, to)));

  test.each([
    ['No saved Spark model was found', () => new Map()],
    [
      'There are 2 saved Spark models',
      () => new Map([...entries(), ...entries().map(([path, bytes]) => [`other-${path}`, bytes])]),
    ],
    ['"model/data" is missing or cannot be read', () => changed('data', (bytes) => bytes.subarray(0, 300))],
    ['"model/treesMetadata" is missing', () => new Map(entries().filter(([path]) => !path.includes('treesMetadata')))],
    ['"model/metadata" is missing or cannot be read', () => reworded('{', '')],
    ['some of its trees are missing', () => reworded('"numTrees":3', '"numTrees":4')],
    ['a feature that the model does not have', () => reworded('"numFeatures":692', '"numFeatures":5')],
    [
      'it holds RandomForestClassificationModel',
      () => reworded('GBTClassificationModel', 'RandomForestClassificationModel'),
    ],
    ['has not been fitted', () => reworded('GBTClassificationModel', 'GBTClassifier')],
    [
      'older RDD API',
      () => reworded('ml.classification.GBTClassificationModel', 'mllib.tree.model.GradientBoostedTreesModel'),
    ],
  ])('%s', async (message, files) => {
    await expect(importSparkModel(files())).rejects.toThrow(message);
  });

  test('archives', () => {
    expect(() => unzipModel(strToU8('a,b\n1,2'))).toThrow('not a zip archive');
    expect(() => unzipModel(archive('bare-libsvm').subarray(0, 2000))).toThrow('damaged or encrypted');
  });
});

test('a zip may wrap the model in folders, with the stray files of Windows and macOS', async () => {
  const wrapped = [...unzipModel(archive('bare-libsvm'))].flatMap(([path, bytes]) => [
    [`saved\\${path.replaceAll('/', '\\')}`, bytes],
    [`__MACOSX/saved/${path.replace('part-', '._part-')}`, strToU8('junk')],
  ]);
  expect((await importSparkModel(unzipModel(zipSync(Object.fromEntries(wrapped))))).rounds).toHaveLength(3);
});
