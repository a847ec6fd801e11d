import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../../test/cli';
import { Refusal } from '../node';
import { readForLearning } from './learning';
import { failureText } from './output';

const path = join(scratchFolder(), 'rows.tsv');
writeFileSync(path, 'a\tsize, in m\tb\ty\n1\t2\t3\t4\n5\t6\t7\t8\n');

test('flags become options: the last setting wins, and a name may hold a comma', async () => {
  const { table, options } = await readForLearning(path, {
    ...{ target: 'y', recipe: 'spark', validation: '0.3', set: ['rounds=1', 'maxIter = 2'] },
    ...{ features: ['b,size, in m', ' a,'], weight: 'a', delimiter: 'tab', type: [['b', 'category']] },
  });
  expect(options).toEqual({
    ...{ target: 'y', recipe: 'spark', settings: { validation: 0.3, rounds: 2 } },
    ...{ features: ['b', 'size, in m', 'a'], weight: 'a' },
  });
  expect(table.columns.map(({ type }) => type)).toEqual(['number', 'number', 'category', 'number']);
});

test('settings are checked before the file is opened', async () => {
  await expect(readForLearning('absent', { recipe: 'standard', set: ['=3'] })).rejects.toThrow(/NAME=VALUE/);
});

test('fixes are told as flags', () => {
  const fixes = [{ recipe: 'standard', settings: { maxBins: 40 } }, { drop: ['a', 'b'] }];
  expect(failureText(new Refusal('tooManyLevels', 'No.', { fixes }))).toBe(
    'No. Try --recipe standard --set maxBins=40, or --drop "a,b".',
  );
  expect(failureText(new Refusal('tooLarge', 'No.'))).toBe('No. Try --sample-rows 200000.');
  expect(failureText(new Refusal('badOption', 'No.'))).toBe('No.');
});
