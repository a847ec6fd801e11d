import { describe, expect, test } from 'vitest';
import { checkSetting, findSetting, keepValid, parseSetting, resolveSettings, settingNames } from './resolve';

const shape = { rows: 1000, features: 10, classes: 0 };

describe.each(['standard', 'spark'])('the %s recipe', (recipe) => {
  test('every default is allowed, whatever the table, and reads back from its text', () => {
    for (const rows of [2, 150, 10_000, 5_000_000])
      for (const features of [1, 30, 10_000])
        for (const classes of recipe === 'spark' ? [0, 2] : [0, 2, 100]) {
          const settings = resolveSettings(recipe, {}, { rows, features, classes });
          for (const name of settingNames(recipe))
            expect(parseSetting(recipe, name, String(settings[name]))).toBe(settings[name]);
        }
  });

  test.each([
    ['rounds', '0'],
    ['rounds', '2.5'],
    ['rounds', ''],
    ['learningRate', '0'],
    ['learningRate', 'NaN'],
    ['learningRate', '0,1'],
    ['maxDepth', '31'],
    ['minGain', 'Infinity'],
    ['loss', 'hinge'],
  ])('refuses %s=%s, saying what is allowed', (name, text) => {
    expect(() => parseSetting(recipe, name, text)).toThrow(new RegExp(`^${name} cannot be .*\\. Use .+`));
  });
});

test("the Spark recipe's defaults are those of GBTRegressor", () => {
  expect(resolveSettings('spark', {}, shape)).toMatchObject({
    rounds: 20,
    learningRate: 0.1,
    maxDepth: 5,
    maxBins: 32,
    minLeafRows: 1,
    minGain: 0,
    rowFraction: 1,
    featureSubsetStrategy: 'all',
    validationTol: 0.01,
    loss: 'squared',
  });
});

test("a setting is found by Spark's name too, and an unknown one lists the known", () => {
  expect(findSetting('spark', 'stepSize')).toBe('learningRate');
  expect(() => findSetting('spark', 'l2')).toThrow(/Spark recipe has no setting "l2". It has rounds, /);
  expect(() => findSetting('standard', '__proto__')).toThrow(/no setting/);
  expect(() => findSetting('spark', 'impurity')).toThrow(/variance/);
  expect(() => checkSetting('standard', 'rounds', '10')).toThrow(/cannot be/);
});

test('settings that contradict the target or each other are refused', () => {
  expect(() => resolveSettings('standard', { loss: 'logistic' }, shape)).toThrow(/does not suit a regression/);
  expect(() => resolveSettings('standard', { validation: 0.5, test: 0.5 }, shape)).toThrow(/no rows for training/);
});

test('without early stopping, the default rounds follow the learning rate', () => {
  const rounds = (overrides) => resolveSettings('standard', { learningRate: 0.1, ...overrides }, shape).rounds;
  expect([{ validation: 0 }, { patience: 0 }, { validation: 0, rounds: 500 }].map(rounds)).toEqual([100, 100, 500]);
  expect(rounds({})).toBeGreaterThanOrEqual(1000);
});

test('changing recipe keeps only the choices that still hold', () => {
  expect(keepValid('spark', { rounds: 7, l2: 3, loss: 'poisson' }, 0)).toEqual({ rounds: 7 });
  expect(keepValid('standard', { maxBins: 1000, loss: 'absolute' }, 0)).toEqual({ loss: 'absolute' });
});
