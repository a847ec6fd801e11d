import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { boostlab, scratchFolder } from '../test/cli';
import { hasShared, samplePath, sharedPath } from '../test/shared';
import { downloadedPredictions, expectSameCsv, typeInto } from './support/analysis';
import { downloaded, expect, expectAccessible, fileFor, showTab, test, trained, trainOn, visit } from './support/app';

const folder = scratchFolder();
const penguins = samplePath('penguins.csv');

async function savedModel(page, name) {
  const { bytes } = await downloaded(page.getByRole('button', { name: 'Save the model' }));
  writeFileSync(join(folder, name), bytes);
  return join(folder, name);
}

test("models from the command line predict without their data, and give the command's output", async ({ page }) => {
  const file = join(folder, 'new.csv');
  writeFileSync(
    file,
    'note,sex,species,body_mass_g,flipper_length_mm,bill_depth_mm,bill_length_mm,island,id\n=1+1,male,Adelie,3750,181,18.7,39.1,Atlantis,007\n<b>企鹅</b>,female,Gentoo,5000,220,-14,,Biscoe,-8\n',
  );
  await visit(page);
  await showTab(page, 'Predict');
  for (const [recipe, target] of [
    ['standard', 'species'],
    ['spark', 'sex'],
    ['spark', 'body_mass_g'],
  ]) {
    const model = join(folder, `${target}.json`);
    boostlab('train', penguins, '--target', target, '--recipe', recipe, '--set', 'rounds=10', '--out', model);
    await page.getByLabel('Open a model file').setInputFiles(model);
    await expect(page.locator('[data-panel="model-file"] strong')).toHaveText(target);
    await page.getByLabel('Open a file to predict').setInputFiles(file);
    await expect(page.getByRole('figure', { name: 'Predictions' })).toContainText(
      '1 row in "island" (such as "Atlantis")',
    );
    expectSameCsv(await downloadedPredictions(page), boostlab('predict', model, file).stdout);
  }
  await expect(page.getByRole('cell', { name: '<b>企鹅</b>' })).toBeVisible();
  await expectAccessible(page);

  await page.getByRole('button', { name: 'Id and prediction' }).click();
  await typeInto(page.getByLabel('Column name'), 'mass');
  const short = await downloadedPredictions(page);
  expect(short).toMatch(/^id,mass\n007,[\d.]+\n-8,[\d.]+\n$/);

  await page
    .getByLabel('Open a model file')
    .setInputFiles(fileFor({ name: 'cut.json', text: readFileSync(join(folder, 'sex.json'), 'utf8').slice(0, 900) }));
  await expect(page.getByRole('alert')).toContainText(/damaged|cut/);
  await expect(page.locator('html')).toHaveAttribute('data-stored', 'true');
  await page.reload();
  await trained(page);
  expect(await downloadedPredictions(page)).toBe(short);

  await page
    .getByLabel('Open a file to predict')
    .setInputFiles(fileFor({ name: 'few.csv', text: 'sex,island\nmale,Dream\n' }));
  await expect(page.getByRole('alert')).toContainText('"bill_length_mm"');
  await expect(page.getByRole('button', { name: 'Download predictions' })).toBeHidden();
});

test('rows with a blank target are offered, and the saved model gives the same answers', async ({ page }) => {
  await visit(page);
  await trainOn(page, penguins, 'sex');
  await showTab(page, 'Predict');
  await expect(page.getByLabel('The 11 rows with a blank sex')).toBeChecked();
  await typeInto(page.getByLabel('Rounds in use'), '7');
  await typeInto(page.getByLabel('Exact threshold'), '0.45');
  const blank = await downloadedPredictions(page);
  const all = boostlab('predict', await savedModel(page, 'saved.json'), penguins).stdout;
  const blankLines = all.split('\n').filter((line, at) => at === 0 || line.split(',')[6] === '');
  expectSameCsv(blank, `${blankLines.join('\n')}\n`);
  await page.getByLabel('All 344 rows').check();
  expectSameCsv(await downloadedPredictions(page), all);
});

test('Avazu: trained on one file, a probability for each id of the other', async ({ page }) => {
  test.skip(!hasShared, 'needs the reference data');
  const file = sharedPath('datasets/avazu-test-9999.csv');
  await visit(page);
  await trainOn(page, sharedPath('datasets/avazu-train-9999.csv'), 'click');
  await showTab(page, 'Predict');
  await page.getByLabel('Open a file to predict').setInputFiles(file);
  await page.getByRole('button', { name: 'Id and prediction' }).click();
  await page.getByLabel('Answer').selectOption({ label: 'Probability of 1' });
  const text = await downloadedPredictions(page);
  expect(text.trim().split('\n')).toHaveLength(10_000);
  const command = boostlab('predict', await savedModel(page, 'avazu.json'), file, '--id', 'id', '--probability', '1');
  expectSameCsv(text, command.stdout);
});

test('a press of Download that spans the opening of a file downloads that file', async ({ page }) => {
  await visit(page);
  await showTab(page, 'Predict');
  const button = page.getByRole('button', { name: 'Download predictions' });
  await button.hover();
  // The button is watched while the file is predicted: wherever a press begins, it must end on the button.
  await button.evaluate((element) => {
    const tops = new Set([element.getBoundingClientRect().top]);
    const observer = new MutationObserver(() => tops.add(element.getBoundingClientRect().top));
    observer.observe(document.body, { childList: true, subtree: true });
    Object.assign(window, { tops });
  });
  await page.mouse.down();
  const [header, ...rows] = readFileSync(samplePath('claims.csv'), 'utf8').trim().split('\n');
  const text = [header, ...Array(20).fill(rows).flat()].join('\n');
  await page.getByLabel('Open a file to predict').setInputFiles(fileFor({ name: 'many.csv', text }));
  await expect(page.getByRole('figure', { name: 'Predictions' })).toContainText('many.csv');
  expect(await page.evaluate(() => window.tops.size)).toBe(1);
  const [download] = await Promise.all([page.waitForEvent('download'), page.mouse.up()]);
  expect(download.suggestedFilename()).toBe('many-predictions.csv');
});
