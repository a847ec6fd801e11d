import { hasShared, samplePath, sharedPath } from '../test/shared';
import { downloadedRows, metricCell, typeInto } from './support/analysis';
import {
  expect,
  expectAccessible,
  fileFor,
  pickSample,
  setSetting,
  showTab,
  test,
  trainOn,
  visit,
} from './support/app';

const files = [
  { name: 'a sample', train: samplePath('credit.csv'), tested: samplePath('credit.csv'), target: 'Status', rows: 4454 },
  {
    name: 'churn',
    train: sharedPath('datasets/churn-bigml-80.csv'),
    tested: sharedPath('datasets/churn-bigml-20.csv'),
    target: 'Churn',
    rows: 667,
  },
];

for (const { name, train, tested, target, rows } of files) {
  test(`two classes, on ${name}: the test file's scores are those of Predict's download`, async ({ page }) => {
    test.skip(name === 'churn' && !hasShared, 'needs the reference data');
    await visit(page);
    await trainOn(page, train, target);
    await showTab(page, 'Evaluate');
    await page.getByLabel('Open a test file').setInputFiles(tested);
    await expect(page.getByRole('figure', { name: 'Scores' })).toContainText(`${rows.toLocaleString('en')} test rows`);
    if (train === tested) await expect(page.getByText('the very rows that the model was trained on')).toBeVisible();
    await typeInto(page.getByLabel('Rounds in use'), '25');
    await typeInto(page.getByLabel('Exact threshold'), '0.3');
    const positive = await page.getByLabel('Positive class').locator('option:checked').textContent();

    await showTab(page, 'Predict');
    await page.getByLabel('Open a file to predict').setInputFiles(tested);
    const records = await downloadedRows(page);
    expect(records.filter((row) => (row.prediction === positive) !== row[`probability_${positive}`] > 0.3)).toEqual([]);
    const mean = (of) => records.reduce((sum, row) => sum + of(row), 0) / rows;

    await showTab(page, 'Evaluate');
    expect(await metricCell(page, 'accuracy', 'test')).toBeCloseTo(
      mean((row) => row.prediction === row[target]),
      9,
    );
    expect(await metricCell(page, 'logLoss', 'test')).toBeCloseTo(
      mean((row) => -Math.log(row[`probability_${row[target]}`])),
      9,
    );
    if (train === tested) await expectAccessible(page);
  });
}

test('a regression: three parts, a test file that does not fit, and a worst row', async ({ page }) => {
  await visit(page);
  await showTab(page, 'Evaluate');
  await page.getByLabel('Split', { exact: true }).selectOption('time');
  await setSetting(page, 'test', '10%');
  await expect(page.getByRole('group', { name: 'Rows to show' }).getByRole('button')).toHaveText([
    /^Training/,
    /^Validation/,
    /^Test/,
  ]);
  expect(await metricCell(page, 'rmse', 'test')).toBeLessThan(await metricCell(page, 'rmse', 'baseline'));
  await page
    .getByLabel('Open a test file')
    .setInputFiles(fileFor({ name: 'few.csv', text: 'speed,loss\n10,500\n20,900\n' }));
  await expect(page.getByRole('alert')).toContainText('"injury"');
  await page.getByRole('button', { name: 'Remove the test file' }).click();
  await page
    .getByRole('button', { name: /^Follow row/ })
    .first()
    .click();
  await expect(page.getByRole('tab', { name: 'Boost' })).toHaveAttribute('aria-selected', 'true');
});

test('three classes: the matrix and the curves go by name', async ({ page }) => {
  await visit(page);
  await pickSample(page, /penguins/i);
  await showTab(page, 'Evaluate');
  await expect(page.locator('.confusion').getByRole('rowheader')).toHaveText(['Adelie', 'Chinstrap', 'Gentoo']);
  await page.getByLabel('Positive class').selectOption('Gentoo');
  await expect(page.getByRole('figure', { name: 'ROC curve' })).toContainText('"Gentoo" against the rest');
  await page.emulateMedia({ colorScheme: 'dark' });
  await expectAccessible(page);
});
