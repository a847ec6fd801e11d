import { expect, test } from 'vitest';
import { likelyId } from './idColumn';

const model = { problem: { features: ['size', 'shop_id'], target: 'rent', weight: 'flats' } };
const [distinct, repeated, fractions] = [
  [1, 2, 3],
  [1, 1, 2],
  [0.5, 1, 2],
];

test.each([
  [{ order_id: distinct, Id: repeated }, 'Id'],
  [{ key: distinct, shop_id: distinct, order_id: repeated }, 'order_id'],
  [{ paid: repeated, userID: repeated }, 'userID'],
  [{ floor: repeated, share: fractions, key: distinct }, 'key'],
  [{ size: distinct, rent: distinct, flats: distinct }, undefined],
])('the id of %j is %s', (cells, expected) => {
  const columns = Object.entries(cells).map(([name, values]) => ({ name, values: Float64Array.from(values) }));
  expect(likelyId(model, { columns })).toBe(expected);
});
