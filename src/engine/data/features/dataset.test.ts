import { describe, expect, test } from 'vitest';
import { tableOf } from '../../../../test/training';
import { Refusal } from '../../messages';
import { predictScores } from '../../model/predict';
import { trainModel } from '../../training/train';
import { applyPipeline } from './apply';
import { datasetFor, prepareDataset } from './dataset';
import { nextRowWithBlank, traceRow } from './rowTrace';

const count = (length, cell = (row) => row) => Array.from({ length }, (_, row) => cell(row));
const texts = ({ notices }) => notices.map(({ text }) => text).join('\n');

function requestFor(recipe, cells, { settings, train, ...problem } = {}) {
  const features = Object.keys(cells).filter((name) => name !== 'y' && name !== problem.weight);
  const task = cells.y.some((cell) => typeof cell === 'string') ? 'classification' : 'regression';
  const split = train && {
    train: Int32Array.from(count(train)),
    validation: Int32Array.from(count(cells.y.length).slice(train)),
    test: new Int32Array(0),
  };
  return {
    recipe,
    split,
    problem: { target: 'y', task, features, categorical: [], ...problem },
    settings: { validation: 0, minCategoryRows: 1, rounds: 3, ...settings },
  };
}

const prepare = (recipe, cells, options) => prepareDataset(tableOf(cells), requestFor(recipe, cells, options)).data;
const train = (recipe, cells, options) => trainModel(tableOf(cells), requestFor(recipe, cells, options));

