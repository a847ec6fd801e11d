import { expect, test } from 'vitest';
import { settingValue, shownRecipe } from '../state/settingValues';

const run = { recipe: 'standard', classes: [], settings: { maxDepth: 9 } };

test("a control shows the user's choice, else the recipe's default", () => {
  expect(settingValue({ recipe: 'spark', overrides: { maxDepth: 2 } }, 'maxDepth')).toBe(2);
  // MLlib's default.
  expect(settingValue({ recipe: 'spark', overrides: {}, run: { ...run, rows: {} } }, 'maxDepth')).toBe(5);
});

test('a model without its rows shows its own recipe and settings', () => {
  const state = { recipe: 'spark', overrides: { maxDepth: 2 }, run };
  expect([shownRecipe(state), settingValue(state, 'maxDepth')]).toEqual(['standard', 9]);
});
