import { expect, test } from 'vitest';
import { read } from '../../../../../test/tables';

test.each([
  ['commas', 'when,n\n01/02/2024,1\n03/04/2024,2\n', Date.UTC(2024, 0, 2)],
  ['semicolons', 'when;n\n01/02/2024;1\n03/04/2024;2\n', Date.UTC(2024, 1, 1)],
  ['decimal commas', 'when\tn\n01/02/2024\t1,5\n03/04/2024\t2,25\n', Date.UTC(2024, 1, 1)],
])('dates that could stand either way follow the custom of a file with %s', async (_, text, first) => {
  expect((await read(text)).table.columns[0].values[0]).toBe(first);
});
