// The Spark recipe's string is compared with real Spark's in boosting/spark/parity.test.ts.
import { expect, test } from 'vitest';
import { tableOf } from '../../../../test/training';
import { trainModel } from '../../training/train';
import { javaDouble, toDebugString } from './debugString';

async function train(recipe, cells, settings = {}) {
  const task = typeof cells.y[0] === 'string' ? 'classification' : 'regression';
  const problem = { target: 'y', task, features: Object.keys(cells).slice(0, -1), categorical: [] };
  const small = {
    rounds: 1,
    maxDepth: 1,
    validation: 0,
    minLeafRows: 1,
    l2: 0,
    learningRate: 0.5,
    rowFraction: 1,
    featureFraction: 1,
  };
  return (await trainModel(tableOf(cells), { problem, recipe, settings: { ...small, ...settings } })).model;
}

test.each([
  [1, '1.0'],
  [-0, '-0.0'],
  [0.001, '0.001'],
  [0.0001, '1.0E-4'],
  [9999999.5, '9999999.5'],
  [1e7, '1.0E7'],
  [12345000, '1.2345E7'],
  [-(2 ** -52), '-2.220446049250313E-16'],
])('Java writes %d as %s', (value, text) => expect(javaDouble(value)).toBe(text));

test('by name, names that could be misread are quoted', async () => {
  const model = await train('spark', { 'a\nb': ['x,y', '城市', 'z', 'z'], y: [1, 1, 3, 3] });
  expect(
    toDebugString(model, { byName: true }),
  ).toBe(`GBTRegressionModel: uid=GBTRegressor_boostlab, numTrees=1, numFeatures=1
  Tree 0 (weight 1.0):
    If ("a\\nb" in {"x,y",城市})
     Predict: 1.0
    Else ("a\\nb" not in {"x,y",城市})
     Predict: 3.0
`);
});

test('a Standard model shows its start and the side of blanks', async () => {
  const model = await train('standard', { size: [1, null, 2, 2], y: [1, 1, 3, 3] });
  expect(toDebugString(model)).toBe(`GBTRegressionModel: uid=GBTRegressor_boostlab, numTrees=1, numFeatures=1
  Start: 2.0
  Tree 0 (weight 0.5):
    If (feature 0 <= 1.5 or missing)
     Predict: -1.0
    Else (feature 0 > 1.5)
     Predict: 1.0
`);
  const blanks = await train('standard', { size: [null, null, 2, 2], y: [1, 1, 3, 3] });
  expect(toDebugString(blanks, { byName: true })).toMatch(
    /If \(size is not missing\)\n.*: 1.0\n.*Else \(size is missing\)/,
  );
});

test('only the rounds in use are printed, each tree with its class', async () => {
  const model = await train('standard', { size: [1, 2, 3], y: ['a', 'b', 'c'] }, { rounds: 3 });
  const text = toDebugString({ ...model, roundsInUse: 2 }, { byName: true });
  expect(text).toContain('numTrees=6, numClasses=3, numFeatures=1\n  Start (class a): ');
  expect(text.match(/Tree .*/g).slice(4)).toEqual(['Tree 4 (weight 0.5, class b):', 'Tree 5 (weight 0.5, class c):']);
});