describe.each(['standard', 'spark'])('the %s recipe', (recipe) => {
  test('turns a date into the moment and the parts that vary', () => {
    const when = ['2024-02-29T08:00Z', '2024-03-03T08:00Z', '2024-03-04T08:00Z'].map((text) => new Date(text));
    const cells = { when, y: [1, 2, 3] };
    const table = tableOf(cells);
    Object.assign(table.columns[0], { type: 'date', hasDate: true, hasTime: true });
    const { pipeline, matrix } = prepareDataset(table, requestFor(recipe, cells)).data;
    expect(pipeline.features.map(({ name }) => name)).toEqual(['when', 'when (month)', 'when (day)', 'when (weekday)']);
    expect(matrix.columns.map((values) => [...values])).toEqual([when.map(Number), [2, 3, 3], [29, 3, 4], [4, 7, 1]]);
  });

  test('leaves out and counts rows whose target is blank or infinite', () => {
    const data = prepare(recipe, { x: count(5), y: [1, null, 3, Number.POSITIVE_INFINITY, null] });
    expect([...data.split.train]).toEqual([0, 2]);
    expect(texts(data)).toMatch(/2 rows whose target "y" is blank.*\n.*1 row whose target "y" is infinite/);
    expect([...prepare(recipe, { x: count(3), y: ['a', null, 'b'] }).split.train]).toEqual([0, 2]);
  });

  test.each(['regression', 'classification'])('refuses a %s target with no values', (task) => {
    expect(() => prepare(recipe, { x: [1, 2], y: [null, null] }, { task })).toThrow('"y" has no values');
  });

  test('refuses one class only, and words for regression', () => {
    expect(() => prepare(recipe, { x: count(3), y: ['a', 'a', null] })).toThrow('only one class, "a"');
    expect(() => prepare(recipe, { x: count(2), y: ['a', 'b'] }, { task: 'regression' })).toThrow('needs numbers');
  });

  test('refuses a split that holds out a whole class, and offers all rows', () => {
    const options = { settings: { split: 'time', validation: 0.5 } };
    expect(() => prepare(recipe, { x: count(4), y: ['a', 'a', 'b', 'b'] }, options)).toThrow(
      expect.objectContaining({ fixes: [{ label: 'Train on all rows', settings: { validation: 0, test: 0 } }] }),
    );
  });

  test.each([[[1, 1, 1, 0]], [['1', '1', '1', '0']]])('keeps the meaning of the labels %j', (y) => {
    const data = prepare(recipe, { x: count(4), y }, { task: 'classification' });
    expect([data.classes, [...data.target]]).toEqual([
      ['0', '1'],
      [1, 1, 1, 0],
    ]);
  });

  test.each([[[10, 10, 10, 9, 2, -1]], [['10', '10', '10', '9', '2', '-1']]])(
    'numbers the codes %j in ascending order',
    (x) => {
      const { pipeline, matrix } = prepare(recipe, { x, y: count(6) }, { categorical: ['x'] });
      expect(pipeline.inputs[0].levels).toEqual(['-1', '2', '9', '10']);
      expect([...matrix.columns[0]]).toEqual([3, 3, 3, 2, 1, 0]);
    },
  );

  test.each([
    [[1, -1], 'row 2 has -1'],
    [[null, 1], 'row 1 is blank'],
    [[0, 0], 'is 0 in every row'],
    [['a', 'b'], 'does not hold numbers'],
  ])('refuses the weights %j', (w, message) => {
    expect(() => prepare(recipe, { x: [1, 2], w, y: [1, 2] }, { weight: 'w' })).toThrow(message);
  });

  test('weighs rows, and ignores the weight of a row without a target', async () => {
    const cells = { x: [1, 1, 1], w: [3, 1, null], y: [0, 8, null] };
    const { model, data } = await train(recipe, cells, { weight: 'w', settings: { rowFraction: 1 } });
    expect(predictScores(model, data.matrix)[0]).toBeCloseTo(2, 6);
  });

  test('fits levels and scales to the training rows only', () => {
    const cells = { x: [2, 4, 6, 1000], kind: ['a', 'b', 'a', 'new'], y: count(4) };
    const data = prepare(recipe, cells, { train: 3, settings: { scaler: 'standard' } });
    expect(data.pipeline.inputs[1].levels).toEqual(['a', 'b']);
    expect(data.matrix.columns.map((values) => [...values])).toEqual([
      [1, 2, 3, 500],
      [0, 1, 0, recipe === 'spark' ? 2 : Number.NaN],
    ]);
    expect(texts(data)).toMatch(/unseen in training.*1 row in "kind" \(such as "new"\)/);
  });

  test('predicts the same with scaled columns, and otherwise with normalized rows', async () => {
    const cells = {
      a: count(200, (row) => (row * 37) % 23),
      b: count(200, (row) => ((row * 11) % 17) * 1000),
      y: count(200, (row) => ((row * 37) % 23) ** 2),
    };
    const scoresWith = async (scaler) => {
      const { model, data } = await train(recipe, cells, { settings: { scaler } });
      return predictScores(model, data.matrix);
    };
    expect(await scoresWith('standard')).toEqual(await scoresWith('none'));
    expect(await scoresWith('normalizer')).not.toEqual(await scoresWith('none'));
  });

  test('matches a second file by column name and level, and names what it lacks', () => {
    const { pipeline } = prepare(recipe, { 'Floor area': [1, 2, 3], kind: ['a', 'a', 'b'], y: count(3) });
    const { matrix } = applyPipeline(pipeline, tableOf({ extra: [0, 0], kind: ['B', 'a'], floor_area: [7, 8] }));
    expect(matrix.columns.map((values) => [...values])).toEqual([
      [7, 8],
      [1, 0],
    ]);
    expect(() => applyPipeline(pipeline, tableOf({ kind: ['a'] }))).toThrow(
      'lacks 1 column that the model needs: "Floor area"',
    );
    expect(() => applyPipeline(pipeline, tableOf({ kind: ['a'], floor_area: ['big'] }))).toThrow('has "big" there');
  });

  test('gives the training file its split back, and no other file', async () => {
    const cells = { x: count(60, (row) => (row * 7) % 13), y: count(60) };
    const { model, data } = await train(recipe, cells, { settings: { validation: 0.2, test: 0.2 } });
    expect(datasetFor(model, tableOf(cells)).split).toEqual(data.split);
    expect(datasetFor(model, tableOf({ ...cells, y: cells.y.toReversed() })).split.train).toHaveLength(60);
  });

  test('trains although no training row has a level', async () => {
    const cells = { kind: [null, null, null, 'a'], x: count(4), y: count(4) };
    const { model } = await train(recipe, cells, { train: 3, settings: { minLeafRows: 1 } });
    expect(model.rounds[0][0].feature).not.toContain(0);
  });
});

describe('the Standard recipe', () => {
  test('pools rare levels, and those past the 4,094 most frequent', () => {
    const data = prepare('standard', { kind: [...'aaabbbcd'], y: count(8) }, { settings: { minCategoryRows: 3 } });
    expect(data.pipeline.features[0].levels).toEqual(['a', 'b', '(rare levels)']);
    expect([...data.matrix.columns[0]]).toEqual([0, 0, 0, 1, 1, 1, 2, 2]);
    expect(texts(data)).toContain('2 of 4 in "kind"');
    const wide = prepare('standard', { kind: count(5000, String), y: count(5000) });
    expect(Math.max(...wide.matrix.columns[0])).toBe(4094);
  });

  test('takes "yes" for class 1 however frequent, and refuses labels that are all 0', () => {
    expect(prepare('standard', { x: count(3), y: ['Yes', 'Yes', 'No'] }).classes).toEqual(['No', 'Yes']);
    expect(() => prepare('standard', { x: [1, 2], y: [0, 0] }, { task: 'classification' })).toThrow('only one class');
  });
});

