import type { Page } from '@playwright/test';
import writeWorkbook from 'write-excel-file/node';
import { expect, expectAccessible, openData, showTab, test, trained, visit } from './support/app';

const rows = Array.from({ length: 60 }, (_, row) => {
  const price = row < 57 ? `1.${100 + 10 * row},5` : '';
  return `${row + 1};${['Köln', '<b>Graz</b>'][row % 2]};${row % 7};${1100 + 10 * row};${price}\r\n`;
});
const messy = `Verkauf 2024\r\n\r\nid;Stadt;Zimmer;Netto;Preis\r\n${rows.join('')}Quelle: erfunden\r\n`;

const columnRow = (page: Page, name: string) =>
  page.locator('.data-columns tbody tr').filter({ has: page.locator('th span').getByText(name, { exact: true }) });
const previewRows = (page: Page) => page.locator('.data-preview tbody tr');

function upload(page: Page, name: string, buffer: Buffer) {
  return page.getByLabel('Open a data file').setInputFiles({ name, mimeType: 'application/octet-stream', buffer });
}

test('a messy file is explained, can be overruled, and trains', async ({ page }) => {
  await visit(page);
  await upload(page, 'verkauf.csv', Buffer.from(messy, 'latin1'));
  await expect(previewRows(page).nth(1)).toHaveText('22<b>Graz</b>111101110.5');
  const notices = page.getByRole('region', { name: 'Notices' });
  for (const text of ['windows-1252', 'Verkauf 2024', 'Quelle: erfunden', 'comma was read as the decimal mark']) {
    await expect(notices).toContainText(text);
  }
  await expect(columnRow(page, 'id')).toContainText('Set aside, as it is an id');
  await expect(page.getByText('3 rows have no Preis')).toBeVisible();
  await expect(page.getByText('"Netto" alone predicts "Preis"')).toBeVisible();
  await expectAccessible(page);

  await page.getByRole('button', { name: 'Leave it out' }).click();
  await page.getByLabel('More missing markers').fill('0');
  await page.keyboard.press('Enter');
  await expect(columnRow(page, 'Zimmer')).toContainText('15%');
  await expect(columnRow(page, 'Netto').getByLabel('Role')).toHaveValue('ignore');
  await columnRow(page, 'Zimmer').getByLabel('Type').selectOption('category');

  await upload(page, 'photo.png', Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'));
  await expect(page.getByRole('alert')).toContainText('looks like a PNG picture');
  await expect(columnRow(page, 'Zimmer').getByLabel('Type')).toHaveValue('category');

  await page.getByLabel('Target', { exact: true }).selectOption('Stadt');
  await page.getByRole('button', { name: 'Train', exact: true }).click();
  await trained(page);
  await expect(page.getByRole('tab', { name: 'Boost' })).toHaveAttribute('aria-selected', 'true');
  await showTab(page, 'Data');
  await expect(page.getByText('Learn to predict Stadt (2 classes) from 2 columns, on 60 rows.')).toBeVisible();
});

test('credits, pasting, sheets, and a preview that reaches the last cell', async ({ page }) => {
  await visit(page);
  await showTab(page, 'Data');
  await expect(page.locator('.data-credit')).toContainText('Simulated by Boostlab');

  await page.getByRole('button', { name: 'Paste a table' }).click();
  await page.getByLabel('Cells copied from a spreadsheet').fill('a\tb\nx\t1\ny\t2\n');
  await page.getByRole('button', { name: 'Read these rows' }).click();
  await expect(previewRows(page)).toHaveText(['1x1', '2y2']);
  await page.getByRole('button', { name: 'Show the first lines' }).click();
  await page.getByRole('button', { name: 'Line 2' }).click();
  await expect(previewRows(page)).toHaveText(['1y2']);

  const sheet = (name: string) => ({
    sheet: name,
    data: [
      ['k', 'n'],
      [name, 5],
    ],
  });
  await upload(page, 'book.xlsx', await writeWorkbook([sheet('North'), sheet('South')]).toBuffer());
  await page.getByLabel('Sheet').selectOption('South');
  await expect(previewRows(page)).toHaveText(['1South5']);

  const line = (cell: (field: number) => string) => Array.from({ length: 50 }, (_, field) => cell(field)).join();
  const lines = Array.from({ length: 2000 }, (_, row) => line((field) => `${row}.${field + 1}5`));
  await openData(page, { name: 'wide.csv', text: [line((field) => `c${field}`), ...lines].join('\n') });
  await page.getByRole('region', { name: 'Rows', exact: true }).evaluate((element) => element.scrollTo(1e7, 1e7));
  await expect(previewRows(page).last().locator('td').last()).toHaveText('1999.505');
  expect(await page.locator('.data-preview td').count()).toBeLessThan(250);
});
