import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { downloaded, expect, expectAccessible, fileFor, showTab, test, trained, visit } from './support/app';

const fixture = (name: string): string => `src/engine/formats/sparkModel/fixtures/${name}.zip`;

test('the model leaves as SQL, ONNX and XGBoost, as Spark code and as text', async ({ page }) => {
  await visit(page);
  await showTab(page, 'Predict');
  const dialog = page.getByRole('dialog');
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const listing = dialog.getByRole('textbox');

  await button('Export the model').click();
  await expect(listing).toHaveValue(/^SELECT.*json_each/s);
  await dialog.getByLabel('Engine').selectOption('PostgreSQL');
  await expect(listing).toHaveValue(/::float8/);
  expect(await downloaded(button('Download'))).toMatchObject({ name: 'loss.sql', text: await listing.inputValue() });
  await expectAccessible(page);
  await button('ONNX').click();
  const onnx = await downloaded(button('Download'));
  expect(onnx.name).toBe('loss.onnx');
  expect(onnx.text).toMatch(/car_value.*TreeEnsembleRegressor.*prediction/s);
  await button('XGBoost').click();
  expect(JSON.parse((await downloaded(button('Download'))).text).learner.feature_names).toContain('car_value');
  await page.keyboard.press('Escape');

  await button('Run on Spark').click();
  await expect(listing).toHaveValue(/def fit\(df/);
  await expect(button('Spark notebook')).toHaveAttribute('aria-pressed', 'true');
  await button('PySpark job').click();
  await expect(dialog).toContainText('spark-submit loss_job.py --data claims.csv --out result');
  await expect(page.getByRole('region', { name: 'How it differs' })).toContainText('no Spark counterpart');
  const job = await downloaded(button('Download'));
  expect(job.text).toContain('"vehicle": Source("vehicle", "category")');
  await expect(listing).toHaveValue(job.text);
  await page.keyboard.press('Escape');

  await button('Show the debug string').click();
  await expect(listing).toHaveValue(/If \(speed <= /);
  await button("Spark's indices").click();
  await expect(listing).toHaveValue(/If \(feature 0 <= /);
  expect((await downloaded(button('Download'))).text).toMatch(/^GBTRegressionModel: .*numTrees=60/);
});

test('a dropped XGBoost model takes its names from its data, and works on every screen', async ({ page }) => {
  const files = unzipSync(await readFile('src/engine/formats/foreign/fixtures/models.zip'));
  const drop = (path: string) =>
    page.evaluate(
      (bytes) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(bytes)], 'model'));
        document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true }));
      },
      [...files[path]],
    );
  await visit(page);
  await drop('refused/pickle');
  await expect(page.getByText(/This is a Python pickle/)).toBeVisible();
  await drop('xgboost-2.1.4-logistic/model');
  await expect(page.getByText(/does not name the target, the classes and the levels/).first()).toBeVisible();

  await page
    .getByLabel('Open a data file')
    .setInputFiles(fileFor({ name: 'train.csv', text: strFromU8(files['train.csv']) }));
  await expect(page.getByText(/The target is taken to be "sold"/).first()).toBeVisible();
  await showTab(page, 'Boost');
  await expect(page.getByRole('figure', { name: /^Tree/ })).toContainText(/400 rows/);
  await page.getByRole('button', { name: 'Next split' }).click();
  await expect(page.getByRole('figure', { name: /^Why this split/ })).toContainText(/gappy count/);
  await showTab(page, 'Evaluate');
  await expect(page.getByRole('figure', { name: 'Scores', exact: true })).toContainText('0.972');
  await showTab(page, 'Explain');
  await expect(page.locator('[data-panel="beeswarm"] .plot')).toContainText('town');
  await showTab(page, 'Predict');
  await expect(page.getByRole('figure', { name: 'Predictions' })).toContainText(/Predicted "(kept|gone)" for \d+ rows/);
});

test('a saved Spark model opens from a zip or a folder, and takes its data', async ({ page }, info) => {
  await visit(page);
  await showTab(page, 'Predict');
  const zipInput = page.getByLabel('Open a Spark model zip');
  await zipInput.setInputFiles(fileFor({ name: 'rows.zip', text: 'a,b\n1,2\n' }));
  await expect(page.getByText('This is not a zip archive')).toBeVisible();

  await zipInput.setInputFiles(fixture('other-stage'));
  await expect(page.getByText(/Imported from Spark/).first()).toBeVisible();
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
