import '../../../test/pageInNode';
import { beforeAll, describe, expect, test } from 'vitest';
import { plainSettings } from '../../../test/training';
import { WorkerInNode } from '../../../test/workerInNode';
import { exportModel } from '../../engine/formats/formats';
import { endpoint } from '../../ui/shared/state/bridge';
import type { RunSummary } from '../summaries';

// Worked examples in which the parts, the rounds, the classes and the features of one column all differ.

const [files, training, data, predict, evaluate, explain, whatIf, tune, report, rounds, sandbox, spark, exchange] =
  'files training data predict evaluate explain whatIf tune report rounds sandbox spark exchange'
    .split(' ')
    .map(endpoint);

const near = (values) => values.map((value) => expect.closeTo(value, 4));
const times = (count, line) => Array(count).fill(line);
let lastId = 0;

async function train(lines, settings, { recipe = 'standard', ...roles } = {}) {
  const id = ++lastId;
  await files.read({ id, file: new File([lines.join('\n')], 'rows.csv'), options: {}, target: undefined });
  await files.adopt(id);
  const features = lines[0].split(',').filter((name) => name !== 'y' && name !== roles.weight);
  const problem = { target: 'y', task: 'regression', features, categorical: [], ...roles };
  const plain = recipe === 'standard' && { ...plainSettings, l2: 0, learningRate: 0.5 };
  return training.train({ id: ++lastId, request: { problem, recipe, settings: { ...plain, ...settings } } });
}

describe('a regression with validation and test rows', () => {
  // The start is 100, and the rounds move it by 8, 4 and 2, down at x = 2 and up at x = 8. The validation rows lie 12
  // from the start, so two rounds suit them best. The last row has no target.
  const lines = ['x,y', ...times(7, '2,84'), ...times(7, '8,116'), ...times(2, '2,88'), ...times(2, '8,112')];
  let run: RunSummary;
  beforeAll(async () => {
    run = await train([...lines, '2,80', '8,120', '8,'], { rounds: 3, split: 'time', validation: 0.2, test: 0.1 });
  });

  test('the summary counts each part, and the best round is that of the validation rows', () => {
    expect(run).toMatchObject({ rows: { train: 14, validation: 4, test: 2 }, roundCount: 3, bestRound: 2 });
    expect(run).toMatchObject({ status: 'allRounds', start: [100] });
  });

  test('a test file takes the place of the test share', async () => {
    await training.adjust({ roundsInUse: 2 });
    const partsWith = async (testFile) =>
      (await evaluate.evaluation({ testFile })).evaluation.parts.map(({ name, rows, metrics }) => [
        name,
        rows,
        Math.round(metrics.mae),
      ]);
    const own = [
      ['train', 14, 4],
      ['validation', 4, 0],
    ];
    expect(await partsWith()).toEqual([...own, ['test', 2, 8]]);
    const file = new File(['x,y\n2,89\n8,111\n8,113\n'], 'test.csv');
    expect(await partsWith({ id: ++lastId, file })).toEqual([...own, ['test', 3, 1]]);
  });

  test.each([
    [0, 'training', 'train'],
    [14, 'validation', 'validation'],
    [19, 'test', 'test'],
    [20, 'unused', undefined],
  ])('row %i is known as %s', async (row, label, part) => {
    expect((await rounds.frame({ round: 1, output: 0, feature: null, row })).picked.part).toBe(label);
    expect((await spark.passage({ row })).part).toBe(part);
  });

  test('permutation uses the test rows, and SHAP every row with a target', async () => {
    expect(await explain.permutation({ rounds: 2 })).toMatchObject({ part: 'test', rows: 2, outOf: 2 });
    const { tableRows, outOf } = await explain.dependence({ rounds: 2, shownClass: 0, feature: 0 });
    expect([[...tableRows], outOf]).toEqual([[...Array(20).keys()], 20]);
  });

  test("a what-if starts from a validation row, and gives each round's change in its own place", async () => {
    const question = { rounds: 3, shownClass: 0, row: undefined, edits: [{ column: 'x', value: 8 }] };
    const row = await whatIf.explainRow(question);
    expect(row).toMatchObject({ row: 14, target: 88, rowCount: 21, valuesBefore: [2], values: [8] });
    expect([...row.changes, row.base, ...row.shap]).toEqual(near([16, 8, 4, 100, 14]));
  });

  test('both sides of a what-if stop at the rounds that are asked for', async () => {
    const question = { rounds: 1, shownClass: 0, row: 0, edits: [{ column: 'x', value: 8 }] };
    const { before, after } = await whatIf.explainRow(question);
    expect([...before.response, ...after.response]).toEqual([92, 108]);
  });

  test('each view of a round shows that round', async () => {
    expect((await rounds.frame({ round: 2, output: 0, feature: null, row: 0 })).importance.splits).toEqual([2]);
    const { outlines, reach } = await rounds.outlines({ first: 2, last: 3, output: 0 });
    expect([...outlines.flat(2), reach]).toEqual(near([0.5, -8, 0.5, 8, 0.5, -4, 0.5, 4, 16]));
    const { field, earlier, heldOut } = await sandbox.picture({ rounds: 2 });
    expect([field[0][0], field[0].at(-1), earlier[0], earlier.at(-1)]).toEqual(near([88, 112, 92, 108]));
    expect(heldOut).toEqual([14, 15, 16, 17, 18, 19]);
    const thumbnail = await sandbox.thumbnail({ round: 2, output: 0 });
    expect([thumbnail[0], thumbnail.at(-1)]).toEqual(near([-0.5, 0.5]));
    const { rows } = await sandbox.arithmetic({ round: 2 });
    expect(rows[0]).toEqual({ actual: 84, before: 92, after: 88, residual: -8, leaf: 0, trains: true });
    expect(rows[17]).toEqual({ actual: 112, before: 108, after: 112, residual: 4, leaf: 1, trains: false });
  });

  test('what is printed or predicted stops at the rounds in use', async () => {
    await training.adjust({ roundsInUse: 1 });
    expect((await spark.passage({ row: 0 })).outcome).toMatchObject({ trees: 1, scores: [92], prediction: 92 });
    const { records } = await predict.preview({ rows: 'blank', layout: { columns: 'id', name: 'y', idColumn: null } });
    expect(records).toEqual([[21, 108]]);
  });
});

