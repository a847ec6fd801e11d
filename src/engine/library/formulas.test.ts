import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { evaluate, explain, exportModel, loadModel, predict, predictCsv, saveModel, train, tune } from '..';
import { seededRandom } from '../random';

const random = seededRandom(3);
const day = (days) => new Date(Date.UTC(2021, 0, 1 + days)).toISOString().slice(0, 10);
const rows = Array.from({ length: 300 }, () => {
  const [income, debt, opened, age] = [100, 60, 300, 400].map((most) => Math.floor(most * random()));
  const city = ['Paris', 'Oslo', 'Rome'][Math.floor(3 * random())];
  const loss = Math.round(100 + (50 * debt) / (income + 9) + age / 9 + 20 * random() + 30 * (city === 'Oslo'));
  return { income, debt, city, opened: day(opened), closed: day(opened + age), loss };
});

const derive = { ratio: 'debt / income', days: 'closed - opened', north: 'IF(city = "oslo", "yes", "no")' };
const byHand = (row) => ({
  ...row,
  ratio: row.income === 0 ? null : row.debt / row.income,
  days: (Date.parse(row.closed) - Date.parse(row.opened)) / 864e5,
  north: row.city === 'Oslo' ? 'yes' : 'no',
});
const settings = { rounds: 12 };
const options = { target: 'loss', features: Object.keys(derive), settings };
const model = await train(rows, { ...options, derive });

const predicted = async (...args) => (await predict(...args)).prediction;
const without = (name, some = rows) => some.map(({ [name]: _, ...rest }) => rest);
const withCode = ({ notices }, code) => notices.filter((notice) => notice.code === code).map(({ text }) => text);
const csvOf = async (...args) => {
  let text = '';
  for await (const piece of predictCsv(...args)) text += piece;
  return text.trim().split(/\r?\n/);
};

test.each(['standard', 'spark'])('formulas train as columns that were worked out beforehand do: %s', async (recipe) => {
  const plain = await train(rows.map(byHand), { ...options, recipe });
  const saved = await loadModel(saveModel(await train(rows, { ...options, recipe, derive })));
  expect(await predicted(saved, without('loss'))).toEqual(await predicted(plain, rows.map(byHand)));
  expect((await explain(saved, rows)).outputs).toEqual((await explain(plain, rows.map(byHand))).outputs);
  expect((await evaluate(saved, rows, { by: 'north' })).segments).toEqual(
    (await evaluate(plain, rows.map(byHand), { by: 'north' })).segments,
  );
});

test('a scored file needs only the source columns, under any spelling, and gets no others', async () => {
  expect(model.columns).toEqual(['debt', 'income', 'closed', 'opened', 'city']);
  const respelled = rows.map(({ income, loss, ...rest }) => ({
    ...rest,
    INCOME: income,
    city: rest.city.toUpperCase(),
  }));
  expect(await predicted(model, respelled)).toEqual(await predicted(model, rows));
  await expect(predict(model, without('opened', without('debt')))).rejects.toThrow('needs: "debt" and "opened"');
  const [header, first] = await csvOf(model, rows, { reasons: 3 });
  expect(header).toBe('income,debt,city,opened,closed,loss,prediction,reason_1,reason_2,reason_3');
  expect(first).toContain(`days = ${byHand(rows[0]).days} `);
});

test("a file's own column of a formula's name is passed over, with a notice", async () => {
  const scored = await predict(
    model,
    rows.map((row) => ({ ...row, ratio: 0 })),
  );
  expect(scored.prediction).toEqual(await predicted(model, rows));
  expect(withCode(scored, 'formulaRecomputed')).toEqual([expect.stringContaining('300 rows in "ratio"')]);
});

