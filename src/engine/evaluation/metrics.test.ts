import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../random';
import { metricsTable } from '../settings/metrics';
import { bootstrapIntervals } from './bootstrap';
import { confusionMatrix } from './confusion';
import { areas, calibration, thinnedCurve } from './curves';
import fixture from './fixtures/metrics.json';
import { measure } from './metrics';

function outcomesOf({ actual, predicted, probabilities = [], weights = null }) {
  const columns = probabilities.map((column) => Float64Array.from(column));
  return {
    actual: Float64Array.from(actual),
    predicted: Float64Array.from(predicted),
    probabilities: columns,
    ranks: columns,
    weights: weights ? Float64Array.from(weights) : undefined,
  };
}

const binary = (actual, scores) =>
  outcomesOf({
    actual,
    predicted: scores.map((p) => Number(p > 0.5)),
    probabilities: [scores.map((p) => 1 - p), scores],
  });
const near = (rows) => rows.map((row) => row.map((value) => expect.closeTo(value, 9)));

describe.each(fixture.cases)('$name', (example) => {
  const outcomes = outcomesOf(example);

  it.each(['sklearn', 'spark'])('equals %s within 1e-9', (library) => {
    const ours = measure(outcomes, Object.keys(example[library]), 1);
    for (const [name, value] of Object.entries(example[library])) expect(ours[name], name).toBeCloseTo(value, 9);
  });

  if (example.confusion) {
    it('has the confusion matrix of scikit-learn', () => expect(confusionMatrix(outcomes)).toEqual(example.confusion));
  }

  if (example.roc) {
    it('has the ROC curve and calibration of scikit-learn', () => {
      const curve = thinnedCurve(outcomes, 1).map((point) => [point.falsePositiveRate, point.recall, point.threshold]);
      expect(curve).toEqual(near(example.roc));
      expect(calibration(outcomes, 1).map((bin) => [bin.observed, bin.predicted])).toEqual(near(example.calibration));
    });
  }
});

describe('metrics', () => {
  it('are all covered by the fixture', () => {
    const covered = fixture.cases.flatMap((example) => Object.keys({ ...example.sklearn, ...example.spark }));
    expect(new Set(covered)).toEqual(new Set(Object.keys(metricsTable)));
  });

  it('give the ROC area as the share of pairs in the right order, whichever class is positive', () => {
    const row = fc.tuple(fc.integer({ min: 0, max: 1 }), fc.integer({ min: 0, max: 8 }));
    fc.assert(
      fc.property(fc.array(row, { maxLength: 30 }), (drawn) => {
        const rows = [[0, 3], [1, 3], ...drawn];
        const [negatives, positives] = [0, 1].map((side) => rows.filter(([label]) => label === side));
        const wins = positives.flatMap(([, high]) => negatives.map(([, low]) => (Math.sign(high - low) + 1) / 2));
        const outcomes = binary(
          rows.map(([label]) => label),
          rows.map(([, score]) => score / 8),
        );
        const expected = wins.reduce((a, b) => a + b) / wins.length;
        for (const positive of [0, 1]) expect(areas(outcomes, positive).rocAuc).toBeCloseTo(expected, 12);
      }),
      { seed: 1 },
    );
  });

  it('follow the choice of positive class', () => {
    const outcomes = binary([1, 1, 0, 0, 0], [0.9, 0.2, 0.1, 0.1, 0.1]);
    expect(measure(outcomes, ['precision', 'recall'], 1)).toEqual({ precision: 1, recall: 0.5 });
    expect(measure(outcomes, ['precision', 'recall'], 0)).toEqual({ precision: 0.75, recall: 1 });
  });

  it('have no ROC area or curve for rows of one class', () => {
    const outcomes = binary([1, 1], [0.9, 0.2]);
    expect(measure(outcomes, ['rocAuc'], 1).rocAuc).toBeNaN();
    expect(thinnedCurve(outcomes, 1)).toEqual([]);
  });

  it('score a constant target as scikit-learn does', () => {
    const r2 = (predicted) => measure(outcomesOf({ actual: [0.1, 0.1, 0.1], predicted }), ['r2'], 0).r2;
    expect([r2([0.1, 0.1, 0.1]), r2([0.1, 0.2, 0.1])]).toEqual([1, 0]);
  });
});

describe('bootstrapIntervals', () => {
  it.each([1000, 40_000])("matches a proportion's normal interval on %i rows", (rows) => {
    const actual = Array.from({ length: rows }, (_, row) => Number(row % 5 > 0));
    const options = { names: ['accuracy'], values: { accuracy: 0.8 }, positive: 1, random: seededRandom(1) };
    const [low, high] = bootstrapIntervals(
      binary(
        actual,
        actual.map(() => 0.9),
      ),
      options,
    ).accuracy;
    const margin = 1.96 * Math.sqrt((0.8 * 0.2) / rows);
    // 200 resamples place each end to about a tenth of the margin.
    expect(Math.abs(0.8 - margin - low) / margin).toBeLessThan(0.3);
    expect(Math.abs(0.8 + margin - high) / margin).toBeLessThan(0.3);
  });
});
