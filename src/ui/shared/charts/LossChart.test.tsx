import { expect, test } from 'vitest';
import { markupOf, textOf } from '../../../../test/views';
import { lossCurves } from '../wording/loss';
import { LossChart } from './LossChart';

const history = { train: [100, 16, 4], validation: [121, 25, 36] };
const run = { recipe: 'standard', loss: 'squared', lossLabel: 'mean squared error', settings: {}, history };
const chart = (curves, more) => (
  <LossChart curves={curves} round={1} label="error" width={400} height={200} {...more} />
);

function pointsOf(markup, className) {
  const path = markup.match(new RegExp(`class="${className}" d="M([^"]*)"`))[1];
  return path.split('L').map((point) => point.split(',').map(Number));
}

test('squared error is shown by its root, and other losses as they are', () => {
  expect(lossCurves(run)).toEqual({ train: [10, 4, 2], validation: [11, 5, 6], scaledFrom: 0 });
  expect(lossCurves({ ...run, loss: 'absolute' }).train).toEqual(history.train);
});

test('each curve is drawn to scale and written out at the round', () => {
  const drawn = chart(lossCurves(run), { bestRound: 1 });
  expect(textOf(drawn)).toContain('best round 1 ━ training 4 ╍ validation 5');
  const [train, validation] = ['train', 'validation'].map((part) => pointsOf(markupOf(drawn), `loss-curve ${part}`));
  // The training loss falls by 6 and then by 2, and a lower loss is further down.
  expect((train[1][1] - train[0][1]) / (train[2][1] - train[1][1])).toBeCloseTo(3, 1);
  expect(train[2][1]).toBeGreaterThan(validation[2][1]);
  expect(Number(markupOf(drawn).match(/<circle cx="[^"]*" cy="([^"]*)"/)[1])).toBeCloseTo(validation[1][1], 0);
});

test("Spark's round 0, which predicts nothing, lies off the scale", () => {
  const [[, first], [, second]] = pointsOf(
    markupOf(chart(lossCurves({ ...run, recipe: 'spark' }))),
    'loss-curve train',
  );
  expect(first).toBeLessThan(0);
  expect(second).toBeGreaterThan(0);
});

test('a long run is thinned but keeps its ends, and a longer rival widens the axis', () => {
  const long = { train: Array.from({ length: 5001 }, (_, round) => 5001 - round), validation: [], scaledFrom: 0 };
  const markup = markupOf(chart(lossCurves(run), { others: [{ ...long, name: 'A' }] }));
  const points = pointsOf(markup, 'loss-curve ghost train');
  expect(points.length).toBeLessThan(400);
  expect(points.at(-1)[0]).toBeGreaterThan(380);
  expect(points.at(-1)[0]).toBeLessThanOrEqual(400);
});
