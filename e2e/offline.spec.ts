import { appendFile, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import {
  test as base,
  expect,
  openData,
  pickSample,
  setSetting,
  showTab,
  trained,
  trainOn,
  visit,
} from './support/app';
import { staticHost } from './support/host';
import { reload, stored } from './support/stored';
import { homes } from './support/tables';

const test = base.extend({
  host: async ({ page: _ }, use) => {
    const host = await staticHost();
    await use(host);
    await host.stop();
  },
});
test.use({ serviceWorkers: 'allow' });

const cached = (page) => page.waitForFunction(() => navigator.serviceWorker.controller !== null);
const isIsolated = (page) => page.evaluate(() => crossOriginIsolated);

test('it runs from a sub-path on one thread, and after one visit isolated, with the host gone', async ({
  page,
  host,
}) => {
  await visit(page, host.url);
  await expect(page.locator('.app')).toHaveAttribute('data-threads', '1');
  await expect(page.locator('#screen')).toContainText(/one thread/i);
  await cached(page);
  expect(host.missed).toEqual([]);
  await host.stop();

  await reload(page);
  expect(await isIsolated(page)).toBe(true);
  await pickSample(page, /penguins/i);
  await trainOn(page, homes(), 'price');
  for (const tab of ['Evaluate', 'Explain']) {
    await showTab(page, tab);
    await expect(page.locator('figure .plot svg').first()).toBeVisible();
  }
  await expect(page.getByRole('alert')).toHaveCount(0);
});

test('an update waits to be asked, and the work is there after it', async ({ page, host }) => {
  await visit(page, host.url);
  await cached(page);
  await reload(page);
  await trainOn(page, homes(), 'price');
  await setSetting(page, 'maxDepth', 2);
  await stored(page);
  const run = await page.locator('.app').getAttribute('data-run');

  const worker = join(host.folder, 'sw.js');
  await appendFile(join(host.folder, 'index.html'), '<p hidden id="next-release"></p>');
  await writeFile(worker, (await readFile(worker, 'utf8')).replace('","url":"index.html"', 'next$&'));
  await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));

  const update = page.getByRole('button', { name: 'Update now' });
  await expect(update).toBeVisible();
  await expect(page.locator('#next-release')).toHaveCount(0);
  await update.click();
  await expect(page.locator('#next-release')).toBeAttached();
  await trained(page);
  await expect(page.locator('.data-picker')).toContainText('homes.csv');
  await expect(page.locator('.app')).toHaveAttribute('data-run', run);
  expect(await isIsolated(page)).toBe(true);
});

test('a first visit is never reloaded, but a large table is offered threads, and keeps its work', async ({
  page,
  host,
}) => {
  await page.addInitScript(() => Object.defineProperty(navigator, 'hardwareConcurrency', { value: 2 }));
  let loads = 0;
  page.on('load', () => loads++);
  await visit(page, host.url);
  await cached(page);
  const offer = page.getByRole('button', { name: 'Reload now' });
  const digits = (row) => Array.from({ length: 50 }, (_, column) => ((row * (column + 3)) % (column + 11)) % 10);
  const lines = [
    digits(0).map((_, column) => `x${column}`),
    ...Array.from({ length: 20_000 }, (_, row) => digits(row)),
  ];
  await expect(offer).toHaveCount(0);
  await openData(page, { name: 'digits.csv', text: lines.join('\n') });
  await page.getByLabel('Target', { exact: true }).selectOption('x7');
  await expect(page.locator('.data-picker strong')).toHaveText('x7');
  await expect(offer).toBeVisible();
  expect([loads, await isIsolated(page)]).toEqual([1, false]);

  await Promise.all([page.waitForEvent('load'), offer.click()]);
  await expect(page.locator('.data-picker')).toContainText(/digits.csv.*x7/);
  await page.getByRole('button', { name: 'Train', exact: true }).click();
  await expect(page.locator('.app')).toHaveAttribute('data-threads', '2');
  await expect(offer).toHaveCount(0);
  expect(loads).toBe(2);
});

test('a frame that the service worker serves works in pages of its own and of another origin', async ({
  page,
  host,
}) => {
  await visit(page, host.url);
  await cached(page);
  const other = await staticHost();
  const frame = `<iframe src="${host.url}#v=1&sample=penguins&rounds=3" width="1200" height="700"></iframe>`;
  for (const { folder } of [host, other]) await writeFile(join(folder, 'week.html'), frame);
  try {
    for (const { url } of [host, other]) {
      const framed = page.waitForResponse(host.url);
      await page.goto(`${url}week.html`);
      expect((await framed).fromServiceWorker()).toBe(true);
      await expect(page.frameLocator('iframe').locator('.app')).toHaveAttribute('data-status', 'allRounds');
      // The teacher's page is not the app's to isolate: it may show videos, or be a learning platform's pop-up.
      expect(await isIsolated(page)).toBe(false);
    }
  } finally {
    await other.stop();
  }
});
