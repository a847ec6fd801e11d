import { expect, test } from 'vitest';
import { seededRandom } from '../random';
import { confusionMatrix } from './confusion';
import { areas, calibration, thinnedCurve } from './curves';
import { baselineOf } from './outcomes';
import { regressionMetrics } from './regression';

function twoClasses(rows, weighted) {
  const column = (of) => Float64Array.from(rows, of);
  const probabilities = [column(({ chance }) => 1 - chance), column(({ chance }) => chance)];
  return {
    actual: column(({ actual }) => actual),
    predicted: column(({ chance }) => Number(chance > 0.5)),
    probabilities,
    ranks: probabilities,
    weights: weighted ? column(({ weight }) => weight) : undefined,
  };
}

const rounded = (value) => JSON.parse(JSON.stringify(value, (_, one) => (one?.toFixed ? one.toFixed(9) : one)));

const figures = {
  'the curves': thinnedCurve,
  'the areas': areas,
  'the baseline of classes': baselineOf,
  'the baseline of numbers': (outcomes) => baselineOf({ ...outcomes, probabilities: [] }),
  'the confusion matrix': confusionMatrix,
  'regression metrics': (outcomes) => {
    // Spark's R² corrects for the weights' own spread.
    const { sparkR2: _, ...metrics } = regressionMetrics({ ...outcomes, predicted: outcomes.probabilities[1] });
    return metrics;
  },
};

test.each(Object.entries(figures))('in %s, a row of weight n counts as n rows', (_, figure) => {
  const random = seededRandom(5);
  const rows = Array.from({ length: 60 }, () => {
    const chance = (0.5 + Math.floor(32 * random())) / 32;
    return { chance, actual: Number(random() < chance), weight: 1 + Math.floor(4 * random()) };
  });
  const repeated = rows.flatMap((row) => Array(row.weight).fill(row));
  for (const positive of [0, 1]) {
    expect(rounded(figure(twoClasses(rows, true), positive))).toEqual(rounded(figure(twoClasses(repeated), positive)));
  }
});

test('equal probabilities share a calibration bin, which counts rows but averages by weight', () => {
  const rows = [
    { chance: 0, actual: 0, weight: 1 },
    { chance: 0.5, actual: 0, weight: 1 },
    { chance: 0.5, actual: 1, weight: 3 },
    { chance: 1, actual: 1, weight: 2 },
  ];
  expect(calibration(twoClasses(rows, true), 1)).toEqual([
    { rows: 1, predicted: 0, observed: 0 },
    { rows: 2, predicted: 0.5, observed: 0.75 },
    { rows: 1, predicted: 1, observed: 1 },
  ]);
});
