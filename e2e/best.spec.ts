import { samplePath } from '../test/shared';
import { downloaded, expect, showTab, test, trained, trainOn, visit } from './support/app';

test('Best accuracy is one press, survives a reload, and gives ranges', async ({ page }) => {
  await visit(page);
  await trainOn(page, samplePath('penguins.csv'), 'body_mass_g');
  await showTab(page, 'Evaluate');
  await page.getByRole('button', { name: 'Best accuracy' }).click();
  const scores = page.locator('[data-panel="scores"]');
  const outOfFold = /The average of \d+ models, on 342 validation rows, each scored by those that did not learn/;
  await expect(scores).toContainText(outOfFold, { timeout: 60_000 });
  await expect(scores).toContainText(/ranges of 90% held (8[5-9]|9[0-5])% of these rows/);
  const before = await scores.innerText();

  await showTab(page, 'Predict');
  await page.getByText('Ranges, ranking and reasons').click();
  await page.getByLabel('Range', { exact: true }).selectOption('90%');
  await expect(page.locator('[data-panel="predictions"]')).toContainText('calibrated on 342 held-out rows');
  const { text } = await downloaded(page.getByRole('button', { name: 'Download predictions' }));
  expect(text.split(/\r?\n/)[0]).toMatch(/,prediction,lower,upper$/);

  await showTab(page, 'Evaluate');
  await page.reload();
  await trained(page);
  await expect(scores).toHaveText(before, { useInnerText: true });

  await page.getByRole('button', { name: 'Refit on all rows' }).click();
  await expect(scores).toContainText(`${before.match(/The average of \d+ models/)[0]}, on 342 training rows`);
  await showTab(page, 'Predict');
  await expect(page.locator('[data-panel="predictions"]')).toContainText('calibrated on 342 held-out rows');

  await showTab(page, 'Evaluate');
  await page.getByRole('button', { name: 'Hold rows out again' }).click();
  await expect(scores).toContainText(outOfFold, { timeout: 60_000 });
  await page.getByRole('button', { name: 'Back to one model' }).click();
  await expect(scores).toContainText('On 68 validation rows');
});
