import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { claimsOnNoise, planted, soundWarnings } from '../../../../test/planted';
import { hasShared, samplePath, sharedPath } from '../../../../test/shared';
import { evaluate, loadModel, predict, saveModel, train, tune } from '../../index';
import { seededRandom } from '../../random';

const warnings = ({ notices }) => notices.filter(({ level }) => level === 'warning');
const checkOf = ({ report }, wanted) => report.checklist.find(({ name }) => name === wanted);
const quick = { learningRate: 0.3, patience: 10 };

// bench/checklist measures the rates over many seeds.
it.each(Object.keys(planted))('catches: %s', async (kind) => expect(await planted[kind](3)).toBe(true));

it('leaves a sound table alone, and claims nothing for noise', async () => {
  expect(await soundWarnings(3)).toEqual([]);
  for (const seed of [1, 2, 3]) expect(await claimsOnNoise(seed)).toBe(false);
});

it.each([
  ['penguins.csv', 'species'],
  ['sample_libsvm_data.txt', 'label'],
])('takes classes that lie far apart for no leak: %s', async (name, target) => {
  const model = await train(readFileSync(samplePath(name)), { target, settings: quick, read: { name } });
  expect(checkOf(model, 'leak').status).toBe('passed');
});

it.each([
  ['two columns', 600, (random) => ({ a: Math.floor(200 * random()), b: Math.floor(3 * random()) })],
  [
    'four',
    2000,
    (random) => ({
      a: 10 * Math.floor(20 * random()),
      b: Math.floor(5 * random()),
      c: Math.floor(3 * random()),
      d: random(),
    }),
  ],
])('takes the neighbours in a table without noise for no near copies: %s', async (_, length, draw) => {
  const random = seededRandom(1);
  const rows = Array.from({ length }, () => draw(random)).map((row) => ({
    ...row,
    y: Math.exp(row.a / 50 + row.b / 2 + (row.c ?? 0)),
  }));
  expect(checkOf(await train(rows, { target: 'y', logTarget: true, settings: quick }), 'split').status).toBe('passed');
});

const days = Array.from({ length: 100 }, (_, at) => ({
  day: new Date(Date.UTC(2024, 0, 100 - at)),
  x: at % 7,
  y: (at % 7) + at / 90,
}));

it('suggests a time split where there is a date, and then shows the cut-off', async () => {
  const mixed = await train(days, { target: 'y', settings: quick });
  const [{ timeColumn }] = checkOf(mixed, 'split').notices.find(({ code }) => code === 'timeSplitSuggested').fixes;
  // The last 20 of 100 days from 1 January 2024 start on its 81st day.
  const ordered = await train(days, { target: 'y', timeColumn, settings: quick });
  expect(checkOf(ordered, 'split').evidence).toContain('validation rows start at 2024-03-21');
});

it('counts the test rows that a saved model was trained on', async () => {
  const model = await loadModel(
    saveModel(await train(days.slice(0, 60), { target: 'y', settings: { ...quick, validation: 0 } })),
  );
  const { notices } = await evaluate(model, days.slice(45));
  expect(notices.find(({ code }) => code === 'testOverlapsTraining').text).toMatch(/^15 of the 55 test rows/);
});

describe.skipIf(!hasShared)('the reference cases', () => {
  const file = (name, which = 'data') => readFileSync(sharedPath(`cases/training/${name}/${which}.csv`));

  it('repeated customers: names the id, and under a group split the model is no better than the baseline', async () => {
    const options = { target: 'defaulted', settings: quick };
    const [{ fixes }] = checkOf(await train(file('repeated-customers'), options), 'split').notices;
    expect(fixes).toMatchObject([{ group: 'customer_id' }]);
    const grouped = await train(file('repeated-customers'), { ...options, group: 'customer_id' });
    expect([checkOf(grouped, 'split').status, checkOf(grouped, 'baseline').status]).toEqual(['passed', 'failed']);
  });

  it('duplicate rows: copies stay together, and new rows beat the baseline of 0.595', async () => {
    const model = await train(file('duplicate-rows'), { target: 'bought' });
    expect(model.report.loss.validation).toBeGreaterThan(0.4);
    expect((await evaluate(model, file('duplicate-rows', 'new'))).metrics.logLoss).toBeLessThan(0.57);
  });

  it('count table: behaves like the expanded table, whose chances run from 0.10 to 0.89', async () => {
    const options = { target: 'renewed', weight: 'customers' };
    const model = await train(file('count-table'), options);
    const { yes } = (await predict(model, file('count-table'))).probabilities;
    expect([Math.min(...yes), Math.max(...yes)]).toEqual([expect.closeTo(0.1, 1), expect.closeTo(0.89, 1)]);
    expect(warnings(model)).toEqual([]);
    expect(model.report.loss.validation).not.toBeCloseTo(model.report.loss.training, 4);
    const { best } = await tune(file('count-table'), { ...options, grid: { maxDepth: [2] }, folds: 3 });
    expect(best.mean).toBeCloseTo(model.report.loss.training, 1);
  });

  it('parts of the target: names both', async () => {
    const model = await train(file('parts-of-the-target'), { target: 'sales', settings: quick });
    expect(checkOf(model, 'leak').notices).toMatchObject([{ fixes: [{ drop: ['cash', 'card'] }] }]);
  });

  it('target outlier: names the value, whose fix mends the model', async () => {
    const model = await train(file('target-outlier'), { target: 'kwh' });
    const [{ text, fixes }] = checkOf(model, 'values').notices;
    expect(checkOf(model, 'split').status).toBe('passed');
    expect(text).toMatch(/999999 in row \d+/);
    const mended = await train(file('target-outlier'), { target: 'kwh', read: { missingMarkers: fixes[0].missing } });
    expect(mended.report.checklist.map(({ status }) => status)).toEqual(Array(6).fill('passed'));
  });

  it('weak but real: better than the baseline by its own loss', async () => {
    const options = { target: 'cost', drop: ['true_rate', 'claims'], settings: { loss: 'poisson' } };
    expect(warnings(await train(file('weak-but-real'), options))).toEqual([]);
  });
});
