import { expect, test } from 'vitest';
import { followedInputs, stepsOf } from './steps';

const slots = (age) => [
  { input: 0, name: 'town', value: 1 },
  { input: 1, name: 'age', value: age },
];
const passage = {
  cells: ['Ely', ''],
  inputs: [
    { kind: 'category', column: 'town' },
    { kind: 'number', column: 'age' },
  ],
  steps: [
    { kind: 'inputs', slots: slots(Number.NaN) },
    { kind: 'imputer', slots: slots(40) },
  ],
  outcome: { trees: 2, scores: [0.5], response: [0.27, 0.73], prediction: 1, leaves: [0, 3] },
};
const run = { task: 'binary', classes: ['stay', 'go'], problem: { target: 'churn' }, settings: { imputer: 'mean' } };

test("a row passes Spark's stages in order, each marking what it changed", () => {
  const steps = stepsOf(passage, { ...run, recipe: 'spark' }, new Set([0, 1]));
  const changes = ({ entries }) => entries.filter(({ effect }) => effect !== 'kept').map(({ text }) => text);
  expect(steps.map((step) => [step.title, ...changes(step)])).toEqual([
    ['Cells'],
    ['StringIndexer', '1'],
    ['Imputer', '40'],
    ['VectorAssembler', '[1, 40]'],
    ['GBTClassifier', '[0, 3]', '[−0.5, 0.5]', '[0.27, 0.73]', '1'],
    ['IndexToString', 'go'],
  ]);
});

test('the Standard recipe names no Spark stage, and blanks are followed first', () => {
  const steps = stepsOf({ ...passage, steps: passage.steps.slice(0, 1) }, { ...run, recipe: 'standard' }, new Set());
  expect(steps.map(({ title }) => title)).toEqual(['Cells', 'Category codes', 'Trees', 'Class name']);
  expect([...followedInputs(passage, 1)]).toEqual([1]);
});
