import { appendFile, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { test as base, expect, pickSample, setSetting, showTab, trained, trainOn, visit } from './support/app';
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

test('it runs from a sub-path on one thread, and after one visit with the host gone', async ({ page, host }) => {
  await visit(page, host.url);
  await expect(page.locator('.app')).toHaveAttribute('data-threads', '1');
  await expect(page.locator('#screen')).toContainText(/one thread/i);
  await cached(page);
  expect(host.missed).toEqual([]);
  await host.stop();

  await reload(page);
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
  await writeFile(
    worker,
    (await readFile(worker, 'utf8')).replace(/(index\.html["`],\s*"?revision"?:\s*["`])/, '$1next'),
  );
  await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));

  const update = page.getByRole('button', { name: 'Update now' });
  await expect(update).toBeVisible();
  await expect(page.locator('#next-release')).toHaveCount(0);
  await update.click();
  await expect(page.locator('#next-release')).toBeAttached();
  await trained(page);
  await expect(page.locator('.data-picker')).toContainText('homes.csv');
  await expect(page.locator('.app')).toHaveAttribute('data-run', run);
});
