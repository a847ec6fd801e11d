import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { boostlab, scratchFolder } from '../test/cli';
import { samplePath } from '../test/shared';
import { downloadedPredictions, expectSameCsv, typeInto } from './support/analysis';
import { expect, expectAccessible, openData, showTab, test, trained, visit } from './support/app';
import { addFormula, unfoldRules } from './support/formulas';
import { stored } from './support/stored';

const concrete = samplePath('concrete.csv');

test('formulas and a filter are previewed, stored, explained, and replayed as the command does', async ({ page }) => {
  await visit(page);
  await openData(page, concrete);
  await unfoldRules(page);
  const ratio = await addFormula(page, 'wc', 'water / cemment');
  await expect(ratio.locator('mark')).toHaveText('cemment');
  await typeInto(ratio.getByLabel('Formula', { exact: true }), 'water / cement');
  await expect(ratio.getByRole('row').nth(1)).toHaveText(['1', '162', '540', '0.3'].join(''));
  const leak = await addFormula(page, 'leak', 'compressive_strength * wc');
  await expect(leak).toContainText('Set aside, as it is worked out from the target');
  await typeInto(ratio.getByLabel('Name'), 'water ratio');
  await expect(leak.getByLabel('Formula', { exact: true })).toHaveValue('compressive_strength * [water ratio]');
  await page.getByLabel('Train on rows where').fill('age <= 28');
  const young = readFileSync(concrete, 'utf8')
    .trim()
    .split('\n')
    .filter((line) => Number(line.split(',')[7]) <= 28).length;
  await expect(page.getByRole('group', { name: 'Row filter' })).toContainText(`Keeps ${young} of 1,030 rows`);
  await expectAccessible(page);
  // The filter was typed but not entered.
  await page.getByRole('button', { name: 'Train', exact: true }).click();
  await trained(page);
  await stored(page);
  await page.reload();
  await trained(page);
  await page.getByRole('button', { name: 'Next split' }).click();
  await expect(page.getByRole('figure', { name: /^Why this split/ })).toContainText('water ratio');

  await showTab(page, 'Explain');
  await page.getByRole('button', { name: 'One row' }).click();
  await typeInto(page.getByLabel('Row', { exact: true }), '1');
  await typeInto(page.getByLabel('water', { exact: true }), '270');
  await expect(page.getByLabel('water ratio (formula)')).toHaveText('0.5');

  const folder = scratchFolder();
  const [model, other] = ['model.json', 'other.csv'].map((name) => join(folder, name));
  writeFileSync(other, readFileSync(concrete, 'utf8').split('\n').slice(0, 200).join('\n'));
  const flags = ['--derive', 'water ratio=water / cement', '--where', 'age <= 28'];
  boostlab('train', concrete, '--target', 'compressive_strength', ...flags, '--out', model);
  await showTab(page, 'Evaluate');
  await page.getByLabel('Open a test file').setInputFiles(other);
  await expect(page.getByRole('button', { name: 'Test 199' })).toBeVisible();
  await showTab(page, 'Predict');
  await page.getByLabel('Open a file to predict').setInputFiles(other);
  await expect(page.getByRole('figure', { name: 'Predictions' })).toContainText('other.csv');
  expectSameCsv(await downloadedPredictions(page), boostlab('predict', model, other).stdout);
});

test('a link carries a formula target and a filter', async ({ page }) => {
  const roles = { column: 'heavy', formula: 'body_mass_g > 4000', where: 'species <> "Gentoo"', target: 'heavy' };
  await visit(page, `./#${new URLSearchParams({ v: '1', sample: 'penguins', ...roles, tab: 'Data' })}`);
  const goal = page.getByRole('region', { name: 'What to predict' });
  const sentence = 'Learn to predict heavy from 6 columns, on the rows where species <> "Gentoo".';
  await expect(goal).toContainText(sentence);
  await expect(page.getByRole('row', { name: /^body_mass_g/ })).toContainText('"heavy", is worked out from it');
  await page.getByRole('button', { name: 'Share', exact: true }).click();
  const link = await page.getByLabel('Link', { exact: true }).inputValue();
  const other = await page.context().browser().newPage();
  await visit(other, link);
  await expect(other.getByRole('region', { name: 'What to predict' })).toContainText(sentence);
  await other.close();
});
