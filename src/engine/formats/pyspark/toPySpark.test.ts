import fc from 'fast-check';
import { expect, test } from 'vitest';
import { randomCells, requestFor, tableOf } from '../../../../test/training';
import { trainModel } from '../../training/train';
import { featureSources } from './columns';
import { statement } from './python';
import { toPySpark } from './toPySpark';

// These read the job's text. parity/round_trip.py runs it on real Spark.

async function train(recipe, settings) {
  const cells = randomCells({ rows: 200, loss: settings.loss });
  const request = requestFor(cells, { maxBins: 48, split: 'random', ...settings });
  return (await trainModel(tableOf(cells), { ...request, recipe })).model;
}

const noticesOf = (model) =>
  toPySpark(model)
    .notices.map(({ text }) => text)
    .join('\n');

test('any text becomes one string literal that means the same', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), (text) => {
      const literal = statement('', text);
      expect(literal).toMatch(/^"(?:[^"\\\p{C}\p{Zl}\p{Zp}]|\\["\\bfnrt]|\\u[\da-f]{4}|\\U[\da-f]{8})*"$/u);
      const asJson = literal.replace(/\\(?:U(.{8})|.)/g, (escaped, code) =>
        code ? String.fromCodePoint(Number.parseInt(code, 16)) : escaped,
      );
      expect(JSON.parse(asJson)).toBe(text);
    }),
    { seed: 1 },
  );
});

test('every column gets a name of its own that Spark can take', () => {
  const columns = ['a.b', 'a b', 'A`B', 'label', '…', '!', '年齢', 'x__ready'];
  const model = { pipeline: { inputs: columns.map((column) => ({ kind: 'number', column })) } };
  expect([...featureSources(model).keys()]).toEqual([
    'a_b',
    'a_b_2',
    'A_B_3',
    'label_2',
    'column',
    'column_2',
    '年齢',
    'x_ready',
  ]);
});

test('the job takes the rounds in use and the threshold', async () => {
  const model = await train('spark', { loss: 'logistic' });
  const { content, notices } = toPySpark({ ...model, roundsInUse: 3, decision: { positiveClass: 0, threshold: 0.25 } });
  expect(content).toContain('"maxIter": 3,');
  expect(content).toContain('"thresholds": [0.25, 0.75]');
  expect(notices).toEqual([]);
  expect(() => toPySpark({ ...model, problem: { ...model.problem, strata: 'region' } })).toThrow('"strata"');
  expect(() => toPySpark({ ...model, roundsInUse: 0 })).toThrow('at least one tree');
  expect(() => toPySpark({ ...model, origin: { ...model.origin, reading: null } })).toThrow('imported from Spark');
});

test("Spark stops early only if the rounds in use are still early stopping's choice", async () => {
  const model = await train('spark', { loss: 'squared', rounds: 60, validation: 0.3, earlyStopping: true });
  expect(model.roundsInUse).toBeGreaterThan(1);
  expect(toPySpark(model).content).toMatch(/"maxIter": 60,.*return fit_stopping_early/s);
  expect(toPySpark({ ...model, roundsInUse: 1 }).content).not.toContain('fit_stopping_early');
});

test("a Standard model's job names what Spark lacks", async () => {
  const poisson = await train('standard', { loss: 'poisson', l2: 3, minGain: 0.5 });
  expect(noticesOf(poisson)).toMatch(/no Spark counterpart.*loss=poisson.*minGain=0.5.*l2=3/);
  expect(noticesOf(poisson)).toMatch(/held-out loss.*maxDepth=3.*featureSubsetStrategy=all/s);
  expect(toPySpark(poisson).content).toMatch(/no Spark counterpart.*"lossType": "squared",\s+"minInfoGain": 0,/s);
  expect(toPySpark(await train('standard', { loss: 'softmax' })).content).toMatch(
    /GBT has no multiclass.*OneVsRest\(/s,
  );
});

test('the grid keeps what Spark can vary, and names the rest', async () => {
  const axes = [
    { name: 'maxBins', values: [8, 48, 64] },
    { name: 'scaler', values: ['none', 'standard'] },
  ];
  const trials = [{ settings: { maxBins: 8 }, failure: 'too few bins' }, { settings: { maxBins: 48 } }];
  const tuning = { plan: { axes, search: 'grid', folds: 4, metric: 'mcc' }, trials, best: 1 };
  const model = await train('spark', { loss: 'logistic' });
  model.training.tuning = tuning;
  expect(toPySpark(model).content).toMatch(/addGrid\(booster.maxBins, \[48, 64\]\).*CrossValidator\(.*numFolds=4/s);
  expect(noticesOf(model)).toMatch(/cannot vary scaler.*cannot tune on MCC/s);
});
