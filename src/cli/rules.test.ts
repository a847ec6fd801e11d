import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { boostlab, scratchFolder } from '../../test/cli';

const folder = scratchFolder();
const [data, model] = ['policies.csv', 'model.json'].map((name) => join(folder, name));
// The claims per year are 1 for the young and 3 for the old, but for one age that breaks the trend.
const rows = Array.from({ length: 120 }, (_, row) => {
  const [age, years] = [20 + (row % 12) * 5, 1 + (row % 5)];
  return `${age},${years},${years * (age >= 50 && age !== 65 ? 3 : 1)}`;
});
writeFileSync(data, ['age,years,claims', ...rows].join('\n'));
const train = (...flags) =>
  boostlab('train', data, '--out', model, '--target', 'claims', '--task', 'regression', ...flags);

test('an exposure, a log target and a monotone rule reach the saved model', () => {
  const trained = train('--exposure', 'years', '--log-target', '--monotone', 'age=up', '--set', 'quantile=0.8');
  expect(trained.stderr).toMatch(/^Warning: The setting quantile has no effect/m);
  expect(trained.stderr).toMatch(/learn the logarithm of "claims"/);
  const fresh = join(folder, 'fresh.csv');
  writeFileSync(fresh, 'age,years\n60,1\n65,1\n65,2\n20,1\n');
  const lines = boostlab('predict', model, fresh).stdout.trim().split('\n');
  const [at60, at65, twice, young] = lines.slice(1).map((line) => Number(line.split(',').at(-1)));
  expect(at65).toBeGreaterThanOrEqual(at60);
  expect(twice / at65).toBeCloseTo(2, 10);
  expect(young).toBeCloseTo(1, 0);
});

test('a rule without a direction is refused', () => {
  expect(train('--monotone', 'age').stderr).toContain('--monotone takes COLUMN=up or COLUMN=down, not "age".');
});
