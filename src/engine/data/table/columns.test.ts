import { expect, test } from 'vitest';
import { read } from '../../../../test/tables';
import { findColumn, matchName } from './columns';

test('a name matches exactly, or else the only one that is spelled alike', () => {
  expect(matchName(['sale_price', 'Sale Price'], 'Sale Price')).toBe(1);
  expect(matchName(['id', 'sale_price'], 'SalePrice')).toBe(1);
  expect(matchName(['sale_price', 'Sale Price'], 'SalePrice')).toBe(-1);
});

test('an unknown column is refused with the nearest name, or else with all', async () => {
  const { table } = await read('species,island\na,b\nc,d\n');
  expect(() => findColumn(table, 'speces')).toThrow('Did you mean "species"?');
  expect(() => findColumn(table, 'zzz')).toThrow('Its columns are "species", "island".');
});
