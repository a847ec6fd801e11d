import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hasShared, sharedPath } from '../../../../test/shared';
import { applyPipeline } from '../../data/features/apply';
import { readTable } from '../../data/table/read';
import { textSource } from '../../data/table/source';
import { predictScores } from '../../model/predict';
import { readModel, writeModel } from '../boostlab/file';
import { unzipModel } from './files';
import { importSparkModel } from './importModel';

const text = (path) => readFileSync(sharedPath(`spark-oracle/${path}`), 'utf8');
const open = (name, version) =>
  importSparkModel(unzipModel(readFileSync(sharedPath(`spark-oracle/${name}/pipeline-spark-${version}.zip`))));
const csv = (path) => readTable(textSource('rows.csv', text(path)));

describe.skipIf(!hasShared)('pipelines saved by Spark 2.4 to 4.1', () => {
  test.each([
    ['auto-regressor', '3.5.0'],
    ['auto-regressor', '4.1.0'],
    ['audit-classifier', '3.5.0'],
    ['audit-classifier', '4.1.0'],
    ['auto-regressor-spark2', '2.4.0'],
    ['housing-one-tree', '4.1.0'],
    ['auto-one-tree-tuned', '4.1.0'],
  ])('%s of Spark %s has the expected trees', async (name, version) => {
    const model = await open(name, version);
    const { trees } = JSON.parse(text(`${name}/expected-trees.json`));
    expect(model.rounds).toHaveLength(trees.length);
    for (const [round, { weight, nodes }] of trees.entries()) {
      expect(model.rounds[round][0]).toMatchObject({
        scale: weight,
        feature: nodes.map((node) => node.feature ?? -1),
        threshold: nodes.map((node) => node.threshold ?? 0),
        leftCodes: nodes.map((node) => node.categories ?? null),
        left: nodes.map((node) => node.left ?? -1),
        right: nodes.map((node) => node.right ?? -1),
        rows: nodes.map((node) => node.rawCount ?? node.stats[0]),
        value: nodes.map((node) => expect.closeTo(node.prediction, 9)),
        gain: nodes.map((node) => expect.closeTo(node.left ? node.gain : 0, 9)),
      });
    }
    expect(readModel(writeModel(model))).toEqual(model);
  });

  test("with stages that we fit too, raw rows get Spark's predictions", async () => {
    const model = await open('housing-one-tree', '4.1.0');
    const { matrix } = applyPipeline(model.pipeline, await csv('housing-one-tree/raw.csv'));
    const expected = text('housing-one-tree/expected-predictions.csv').trim().split('\n').slice(1);
    expect([...predictScores(model, matrix)]).toEqual(expected.map(Number));
    expect(model.training.settings).toMatchObject({ rounds: 1, maxCategories: 20, validation: 0 });
  });

  test('other stages are named, and so are the features that they make', async () => {
    const model = await open('audit-classifier', '4.1.0');
    const [header] = text('audit-classifier/train.csv').split('\n');
    const names = model.pipeline.features.map(({ name }) => name.replaceAll(' × ', '*').replaceAll(' = ', '='));
    expect(names).toEqual(header.replace('binarizedHours', 'Hours > 35').split(',').slice(0, -1));
    expect(model.problem.target).toBe('Adjusted');
    const rows = await csv('audit-classifier/raw.csv');
    expect(() => applyPipeline(model.pipeline, rows)).toThrow('Interaction, Binarizer, ChiSqSelector');
  });

  test("a CrossValidatorModel gives its best model's settings", async () => {
    const { settings } = (await open('auto-one-tree-tuned', '4.1.0')).training;
    expect(settings).toMatchObject({ maxBins: 64, maxDepth: 5, minLeafRows: 5 });
  });
});
