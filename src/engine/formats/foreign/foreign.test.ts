import { readFileSync } from 'node:fs';
import { strFromU8, strToU8, unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { read } from '../../../../test/tables';
import { datasetFor } from '../../data/features/dataset';
import { historyOn } from '../../evaluation/history';
import { evaluate, explain, exportModel, loadModel, predict, saveModel } from '../../index';
import { Refusal } from '../../messages';
import { recordOf } from '../../model/record';
import { seededRandom } from '../../random';
import { withAllNames } from '../../scoring/naming';
import { createInspector } from '../../training/inspector';
import { withRecomputedSums } from '../../training/recomputed';
import { openModel } from '../formats';
import { looksLikeModel } from '../signatures';

// Written by parity/foreign_models.py, with each library's own predictions and SHAP values.
const files = unzipSync(readFileSync(new URL('./fixtures/models.zip', import.meta.url)));
const text = (path) => strFromU8(files[path]);
const cases = Object.keys(files).flatMap((path) => /^(.*)\/model$/.exec(path)?.[1] ?? []);
const answersOf = (name) => JSON.parse(text(`${name}/answers.json`));
const trainingText = text('train.csv');

function columns(...wanted) {
  const lines = trainingText
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return lines.map((cells) => wanted.map((name) => cells[lines[0].indexOf(name)]).join()).join('\n');
}

function trainingDataOf(name) {
  if (/array|pruned/.test(name)) return columns('size', 'gappy count', 'tiny', 'grade', answersOf(name).target);
  return name.endsWith('accents') ? trainingText.replaceAll('Birch', 'Bjørk') : trainingText;
}

async function open(name) {
  const imported = await loadModel(files[`${name}/model`], {
    data: trainingDataOf(name),
    target: answersOf(name).target,
  });
  return loadModel(saveModel(imported));
}

function largestGap(model, { prediction, probabilities }, expected) {
  const gaps = expected.flatMap((theirs, row) => {
    const ours = model.classes.length > 0 ? model.classes.map((label) => probabilities[label][row]) : [prediction[row]];
    return ours.slice(-theirs.length).map((value, at) => Math.abs(value / theirs[at] - 1));
  });
  return Math.max(...gaps);
}

describe("another library's model gives that library's predictions and SHAP values", () => {
  test('there are models of every library and version', () => {
    const kinds = new Set(cases.map((name) => /^[a-z]+(?:-\d)?/.exec(name)[0]));
    expect([...kinds]).toEqual(['catboost', 'lightgbm', 'xgboost-1', 'xgboost-2', 'xgboost-3']);
  });

  test.each(cases)('%s', async (name) => {
    const { predicted, shap } = answersOf(name);
    const model = await open(name);
    const rows = text(`${name}/rows.csv`);
    expect(largestGap(model, await predict(model, rows), predicted)).toBeLessThan(1e-5);
    if (!shap) return;
    const { outputs } = await explain(model, rows);
    const ours = predicted.flatMap((_, row) => outputs.flatMap(({ base, values }) => [...values[row], base]));
    // XGBoost explains in float32.
    const size = Math.max(...shap.map(Math.abs));
    expect(Math.max(...shap.map((value, at) => Math.abs(value - ours[at]) / size))).toBeLessThan(2e-6);
  });

  test.each(['lightgbm-binary', 'catboost-squared', 'xgboost-3.2.0-softprob', 'xgboost-3.2.0-array', 'catboost-array'])(
    '%s needs no training data',
    async (name) => {
      const model = await loadModel(saveModel(await loadModel(files[`${name}/model`])));
      expect(largestGap(model, await predict(model, text(`${name}/rows.csv`)), answersOf(name).predicted)).toBeLessThan(
        1e-5,
      );
    },
  );
});

// Files that a release wrote, and that are never written again.
test.each([
  ['lightgbm-zero-missing', 'input zeroAsMissing'],
  ['catboost-quantile', 'input unnamed'],
])('a saved import of %s predicts what it did', async (name, requirement) => {
  const saved = readFileSync(new URL(`../boostlab/fixtures/version-2-${name}.model`, import.meta.url), 'utf8');
  const model = await loadModel(saved);
  expect(JSON.parse(saveModel(model)).requires).toContain(requirement);
  expect(largestGap(model, await predict(model, text(`${name}/rows.csv`)), answersOf(name).predicted)).toBeLessThan(
    1e-5,
  );
});

describe('the data supplies the names that a file lacks', () => {
  const said = ({ notices }) => notices.map(({ level, text }) => `${level}: ${text}`).join('\n');

  test.each([
    ['xgboost-2.1.4-squared', 'amount', []],
    ['xgboost-2.1.4-logistic', 'sold', ['gone', 'kept']],
    ['lightgbm-multiclass', 'band', ['low', 'mid', 'top']],
    ['lightgbm-poisson', 'visits', []],
    ['catboost-logloss', 'sold', ['gone', 'kept']],
    ['lightgbm-array', 'sold', ['gone', 'kept']],
  ])('%s finds its target', async (name, target, classes) => {
    expect(await loadModel(files[`${name}/model`], { data: trainingDataOf(name) })).toMatchObject({ target, classes });
  });

  test('classes follow the predictions, not the alphabet', async () => {
    const data = trainingText.replaceAll('gone', 'went');
    expect((await loadModel(files['lightgbm-binary/model'], { data })).classes).toEqual(['went', 'kept']);
  });

  test('what is absent and what is assumed are both said', async () => {
    const model = await loadModel(files['xgboost-1.7.6-logistic/model']);
    expect(said(model)).toContain(
      'warning: The file does not name the target, the classes and the levels of "town" and "grade"',
    );
    expect(said(await predict(model, trainingText))).toMatch(/warning: .*levels of "town".* sorted order/);
    const scored = await evaluate(model, trainingText);
    expect(scored.metrics.rocAuc).toBeGreaterThan(0.9);
    expect(said(scored)).toContain('The target is taken to be "sold", and its classes 0 to 1 to be "gone" and "kept"');
    await expect(predict(model, trainingText.split('\n').slice(0, 3).join('\n'))).rejects.toMatchObject({
      code: 'levelsUnnamed',
    });
    await expect(exportModel(model, { format: 'onnx' })).rejects.toThrow('needs the levels of "town" and "grade"');
  });

  test('a column that does not follow the predictions is not taken for the target', async () => {
    const random = seededRandom(1);
    const data = columns('size', 'gappy count', 'tiny', 'town', 'grade').replace(/$/gm, (_, at) =>
      at < 40 ? ',noise' : `,${5 + 10 * random()}`,
    );
    await expect(loadModel(files['lightgbm-squared/model'], { data })).rejects.toThrow('does not name its target');
  });
});

describe('on its training rows, recomputed evidence is what the library saw', () => {
  async function recomputed(name) {
    const { table } = await read(trainingText);
    const stored = withAllNames(await openModel(files[`${name}/model`]), table);
    const data = datasetFor(stored, table);
    return { stored, data, model: await withRecomputedSums(stored, data) };
  }
  const expectClose = (ours, theirs) => expect(ours).toEqual(theirs.map((value) => expect.closeTo(value, 1.5)));

  test.each([
    ['xgboost-3.2.0-squared', { learningRate: 0.2, l2: 2, maxDepth: 4 }],
    ['xgboost-1.7.6-logistic', { learningRate: 0.3, l2: 1, maxDepth: 3 }],
    ['xgboost-2.1.4-softprob', { learningRate: 0.3, l2: 1 }],
    ['lightgbm-binary', { learningRate: 0.1, l2: 0 }],
  ])('%s', async (name, settings) => {
    const { stored, data, model } = await recomputed(name);
    expect(recordOf(model).settings).toMatchObject(settings);
    expect(recordOf(model).history).toEqual(historyOn(stored, data));
    const inspector = await createInspector(model, data);
    const output = model.start.length - 1;
    const [tree, theirs] = [model, stored].map(({ rounds }) => rounds[2][output]);
    expectClose(tree.sumHessians, theirs.sumHessians);
    if (theirs.rows[0] > 0) expect(tree.rows).toEqual(theirs.rows);
    for (const [node, feature] of tree.feature.entries()) {
      const evidence = inspector.evidence({ round: 3, output, node });
      expect(evidence).toMatchObject({ recomputed: true, sums: { rows: tree.rows[node] } });
      if (feature < 0) continue;
      const { cuts, best } = evidence.features[feature];
      expect(cuts[best].left.rows).toBe(tree.rows[tree.left[node]]);
      expect(cuts[best].gain).toBeCloseTo(tree.gain[node], 6);
      // LightGBM gives a category's split a further penalty.
      if (!tree.leftCodes[node]) expect(cuts[best].gain / theirs.gain[node]).toBeCloseTo(1, 3);
    }
  });

  test("each other feature's best cut is that of trying every one", async () => {
    const { data, model } = await recomputed('xgboost-3.2.0-squared');
    const { rows, residuals, features } = (await createInspector(model, data)).evidence({
      round: 2,
      output: 0,
      node: 0,
    });
    const score = (side) => side.reduce((sum, at) => sum + residuals[at], 0) ** 2 / (side.length + 2);
    const values = Array.from(rows, (row) => data.matrix.columns[2][row]);
    const all = [...values.keys()];
    const gains = values.map(
      (cut) => score(all.filter((at) => values[at] <= cut)) + score(all.filter((at) => values[at] > cut)) - score(all),
    );
    expect(model.rounds[1][0].feature[0]).not.toBe(2);
    expect(features[2].cuts[features[2].best].gain).toBeCloseTo(Math.max(...gains), 6);
  });
});

describe('refusals', () => {
  test.each([
    ['xgboost-rank', 'the ranking objective rank:pairwise'],
    ['xgboost-linear', 'gblinear'],
    ['xgboost-targets', '2 targets'],
    ['xgboost-vector', 'vector leaves'],
    ['xgboost-binary', 'old binary format'],
    ['xgboost-dump', 'lacks the objective'],
    ['pickle', 'model.save_model("model.json")'],
    ['lightgbm-linear', 'linear leaves'],
    ['lightgbm-rank', 'the ranking objective lambdarank'],
    ['lightgbm-ova', 'multiclassova'],
    ['catboost-ctr', 'CTR features'],
    ['catboost-binary', 'format="json"'],
  ])('%s', async (name, words) => {
    expect(looksLikeModel(files[`refused/${name}`])).toBe(true);
    await expect(loadModel(files[`refused/${name}`])).rejects.toMatchObject({
      code: 'unsupportedModel',
      message: expect.stringContaining(words),
    });
  });

  const samples = [
    'xgboost-3.2.0-squared',
    'xgboost-3.2.0-logistic',
    'lightgbm-binary',
    'catboost-depthwise',
    'catboost-pool',
  ];

  test.each(samples)('%s, cut short anywhere', async (name) => {
    const bytes = files[`${name}/model`];
    const ends = [
      ...Array.from({ length: 40 }, (_, step) => 40 + Math.floor((step * (bytes.length - 50)) / 40)),
      bytes.length - 5,
    ];
    for (const end of ends)
      await expect(openModel(bytes.subarray(0, end))).rejects.toMatchObject({ code: 'modelDamaged' });
  });

  test.each(samples)('%s, with a byte changed, opens or is refused', async (name) => {
    const random = seededRandom(3);
    const outcomes = [];
    for (let trial = 0; trial < 42; trial++) {
      const bytes = files[`${name}/model`].slice();
      bytes[Math.floor(random() * bytes.length)] = '0179- x'.charCodeAt(trial % 7);
      outcomes.push(
        await openModel(bytes).then(
          () => 'opened',
          (error) => (error instanceof Refusal ? 'refused' : error),
        ),
      );
    }
    expect(new Set(outcomes)).toEqual(new Set(['opened', 'refused']));
  });

  test('a tree that goes round in a circle', async () => {
    const looped = text('lightgbm-binary/model').replace(/^left_child=\S+/m, 'left_child=0');
    await expect(openModel(strToU8(looped))).rejects.toThrow('go round in a circle');
  });

  test('a table is not taken for a model', () => {
    const tables = [trainingText, 'tree\noak\nelm\n', '{"name":"oak","height":3}\n', '{"learner":"Ada"}', '[{"a":1}]'];
    expect(tables.filter((table) => looksLikeModel(strToU8(table)))).toEqual([]);
  });
});
