import { readFile } from 'node:fs/promises';
import AxeBuilder from '@axe-core/playwright';
import { test as base, expect, type Locator, type Page } from '@playwright/test';

export { expect };

/** The next visit opens Boost on All charts, as for a user who has chosen them. */
export async function preferCharts(page: Page): Promise<void> {
  await page.context().addInitScript(() => {
    try {
      localStorage['boostlab-1-layout'] ??= 'charts';
    } catch {}
  });
}

/** Fails a test on any uncaught error, policy violation or request to another origin. */
export const test = base.extend<{ layout: 'stage' | 'charts' }>({
  layout: ['charts', { option: true }],
  page: async ({ page, layout }, use) => {
    if (layout === 'charts') await preferCharts(page);
    const faults: string[] = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => /Content Security Policy/i.test(message.text()) && faults.push(message.text()));
    page.context().on('request', (request) => {
      const { protocol, hostname } = new URL(request.url());
      if (protocol.startsWith('http') && hostname !== '127.0.0.1') faults.push(`request to ${request.url()}`);
    });
    await use(page);
    expect(faults).toEqual([]);
  },
});

export async function trained(page: Page): Promise<void> {
  await expect(page.locator('.app')).toHaveAttribute('data-status', /allRounds|earlyStop|stopped|diverged|loaded/, {
    timeout: 90_000,
  });
}

/** Opens the page and waits for its first model. */
export async function visit(page: Page, path = './'): Promise<void> {
  await page.goto(path);
  await trained(page);
}

export async function showTab(page: Page, name: string): Promise<void> {
  await page.getByRole('tab', { name, exact: true }).click();
}

export type Upload = string | { name: string; text: string };

export function fileFor(upload: Upload) {
  return typeof upload === 'string'
    ? upload
    : { name: upload.name, mimeType: 'text/csv', buffer: Buffer.from(upload.text) };
}

/** Opens a file, by path or by content, and waits for the Data screen. */
export async function openData(page: Page, upload: Upload): Promise<void> {
  await page.getByLabel('Open a data file').setInputFiles(fileFor(upload));
  await expect(page.locator('.data-picker')).toContainText(
    typeof upload === 'string' ? upload.replace(/.*[\\/]/, '') : upload.name,
  );
  await expect(page.getByLabel('Target', { exact: true })).toBeVisible();
}

export async function trainOn(page: Page, upload: Upload, target: string): Promise<void> {
  await openData(page, upload);
  await page.getByLabel('Target', { exact: true }).selectOption(target);
  await expect(page.locator('.data-picker strong')).toHaveText(target);
  await page.getByRole('button', { name: 'Train', exact: true }).click();
  await trained(page);
}

export async function pickSample(page: Page, name: string | RegExp): Promise<void> {
  const before = await page.locator('.app').getAttribute('data-run');
  await page.locator('.data-picker').click();
  await page.locator('.menu-list').getByRole('button', { name }).first().click();
  await expect(page.locator(`.app[data-run="${before}"]`)).toHaveCount(0);
  await trained(page);
}

/** Sets a setting by its name in the settings table, and waits for the new model. */
export async function setSetting(page: Page, name: string, value: string | number | boolean): Promise<void> {
  const control = page.locator(`[data-setting="${name}"] .setting-head :is(input, select)`).first();
  if ((await control.count()) === 0) await page.getByText('More settings').click();
  if (typeof value === 'boolean') await control.setChecked(value);
  else if (await control.evaluate((element) => element.tagName === 'SELECT')) await control.selectOption(String(value));
  else {
    await control.fill(String(value));
    await control.press('Enter');
  }
  await trained(page);
}

/** Presses a button and returns the file that it saves. */
export async function downloaded(button: Locator): Promise<{ name: string; bytes: Buffer; text: string }> {
  const [download] = await Promise.all([button.page().waitForEvent('download'), button.click()]);
  const bytes = await readFile(await download.path());
  return { name: download.suggestedFilename(), bytes, text: bytes.toString('utf8') };
}

export async function expectAccessible(page: Page): Promise<void> {
  const { violations } = await new AxeBuilder({ page }).analyze();
  expect(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 200)}`))).toEqual([]);
}
