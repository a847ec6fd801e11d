import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { boostlab, scratchFolder } from '../../test/cli';
import { samplePath } from '../../test/shared';

const folder = scratchFolder();
const concrete = samplePath('concrete.csv');

test('--folds gives one model on any number of threads, and --range brackets its predictions', () => {
  const [one, many] = ['1', '3'].map((threads) => {
    const out = join(folder, `model-${threads}.json`);
    const flags = ['--target', 'compressive_strength', '--folds', '5', '--set', 'rounds=150', '--threads', threads];
    const { stdout } = boostlab('train', concrete, ...flags, '--out', out);
    expect(stdout).toMatch(/Rows: 1,030 training, 1,030 validation\nModels averaged: \d+/);
    return out;
  });
  expect(readFileSync(many).equals(readFileSync(one))).toBe(true);
  const { stdout, stderr } = boostlab('predict', one, concrete, '--range', '0.9');
  const [header, ...lines] = stdout.trim().split(/\r?\n/);
  expect(header).toMatch(/,prediction,lower,upper$/);
  const answers = lines.map((line) => line.split(',').slice(-3).map(Number));
  expect(answers.filter(([prediction, lower, upper]) => lower < prediction && prediction < upper)).toHaveLength(1030);
  expect(stderr).toMatch(/calibrated on 1,030 held-out rows/);
});
