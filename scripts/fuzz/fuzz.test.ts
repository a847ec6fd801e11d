import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { parsers } from './parsers';

const INPUTS = 20;

test('changed fixtures open or are refused, in every parser', () => {
  const { stdout, stderr, status } = spawnSync(
    process.execPath,
    ['--import', 'tsx', 'scripts/fuzz/run.ts', String(INPUTS)],
    { encoding: 'utf8' },
  );
  expect(status, stdout + stderr).toBe(0);
  const counts = [...stdout.matchAll(/(\d+) opened, (\d+) refused/g)].map(([, opened, refused]) => +opened + +refused);
  expect(counts).toEqual(Object.keys(parsers).map(() => INPUTS));
});