describe('a date that gives several features', () => {
  // y rises by 10 at weekends, and by 6 in the second year.
  const lines = Array.from({ length: 728 }, (_, row) => {
    const day = new Date(Date.UTC(2022, 0, 3 + row));
    const y = 10 * Number(row % 7 >= 5) + 6 * Number(row >= 364);
    return [day.toISOString().slice(0, 10), row % 3 ? 'pq'[row % 2] : '', y].join();
  });
  let run: RunSummary;
  beforeAll(async () => {
    run = await train(['day,kind,y', ...lines], { rounds: 1, maxDepth: 2 });
  });

  test('has their gains added up, and is edited as one field', async () => {
    const { gain, timeFeatures } = await explain.treeImportance({ rounds: 1 });
    expect(gain.filter((share) => share > 0.1)).toHaveLength(2);
    expect(timeFeatures.map((feature) => run.features[feature].name)).toEqual(['day']);
    expect(await tune.columnShares()).toEqual([
      { column: 'day', share: expect.closeTo(1, 9) },
      { column: 'kind', share: 0 },
    ]);
    const { fields } = await whatIf.explainRow({ rounds: 1, shownClass: 0, row: 1, edits: [] });
    expect(fields).toMatchObject([
      { column: 'day', kind: 'date', original: Date.UTC(2022, 0, 4) },
      { column: 'kind', kind: 'category', takesBlank: true },
    ]);
  });

  test('leads from one row with a blank to the next, and round again', async () => {
    const passages = await Promise.all([undefined, 1, 3, 726].map((row) => spark.passage({ row })));
    expect(passages.map(({ row, nextWithBlank }) => `${row} ${nextWithBlank}`)).toEqual(['0 3', '1 3', '3 6', '726 0']);
  });

  test('is never blank, unlike its neighbour', async () => {
    const { neverBlank } = await rounds.frame({ round: 1, output: 0, feature: null, row: 0 });
    expect(run.features.filter((_, feature) => !neverBlank.includes(feature))).toMatchObject([{ name: 'kind' }]);
    expect((await report.dataFacts({ rows: 0 })).columns.slice(0, 2)).toEqual([
      { name: 'day', type: 'date', blanks: 0 },
      { name: 'kind', type: 'category', blanks: 243, levels: 2 },
    ]);
  });
});

test.each(['onnx', 'pyspark', 'debug-string'])('the %s file holds all that the engine wrote', async (format) => {
  await train(['x,y', '1,10', '2,20'], { rounds: 1 });
  const { content } = await exportModel(WorkerInNode.current.session.run.model, format, {});
  const { file } = await exchange.write({ format });
  expect(file.size).toBeGreaterThan(50);
  expect(Buffer.from(await file.arrayBuffer())).toEqual(Buffer.from(content));
});

