import { readFileSync } from 'node:fs';
import { max, mean, range, sum } from 'd3-array';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { lossNames, randomCells, requestFor, tableOf } from '../../../test/training';
import { applyPipeline } from '../data/features/apply';
import { individualCurve } from '../explanation/dependence';
import { permutationImportance } from '../explanation/permutation';
import { ScoreTrack } from '../explanation/scoreTrack';
import { shapValues } from '../explanation/shap';
import { readModel, writeModel } from '../formats/boostlab/file';
import { exportModel } from '../formats/formats';
import { exportable } from '../formats/rules';
import { suggestLoss } from '../losses/suggest';
import { predictScores } from '../model/predict';
import { normal, seededRandom } from '../random';
import { lossOf } from '../recipes';
import { answersFrom } from '../scoring/answers';
import { createInspector } from './inspector';
import { refitRequest, trainModel } from './train';

function trainWith(cells, rules, settings = {}) {
  const request = requestFor(cells, settings);
  return trainModel(tableOf(cells), { ...request, problem: { ...request.problem, ...rules } });
}

function predict(model, cells) {
  const { matrix } = applyPipeline(model.pipeline, tableOf(cells));
  return answersFrom(model, predictScores(model, matrix)).predicted;
}

const worstRatio = (actual, expected) => max(actual, (value, row) => Math.abs(value / expected[row] - 1));

/** Every split of the last round is grown again, and is the best of the cuts that the Inspector shows. */
async function expectInspectable({ model, data }) {
  const inspector = await createInspector(readModel(writeModel(model)), data);
  const round = model.rounds.length;
  const [tree] = model.rounds[round - 1];
  for (const [node, feature] of tree.feature.entries()) {
    const { features } = inspector.evidence({ round, output: 0, node });
    if (feature < 0) continue;
    const gains = features.map(({ offered, cuts, best }) => (offered && best >= 0 ? cuts[best].gain : 0));
    expect(Math.max(...gains)).toBe(tree.gain[node]);
  }
  inspector.dispose();
}

describe('monotone rules', () => {
  const monotone = [
    { column: 'smooth0', direction: 'up' },
    { column: 'gapped0', direction: 'down' },
  ];
  const grids = { smooth0: range(-3, 3, 0.1), gapped0: range(-6, 16) };
  const settings = fc.record({
    maxDepth: fc.integer({ min: 2, max: 7 }),
    maxLeaves: fc.constantFrom(0, 12),
    learningRate: fc.constantFrom(0.3, 1),
    l2: fc.constantFrom(0, 1),
    rowFraction: fc.constantFrom(1, 0.6),
    featureFraction: fc.constantFrom(1, 0.6),
    cutsPerFeature: fc.constant(3),
    scaler: fc.constantFrom('none', 'standard'),
    seed: fc.nat(),
  });

  /** The largest step against a rule, over sweeps of some rows, blanks among them. */
  function worstStep(model, cells) {
    const steps = monotone.flatMap(({ column, direction }) => {
      const grid = grids[column];
      const rows = range(25).flatMap((row) => grid.map(() => row));
      const swept = Object.fromEntries(
        Object.entries(cells).map(([name, values]) => [name, rows.map((row) => values[row])]),
      );
      swept[column] = rows.map((_, at) => grid[at % grid.length]);
      const scores = predictScores(model, applyPipeline(model.pipeline, tableOf(swept)).matrix);
      const sign = direction === 'up' ? 1 : -1;
      return rows.map((_, at) => (at % grid.length === 0 ? 0 : sign * (scores[at - 1] - scores[at])));
    });
    return max(steps) + 0;
  }

  test.each(lossNames.filter((loss) => loss !== 'softmax'))('no sweep goes the wrong way: %s', async (loss) => {
    const law = async (chosen, weighted) => {
      const cells = randomCells({ rows: 300, loss, weighted, seed: chosen.seed });
      const trained = await trainWith(cells, { monotone }, { ...chosen, loss });
      expect(worstStep(trained.model, cells)).toBe(0);
      if (chosen.maxDepth < 5) await expectInspectable(trained);
    };
    await fc.assert(fc.asyncProperty(settings, fc.boolean(), law), {
      seed: loss.length,
      numRuns: 4,
      endOnFailure: true,
    });
  });

  test('without the rules, the same sweeps do', async () => {
    const cells = randomCells({ rows: 300 });
    expect(worstStep((await trainWith(cells, {})).model, cells)).toBeGreaterThan(0.1);
  });

  test('blanks may lie above or below all values', async () => {
    const cells = { x: [1, 2, 3, 4, null, null], y: [5, 5, 7, 7, 0, 0] };
    const rules = { monotone: [{ column: 'x', direction: 'up' }] };
    const { model } = await trainWith(cells, rules, { rounds: 1, learningRate: 1, l2: 0 });
    expect([...predict(model, cells)]).toEqual(cells.y);
  });
});

