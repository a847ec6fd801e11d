import { expect, test, vi } from 'vitest';
import { advance, partOf } from './monitor';

test('the third of four parts reports a hundred shares from 50% to 75%, and pauses at every step', async () => {
  const shares = [];
  const pause = vi.fn(async () => {});
  const part = partOf({ pause, onProgress: (share) => shares.push(share) }, 2, 4);
  for (let done = 1; done <= 400; done++) await advance(part, done, 400);
  expect([shares.length, shares[0], shares.at(-1)]).toEqual([100, 0.5025, 0.75]);
  expect(pause).toHaveBeenCalledTimes(400);
});
