import { expect, test } from 'vitest';
import { Cache, perRun } from './cache';

test('a cache keeps the latest answers of each topic, and no failure', async () => {
  const cache = new Cache();
  const computed = [];
  const ask = (topic, question) => cache.recent(topic, [question], async () => computed.push(topic + question), 2);
  for (const question of [1, 2, 1, 3, 1, 2]) await ask('a', question);
  await ask('b', 1);
  await expect(cache.recent('b', [2], () => Promise.reject(new Error('cancelled')), 2)).rejects.toThrow();
  await ask('b', 2);
  expect(computed).toEqual(['a1', 'a2', 'a3', 'a2', 'b1', 'b2']);
});

test('a value is built once for each run', () => {
  let built = 0;
  const numberOf = perRun(() => ++built);
  const [first, second] = [{ cache: new Cache() }, { cache: new Cache() }];
  expect([first, second, first].map(numberOf)).toEqual([1, 2, 1]);
});
