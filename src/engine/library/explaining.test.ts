import { expect, test } from 'vitest';
import { predict, train } from '..';
import { explain } from './explaining';

const exact = {
  rounds: 1,
  learningRate: 1,
  maxDepth: 2,
  l2: 0,
  minLeafRows: 1,
  validation: 0,
  rowFraction: 1,
  featureFraction: 1,
  cutsPerFeature: 0,
};
// A room makes a flat four times as dear, and a view 1.21 times. The geometric mean is 220.
const flats = [0, 1, 2, 3].map((row) => ({
  room: row % 2,
  view: row >> 1,
  rent: 100 * 4 ** (row % 2) * 1.21 ** (row >> 1),
}));
const options = { target: 'rent', task: 'regression', logTarget: true, settings: exact };

test('a log target is explained in percent and in its own unit', async () => {
  const model = await train(flats, options);
  const [{ typical, percents }] = (await explain(model, flats, {})).outputs;
  const near = (value) => expect.closeTo(value, 3);
  expect([typical, percents[1]]).toEqual([near(220), [near(100), near(100 / 1.1 - 100)]]);
  expect((await predict(model, flats, { reasons: 2 })).reasons[2]).toEqual([
    'room = 0 lowers rent by 50%, from 242 to 121',
    'view = 1 raises rent by 10%, from 110 to 121',
  ]);
});

test('the percents lead to the prediction, with its correction for bias', async () => {
  const model = await train(flats, { ...options, settings: { ...exact, maxDepth: 1, learningRate: 0.3 } });
  const { prediction } = await predict(model, flats, {});
  const [{ typical, percents }] = (await explain(model, flats, {})).outputs;
  expect(typical).toBeGreaterThan(225);
  expect(percents.map((own) => own.reduce((amount, percent) => amount * (1 + percent / 100), typical))).toEqual(
    prediction.map((value) => expect.closeTo(value, 9)),
  );
  expect((await predict(model, flats, { reasons: 1 })).reasons[0][0]).toContain(`to ${Math.round(prediction[0])}`);
});

test("each row's reasons speak of its own predicted class", async () => {
  const rows = Array.from({ length: 30 }, (_, row) => ({
    a: Number(row % 3 === 0),
    b: Number(row % 3 === 1),
    c: Number(row % 3 === 2),
    y: 'ABC'[row % 3],
  }));
  const model = await train(rows, { target: 'y', settings: { ...exact, maxDepth: 1 } });
  const { reasons } = await predict(model, rows.slice(1, 5), { reasons: 2 });
  expect(reasons.map((own) => own.join().replace(/ [\d.]+-fold/, ''))).toEqual(
    [...'bcab'].map((name) => `${name} = 1 raises the odds of ${name.toUpperCase()}`),
  );
});
