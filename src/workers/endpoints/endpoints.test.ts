import '../../../test/pageInNode';
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { plainSettings } from '../../../test/training';
import { endpoint } from '../../ui/shared/state/bridge';

const [files, training, models, data, predict, evaluate, explain, whatIf, tune, report, rounds, splits, exchange] =
  'files training models data predict evaluate explain whatIf tune report rounds splits exchange'
    .split(' ')
    .map(endpoint);

// Forty rows. x is 0 in the first twenty and 1 in the rest; z says nothing. "yes" is 5 of 20 at x = 0 and 15 of 20 at
// x = 1, and y is 100 + 10x. Two more rows have no targets.
const lines = Array.from({ length: 40 }, (_, row) => {
  const x = Math.floor(row / 20);
  return [row % 5, x, row % 20 < 5 + 10 * x ? 'yes' : 'no', 100 + 10 * x].join();
});
const table = new File([['z,x,label,y', ...lines, '1,1,,', '2,0,,'].join('\n')], 'rows.csv');
const settings = { ...plainSettings, rounds: 2, maxDepth: 1, l2: 0 };
const near = (values) => values.map((value) => expect.closeTo(value, 5));
let lastId = 0;
const second = (text, name = 'new.csv') => ({ id: ++lastId, file: new File([text], name) });

async function open(file = table) {
  const id = ++lastId;
  await files.read({ id, file, options: {}, target: undefined });
  await files.adopt(id);
  return id;
}

function requestFor(target, more) {
  const problem = {
    target,
    task: target === 'y' ? 'regression' : 'classification',
    features: ['z', 'x'],
    categorical: [],
  };
  return { problem, recipe: 'standard', settings: { ...settings, ...more } };
}

async function train(target, more) {
  await open();
  return training.train({ id: ++lastId, request: requestFor(target, more) });
}

async function answers(rows) {
  const { records, header } = await predict.preview({ rows, layout: { columns: 'all', name: 'answer' } });
  return records.map((record) => record[header.indexOf('answer')]);
}

describe('two classes', () => {
  // The start is 0. The first Newton step is (15 - 20 / 2) / (20 / 4) = 1 at x = 1, and -1 at x = 0.
  const first = 1 / (1 + Math.exp(-1));
  const score = 1 + (15 - 20 * first) / (20 * first * (1 - first));
  const decide = (positiveClass, threshold, roundsInUse = 2) =>
    training.adjust({ decision: { positiveClass, threshold }, roundsInUse });

  beforeAll(async () => expect((await train('label', { learningRate: 1 })).classes).toEqual(['no', 'yes']));

  test.each([
    [1, 1],
    [0, -1],
  ])('SHAP values for class %i have the sign %i', async (shownClass, sign) => {
    const subject = { rounds: 2, shownClass };
    const row = await whatIf.explainRow({ ...subject, row: 39, edits: [] });
    expect([row.base, ...row.shap]).toEqual(near([0, 0, sign * score]));
    const { swarms, moving } = await explain.beeswarm(subject);
    expect([moving, swarms[0].feature, swarms[0].trend]).toEqual([1, 1, sign > 0 ? 'up' : 'down']);
    const { values, shap } = await explain.dependence({ ...subject, feature: 1 });
    expect([...shap]).toEqual(near([...values].map((x) => sign * (2 * x - 1) * score)));
  });

  test('importance follows the rounds in use', async () => {
    expect((await explain.shapImportance({ rounds: 2 })).means).toEqual(near([0, score]));
    expect(await explain.shapImportance({ rounds: 1 })).toEqual({ means: near([0, 1]), rows: 40, outOf: 40 });
    expect(await explain.treeImportance({ rounds: 1 })).toMatchObject({ gain: [0, 1], splits: [0, 1] });
    const { rise, loss, part } = await explain.permutation({ rounds: 1 });
    expect([part, rise[0], rise[1] > 0]).toEqual(['train', 0, true]);
    expect(loss).toBeCloseTo(-0.75 * Math.log(first) - 0.25 * Math.log(1 - first), 6);
  });

  test('a what-if moves the row across the cut, tree by tree', async () => {
    const question = { rounds: 2, shownClass: 0, row: 0, edits: [{ column: 'x', value: 1 }] };
    const row = await whatIf.explainRow(question);
    expect(row).toMatchObject({ edited: true, target: 1, detourCount: 2, valuesBefore: [0, 0], values: [0, 1] });
    expect([row.before.decision, row.after.decision]).toEqual([0, 1]);
    expect([...row.changes]).toEqual(near([-2, -2 * (score - 1)]));
    expect(row.fields[1]).toMatchObject({ column: 'x', original: 0, value: 1 });
  });

  test.each([0, 1])('the partial dependence is the probability of class %i', async (shownClass) => {
    const { grid, mean, own } = await whatIf.curves({ rounds: 1, shownClass, row: 0, edits: [], feature: 1 });
    const expected = near(grid.map((x) => (x === shownClass ? first : 1 - first)));
    expect([grid, mean, own]).toEqual([[0, 1], expected, expected]);
  });

  test.each([
    ['a second file', second('x,z\n1,0\n0,0\n')],
    ['the blank rows', 'blank'],
  ])('predictions for %s follow the threshold, the positive class and the rounds in use', async (_, rows) => {
    // At x = 1 "yes" has 0.731 after one round and 0.750 after two.
    for (const [decision, expected] of [
      [
        [1, 0.5],
        ['yes', 'no'],
      ],
      [
        [1, 0.8],
        ['no', 'no'],
      ],
      [
        [0, 0.8],
        ['yes', 'yes'],
      ],
      [
        [1, 0.74],
        ['yes', 'no'],
      ],
      [
        [1, 0.74, 1],
        ['no', 'no'],
      ],
    ]) {
      await decide(...decision);
      expect(await answers(rows), String(decision)).toEqual(expected);
    }
  });

  test('the evaluation follows them too', async () => {
    const partAt = async (...decision) => {
      await decide(...decision);
      return (await evaluate.evaluation({})).evaluation.parts[0];
    };
    const part = await partAt(1, 0.74);
    expect([part.name, part.rows, part.metrics.accuracy]).toEqual(['train', 40, 0.75]);
    expect(part.classes.confusion.flat()).toEqual([15, 5, 5, 15]);
    expect((await partAt(1, 0.74, 1)).classes.confusion.flat()).toEqual([20, 0, 20, 0]);
    expect((await partAt(0, 0.74, 1)).classes.confusion.flat()).toEqual([0, 20, 0, 20]);
  });
});

