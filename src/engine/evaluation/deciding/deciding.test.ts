import fc from 'fast-check';
import { expect, it } from 'vitest';
import { evaluate, predict, predictCsv, train } from '../../index';
import { normal, seededRandom } from '../../random';
import fixture from '../fixtures/metrics.json';
import { rankingOf } from './ranking';
import { segmentsBy, worstSegments } from './segments';

const amounts = (actual, expected, weights?) => ({
  actual: Float64Array.from(actual),
  expected: Float64Array.from(expected),
  weights: weights ? Float64Array.from(weights) : undefined,
});

it("has a Gini of twice scikit-learn's AUC less 1, with ties and weights", () => {
  const binary = fixture.cases.filter(({ probabilities }) => probabilities?.length === 2);
  expect(binary).toHaveLength(4);
  for (const { actual, probabilities, weights, sklearn } of binary)
    expect(rankingOf(amounts(actual, probabilities[1], weights)).gini).toBeCloseTo(2 * sklearn.rocAuc - 1, 9);
});

it('works ten rows by hand', () => {
  const chances = [0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3, 0.2, 0.1, 0.05];
  const { deciles, profit } = rankingOf(amounts([1, 1, 0, 1, 0, 0, 0, 1, 0, 0], chances), { worth: 10, cost: 4 });
  expect(deciles.map(({ gain }) => gain)).toEqual([0.25, 0.5, 0.5, 0.75, 0.75, 0.75, 0.75, 1, 1, 1]);
  expect(deciles[0]).toMatchObject({ lift: 2.5, predicted: 0.9 });
  // Four actions find three hits: 30 − 16.
  expect(profit).toMatchObject({ everyone: 0, best: { share: 0.4, profit: 14, threshold: 0.55 } });
});

it('gives a threshold that earns what it says, and that none beats', () => {
  const rows = fc.array(fc.tuple(fc.nat(1), fc.integer({ min: 1, max: 19 })), { maxLength: 40 });
  fc.assert(
    fc.property(rows, fc.nat(20), fc.nat(20), (some, worth, cost) => {
      const all = [[1, 7], ...some].map(([hit, chance]) => [hit, chance / 20]);
      const earned = (above) => all.reduce((sum, [hit, chance]) => sum + (chance > above ? worth * hit - cost : 0), 0);
      const { best } = rankingOf(
        amounts(
          all.map(([hit]) => hit),
          all.map(([, chance]) => chance),
        ),
        { worth, cost },
      ).profit;
      expect(earned(best.threshold)).toBe(best.profit);
      expect(Math.max(earned(0), ...all.map(([, chance]) => earned(chance)))).toBe(best.profit);
    }),
    { seed: 1 },
  );
});

it('finds a segment that is off, and seldom one that is not', () => {
  const worstWith = (seed, bias) => {
    const random = seededRandom(seed);
    const rows = new Int32Array(600).map((_, row) => row);
    const codes = rows.map((row) => row % 6);
    const columns = [
      { name: 'zone', type: 'category', codes, levels: [...'abcdef'] },
      ...['u', 'v', 'w'].map((name) => ({ name, type: 'number', values: new Float64Array(600).map(random) })),
    ];
    const judged = amounts(
      Array.from(codes, (code) => normal(random) + (code === 2 ? bias : 0)),
      new Float64Array(600),
    );
    return worstSegments(columns.flatMap((column) => segmentsBy(column, rows, judged)));
  };
  const seeds = [...Array(40).keys()];
  expect(seeds.filter((seed) => worstWith(seed, 0.7)[0]?.label === 'c').length).toBeGreaterThanOrEqual(38);
  expect(seeds.filter((seed) => worstWith(seed, 0).length > 0).length).toBeLessThanOrEqual(3);
});

// Two stumps learn rent = 100 + 40 × big + 10 × view exactly, so each SHAP value is half its term.
const flats = [...Array(20).keys()].map((id) => {
  const [big, view] = [id % 2, (id >> 1) % 2];
  return { id: `f${id}`, size: big ? 'big' : 'small', view: view ? 'sea' : 'yard', rent: 100 + 40 * big + 10 * view };
});
const exact = { rounds: 2, maxDepth: 1, learningRate: 1, l2: 0, rowFraction: 1, featureFraction: 1, validation: 0 };
const options = { target: 'rent', features: ['size', 'view'], settings: exact };

async function lines(model, rows, layout) {
  let text = '';
  for await (const piece of predictCsv(model, rows, layout)) text += piece;
  return text.trim().split('\n');
}

it('gives reasons in words, and a ranked top', async () => {
  const model = await train(flats, options);
  expect((await predict(model, flats, { reasons: 3 })).reasons[1]).toEqual([
    'size = big raises rent by 20',
    'view = yard lowers rent by 5',
  ]);
  expect(await lines(model, flats.slice(0, 4), { id: 'id', top: 2, reasons: 1 })).toEqual([
    'id,prediction,rank,reason_1',
    'f3,150,1,size = big raises rent by 20',
    'f1,140,2,size = big raises rent by 20',
  ]);
  const dearer = flats.map((flat) => ({ ...flat, rent: 1.25 * flat.rent }));
  const { percentageError, segments } = await evaluate(model, dearer, { by: 'size' });
  expect(percentageError.mean).toBeCloseTo(0.2, 6);
  expect(segments.find(({ label }) => label === 'big')).toMatchObject({
    rows: 10,
    actual: 181.25,
    expected: expect.closeTo(145, 4),
  });
});

it('gives a class its reason as a ratio of odds', async () => {
  // One Newton step from even odds gives each pure leaf a log-odds of ±2, and e² is 7.4.
  const model = await train(flats, { target: 'size', features: ['rent'], settings: { ...exact, rounds: 1 } });
  expect((await predict(model, flats.slice(0, 2), { reasons: 1 })).reasons).toEqual([
    ['rent = 100 raises the odds of small 7.4-fold'],
    ['rent = 140 lowers the odds of small by 86%'],
  ]);
});

it('marks the held-out rows of the training file, and of no other', async () => {
  const model = await train(flats, { ...options, settings: { ...exact, validation: 0.25, split: 'time' } });
  const parts = (await lines(model, flats, { id: 'id', markSplit: true })).map((line) => line.split(',').at(-1));
  expect(parts).toEqual(['split', ...Array(15).fill('training'), ...Array(5).fill('validation')]);
  await expect(lines(model, flats.slice(1), { markSplit: true })).rejects.toMatchObject({ code: 'notTrainingRows' });
});
