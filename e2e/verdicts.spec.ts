import { readFileSync } from 'node:fs';
import { normal, seededRandom } from '../src/engine/random';
import { samplePath } from '../test/shared';
import { downloadedRows, typeInto } from './support/analysis';
import { expect, expectAccessible, showTab, test, trainOn, visit } from './support/app';

test('noise with repeated customers: the checklist names the id, and one press shows the truth', async ({ page }) => {
  const random = seededRandom(1);
  const customers = Array.from(
    { length: 150 },
    (_, id) => `C${id},${normal(random)},${normal(random)},${random() < 0.5}`,
  );
  const lines = [1, 2, 3, 4].flatMap(() => customers.map((line, id) => `${line},${id === 7 ? -999 : random()}`));
  await visit(page);
  await trainOn(page, { name: 'loans.csv', text: ['customer_id,a,b,bad,spend', ...lines].join('\n') }, 'bad');
  await showTab(page, 'Evaluate');
  const check = (name) => page.locator(`[data-check="${name}"]`);
  await expect(check('baseline')).toHaveAttribute('data-status', 'unchecked');
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Split by customer_id' }).click();
  await expect(check('split')).toContainText('Each "customer_id" lies on one side');
  await expect(check('baseline')).toHaveAttribute('data-status', 'failed');
  await page.getByRole('button', { name: 'Read -999 as missing' }).click();
  await expect(check('values')).toHaveAttribute('data-status', 'passed');
  await expect(page.getByLabel('Group by')).toHaveValue('customer_id');
  await page.getByRole('button', { name: 'Refit on all rows' }).click();
  await expect(check('split')).toContainText('No rows were held out');
});

test('a churn call list: stakes, the best threshold, a ranked top with reasons, and the report', async ({ page }) => {
  await visit(page);
  await trainOn(page, samplePath('churn.csv'), 'churn');
  await showTab(page, 'Evaluate');
  await page.getByText('Profit, lift and deciles').click();
  await typeInto(page.getByLabel('A hit is worth'), '100');
  await typeInto(page.getByLabel('An action costs'), '15');
  await page.getByRole('button', { name: 'Use the best threshold' }).click();
  const threshold = await page.getByLabel('Exact threshold').inputValue();
  await expect(page.getByRole('figure', { name: 'Profit curve' })).toContainText(`a threshold of ${threshold}.`);
  await page.getByText('Your conclusion').click();
  await page.getByLabel('In your own words').fill('Call <b>these</b> first.');

  await showTab(page, 'Predict');
  await page.getByText('Ranking and reasons').click();
  await typeInto(page.getByLabel('Only the top'), '10');
  await page.getByLabel('Reasons for each row').selectOption('3');
  const rows = await downloadedRows(page);
  const chances = rows.map((row) => Number(row.probability_yes));
  expect([rows.length, chances]).toEqual([10, chances.toSorted((a, b) => b - a)]);
  for (const row of rows) expect(row.reason_1).toMatch(/^\w+ = .+ raises the odds of yes /);

  const saved = page.waitForEvent('download');
  await page.getByRole('button', { name: 'Download HTML report' }).click();
  const html = readFileSync(await (await saved).path(), 'utf8');
  expect(html).toMatch(/Call &lt;b&gt;these.*Profit curve.*Checklist: can it be believed/s);
  expect(html).not.toContain("Spark's definitions");
});