describe('the Spark recipe', () => {
  test.each([
    ['mean', 4],
    ['median', 2],
    ['mode', 1],
  ])('fills blanks with the training %s', (imputer, fill) => {
    const cells = { x: [1, 1, 2, 8, 8, null, 1000, null], y: count(8) };
    expect([...prepare('spark', cells, { train: 6, settings: { imputer } }).matrix.columns[0]].slice(5)).toEqual([
      fill,
      1000,
      fill,
    ]);
  });

  test('VectorIndexer puts 0 ahead of negative values', () => {
    const data = prepare('spark', { x: [3, -1, 0, 3], y: count(4) }, { settings: { maxCategories: 3 } });
    expect([...data.matrix.columns[0]]).toEqual([2, 1, 0, 2]);
  });

  test('trains on labels that are all 0, as Spark does, and warns', () => {
    expect(texts(prepare('spark', { x: [1, 2], y: [0, 0] }, { task: 'classification' }))).toContain(
      'No training row has the class "1"',
    );
  });

  test.each([
    ['only two classes', { x: count(6), y: [...'abcabc'] }, {}, 1],
    [
      'maxBins is 32 and "x" has 41 categories',
      { x: count(80, (row) => `c${row % 40}`), z: count(80), y: count(80) },
      {},
      3,
    ],
    ['3 training rows allow only', { x: [...'abc'], z: count(3), y: count(3) }, {}, 2],
    ['3 training rows allow only', { x: [...'abc'], y: count(3) }, {}, 1],
    ['"x" is blank. With handleInvalid = error', { x: ['a', 'a', null], y: count(3) }, { handleInvalid: 'error' }, 2],
    ['blank in every training row', { x: [null, null], z: [1, 2], y: [1, 2] }, {}, 1],
    ['No training row is left', { x: [null, 1], z: [1, null], y: [1, 2] }, { imputer: 'dropRows' }, 1],
    ['maxCategories of at least 2', { x: [1, 2], y: [1, 2] }, { maxCategories: 1 }, 1],
  ])('refuses with "%s", and each fix works', async (message, cells, settings, fixCount) => {
    const refusal = await train('spark', cells, { settings }).catch((error) => error);
    expect(refusal).toBeInstanceOf(Refusal);
    expect(refusal.message).toContain(message);
    expect(refusal.fixes).toHaveLength(fixCount);
    for (const fix of refusal.fixes) {
      const kept = Object.fromEntries(Object.entries(cells).filter(([name]) => !fix.drop?.includes(name)));
      const { model } = await train(fix.recipe ?? 'spark', kept, { settings: { ...settings, ...fix.settings } });
      expect(model.rounds).toHaveLength(3);
    }
  });

  test('says when a model is close rather than exact', async () => {
    const noticesFor = async (x, settings) =>
      texts(
        (await train('spark', { x, y: count(x.length) }, { settings: { rounds: 1, maxDepth: 1, ...settings } })).model
          .origin,
      );
    expect(await noticesFor(count(10_000))).toBe('');
    expect(await noticesFor(count(10_001))).toContain('close rather than exact');
    expect(await noticesFor(count(10_001), { maxBins: 101 })).toBe('');
    expect(await noticesFor(count(10_001, (row) => (row < 99 ? 'a' : 'b')))).toBe('');
    expect(await noticesFor(count(50_001), { maxBins: 256, imputer: 'median' })).toContain('approximate median');
  });

  test('says that validationTol needs early stopping, unless that was turned off on purpose', () => {
    const noticesWith = (settings) => texts(prepare('spark', { x: [1, 2], y: [1, 2] }, { settings }));
    expect(noticesWith({ validationTol: 0.1 })).toContain('validationTol has no effect');
    expect(noticesWith({ validationTol: 0.1, earlyStopping: false })).toBe('');
  });

  test('follows one row through the stages, as far as the one that drops it', () => {
    const cells = { kind: ['b', 'a', 'b', null], x: [2, 6, null, 4], y: count(4) };
    const table = tableOf(cells);
    const stepsOf = (settings, row) =>
      traceRow(prepare('spark', cells, { settings }).pipeline, table, row).steps.map(({ kind, slots, drops }) => [
        kind,
        ...slots.map(({ value }) => value),
        drops,
      ]);
    expect(stepsOf({ maxCategories: 3 }, 2)).toEqual([
      ['inputs', 0, Number.NaN, false],
      ['imputer', 0, 4, false],
      ['vectorIndexer', 0, 1, false],
    ]);
    expect(stepsOf({ handleInvalid: 'skip' }, 3)).toEqual([['inputs', Number.NaN, 4, true]]);
    const { pipeline } = prepare('spark', cells);
    expect([0, 3, 4].map((from) => nextRowWithBlank(pipeline, table, from))).toEqual([2, 3, 2]);
  });
});