describe('a regression', () => {
  // The start is 105, and each round at a rate of 0.5 halves the residuals of 5.
  beforeAll(() => train('y', { learningRate: 0.5 }));

  test('predicts each choice of rows, and writes them as CSV', async () => {
    expect(await predict.openRows()).toEqual({ all: 42, blank: 2 });
    expect(await answers('blank')).toEqual([108.75, 101.25]);
    expect(await answers('all')).toEqual(Array(15).fill(101.25));
    expect(await answers(second('x,z\n0,1\n'))).toEqual([101.25]);
    const layout = { columns: 'id', name: 'y', idColumn: 'key' };
    const { content, fileName } = await predict.csv({ rows: second('key,x,z\nb,1,1\na,0,1\n'), layout });
    expect([fileName, await content.text()]).toEqual(['new-predictions.csv', 'key,y\nb,108.75\na,101.25\n']);
    const { notices } = await predict.preview({ rows: 'all', layout });
    expect(notices.map(({ code }) => code)).toContain('predictingTrainingData');
  });

  test('scores a test file, and says what is wrong with one', async () => {
    const scored = async (text) => evaluate.evaluation({ testFile: second(text, 'test.csv') });
    const { parts } = (await scored('x,z,y\n1,0,111.75\n0,0,97.25\n')).evaluation;
    expect(parts).toMatchObject([
      { name: 'train', metrics: { rmse: 1.25 } },
      { name: 'test', fileName: 'test.csv', rows: 2, metrics: { mae: 3.5 } },
    ]);
    expect((await scored('z,y\n1,2\n3,4\n')).refusal).toContain('"x"');
    const [split] = await evaluate.checklist({ testFile: second(await table.text(), 'test.csv') });
    expect(split.notices.map(({ code }) => code)).toContain('testIsTrainingData');
  });

  test("a round's frame has its tree, and its rows before and after", async () => {
    const { round, tree, dots, picked } = await rounds.frame({ round: 9, output: 0, feature: 'x', row: 39 });
    expect([round, tree.value.slice(1), picked.part]).toEqual([2, [-2.5, 2.5], 'training']);
    expect([...picked.steps]).toEqual([2.5, 1.25]);
    expect([...dots.before.residual]).toEqual([...dots.rows].map((row) => (row < 20 ? -2.5 : 2.5)));
    expect([...dots.after.residual]).toEqual([...dots.rows].map((row) => (row < 20 ? -1.25 : 1.25)));
    const { counts } = await rounds.histogram({ rounds: 1, output: 0 });
    expect(counts.filter(Boolean)).toEqual([20, 20]);
    expect((await rounds.treeGains({ first: 1, last: 2 })).gains).toEqual([[40 * 5 ** 2], [40 * 2.5 ** 2]]);
  });

  test('the evidence for a split is that of its own round', async () => {
    for (const [round, gain] of [
      [2, 250],
      [1, 1000],
    ]) {
      const { ranking } = await splits.view({ address: { round, output: 0, node: 0 } });
      expect(ranking[0]).toMatchObject({ feature: 1, gain });
    }
  });

  test('the report and the Data screen describe the columns', async () => {
    const { columns, trainedOn, firstRows } = await report.dataFacts({ rows: 1 });
    expect([trainedOn, firstRows]).toEqual([true, [['0', '0', 'yes', '100']]]);
    expect(columns.slice(2)).toMatchObject([
      { name: 'label', blanks: 2, levels: 2 },
      { name: 'y', blanks: 2, mean: 105, deviation: expect.closeTo(Math.sqrt((40 * 25) / 39), 9) },
    ]);
    expect(await data.columnFacts({ names: ['y', 'x'], target: 'y' })).toMatchObject([
      { name: 'x', missing: 0 },
      { name: 'y', missing: 2 },
    ]);
    expect((await data.cells({ rows: [39, 99], columns: [1, 3] })).cells).toEqual([
      ['1', 'no'],
      ['1', ''],
      ['0', ''],
    ]);
  });

  test('a search scores each setting on held-out folds', async () => {
    const plan = {
      axes: [{ name: 'learningRate', values: [0.5, 1] }],
      search: 'grid',
      draws: 1,
      folds: 4,
      metric: 'mae',
    };
    const updates = [];
    const request = requestFor('y', { rounds: 1 });
    const { tuning, rows } = await tune.search({ request, plan }, { onUpdate: (update) => updates.push(update) });
    // One full step fits both groups exactly; half a step leaves about half of the residuals of 5.
    expect([rows, tuning.best, tuning.trials.map(({ mean }) => mean)]).toEqual([
      40,
      1,
      [expect.closeTo(2.5, 0), expect.closeTo(0, 5)],
    ]);
    expect(updates[0].share).toBe(0);
    expect(await tune.columnShares()).toEqual([
      { column: 'x', share: 1 },
      { column: 'z', share: 0 },
    ]);
  });

  test('a new model answers for itself about the same second file', async () => {
    const rows = second('x,z,y\n1,0,110\n0,0,100\n');
    const both = async () => [
      await answers(rows),
      (await evaluate.evaluation({ testFile: rows })).evaluation.parts[1].metrics.mae,
    ];
    expect(await both()).toEqual([[108.75, 101.25], 1.25]);
    await training.train({ id: ++lastId, request: requestFor('y', { learningRate: 1 }) });
    expect(await both()).toEqual([[110, 100], 0]);
  });

  test('a saved model is tested by other rows than its own', async () => {
    const file = await models.save();
    const tableId = await open(new File(['x,z,y\n1,0,112\n0,1,100\n'], 'other.csv'));
    const { run } = await models.read({ id: ++lastId, file, tableId, status: 'loaded' });
    await models.adopt(run.id);
    expect((await evaluate.evaluation({})).evaluation.parts).toMatchObject([
      { name: 'test', fileName: 'other.csv', rows: 2 },
    ]);
    expect((await report.dataFacts({ rows: 0 })).trainedOn).toBe(false);
  });
});

test('a zipped Spark model opens as a model file does', async () => {
  const file = new Blob([readFileSync('src/engine/formats/sparkModel/fixtures/one-hot-tuned.zip')]);
  const read = async (file) => (await models.read({ id: 0, file, tableId: undefined, status: 'loaded' })).run;
  const run = await read(file);
  expect(run).toMatchObject({ recipe: 'spark', rows: undefined });
  expect(await read((await exchange.importSpark([{ path: 'model.zip', file }])).file)).toEqual(run);
});
