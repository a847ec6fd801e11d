import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { boostlab, scratchFolder } from '../../test/cli';
import { samplePath } from '../../test/shared';
import { readModel } from '../engine/formats/boostlab/file';

const folder = scratchFolder();
const penguins = samplePath('penguins.csv');
let files = 0;

function write(text) {
  const path = join(folder, `table-${++files}.csv`);
  writeFileSync(path, text);
  return path;
}

function train(...flags) {
  const out = join(folder, `model-${++files}.json`);
  const result = boostlab('train', '--out', out, ...flags);
  return { ...result, model: existsSync(out) ? readModel(readFileSync(out, 'utf8')) : undefined };
}

test('one stump gives the weighted mean of each side', () => {
  const table = write('x,y,w\n1.5,10.5,1\n2.5,20.5,3\n3.5,100.5,1\n4.5,110.5,1\n');
  const settings = 'rounds=1 learningRate=1 maxDepth=1 minLeafRows=1 rowFraction=1 featureFraction=1 l2=0'.split(' ');
  const { model, stdout } = train(
    ...[table, '--target', 'y', '--task', 'regression', '--weight', 'w', '--validation', '0'],
    ...settings.flatMap((setting) => ['--set', setting]),
  );
  const [[tree]] = model.rounds;
  expect(model.start[0] + tree.value[tree.left[0]]).toBeCloseTo((10.5 + 3 * 20.5) / 4, 4);
  expect(model.start[0] + tree.value[tree.right[0]]).toBeCloseTo((100.5 + 110.5) / 2, 4);
  expect(stdout).toContain('Rows: 4 training\n');
});

test('--features gives exactly those columns in that order, and --drop leaves columns out', () => {
  const common = [penguins, '--target', 'species', '--set', 'rounds=2'];
  const names = (...flags) => train(...common, ...flags).model.pipeline.features.map(({ name }) => name);
  expect(names('--features', 'sex,body_mass_g,island')).toEqual(['sex', 'body_mass_g', 'island']);
  expect(names('--drop', 'island,sex')).toEqual([
    'bill_length_mm',
    'bill_depth_mm',
    'flipper_length_mm',
    'body_mass_g',
  ]);
});

test('--refit trains on all rows for the rounds that validation chose', () => {
  const common = [samplePath('credit.csv'), '--target', 'Status', '--set', 'learningRate=0.5'];
  const first = train(...common).model;
  const refitted = train(...common, '--refit').model;
  expect(first.roundsInUse).toBeLessThan(first.rounds.length);
  expect(refitted.rounds).toHaveLength(first.roundsInUse);
  expect(refitted.roundsInUse).toBe(first.roundsInUse);
  expect(refitted.training.history.validation).toEqual([]);
});

test.each([
  [['missing.csv', '--target', 'y'], /Cannot read missing.csv: there is no such file/],
  [[write(''), '--target', 'y'], /empty|no rows/i],
  [[write('x,y\n1,a\n2,a\n3,a\n'), '--target', 'y'], /one (class|value)/i],
  [[write('x,y\n1,\n2,\n3,\n'), '--target', 'y'], /no values|empty/i],
  [[penguins, '--target', 'speces'], /speces.*species/s],
  [[penguins, '--target', 'species', '--set', 'depth=3'], /no setting "depth".*maxDepth/],
  [[penguins, '--target', 'species', '--set', 'rounds'], /NAME=VALUE/],
  [[penguins, '--target', 'species', '--validation', '1'], /validation cannot be "1"/],
  [[penguins, '--target', 'species', '--recipe', 'spark'], /--recipe standard/],
  [[penguins, '--target', 'species', '--threads', '0'], /whole number from 1/],
  [[penguins, '--target', 'species', '--out', join(folder, 'absent', 'model.json')], /Cannot write/],
  [[penguins], /--target/],
])('refusal %# is a message, a failing exit and no model', (flags, message) => {
  const { status, stdout, stderr, model } = train(...flags);
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/\n\s+at /);
  expect({ status, stdout, model }).toEqual({ status: 1, stdout: '', model: undefined });
});

test('the data file is never overwritten by its model', () => {
  const text = 'x,y\n1,2\n2,4\n3,6\n';
  const table = write(text);
  expect(train(table, '--target', 'y', '--out', table).stderr).toMatch(/would be lost/);
  expect(readFileSync(table, 'utf8')).toBe(text);
});
