import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { Page } from '@playwright/test';
import { boostlab, scratchFolder } from '../test/cli';
import { samplePath } from '../test/shared';
import { downloaded, expect, expectAccessible, showTab, test, trained, trainOn, visit } from './support/app';

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });

async function expectAccessibleInBothThemes(page: Page): Promise<void> {
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme });
    await expectAccessible(page);
  }
}

test('Chromium, Node and real Spark grow the same classifier', async ({ page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await visit(page);
  await trainOn(page, samplePath('credit.csv'), 'Status');
  await button(page, 'Spark').click();
  await expect(page.locator('[data-setting="rounds"]')).toContainText('maxIter');
  await expect(page.locator('.app')).toHaveAttribute('data-rounds', '20');
  await trained(page);
  await page.getByText('Where is impurity?').click();
  await expect(page.getByText('always scored by variance')).toBeVisible();

  await button(page, 'Debug string').click();
  await button(page, 'Copy').click();
  await expect(page.getByText('Copied.')).toBeVisible();
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  const fixture = new URL('../src/engine/training/spark/fixtures/credit-defaults.json.gz', import.meta.url);
  const spark = JSON.parse(gunzipSync(readFileSync(fixture)).toString());
  expect(copied).toBe(spark.debugString.replace('UID', 'GBTClassifier_boostlab'));
  const listing = page.getByRole('region', { name: 'Model as text' });
  await button(page, 'By name').click();
  await expect(listing).toContainText('If (Records in {no})');
  await page.getByLabel("Spark's output").selectOption('eachIteration');
  await expect(listing).toContainText(`Tree 19: ${String(spark.parts[1].eachIteration[19]).slice(0, 10)}`);
  await expectAccessibleInBothThemes(page);
  await button(page, 'Close').click();

  const path = join(scratchFolder(), 'model.json');
  const run = boostlab('train', samplePath('credit.csv'), '--target', 'Status', '--recipe', 'spark', '--out', path);
  expect(run.status, run.stderr).toBe(0);
  expect(boostlab('export', path, '--format', 'debug-string').stdout).toBe(copied);
  await showTab(page, 'Predict');
  const saved = await downloaded(button(page, 'Save the model'));
  expect(JSON.parse(saved.text)).toEqual(JSON.parse(readFileSync(path, 'utf8')));
});

test('a refusal is cured in one click, and a row is followed through the pipeline', async ({ page }) => {
  const rows = Array.from({ length: 400 }, (_, row) => {
    const size = row === 4 ? '' : 10 + (row % 3);
    return `<b>town ${row % 40}</b>,${size},${row % 40 < 10 ? 'left' : 'stayed'}`;
  });
  await visit(page);
  await trainOn(page, { name: 'towns.csv', text: ['城市,size,outcome', ...rows].join('\n') }, 'outcome');
  await button(page, 'Spark').click();
  await expect(page.getByRole('alert')).toContainText('maxBins is 32 and "城市" has 41 categories');
  await button(page, 'Set maxBins to 41').click();
  await expect(page.getByRole('alert')).toHaveCount(0);
  await trained(page);

  await showTab(page, 'Data');
  const pipeline = page.getByRole('figure', { name: 'Pipeline' });
  const stations = pipeline.getByRole('listitem');
  await expect(stations.getByRole('heading')).toHaveText([
    'Cells',
    'StringIndexer',
    'Imputer',
    'VectorAssembler',
    'GBTClassifier',
    'IndexToString',
  ]);
  await expect(stations.first().getByRole('definition')).toHaveText(['<b>town 4</b>', 'blank']);
  await expect(stations.nth(2).locator('strong')).toHaveText(/^1[01]\.\d+$/);
  await expect(stations.last().getByRole('definition')).toHaveText('left');
  await pipeline.getByLabel('Row to follow').fill('21');
  await page.keyboard.press('Enter');
  await expect(stations.last().getByRole('definition')).toHaveText('stayed');
  await expectAccessibleInBothThemes(page);
});
