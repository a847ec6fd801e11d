import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { samplePath } from '../../test/shared';
import * as library from '.';
import { readModel } from './formats/boostlab/file';

const { evaluate, explain, exportModel, inspect, loadModel, parseSettings, predict, predictCsv } = library;
const { readTable, saveModel, train, tune } = library;

const penguins = await readTable(readFileSync(samplePath('penguins.csv')));
const few = { rounds: 5 };
const exact = { rounds: 1, learningRate: 1, minLeafRows: 1, rowFraction: 1, featureFraction: 1, l2: 0, validation: 0 };
const stored = (model) => readModel(saveModel(model));
const codesOf = ({ notices }) => notices.map(({ code }) => code);

// One stump predicts 15 up to x = 2.5, and 105 above.
const steps = [10, 20, 100, 110].map((y, row) => ({ x: row + 1.5, y }));
const stump = await train(steps, { target: 'y', settings: { ...exact, maxDepth: 1 } });

async function csv(...args) {
  let text = '';
  for await (const piece of predictCsv(...args)) text += piece;
  return text;
}

test('the released names', () => {
  expect(Object.keys(library).sort().join(' ')).toBe(
    'Refusal checkCourse evaluate explain exportFormats exportModel inspect loadModel parseSettings predict predictCsv readTable saveModel train tune',
  );
});

describe('reading', () => {
  const text = 'a;b\n1,5;x\n2,5;y\n';
  const bytes = new TextEncoder().encode(`..${text}`).subarray(2);

  test.each([text, bytes, bytes.slice().buffer, new Blob([text])])('source %# gives the same table', async (source) => {
    expect(await readTable(source, { name: 'n' })).toEqual({
      name: 'n',
      rowCount: 2,
      columns: [
        { name: 'a', type: 'number' },
        { name: 'b', type: 'category' },
      ],
      notices: [{ code: 'decimalComma', level: 'info', column: 'a', text: expect.any(String) }],
    });
  });

  test('options reach the reader, and inspect reports them', async () => {
    const read = { columnTypes: { a: 'text' }, missingMarkers: ['y'] };
    const report = await inspect(new File([text], 'f.csv'), { read, target: 'b' });
    expect(report).toMatchObject({
      rows: 2,
      columns: [{ type: 'text' }, { role: 'target', missing: 1, commonest: [{ level: 'x', count: 1 }] }],
      reading: { format: 'csv', delimiter: ';', ...read },
    });
    expect(report.text).toMatch(/^f.csv: 2 rows, 2 columns/);
  });

  test('a handle is frozen, and outlives the bytes that it was read from', async () => {
    const reused = Buffer.from('x\n1.5\n4.5\n');
    const table = await readTable(reused);
    reused.fill(0);
    expect(() => table.columns.pop()).toThrow(TypeError);
    expect((await predict(stump, table)).prediction).toEqual([15, 105]);
  });
});

