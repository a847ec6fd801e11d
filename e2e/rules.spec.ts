import { expect, expectAccessible, openData, showTab, test, trained, visit } from './support/app';

const rows = Array.from({ length: 300 }, (_, row) => {
  const [age, years] = [20 + ((row * 7) % 50), 0.5 + (row % 4) / 2];
  return `${age},${years},${row % 3 === 0 ? Math.round(years * age ** 2 * (1 + (row % 7))) : 0}`;
});
const policies = { name: 'policies.csv', text: ['age,years,cost', ...rows].join('\n') };

test('a suggested loss, an exposure and a monotone rule are chosen on Data', async ({ page }) => {
  await visit(page);
  await openData(page, policies);
  await expect(page.getByLabel('Exposure', { exact: true })).toBeHidden();
  const summary = page.locator('.data-rules summary');
  await summary.click();
  await page.getByRole('button', { name: 'Use the Tweedie loss' }).click();
  await page.getByLabel('Exposure', { exact: true }).selectOption('years');
  await page.getByLabel('Monotone rule').selectOption('age');
  await expect(page.getByLabel('As age rises, cost')).toHaveValue('up');
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Train', exact: true }).click();
  await trained(page);

  await expect(page.locator('[data-setting=tweediePower]')).toBeVisible();
  await expect(page.locator('[data-setting=quantile]')).toBeHidden();
  await page.locator('[data-setting=loss] select').selectOption('squared');
  await page.getByRole('button', { name: 'Use the Poisson loss' }).click();
  await trained(page);
  await expect(page.locator('[data-setting=tweediePower]')).toBeHidden();

  await showTab(page, 'Data');
  await expect(summary).toContainText('exposure years, 1 monotone rule, poisson loss');
});
