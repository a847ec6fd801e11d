import { expect, test } from 'vitest';
import { lastDoubleOf, nextFloat32 } from '../../../engine/formats/foreign/floats';
import { sideTexts } from './rules';

const naming = { run: { features: [{ name: 'x' }] }, timeFeatures: [] };
const below = (value) => lastDoubleOf(nextFloat32(Math.fround(value), -1));

test.each([
  ['a midpoint', (29.8 + 29.9) / 2, '≤ 29.85|> 29.85'],
  ["XGBoost's x < 3", below(3), '< 3|≥ 3'],
  ["XGBoost's x < 0.1", below(0.1), '< 0.1|≥ 0.1'],
  ["XGBoost's x < 0", below(0), '< 0|≥ 0'],
  ["CatBoost's x <= 2.5", lastDoubleOf(2.5), '≤ 2.5|> 2.5'],
])('%s is shown with its own signs', (_, threshold, expected) => {
  expect(sideTexts(naming, 0, threshold).join('|')).toBe(expected);
});
