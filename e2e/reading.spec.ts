import { mkdirSync, writeFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { expect, expectAccessible, fileFor, openData, test, trained, visit } from './support/app';

const columnRow = (page: Page, name: string) =>
  page.locator('.data-columns tbody tr').filter({ has: page.locator('th span').getByText(name, { exact: true }) });
const lines = (line: (row: number) => string) => Array.from({ length: 40 }, (_, row) => `${line(row)}\n`).join('');

test('a duration is a type and a target, and two-digit years can be moved', async ({ page }) => {
  await visit(page);
  await openData(page, {
    name: 'race.csv',
    text: `born,finish\n${lines((row) => `03/28/${50 + row},25:${10 + row}:07`)}`,
  });
  await expect(columnRow(page, 'finish').getByLabel('Type')).toHaveValue('duration');
  await expect(columnRow(page, 'finish')).toContainText('25:10:07 to 25:49:07');
  await expect(page.getByRole('region', { name: 'Notices' })).toContainText('in the future');
  await page.getByLabel('Century start').fill('1930');
  await page.keyboard.press('Enter');
  await expect(columnRow(page, 'born')).toContainText('1950-03-28 to 1989-03-28');
  await page.getByRole('button', { name: 'Train', exact: true }).click();
  await trained(page);
});

test('a refused file can be given reading options', async ({ page }) => {
  await visit(page);
  const text = `note:size\n${lines((row) => `a${',b'.repeat(row % 4)}:${row}`)}`;
  await page.getByLabel('Open a data file').setInputFiles(fileFor({ name: 'colons.txt', text: `sep=,\n${text}` }));
  await page.getByRole('button', { name: 'Set reading options' }).click();
  const dialog = page.getByRole('dialog', { name: 'Reading options' });
  await expect(dialog).toContainText('too many fields');
  await expectAccessible(page);
  await dialog.getByLabel('Delimiter').selectOption('Colon');
  await dialog.getByLabel('Header row').fill('2');
  await dialog.getByRole('button', { name: 'Read again' }).click();
  await expect(columnRow(page, 'size')).toContainText('0 to 39');
});

test('a dropped folder of part files is one table', async ({ page }, info) => {
  const folder = info.outputPath('sales');
  for (const shop of ['a', 'b']) {
    mkdirSync(`${folder}/shop=${shop}`, { recursive: true });
    writeFileSync(`${folder}/shop=${shop}/part-0.csv`, `x,y\n${lines((row) => `${row % 7},${row % 5}`)}`);
  }
  await visit(page);
  const browser = await page.context().newCDPSession(page);
  for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
    await browser.send('Input.dispatchDragEvent', {
      type,
      x: 300,
      y: 300,
      data: { items: [], files: [folder], dragOperationsMask: 1 },
    });
  }
  await expect(columnRow(page, 'shop')).toContainText('a 50%, b 50%');
});
