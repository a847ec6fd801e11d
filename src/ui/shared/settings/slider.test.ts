import { expect, test } from 'vitest';
import { checkSetting, ruleOf, settingNames } from '../../../engine/settings/resolve';
import { nearestStop, sliderStops } from './slider';

test('a logarithmic slider stops at round values', () => {
  const stops = sliderStops({ kind: 'number', min: 0, max: 1, slider: { min: 0.1, max: 1, log: true } });
  expect(stops).toEqual([0.1, 0.12, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.8, 1]);
  expect(stops[nearestStop(stops, 0.33)]).toBe(0.3);
});

test.each(['standard', 'spark'])('no slider of the %s recipe stops at a value that would be refused', (recipe) => {
  const stops = settingNames(recipe).flatMap((name) =>
    sliderStops(ruleOf(recipe, name).allowed).map((stop) => [name, stop]),
  );
  expect(stops.length).toBeGreaterThan(100);
  for (const [name, stop] of stops) expect(checkSetting(recipe, name, stop)).toBe(stop);
});