const random = seededRandom(2);
const insured = (loss) => ({ ...randomCells({ rows: 400, loss }), years: range(400).map(() => 0.2 + 2 * random()) });

describe.each([
  ['poisson', {}],
  ['tweedie', {}],
  ['gamma', {}],
  ['squared', { logTarget: true }],
  ['quantile', { logTarget: true }],
])('an exposure under the %s loss, %o', async (loss, more) => {
  const cells = insured(more.logTarget ? 'gamma' : loss);
  const trained = await trainWith(cells, { exposure: 'years', ...more }, { loss, validation: 0.2 });
  const { model, data } = trained;
  const scores = predictScores(model, data.matrix);
  const years = model.pipeline.inputs.length - 1;

  test('doubling it doubles the prediction, in the saved model and in a sweep too', () => {
    const twice = predict(model, cells).map((value) => 2 * value);
    const doubled = { ...cells, years: cells.years.map((value) => 2 * value) };
    expect(worstRatio(predict(readModel(writeModel(model)), doubled), twice)).toBeLessThan(1e-12);
    const row = data.matrix.columns.map((values) => values[0]);
    const sweep = { input: years, grid: [doubled.years[0]], rounds: 4, shownClass: 0 };
    expect(worstRatio(individualCurve(model, row, sweep), twice)).toBeLessThan(1e-12);
  });

  test('the start is the best constant, and the history is the loss of the predictions', () => {
    const meanLoss = (rows, scoreOf) => mean(rows, (row) => lossOf(model).value(data.target[row], [scoreOf(row)]));
    const shifted = (step) => meanLoss(data.split.train, (row) => model.start[0] + step + Math.log(cells.years[row]));
    expect(Math.min(shifted(-0.01), shifted(0.01))).toBeGreaterThanOrEqual(shifted(0) - 1e-14);
    expect(model.training.history.validation[4]).toBeCloseTo(
      meanLoss(data.split.validation, (row) => scores[row]),
      11,
    );
  });

  test('SHAP, the score track, permutation and the Inspector all count it', async () => {
    const rows = Int32Array.of(7, 3);
    const { base, values } = await shapValues(model, data.matrix, { rows, output: 0, rounds: 4 });
    expect(base + sum(values.subarray(0, years + 1))).toBeCloseTo(scores[7], 10);
    const track = new ScoreTrack(model, data.matrix, rows, 4);
    expect([...(await track.scoresAfter(4, async () => {}))]).toEqual([scores[7], scores[3]]);
    const { rise } = await permutationImportance(model, data, { rows, lenders: [rows.toReversed()], rounds: 4 });
    const swap = Math.log(cells.years[3] / cells.years[7]);
    const lossAt = (row, shift) => lossOf(model).value(data.target[row], [scores[row] + shift]);
    expect(rise[years]).toBeCloseTo((lossAt(7, swap) - lossAt(7, 0) + lossAt(3, -swap) - lossAt(3, 0)) / 2, 10);
    await expectInspectable(trained);
  });
});

test('an exposure makes Poisson the default loss, drops rows without one, and is required of readers', async () => {
  const cells = { x: [1, 2, 3, 4], years: [1, 0, null, 3], y: [2, 9, 9, 6] };
  const { model, data } = await trainWith(cells, { exposure: 'years' });
  expect([model.loss, Math.exp(model.start[0]), [...data.split.train]]).toEqual(['poisson', 2, [0, 3]]);
  expect(model.origin.notices.map(({ text }) => text).join()).toMatch(/exposure is blank, 0 or negative.*2 rows/);
  expect(writeModel(model)).toMatch(/"requires":\[[^\]]*"offset exposure"/);
});