describe('training', () => {
  const rows = Array.from({ length: 60 }, (_, row) => ({
    id: row + 1,
    day: new Date(Date.UTC(2024, 0, 60 - row)),
    zone: row % 3,
    w: 1 + (row % 2),
    copy: (row * 7) % 60,
    y: (row * 7) % 60,
  }));

  test('ids and the weight are no features, and notices come before the first round', async () => {
    const events = [];
    const model = await train(rows, {
      ...{ target: 'Y', weight: 'W', drop: ['day'], categorical: ['zone'], settings: few },
      onNotice: ({ code, column }) => events.push(`${code} ${column}`),
      onProgress: (_, stage) => stage === 'training' && events.push(stage),
    });
    expect(events.slice(0, 3)).toEqual(['columnSetAside id', 'targetLeak copy', 'training']);
    expect(model).toMatchObject({ target: 'y', task: 'regression', classes: [], columns: ['zone', 'copy'] });
    expect(codesOf(model)).toEqual(['columnSetAside', 'targetLeak', 'roundLimit']);
    expect(stored(model).problem).toMatchObject({ weight: 'w', categorical: ['zone'] });
  });

  test('features are taken as listed, and a time column splits by time', async () => {
    const model = await train(rows, {
      ...{ target: 'zone', task: 'classification', features: ['w', 'id', 'copy'], drop: ['copy'] },
      ...{ timeColumn: 'day', settings: { maxIter: 2 } },
    });
    expect(model).toMatchObject({ features: ['w', 'id'], classes: ['0', '1', '2'], rounds: 2 });
    expect(codesOf(model)).not.toContain('columnSetAside');
    expect(stored(model).training.settings.split).toBe('time');
    expect(model.report.rows).toEqual({ training: 48, validation: 12, test: 0 });
  });

  test('a refit keeps the chosen rounds, and reports the training that chose them', async () => {
    const options = { target: 'body_mass_g', settings: { learningRate: 0.8, patience: 3 } };
    const [first, refitted] = [await train(penguins, options), await train(penguins, { ...options, refit: true })];
    const { history } = stored(first).training;
    expect(first.roundsInUse).toBeLessThan(first.rounds);
    expect(first.report.loss).toMatchObject({
      training: history.train[first.roundsInUse],
      validation: Math.min(...history.validation),
    });
    expect(refitted.report).toEqual({ ...first.report, refitRows: 342 });
    expect(refitted.rounds).toBe(first.roundsInUse);
    expect((await train(steps, { target: 'y', settings: exact, refit: true })).report.refitRows).toBeUndefined();
  });

  test('a search ranks its trials, and train takes the best over the given settings', async () => {
    const heard = [];
    const options = { target: 'species', settings: { ...few, maxDepth: 1 } };
    const onTrial = ({ settings }, { done, total }) => heard.push(`${settings.maxDepth} ${done}/${total}`);
    const tuning = await tune(penguins, { ...options, grid: { maxDepth: [0, 3, 3] }, folds: 2, onTrial });
    expect(heard).toEqual(['0 1/2', '3 2/2']);
    expect(tuning.trials.map(({ settings }) => settings.maxDepth)).toEqual([3, 0]);
    expect(tuning.best).toEqual(tuning.trials[0]);
    expect(tuning.csv).toMatch(/^maxDepth,logLoss,spread,fold_1,fold_2\n3,/);
    expect(stored(await train(penguins, { ...options, tuning })).training).toMatchObject({
      settings: { maxDepth: 3, rounds: 5 },
      tuning: { best: 1 },
    });
    const drawn = await tune(penguins, { ...options, grid: { l2: [0, 9] }, random: 3, metric: 'accuracy' });
    expect([drawn.trials.length, drawn.best.scores.length, drawn.metric]).toEqual([3, 5, 'accuracy']);
  });

  test("settings are parsed from text, under Spark's names too", async () => {
    const parsed = await parseSettings({ maxIter: ' 7', earlyStopping: 'TRUE' }, { recipe: 'spark' });
    expect(parsed).toEqual({ rounds: 7, earlyStopping: true });
  });
});

