import { expect, test } from 'vitest';
import { tableOf } from '../../../../test/training';
import { groupsBy } from './groups';

test.each([
  ['labels', ['a', 'b', 'a', null, null, 'b']],
  ['numbers', [0, 1, 0, null, null, 1]],
])('rows with the same one of some %s form a group, and each blank its own', (_, id) => {
  expect([...groupsBy(tableOf({ id }).columns[0], Int32Array.of(0, 1, 2, 3, 4, 5))]).toEqual([0, 1, 0, 3, 4, 1]);
});
