import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { lossNames, randomCells, trainOn } from '../../../../test/training';
import { textSource } from '../../data/table/source';
import { Refusal } from '../../messages';
import { predictTable } from '../../scoring/predictions';
import { readForModel } from '../../scoring/secondFile';
import { exportModel } from '../formats';
import { readModel, writeModel } from './file';
import { exactJson, parseExactJson } from './json';

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');
const saved = fixture('version-1-standard.model');

/** The Standard fixture after `change`, without the checksum that would catch every change. */
function edited(change) {
  const { checksum, ...file } = JSON.parse(saved);
  change(file.model, file);
  return JSON.stringify(file);
}

// Files that a release wrote. They are never written again: every later release must open them and agree.
test.each([
  [1, 'standard'],
  [1, 'spark'],
  [2, 'standard'],
  [2, 'spark'],
])('a version %i file of the %s recipe predicts what it did', async (version, recipe) => {
  const model = readModel(fixture(`version-${version}-${recipe}.model`));
  const table = await readForModel(model, textSource('rows.csv', fixture(`version-1-${recipe}.csv`)));
  const { probabilities } = await predictTable(model, table);
  const recorded = table.columns.slice(-probabilities.length);
  expect(recorded.map(({ name }) => name)).toEqual(model.classes.map((name) => `probability_${name}`));
  for (const [index, { values }] of recorded.entries())
    expect([...probabilities[index]]).toEqual(Array.from(values, (value) => expect.closeTo(value, 14)));
  expect(model.training.tuning.trials).toHaveLength(2);
});

test.each(lossNames)('a %s model comes back as it was', async (loss) => {
  const { model } = await trainOn(randomCells({ rows: 150, loss, weighted: true }), { loss, validation: 0.2 });
  expect(readModel(writeModel(model))).toEqual(model);
});

test.each(['standard', 'spark'])('migrating a %s file changes no field of version 1', (recipe) => {
  const text = fixture(`version-1-${recipe}.model`);
  const [before, after] = [text, writeModel(readModel(text))].map((file) => JSON.parse(file));
  expect(after).toMatchObject({ version: 2, model: before.model });
  expect(after.model).toMatchObject({
    link: { standard: 'softmax', spark: 'halfLogit' }[recipe],
    origin: { producer: 'Boostlab' },
  });
});

test('a model without a training record is saved, opened and used', async () => {
  const { training, ...foreign } = readModel(saved);
  const model = readModel(writeModel({ ...foreign, origin: { ...foreign.origin, producer: 'Elsewhere' } }));
  expect(model.training).toBeUndefined();
  const table = await readForModel(model, textSource('rows.csv', fixture('version-1-standard.csv')));
  expect(await predictTable(model, table)).toEqual(await predictTable(readModel(saved), table));
  await expect(exportModel(model, 'pyspark')).rejects.toMatchObject({ code: 'noTrainingRecord', message: /Elsewhere/ });
});

test('a file that needs a part which this release lacks is refused by its name', () => {
  const file = JSON.parse(writeModel(readModel(saved)));
  expect(file.requires).toEqual(expect.arrayContaining(['loss softmax', 'link softmax', 'input number']));
  file.requires.push('stage spline');
  expect(() => readModel(JSON.stringify(file))).toThrow(/newer Boostlab: it needs stage spline/);
});

test('the checksum of version 2 covers the link, and not the settings', () => {
  const text = fixture('version-2-standard.model');
  expect(() => readModel(text.replace('"link":"softmax"', '"link":"log"'))).toThrow('link does not suit');
  expect(() => readModel(text.replace('"link":', '"later":1,"link":'))).toThrow('checksum');
  expect(readModel(text.replace(/"maxBins":\d+/, '"maxBins":7')).training.settings.maxBins).toBe(7);
});

test('every double comes back with the same bits', () => {
  const doubles = fc.array(fc.oneof(fc.double(), fc.constantFrom(-0, NaN, Infinity, -Infinity)));
  fc.assert(
    fc.property(doubles, (values) => void expect(parseExactJson(exactJson({ values }))).toEqual({ values })),
    { seed: 1 },
  );
});

test('a file may be indented anew, have its keys sorted and start with a byte order mark', () => {
  const sorted = (_, value) =>
    value?.constructor === Object
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => a.localeCompare(b)))
      : value;
  expect(readModel(`\uFEFF${JSON.stringify(JSON.parse(saved), sorted, 2)}`).start).toEqual(readModel(saved).start);
});

describe('settings come and go without closing the file', () => {
  test('an absent one takes its default, and an unknown one or an unknown field passes through', () => {
    const model = readModel(
      edited(({ settings, pipeline }) => {
        delete settings.maxBins;
        settings.later = 3;
        pipeline.later = true;
      }),
    );
    expect(readModel(writeModel(model))).toMatchObject({
      training: { settings: { maxBins: 255, later: 3 } },
      pipeline: { later: true },
    });
  });

  test('an unknown value, or a search over an unknown setting, is set aside with a notice', () => {
    const model = readModel(
      edited(({ settings, tuning }) => {
        settings.split = 'grouped';
        tuning.plan.axes[0].name = 'later';
      }),
    );
    expect(model.training.settings.split).toBe('stratified');
    expect(model.training.tuning).toBeUndefined();
    expect(model.origin.notices.map(({ text }) => text).join()).toMatch(/split=grouped.*tuning results/);
  });
});

describe('a file that cannot be trusted gets a clear message', () => {
  const firstTree = (change) => edited((model) => change(model.rounds[0][0]));
  test.each([
    ['is empty', ' \n'],
    ['not a Boostlab model file', 'a,b\n1,2\n'],
    ['not a Boostlab model file', '{"learner":{}}'],
    ['cut short', saved.slice(0, saved.length / 2)],
    ['newer Boostlab: it has format version 3', '{"format":"boostlab-model","version":3}'],
    ['format version is missing', edited((_, file) => delete file.version)],
    ['no longer match its checksum', saved.replace(/("value":\[-?0\.)(\d)/, (_, start, digit) => start + (9 - digit))],
    ['"pipeline" is missing', edited((model) => delete model.pipeline)],
    ['"rounds.0.0.value" should be a list of finite numbers', firstTree((tree) => tree.value.fill(null))],
    ['round 1, node 0 cannot have node 0 as a child', firstTree((tree) => tree.left.fill(0))],
    ['asks about a feature that the model does not have', firstTree((tree) => (tree.feature[0] = 99))],
    ['"threshold" has', firstTree((tree) => tree.threshold.pop())],
    ['uses 99 rounds', edited((model) => (model.roundsInUse = 99))],
    ['loss does not suit', edited((model) => (model.recipe = 'spark'))],
    ['"reading.fields"', edited((model) => (model.reading.fields = 7))],
  ])('%s', (message, text) => {
    expect(() => readModel(text)).toThrow(message);
  });

  test('whatever character changes, the file is refused or predicts the same', () => {
    const { pipeline, rounds, start } = readModel(saved);
    const damage = fc.tuple(fc.nat(saved.length - 1), fc.constantFrom(...'07-",]}x'));
    const check = ([at, character]) => {
      let model: unknown;
      try {
        model = readModel(saved.slice(0, at) + character + saved.slice(at + 1));
      } catch (error) {
        return error instanceof Refusal;
      }
      expect(model).toMatchObject({ pipeline, rounds, start });
    };
    fc.assert(fc.property(damage, check), { seed: 1, numRuns: 300 });
  });
});
