import { readFileSync } from 'node:fs';
import { range, sum } from 'd3-array';
import initSqlJs from 'sql.js';
import { expect, it } from 'vitest';
import { evaluate, explain, exportModel, loadModel, predict, predictCsv, saveModel, train } from '../index';
import { normal, seededRandom } from '../random';

const settings = { folds: 3, rounds: 15, learningRate: 0.3 };

/** The outcome falls with `age` at first, so a rule that it may only rise has work to do. */
function policies(seed, count = 240) {
  const random = seededRandom(seed);
  return range(count).map(() => {
    const [age, power, years] = [normal(random), normal(random), 0.2 + random()];
    const risk = Math.exp(0.5 * (age + age ** 2) - 0.4 * Math.sin(3 * power) + 0.3 * normal(random));
    const [blankAge, blankPower] = [random() < 0.15, random() < 0.15];
    const region = ['north', 'south', 'east'][Math.floor(3 * random())];
    const features = { age: blankAge ? null : age, power: blankPower ? null : power, region, years };
    return { ...features, cost: risk * years, claimed: risk > 1.3 ? 'yes' : 'no' };
  });
}

const cost = { target: 'cost', drop: ['claimed'], settings };
const kinds = {
  'a number': cost,
  'a log target': { ...cost, logTarget: true },
  'an exposure': { ...cost, exposure: 'years' },
  'two classes': { target: 'claimed', drop: ['cost'], settings },
};

it.each(Object.keys(kinds))('no sweep of a ruled column goes the wrong way in an average: %s', async (kind) => {
  const sweep = range(-3, 3, 0.1);
  for (const seed of [1, 2]) {
    const rows = policies(seed);
    const model = await train(rows, { ...kinds[kind], monotone: { age: 'up', power: 'down' } });
    expect(model.report.members).toBeGreaterThanOrEqual(3);
    for (const [column, sign] of Object.entries({ age: 1, power: -1 })) {
      const swept = rows.slice(0, 25).flatMap((row) => sweep.map((value) => ({ ...row, [column]: value })));
      const { prediction, probabilities } = await predict(model, swept);
      const answers = probabilities.yes ?? prediction;
      const steps = answers.flatMap((value, at) => (at % sweep.length ? sign * (value - answers[at - 1]) : []));
      expect(Math.min(...steps)).toBeGreaterThanOrEqual(0);
      expect(Math.max(...steps)).toBeGreaterThan(0);
    }
  }
});

it.each(['poisson', 'tweedie', 'gamma'])('doubled exposure doubles an average of %s models', async (loss) => {
  const rows = policies(3);
  const model = await train(rows, { ...kinds['an exposure'], settings: { ...settings, loss } });
  const doubled = rows.map((row) => ({ ...row, years: 2 * row.years }));
  const [once, twice] = await Promise.all([rows, doubled].map((data) => predict(model, data)));
  expect(twice.prediction.map((value, row) => value / once.prediction[row])).toEqual(
    rows.map(() => expect.closeTo(2, 10)),
  );
});

it('explains an average exactly, and saves it whole', async () => {
  const rows = policies(4);
  const model = await train(rows, cost);
  const { prediction } = await predict(model, rows);
  const [{ base, values }] = (await explain(model, rows)).outputs;
  expect(values.map((own) => base + sum(own))).toEqual(prediction.map((value) => expect.closeTo(value, 9)));
  const text = saveModel(model);
  expect(JSON.parse(text).requires).toContain('average members');
  expect((await predict(await loadModel(text), rows)).prediction).toEqual(prediction);
  const { checksum, ...file } = JSON.parse(text);
  file.model.members[0].rounds++;
  await expect(loadModel(JSON.stringify(file))).rejects.toThrow(/damaged: its members have/);
});

it('validates an average on every row, and does not call those rows held out when it scores them', async () => {
  const rows = policies(5);
  const model = await train(rows, { ...cost, settings: { ...settings, test: 0.25 } });
  expect(model.report.rows).toEqual({ training: 180, validation: 180, test: 60 });
  expect(model.report.loss.validation).toBeGreaterThan(model.report.loss.training);
  let text = '';
  for await (const piece of predictCsv(model, rows, { markSplit: true })) text += piece;
  expect([/training/g, /validation/g, /test/g].map((part) => text.match(part)?.length)).toEqual([180, undefined, 60]);
  const { notices } = await evaluate(model, rows.slice(0, 200));
  expect(notices.map(({ code }) => code)).toContain('testOverlapsTraining');
});

it('averages many classes, and refits an average on all rows', async () => {
  const rows = policies(6);
  const model = await train(rows, { target: 'region', settings, refit: true });
  expect(model.report.refitRows).toBe(240);
  const makeUp = (one) =>
    JSON.parse(saveModel(one)).model.members.map(({ variant, weight, rounds }) => [variant, weight, rounds]);
  expect(makeUp(model)).toEqual(makeUp(await train(rows, { target: 'region', settings })));
  const { probabilities } = await predict(model, rows);
  expect(sum(Object.values(probabilities), (own) => own[0])).toBeCloseTo(1, 12);
});

it('exports an average with a log target to SQL and to XGBoost', async () => {
  const rows = policies(7).map(({ age, power, cost }) => ({ age, power, cost }));
  const model = await train(rows, { target: 'cost', logTarget: true, settings });
  const { prediction } = await predict(model, rows);
  const { Database } = await initSqlJs({ useOldExtensionFunctions: false });
  const database = new Database();
  database.run('CREATE TABLE input (age, power)');
  for (const { age, power } of rows) database.run('INSERT INTO input VALUES (?, ?)', [age, power]);
  const [{ values }] = database.exec((await exportModel(model, { format: 'sql' })).content);
  database.close();
  expect(values.map((cells) => cells[2])).toEqual(prediction.map((value) => expect.closeTo(value, 9)));
  const imported = await loadModel((await exportModel(model, { format: 'xgboost' })).content);
  const again = (await predict(imported, rows)).prediction;
  expect(again.map((value, row) => value / prediction[row])).toEqual(rows.map(() => expect.closeTo(1, 5)));
});

// A file that a release wrote, with the ranges that it gave. Neither is ever written again.
it('a saved average predicts what it did, with the same ranges', async () => {
  const fixture = (name) => readFileSync(new URL(`../formats/boostlab/fixtures/${name}`, import.meta.url), 'utf8');
  const text = fixture('version-2-average.csv');
  const { prediction, lower, upper } = await predict(await loadModel(fixture('version-2-average.model')), text, {
    range: 0.8,
  });
  const recorded = text.trim().split('\n').slice(1);
  expect(prediction.map((value, row) => [value, lower[row], upper[row]])).toEqual(
    recorded.map((line) =>
      line
        .split(',')
        .slice(-3)
        .map((cell) => expect.closeTo(Number(cell), 9)),
    ),
  );
});