// A file that a release wrote. It is never written again.
test('a saved model with an exposure and a log target predicts what its trees give by hand', () => {
  const path = new URL('../formats/boostlab/fixtures/version-2-rules.model', import.meta.url);
  // Per year the rows had 1 and 4, so the start is log 2. One whole tree moves that by log 2 either way.
  const predicted = predict(readModel(readFileSync(path, 'utf8')), { x: [1, 2], years: [10, 0.5] });
  expect(worstRatio(predicted, [10, 2])).toBeLessThan(1e-12);
});

describe.each(['squared'])('a log target under the %s loss', async (loss) => {
  // With normal noise of deviation 0.8 in the logarithm, the mean is exp(0.32) = 1.377 times the median.
  const x = range(6000).map((row) => row % 4);
  const cells = { x, y: x.map((level) => 100 * Math.exp(level + 0.8 * normal(random))) };
  const settings = { loss, rounds: 30, validation: 0.5 };
  const { model } = await trainWith(cells, { logTarget: true }, settings);
  const levels = { x: [0, 1, 2, 3] };
  const medians = levels.x.map((level) => 100 * Math.exp(level));

  test('predicts the mean in the original unit, and a refit keeps the factor', async () => {
    const means = medians.map((median) => median * Math.exp(0.32));
    expect(worstRatio(predict(readModel(writeModel(model)), levels), means)).toBeLessThan(0.1);
    expect((await trainModel(tableOf(cells), refitRequest(model))).model.logTarget).toEqual(model.logTarget);
    expect(writeModel(model)).toMatch(/"requires":\[[^\]]*"target log"/);
  });

  test('needs no correction for a median', async () => {
    const median = await trainWith(cells, { logTarget: true }, { ...settings, loss: 'absolute' });
    expect(median.model.logTarget).toEqual({ factor: 1 });
    expect(worstRatio(predict(median.model, levels), medians)).toBeLessThan(0.1);
  });

  test('is exported as a plain log link with the same predictions', () => {
    const plain = exportable(model, 'onnx', 'ONNX');
    expect([plain.logTarget, lossOf(plain).link]).toEqual([undefined, 'log']);
    expect(worstRatio(predict(plain, levels), predict(model, levels))).toBeLessThan(1e-12);
  });
});

const small = { x: [1, 2, 3, 4], kind: ['a', 'b', 'a', 'b'], years: [1, 2, 1, 2], y: [1, 2, 3, 0] };
const up = (column) => ({ monotone: [{ column, direction: 'up' }] });

test.each([
  [up('kind'), {}, /"kind" is a category/],
  [up('y'), {}, /"y" is not among the features/],
  [up('x'), { loss: 'softmax' }, /4 classes/],
  [up('x'), { scaler: 'normalizer' }, /would break the monotone rule on "x"/],
  [{ ...up('years'), exposure: 'years' }, {}, /is the exposure/],
  [{ exposure: 'years' }, { loss: 'squared' }, /squared loss cannot/],
  [{ exposure: 'years' }, { scaler: 'standard' }, /would break the exposure/],
  [{ logTarget: true }, {}, /log target needs values above 0.*row 4 has 0/],
  [{ logTarget: true }, { loss: 'gamma' }, /log scale already/],
])('%o with %o is refused', async (rules, settings, message) => {
  await expect(trainWith(small, rules, settings)).rejects.toThrow(message);
});

test('an export refuses by name what it would lose', async () => {
  const { model } = await trainWith(small, { exposure: 'years', ...up('x') });
  await expect(exportModel(model, 'onnx')).rejects.toThrow('ONNX cannot carry the exposure "years".');
  await expect(exportModel(model, 'pyspark')).rejects.toThrow('the monotone rule on "x"');
});

test.each([
  ['counts', () => Math.floor(-2 * Math.log(random())), { loss: 'poisson' }],
  ['claim costs', () => (random() < 0.8 ? 0 : Math.round(900 * Math.exp(normal(random)))), { loss: 'tweedie' }],
  ['prices', () => Math.round(2e5 * Math.exp(0.7 * normal(random))), { logTarget: true }],
  ['heights', () => 170 + 8 * normal(random), undefined],
  ['ratings', () => Math.floor(6 * random()), undefined],
  ['profits', () => Math.exp(normal(random)) - 1, undefined],
])('the loss suggested for %s', (_, draw, change) => {
  expect(suggestLoss('y', Float64Array.from(range(1000), draw))?.change).toEqual(change);
});