test('source columns are read as in training, where the scored file alone would be read otherwise', async () => {
  const file = (lines) => `when,code,y\n${lines.join('\n')}\n`;
  const lines = Array.from({ length: 200 }, (_, at) => {
    const [month, code] = [1 + (at % 12), ['01', '02', 'x1'][(at % 7) % 3]];
    return `${1 + (at % 28)}/${month}/2023,${code},${10 * month + (code === '01' ? 500 : 0)}`;
  });
  const own = { month: 'MONTH(when)', first: 'code = "01"' };
  const trained = await train(file(lines), { target: 'y', derive: own, features: Object.keys(own) });
  const [alone] = await predicted(trained, file(['1/12/2023,01,0']));
  const [amongOthers] = await predicted(trained, file(['1/12/2023,01,0', '28/1/2023,x1,0']));
  const [january] = await predicted(trained, file(['28/1/2023,01,0']));
  expect(alone).toBe(amongOthers);
  expect(alone).toBeGreaterThan(january);
});

test('a filter trains as a file of the kept rows does, and drops no row from scoring', async () => {
  const filtered = await train(rows, { target: 'loss', where: 'city <> "Rome" AND loss < 300', settings });
  const isKept = ({ city, loss }) => city !== 'Rome' && loss < 300;
  const plain = await train(rows.filter(isKept), { target: 'loss', settings });
  const scored = await predict(filtered, rows);
  const left = rows.length - rows.filter(isKept).length;
  expect(scored.prediction).toEqual(await predicted(plain, rows));
  expect(withCode(scored, 'outsideFilter')).toEqual([expect.stringContaining(`${left} rows`)]);
  expect(withCode(filtered, 'targetRowsLeftOut')).toEqual([]);
  expect(await predicted(filtered, without('loss'))).toEqual(scored.prediction);
  expect((await evaluate(filtered, rows)).rows).toBe(300);
  const parts = (await csvOf(filtered, rows, { markSplit: true })).slice(1).map((line) => line.split(',').at(-1));
  expect(parts.map(Boolean)).toEqual(rows.map(isKept));
  const grid = { grid: { maxDepth: [2] }, folds: 2, target: 'loss', settings };
  const searched = await tune(rows, { ...grid, where: 'city <> "Rome" AND loss < 300' });
  expect(searched.best.scores).toEqual((await tune(rows.filter(isKept), grid)).best.scores);
});

test('an average of folds keeps the formulas and the filter, and Spark is told that it trains one model', async () => {
  const averaged = { ...options, settings: { rounds: 4, folds: 2 } };
  const ours = await train(rows, { ...averaged, derive, where: 'city <> "Rome"' });
  const plain = await train(rows.filter(({ city }) => city !== 'Rome').map(byHand), averaged);
  expect(await predicted(await loadModel(saveModel(ours)), rows)).toEqual(await predicted(plain, rows.map(byHand)));
  const { notices } = await exportModel(ours, { format: 'spark-notebook' });
  expect(notices[0].text).toContain('This trains one model');
});

test('a class that the filter leaves out is no class of the model', async () => {
  expect((await train(rows, { target: 'city', where: 'city <> "Rome"', settings })).classes.toSorted()).toEqual([
    'Oslo',
    'Paris',
  ]);
});

test('a formula can be the target, the weight or the exposure', async () => {
  const own = { rate: 'loss / 10', w: '1 + (city = "Oslo")', years: '(closed - opened + 1) / 365' };
  const worked = rows.map((row) => ({
    ...row,
    rate: row.loss / 10,
    w: 1 + (row.city === 'Oslo'),
    years: (byHand(row).days + 1) / 365,
  }));
  const roles = { target: 'rate', weight: 'w', exposure: 'years', features: ['debt', 'city'], settings };
  const [ours, plain] = [await train(rows, { ...roles, derive: own }), await train(worked, roles)];
  expect(await predicted(ours, without('loss'))).toEqual(await predicted(plain, worked));
  expect((await evaluate(ours, rows)).metrics).toEqual((await evaluate(plain, worked)).metrics);
  await expect(evaluate(ours, without('loss'))).rejects.toThrow('"loss"');
});

