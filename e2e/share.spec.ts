import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Page } from '@playwright/test';
import { expect, expectAccessible, pickSample, setSetting, test, trained, trainOn, visit } from './support/app';

async function sharedLink(page: Page): Promise<string> {
  await page.getByRole('button', { name: 'Share', exact: true }).click();
  return page.getByLabel('Link', { exact: true }).inputValue();
}

test('a link opens the same view elsewhere, and an embedded one hides its panels', async ({ page, browser }) => {
  await visit(page);
  await pickSample(page, 'Concrete strength');
  await setSetting(page, 'learningRate', 0.35);
  await page.getByRole('slider', { name: 'Round', exact: true }).fill('9');
  const tree = page.getByRole('figure', { name: /^Tree 9/ });
  await tree.locator('[data-node="2"]').click();
  const link = await sharedLink(page);
  await expect(page).toHaveURL(link);
  await page.getByText('Embed in a course page').click();
  await page.getByLabel('Header and tabs').check();
  await page.getByRole('checkbox', { name: 'Loss', exact: true }).check();
  await expectAccessible(page);
  const html = await page.getByLabel('HTML for the course page').inputValue();

  const other = await browser.newPage({ viewport: page.viewportSize() });
  await visit(other, link);
  for (const panel of ['tree', 'split', 'narration'].map((name) => `[data-panel="${name}"]`)) {
    await expect(other.locator(panel)).toHaveText(String(await page.locator(panel).textContent()));
  }

  const course = createServer((_, response) => response.setHeader('Content-Type', 'text/html').end(html)).unref();
  await once(course.listen(0, '127.0.0.1'), 'listening');
  await other.goto(`http://127.0.0.1:${(course.address() as AddressInfo).port}/`);
  const frame = other.frameLocator('iframe');
  await expect(frame.getByRole('figure', { name: /^Tree 9/ })).toBeVisible();
  await expect(frame.locator('[data-panel="header"], [data-panel="loss"]')).toHaveCount(0);
  await other.close();
  course.close();
});

test('a bad link opens with a notice, and another can be pasted over it', async ({ page }) => {
  await visit(page, './#v=1&sample=penguins&maxDepth=<b>deep</b>&round=5000&class=9&node=99&step=99');
  await expect(page.locator('.alert')).toContainText('maxDepth=<b>deep</b> (not a whole number');
  await expect(page.getByRole('figure', { name: /^Tree/ })).toBeVisible();
  await expect(page.getByText('could not be drawn')).toHaveCount(0);
  await page.goto('./#v=1&sandbox=steps');
  await expect(page.locator('.data-picker')).toContainText('Steps');
  await expect(page.locator('.alert')).toHaveCount(0);
});

test("the user's own file stays out of the address and the link", async ({ page }) => {
  await visit(page, './#v=1&sample=penguins');
  const rows = Array.from(
    { length: 60 },
    (_, row) => `${71_234 + ((row * 7) % 13)},ward${row % 3},${(row * 37) % 101}`,
  );
  await trainOn(page, { name: 'patients.csv', text: ['salary,ward,outcome', ...rows].join('\n') }, 'outcome');
  await setSetting(page, 'rounds', 7);
  await trained(page);
  expect(new URL(await sharedLink(page)).hash).toBe('#v=1&recipe=standard&rounds=7');
  await expect(page.getByRole('dialog')).toContainText('Your file stays on this machine');
  await expect(page).toHaveURL(/\/$/);
});
