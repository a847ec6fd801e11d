import { expect, test } from 'vitest';
import { Workspace } from './workspace';

test('a reused workspace gives zeroed arrays, whatever the sizes of all the jobs before', () => {
  const used = new Set();
  for (const length of [4000, 10, 4000, 0, 9000, 500, 9000]) {
    const workspace = Workspace.open(100_000);
    for (const _ of [1, 2]) {
      const values = workspace.reserve(Int32Array, length);
      expect(values.filter(Boolean).length).toBe(0);
      values.fill(-1);
    }
    used.add(workspace);
    workspace.release();
  }
  expect(used.size).toBe(1);
});
