import type { Locator, Page } from '@playwright/test';
import { typeInto } from './analysis';
import { expect } from './app';

export async function unfoldRules(page: Page): Promise<void> {
  await page.locator('.data-rules summary').click();
}

/** Returns the formula's row on the Data screen. */
export async function addFormula(page: Page, name: string, formula: string): Promise<Locator> {
  await page.getByRole('button', { name: 'Add a formula column' }).click();
  const nameField = page.getByRole('group', { name: /^Formula column formula_/ }).getByLabel('Name');
  await expect(nameField).toBeFocused();
  await typeInto(nameField, name);
  const row = page.getByRole('group', { name: `Formula column ${name}` });
  await typeInto(row.getByLabel('Formula', { exact: true }), formula);
  return row;
}
