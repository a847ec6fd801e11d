import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { boostlab, scratchFolder } from '../../test/cli';

const path = join(scratchFolder(), 'rates.csv');
writeFileSync(
  path,
  'Rates\n\nid;day;rate;kind;zone\n1;31.01.2024;12,5%;a;7\n2;01.02.2024;NA;b;8\n3;02.02.2024;7%;a;7\n',
);

test('inspect --json says what was read', () => {
  expect(JSON.parse(boostlab('inspect', path, '--json', '--type', 'zone=category').stdout)).toMatchObject({
    rows: 3,
    columns: [
      { name: 'id', type: 'number', role: 'ignore', missing: 0, sum: 6 },
      { name: 'day', type: 'date', role: 'feature', min: '2024-01-31', max: '2024-02-02' },
      { name: 'rate', type: 'number', role: 'feature', missing: 1, sum: 19.5 },
      { name: 'kind', type: 'category', distinct: 2 },
      { name: 'zone', type: 'category' },
    ],
    notices: expect.arrayContaining([expect.stringContaining('Left out line 1')]),
    noticeDetails: expect.arrayContaining([{ code: 'titlesLeftOut', level: 'info', text: expect.any(String) }]),
    reading: { delimiter: ';', columnTypes: [['zone', 'category']] },
  });
});

test('inspect prints a table, and its notices apart', () => {
  const { stdout, stderr } = boostlab('inspect', path, '--target', 'kind');
  expect(stdout).toMatch(/^rates.csv: 3 rows, 5 columns.*\nkind +category +target +0 +"a" and "b"\n/s);
  expect(stderr).toContain('12% was read as 12');
});