describe('scoring', () => {
  test('a stump predicts, is scored and is explained as by hand', async () => {
    expect(await predict(stump, steps)).toEqual({ prediction: [15, 15, 105, 105], probabilities: {}, notices: [] });
    const unseen = await evaluate(stump, 'x,y\n1,18\n9,101\n9,\n');
    expect(unseen).toMatchObject({ rows: 2, metrics: { mae: 3.5, mse: 12.5 } });
    expect(codesOf(unseen)).toEqual(['targetRowsLeftOut']);
    expect(codesOf(await evaluate(stump, steps))).toEqual(['testIsTrainingData']);
    const near = (value) => expect.closeTo(value, 9);
    expect((await explain(stump, [{ x: 0 }, { x: 9 }])).outputs).toEqual([
      { base: near(60), values: [[near(-45)], [near(45)]] },
    ]);
  });

  test.each(['sex', 'species'])('SHAP values add up to the probabilities of %s', async (target) => {
    const model = await train(penguins, { target, settings: { learningRate: 0.9, patience: 2 } });
    const { prediction, probabilities } = await predict(model, penguins);
    const { outputs } = await explain(model, penguins);
    for (const row of [0, 200, 343]) {
      const odds = outputs.map(({ base, values }) => Math.exp(values[row].reduce((sum, value) => sum + value, base)));
      const total = odds.reduce((sum, own) => sum + own, outputs.length === 1 ? 1 : 0);
      for (const [at, output] of outputs.entries())
        expect(odds[at] / total).toBeCloseTo(probabilities[output.class][row], 9);
      expect(probabilities[prediction[row]][row]).toBe(
        Math.max(...Object.values(probabilities).map((all) => all[row])),
      );
    }
  });

  test("a table that was read on its own is scored with the training file's date order", async () => {
    const model = await train('day,y\n13/01/2024,1.5\n14/01/2024,1.5\n13/11/2024,9.5\n14/11/2024,9.5\n', {
      ...{ target: 'y', task: 'regression' },
      settings: { ...exact, maxDepth: 1 },
    });
    const table = await readTable('day,note\n12/01/2024,a\n01/12/2024,b\n');
    expect(codesOf(table)).toEqual(['dateOrderGuessed']);
    expect((await predict(model, table)).prediction).toEqual([1.5, 9.5]);
  });

  test('a skipped row keeps its place', async () => {
    const model = await train('kind,y\na,1.5\nb,7.5\n', {
      ...{ target: 'y', task: 'regression', recipe: 'spark' },
      settings: { rounds: 1, validation: 0, handleInvalid: 'skip' },
    });
    const rows = [{ kind: 'z' }, { kind: 'b' }];
    expect((await predict(model, rows)).prediction).toEqual([null, 7.5]);
    expect((await explain(model, rows)).outputs[0].values).toEqual([null, [expect.closeTo(3, 9)]]);
    await expect(evaluate(model, [{ kind: 'z', y: 1 }])).rejects.toMatchObject({ code: 'tooFewRows' });
  });

  test('CSV keeps the cells as written, and says when it escapes a formula', async () => {
    const file = 'id,x\n=1+1,1.50\n007,9\n';
    const heard = [];
    expect(await csv(stump, file, { onNotice: ({ code }) => heard.push(code) })).toBe(
      'id,x,prediction\n"\'=1+1",1.50,15\n007,9,105\n',
    );
    expect(heard).toEqual(['formulasEscaped']);
    expect(await csv(stump, file, { id: 'id', name: 'y', verbatim: true })).toBe('id,y\n=1+1,15\n007,105\n');
    expect(await csv(stump, [{ x: 9, ok: true }])).toBe('x,ok,prediction\n9,true,105\n');
  });
});