test('a formula on the target is set aside with a warning, and refused if it is asked for', async () => {
  const leaky = { target: 'loss', derive: { half: 'loss / 2', masked: 'IF(half > 90, debt, income)' }, settings };
  const trained = await train(rows, leaky);
  expect(trained.columns).not.toContain('loss');
  expect(trained.notices.filter(({ code }) => code === 'columnSetAside')).toMatchObject(
    ['half', 'masked'].map((column) => ({ column, level: 'warning' })),
  );
  for (const asked of [{ features: ['masked'] }, { exposure: 'half' }, { monotone: { masked: 'up' } }])
    await expect(train(rows, { ...leaky, ...asked })).rejects.toMatchObject({ code: 'targetIsFeature' });
});

test('what the target is worked out from is set aside, and warned of if it is asked for', async () => {
  const share = {
    target: 'share',
    derive: { share: 'loss / (debt + 1)', twice: 'loss * 2', more: 'share + 1' },
    settings,
  };
  expect((await train(rows, share)).columns).toEqual(['income', 'city', 'opened', 'closed']);
  const asked = await train(rows, { ...share, features: ['debt', 'twice'] });
  expect(withCode(asked, 'targetLeak').filter((text) => text.includes('is worked out from'))).toHaveLength(2);
  await expect(train(rows, { ...share, features: ['more'] })).rejects.toMatchObject({ code: 'targetIsFeature' });
});

test('a rule that a formula gets round is warned of', async () => {
  const ruled = await train(rows, { target: 'loss', derive, monotone: { debt: 'up' }, settings });
  expect(withCode(ruled, 'formulaMeaning')).toEqual([
    expect.stringMatching(/"debt" is not guaranteed.*about "ratio",/),
  ]);
  const exposed = { target: 'loss', derive: { years: '(closed - opened + 1) / 365' }, exposure: 'years', settings };
  expect(withCode(await train(rows, exposed), 'formulaMeaning')).toEqual([
    expect.stringContaining('"opened" and "closed"'),
  ]);
  expect(withCode(await train(rows, { ...exposed, drop: ['opened', 'closed'] }), 'formulaMeaning')).toEqual([]);
});

test('the loss is suggested for the rows that the filter keeps', async () => {
  const claims = rows.map((row, at) => ({ ...row, loss: at % 3 ? 0 : row.loss + 0.5 }));
  const suggested = async (more) =>
    withCode(await train(claims, { target: 'loss', settings, ...more }), 'lossSuggested').join();
  expect(await suggested({})).toContain('tweedie');
  expect(await suggested({ where: 'loss > 0' })).not.toContain('tweedie');
});

test.each(['onnx', 'xgboost', 'pyspark', 'spark-notebook'])(
  '%s names the formulas, in the file and in a notice',
  async (format) => {
    const trained = await train(rows, { ...options, derive: { ...derive, unused: 'debt * 7' }, where: 'income > 3' });
    const exported = await exportModel(trained, { format });
    const content =
      typeof exported.content === 'string' ? exported.content : new TextDecoder().decode(exported.content);
    for (const text of [content, withCode(exported, 'exportDiffers').join()]) {
      expect(text).toContain('debt / income');
      expect(text).not.toContain('debt * 7');
      expect(text.includes('income > 3')).toBe(format.includes('spark'));
    }
  },
);

test('a saved model with formulas says that it needs them, and predicts as when it was saved', async () => {
  expect(JSON.parse(saveModel(model)).requires).toContain('input formula');
  const fixture = (name) => readFileSync(new URL(`../data/formulas/fixtures/${name}`, import.meta.url), 'utf8');
  const scored = fixture('version-2-formulas.csv');
  const recorded = scored
    .trim()
    .split(/\r?\n/)
    .slice(1)
    .map((line) => Number(line.split(',').at(-1)));
  expect(await predicted(await loadModel(fixture('version-2-formulas.model')), scored)).toEqual(recorded);
});
