import { expect, test } from 'vitest';
import { markupOf, textOf } from '../../../../test/views';
import { bootstrapIntervals } from '../../../engine/evaluation/bootstrap';
import { seededRandom } from '../../../engine/random';
import { Headlines } from './Headlines';
import { MetricsTable } from './MetricsTable';
import { ClassTable, ConfusionMatrix, WorstRows } from './tables';

const rents = { task: 'regression', target: 'rent', classes: [] };
const churn = { task: 'binary', classes: ['stay', 'go'], positiveClass: 1 };
const part = { name: 'test', rows: 5, metrics: { rmse: 6 }, baseline: { rmse: 10 }, intervals: { rmse: [5, 7] } };

test('a headline gives the score, the baseline and the interval', () => {
  expect(textOf(<Headlines evaluation={rents} part={part} />)).toMatch(/ 6 baseline: 10 \d+% interval 5 to 7 /);
});

test('the stated level is that of the interval computed', () => {
  const level = textOf(<Headlines evaluation={rents} part={part} />).match(/(\d+)% interval/)[1];
  // Misses are 0 and 2 by turns, so the MAE of 400 rows is 1, with a standard error of 1 / 20.
  const actual = Float64Array.from({ length: 400 }, (_, row) => 2 * (row % 2));
  const outcomes = { actual, predicted: new Float64Array(400), probabilities: [], ranks: [] };
  const reaches = [1, 2, 3, 4, 5, 6, 7, 8].map((seed) => {
    const options = { names: ['mae'], values: { mae: 1 }, positive: 0, random: seededRandom(seed) };
    const [low, high] = bootstrapIntervals(outcomes, options).mae;
    return (20 * (high - low)) / 2;
  });
  const normalQuantile = { 80: 1.282, 90: 1.645, 95: 1.96, 99: 2.576 }[level];
  expect(Math.abs(reaches.reduce((sum, reach) => sum + reach) / 8 - normalQuantile)).toBeLessThan(0.15);
});

test('each part has its own column, and the baseline is that of the shown part', () => {
  const train = { name: 'train', rows: 20, metrics: { rmse: 2 }, baseline: { rmse: 11 } };
  const table = <MetricsTable evaluation={{ ...rents, parts: [train, part] }} part={part} groups={['main']} />;
  expect(textOf(table)).toMatch(/Training 20 rows Test 5 rows Baseline on test .*RMSE\)? 2 6 10 /);
});

test('the confusion matrix has actual classes in rows, and rates by row', () => {
  const detail = {
    confusion: [
      [6, 2],
      [1, 9],
    ],
  };
  expect(textOf(<ConfusionMatrix evaluation={churn} detail={detail} />)).toContain(
    'stay 6 true negative rate 75% 2 false positive rate 25% go 1 false negative rate 10% 9 true positive rate 90%',
  );
});

test("a class's figures stand under their headings", () => {
  const perClass = [{ support: 8, precision: 0.1, recall: 0.2, f1: 0.3, falsePositiveRate: 0.4 }];
  expect(textOf(<ClassTable evaluation={churn} detail={{ perClass }} />)).toMatch(
    /Rows Precision Recall F1 False alarms stay 8 10.0% 20.0% (30.0%|0.300) 40.0%/,
  );
});

test('a prediction under the actual value is too low, in orange, and rows count from 1', () => {
  const worst = [
    { row: 0, actual: 10, predicted: 4 },
    { row: 6, actual: 1, predicted: 3 },
  ];
  const table = <WorstRows evaluation={rents} part={{ worst }} />;
  expect(textOf(table)).toBe('Row Actual Predicted Miss 1 10 4 6 too low 7 1 3 2 too high');
  expect(markupOf(table)).toMatch(/number low">6 too low.*number high">2 too high/);
});
