import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '../src/engine/random';
import { boostlab, scratchFolder } from '../test/cli';
import { downloadedPredictions } from './support/analysis';
import { expect, showTab, test, visit } from './support/app';

test('a file large enough for threads is scored as the command scores it on one', async ({ page }) => {
  const [small, large, model] = ['small.csv', 'large.csv', 'model.json'].map((name) => join(scratchFolder(), name));
  const random = seededRandom(1);
  const notes = ['Zoë '.repeat(100).trim(), '=1+1', '"two\nlines"', ...Array(60).fill('x'.repeat(250))];
  const lines = Array.from({ length: 70_000 }, (_, row) => {
    const x = random() - 0.5;
    return `${x},${'abc'[row % 3]},${notes[row % notes.length]},${(x * x + (row % 3) + random()).toFixed(3)}\n`;
  });
  writeFileSync(small, ['x,kind,note,y\n', ...lines.slice(0, 1000)].join(''));
  writeFileSync(large, ['x,kind,note,y\n', ...lines].join(''));
  const settings = ['--set', 'rounds=300', '--set', 'maxDepth=3', '--validation', '0'];
  boostlab('train', small, '--target', 'y', '--drop', 'note', ...settings, '--out', model);
  await visit(page);
  await showTab(page, 'Predict');
  await page.getByLabel('Open a model file').setInputFiles(model);
  await expect(page.locator('[data-panel="model-file"] strong')).toHaveText('y');
  const threadsBefore = page.workers().length;
  await page.getByLabel('Open a file to predict').setInputFiles(large);
  await expect(page.getByRole('figure', { name: 'Predictions' })).toContainText('70,000');
  const written = await downloadedPredictions(page);
  expect(written === boostlab('predict', model, large, '--threads', '1').stdout).toBe(true);
  if (await page.evaluate(() => navigator.hardwareConcurrency > 1))
    expect(page.workers().length).toBeGreaterThanOrEqual(threadsBefore + 2);
});
