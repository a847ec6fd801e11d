import { expect, test } from 'vitest';
import { Checkpoints } from './checkpoints';

test('copies thin out evenly once there are too many', () => {
  const checkpoints = new Checkpoints(2, 3);
  for (let round = 1; round <= 7; round++) checkpoints.offer(round, () => `after ${round}`);
  expect([1, 3, 7].map((round) => checkpoints.latest(round).scores)).toEqual([undefined, 'after 2', 'after 6']);
  checkpoints.offer(8, () => 'after 8');
  expect([3, 7, 99].map((round) => checkpoints.latest(round).round)).toEqual([0, 4, 8]);
  expect([8, 9].map((round) => checkpoints.nextAfter(round))).toEqual([12, 12]);
});
