import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { unzipSync } from 'fflate';
import { downloaded, expect, expectAccessible, fileFor, showTab, test, trained, visit } from './support/app';

const fixture = (name: string): string => `src/engine/formats/sparkModel/fixtures/${name}.zip`;

test('the model leaves as ONNX, as a PySpark job and as text', async ({ page }) => {
  await visit(page);
  await showTab(page, 'Predict');
  const button = (name: string) => page.getByRole('button', { name, exact: true });

  const onnx = await downloaded(button('Download ONNX'));
  expect(onnx.name).toBe('loss.onnx');
  expect(onnx.text).toMatch(/car_value.*TreeEnsembleRegressor.*prediction/s);

  await button('Run on Spark').click();
  await expect(page.getByRole('dialog')).toContainText('spark-submit loss_job.py --data claims.csv --out result');
  await expect(page.getByRole('region', { name: 'How the job differs' })).toContainText('no Spark counterpart');
  const job = await downloaded(button('Download the job'));
  expect(job.text).toContain('"vehicle": Source("vehicle", "category")');
  await expect(page.getByLabel('The PySpark job')).toHaveValue(job.text);
  await expectAccessible(page);
  await page.keyboard.press('Escape');

  await button('Show the debug string').click();
  await expect(page.getByLabel('The debug string')).toHaveValue(/If \(speed <= /);
  await button("Spark's indices").click();
  await expect(page.getByLabel('The debug string')).toHaveValue(/If \(feature 0 <= /);
  expect((await downloaded(button('Download the text'))).text).toMatch(/^GBTRegressionModel: .*numTrees=60/);
});

test('a saved Spark model opens from a zip or a folder, and takes its data', async ({ page }, info) => {
  await visit(page);
  await showTab(page, 'Predict');
  const zipInput = page.getByLabel('Open a Spark model zip');
  await zipInput.setInputFiles(fileFor({ name: 'rows.zip', text: 'a,b\n1,2\n' }));
  await expect(page.getByText('This is not a zip archive')).toBeVisible();

  await zipInput.setInputFiles(fixture('other-stage'));
  await expect(page.getByText(/cannot run these parts of the pipeline: MinMaxScaler/).first()).toBeVisible();
  await expect(page.getByRole('figure', { name: /^Tree/ })).toContainText(/Amount/);

  for (const [path, bytes] of Object.entries(unzipSync(await readFile(fixture('one-hot-tuned'))))) {
    await mkdir(dirname(info.outputPath(path)), { recursive: true });
    await writeFile(info.outputPath(path), bytes);
  }
  await showTab(page, 'Predict');
  await page.getByLabel('Open a Spark model folder').setInputFiles(info.outputPath('model'));
  await expect(page.getByRole('figure', { name: /^Feature importance/ })).toContainText(/Seniority/);

  await page.getByLabel('Open a data file').setInputFiles(info.outputPath('rows.csv'));
  await expect(page.locator('.data-picker')).toContainText('rows.csv');
  await trained(page);
  await showTab(page, 'Boost');
  await expect(page.getByRole('figure', { name: /^Residuals/ }).locator('canvas')).toBeVisible();
  await showTab(page, 'Explain');
  await expect(page.locator('[data-panel="beeswarm"] .plot')).toContainText('Seniority');
  await showTab(page, 'Predict');
  await expect(page.getByRole('figure', { name: 'Predictions' })).toContainText(/Predicted "\w+" for \d+ rows/);
});
