import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { loadModel, predict } from '../index';

const fixture = (ending: string) =>
  readFileSync(new URL(`boostlab/fixtures/version-2-spellings.${ending}`, import.meta.url), 'utf8');

test('a saved model of durations, bounds and quarters predicts what it did', async () => {
  const recorded = fixture('csv')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => Number(line.split(',').at(-1)));
  expect(new Set(recorded).size).toBeGreaterThan(4);
  expect([...(await predict(await loadModel(fixture('model')), fixture('csv'))).prediction]).toEqual(recorded);
});