describe('a weighted table', () => {
  // One tree fits y = 10a + 4b exactly. b is 1 in three quarters of the rows that count, but in 60% of the weight.
  const lines = ['a,b,w,y', '0,0,2,0', ...times(3, '0,1,1,4'), '1,0,2,10', ...times(3, '1,1,1,14'), '1,1,0,14'];
  beforeAll(() => train(lines, { rounds: 1, learningRate: 1 }, { weight: 'w' }));

  test('weighs its rows in SHAP importance and partial dependence', async () => {
    // SHAP values start from the mean of the rows, so those of b are -3 and 1.
    expect(await explain.shapImportance({ rounds: 1 })).toEqual({ means: near([5, 1.8]), rows: 8, outOf: 9 });
    const edits = [{ column: 'b', value: 1 }];
    const { mean, own } = await whatIf.curves({ rounds: 1, shownClass: 0, row: 0, edits, feature: 0 });
    expect([mean, own]).toEqual([near([2.4, 12.4]), near([4, 14])]);
  });

  test('ranks its features and its residuals from the largest', async () => {
    expect((await explain.beeswarm({ rounds: 1, shownClass: 0 })).swarms).toMatchObject([
      { feature: 0 },
      { feature: 1 },
    ]);
    const { columns, rows } = await rounds.rowList({ round: 1, output: 0, order: 'residual' });
    expect([columns, rows[0]]).toEqual([
      ['y', 'a', 'b'],
      { row: 0, cells: ['0', '0', '0'], residual: expect.closeTo(-7.4, 4) },
    ]);
  });

  test('is shown window by window, and as it was written', async () => {
    expect((await data.cells({ rows: [3, 5], columns: [2, 4] })).cells.join(' ')).toBe('1,4 2,10');
    expect((await data.opening()).slice(0, 2)).toEqual([
      { line: 1, cells: ['a', 'b', 'w', 'y'] },
      { line: 2, cells: ['0', '0', '2', '0'] },
    ]);
  });
});

describe('three classes', () => {
  const lines = ['a,b,y', ...times(4, '1,0,p'), ...times(4, '0,1,q'), ...times(4, '0,0,r')];
  beforeAll(() => train(lines, { rounds: 2, maxDepth: 1 }, { task: 'classification' }));

  test.each([0, 1])('class %i is drawn and explained by its own trees', async (output) => {
    const { tree, picked } = await rounds.frame({ round: 1, output, feature: null, row: undefined });
    expect([tree.feature[0], picked.row >> 2]).toEqual([output, output]);
    expect((await explain.beeswarm({ rounds: 1, shownClass: output })).swarms).toMatchObject([{ feature: output }]);
    expect((await evaluate.evaluation({ focusClass: output })).evaluation.positiveClass).toBe(output);
  });

  test("SHAP importance is the mean of the classes' own", async () => {
    const expected = [0, 0];
    for (const shownClass of [0, 1, 2]) {
      for (const feature of [0, 1]) {
        const { shap } = await explain.dependence({ rounds: 2, shownClass, feature });
        for (const value of shap) expected[feature] += Math.abs(value) / 12 / 3;
      }
    }
    expect((await explain.shapImportance({ rounds: 2 })).means).toEqual(near(expected));
    expect((await spark.passage({ row: 4 })).outcome).toMatchObject({ trees: 6, prediction: 1 });
  });
});

test("Spark's listings name the features when asked, and score the part that is asked for", async () => {
  const lines = ['size,y', ...times(3, '1,10'), ...times(3, '2,20'), '1,13', '2,23'];
  await train(lines, { rounds: 1, split: 'time', validation: 0.25 }, { recipe: 'spark' });
  for (const [byName, name] of [
    [true, 'size'],
    [false, 'feature 0'],
  ]) {
    expect(await spark.importances({ byName })).toBe(`${name}: 1.0\n`);
    expect(await spark.debugString({ byName })).toContain(`If (${name} <= 1.5)`);
    expect((await exchange.write({ format: 'debug-string', byName })).preview).toContain(`If (${name} <= 1.5)`);
  }
  expect(await spark.eachIteration({ part: 'train', loss: 'squared' })).toBe('Tree 0: 0.0\n');
  expect(await spark.eachIteration({ part: 'validation', loss: 'squared' })).toBe('Tree 0: 9.0\n');
  expect(await spark.eachIteration({ part: 'validation', loss: 'absolute' })).toBe('Tree 0: 3.0\n');
});