describe('saving', () => {
  test.each(library.exportFormats)('a model that was trained on objects exports as %s', async (format) => {
    const { content } = await exportModel(stump, { format });
    expect(Buffer.from(content).toString()).toMatch(/^(?!.*undefined).*(?:Tree|GBT|CASE WHEN|gbtree)/s);
  });

  test('a model comes back from text, bytes and a Blob', async () => {
    const text = saveModel(stump);
    for (const source of [text, Buffer.from(text), new Blob([text])])
      expect((await predict(await loadModel(source), steps)).prediction).toEqual([15, 15, 105, 105]);
  });

  test('a saved Spark model opens from its zip and its folder, and exports', async () => {
    const zip = readFileSync(new URL('./formats/sparkModel/fixtures/one-hot-tuned.zip', import.meta.url));
    const files = unzipSync(zip);
    const model = await loadModel({ paths: Object.keys(files), read: async (path) => files[path] });
    expect(saveModel(model)).toBe(saveModel(await loadModel(zip)));
    expect((await exportModel(model, { format: 'debug-string' })).content).toMatch(/If \(feature \d/);
    expect((await exportModel(model, { format: 'debug-string', byName: true })).content).toContain('Seniority');
  });
});

const calls = {
  reading: (options) => readTable(steps, options),
  training: (options) => train(penguins, { target: 'sex', settings: few, ...options }),
  refitting: (options) => train(penguins, { target: 'sex', settings: few, refit: true, ...options }),
  tuning: (options) => tune(penguins, { target: 'sex', settings: few, grid: { l2: [1] }, folds: 2, ...options }),
  predicting: (options) => csv(stump, steps, options),
  explaining: (options) => explain(stump, steps, options),
};

describe.each(Object.entries(calls))('%s', (stage, call) => {
  test('reports rising shares up to 1', async () => {
    const shares = [];
    await call({ onProgress: (share, own) => own === stage && shares.push(share) });
    expect(shares).toEqual([...new Set(shares)].sort((a, b) => a - b));
    expect(shares.at(-1)).toBe(1);
  });

  test("rejects with the signal's reason", async () => {
    const reason = new Error('enough');
    await expect(call({ signal: AbortSignal.abort(reason) })).rejects.toBe(reason);
    const controller = new AbortController();
    const onProgress = (_, own) => own === stage && controller.abort(reason);
    await expect(call({ signal: controller.signal, onProgress })).rejects.toBe(reason);
  });
});

test('a timer can cancel a training that would run on', async () => {
  const controller = new AbortController();
  const onProgress = () => setTimeout(() => controller.abort());
  const options = { target: 'body_mass_g', settings: { rounds: 5000, validation: 0, maxDepth: 8, minLeafRows: 1 } };
  await expect(train(penguins, { ...options, signal: controller.signal, onProgress })).rejects.toMatchObject({
    name: 'AbortError',
  });
});

test.each([
  [() => train(steps), 'badOption', /options as an object/],
  [() => train(steps, {}), 'badOption', /target/],
  [() => train(steps, { target: 'y', maxDepth: 4 }), 'badOption', /no option "maxDepth".*settings/],
  [() => train(steps, { target: 'y', drop: 'x' }), 'badOption', /array of strings/],
  [() => train(steps, { target: 'y', threads: 0 }), 'badOption', /from 1 to 64/],
  [() => train(steps, { target: 'y', recipe: 'xgboost' }), 'badOption', /"standard" or "spark"/],
  [() => train('', { target: 'y', settings: { depth: 4 } }), 'unknownSetting', /maxDepth/],
  [() => train('', { target: 'y', settings: { maxDepth: '4' } }), 'badSetting', /whole number/],
  [() => train(steps, { target: 'y', drop: ['z'] }), 'unknownColumn', /"z"/],
  [() => train(penguins, { target: 'sex', read: {} }), 'badOption', /read already/],
  [() => train(readTable(steps), { target: 'y' }), 'badOption', /await/],
  [() => readTable('data/credit.csv'), 'badOption', /path/],
  [() => readTable(steps, { delimiter: ';' }), 'badOption', /for files/],
  [() => readTable(steps, { columnTypes: { x: 'float' } }), 'badOption', /columnTypes/],
  [() => loadModel('{}'), 'notAModel', /not a Boostlab model/],
  [() => predict({ ...stump }, steps), 'badOption', /not a model/],
  [() => predict(stump, [{ z: 1 }]), 'featuresAbsent', /"x"/],
  [() => csv(stump, steps, { probability: 'a' }), 'badOption', /goes with id/],
  [() => csv(stump, steps, { id: 'x', probability: 'a' }), 'unknownClass', /predicts a number/],
  [() => exportModel(stump, { format: 'pmml' }), 'badOption', /"onnx"/],
])('mistake %# is refused with a code and advice', async (call, code, advice) => {
  const error = await call().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(library.Refusal);
  expect(error).toMatchObject({ code, message: expect.stringMatching(advice) });
});

test('inspect sums numbers, spans dates, and says why a column is set aside', async () => {
  const { columns, text } = await inspect('id,day,rate\n1,2024-02-02,12.5\n2,2024-01-31,\n3,2024-02-01,7\n');
  expect(columns).toMatchObject([
    { role: 'ignore', reason: expect.stringContaining('id') },
    { role: 'feature', min: '2024-01-31', max: '2024-02-02' },
    { role: 'feature', missing: 1, sum: 19.5, min: 7, max: 12.5 },
  ]);
  expect(text).toMatch(/set aside: it is an id.*\nrate +number +feature +1 +7 to 12.5\n$/s);
});
