import { readFileSync } from 'node:fs';
import {
  downloaded,
  expect,
  fileFor,
  openData,
  pickSample,
  setSetting,
  showTab,
  test,
  trained,
  trainOn,
  visit,
} from './support/app';
import { dumpStorage, plantStorage, reload, stored } from './support/stored';
import { homes } from './support/tables';

const picker = (page) => page.locator('.data-picker');
const depth = (page) => page.locator('[data-setting="maxDepth"] .typed-field');
const round = (page) => page.getByRole('slider', { name: 'Round', exact: true });
const runId = (page) => page.locator('.app').getAttribute('data-run');
const openStored = (page) => page.getByRole('button', { name: 'Stored', exact: true }).click();

test('the file, target, settings, model and round are back after a reload', async ({ page }) => {
  await visit(page);
  await trainOn(page, homes(), 'area');
  await setSetting(page, 'maxDepth', 3);
  await round(page).fill('7');
  const tree = page.getByRole('figure', { name: /^Tree/ });
  await expect(page.locator('[data-drawn-round="7"]').first()).toBeAttached();
  const before = { run: await runId(page), tree: await tree.locator('.plot').textContent() };

  await reload(page);
  await expect(picker(page)).toContainText('homes.csv · 300 rows · predict area');
  await expect(depth(page)).toHaveValue('3');
  await expect(round(page)).toHaveValue('7');
  await expect(tree.locator('.plot')).toHaveText(before.tree);
  expect(await runId(page), 'the stored model, not a new training').toBe(before.run);
});

test('work on a file is set aside when something else is opened, and can be reopened or erased', async ({ page }) => {
  await visit(page);
  await trainOn(page, homes('first.csv'), 'price');
  await stored(page);
  await trainOn(page, homes('second.csv'), 'price');
  await stored(page);
  await pickSample(page, /penguins/i);

  await openStored(page);
  await page.getByRole('button', { name: 'Erase second.csv' }).click();
  await expect(page.getByRole('dialog')).not.toContainText('second.csv');
  await page.getByRole('button', { name: 'Reopen first.csv' }).click();
  await expect(picker(page)).toContainText('first.csv');
  await trained(page);

  await openStored(page);
  await page.getByRole('button', { name: 'Erase everything' }).click();
  await page.getByRole('button', { name: /^Yes, erase/ }).click();
  await expect(picker(page)).toContainText(/claims/i);
  await stored(page);
  expect(JSON.stringify(await dumpStorage(page))).not.toMatch(/first\.csv|district/);
});

test("two tabs keep their own work and do not damage each other's", async ({ page, context }) => {
  await visit(page);
  await trainOn(page, homes(), 'price');
  await setSetting(page, 'maxDepth', 3);
  await stored(page);

  const other = await context.newPage();
  await visit(other);
  await expect(picker(other)).toContainText('homes.csv');
  await setSetting(other, 'maxDepth', 1);
  await reload(other);
  await reload(page);
  await expect(depth(other)).toHaveValue('1');
  await expect(depth(page)).toHaveValue('3');
});

test('full storage gives a notice, and the last complete save stays whole', async ({ page, context, baseURL }) => {
  const browser = await context.newCDPSession(page);
  await browser.send('Storage.overrideQuotaForOrigin', { origin: new URL(baseURL).origin, quotaSize: 1_500_000 });
  await visit(page);
  await trainOn(page, homes('small.csv'), 'price');
  await stored(page);
  await openData(page, homes('large.csv', 100_000));
  await expect(page.locator('.alerts')).toContainText('storage is full');
  await expect(picker(page)).toContainText('100,000 rows');

  await page.reload();
  await trained(page);
  await expect(picker(page)).toContainText('small.csv');
});

test('blocked storage gives a notice, and the page goes on working', async ({ page }) => {
  await page.addInitScript(() => {
    for (const name of ['indexedDB', 'sessionStorage', 'localStorage'])
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException('Access is denied.', 'SecurityError');
        },
      });
  });
  await visit(page);
  await expect(page.locator('.alerts')).toContainText('blocks storage');
  await trainOn(page, homes(), 'price');
  await page.getByRole('button', { name: 'Next step' }).click();
  await expect(page.getByRole('figure', { name: /^Tree/ })).toContainText(/area|district/);
});

test('storage of a newer release is left as it is', async ({ page }) => {
  const newer = { future: { key: { value: 1 } } };
  await plantStorage(page, 99, newer);
  await visit(page);
  await expect(page.locator('.alerts')).toContainText('newer Boostlab');
  expect(await dumpStorage(page)).toEqual(newer);
});

test('storage of version 1 opens whole', async ({ page }) => {
  await plantStorage(page, 1, JSON.parse(readFileSync('e2e/fixtures/storage-v1.json', 'utf8')));
  await visit(page);
  await expect(picker(page)).toContainText('homes.csv · 60 rows · predict price');
  await expect(page.locator('.narration')).toContainText(/After 2 trees.* 34\.2 .* from 64\.5 to 64\.8/);
  await expect(page.getByRole('figure', { name: 'Compare runs' })).toContainText('Learning rate 0.2 (now 0.5)');
  await showTab(page, 'Tune');
  await expect(page.getByRole('figure', { name: 'Best settings' })).toContainText('RMSE 46.65');
  await page.getByRole('button', { name: 'Lessons', exact: true }).click();
  await expect(page.locator('[data-lesson="one-tree"]')).toContainText('Done');
  await expect(page.locator('.alerts .alert')).toHaveCount(0);
});

test('storage of version 2 opens whole', async ({ page }) => {
  await plantStorage(page, 2, JSON.parse(readFileSync('e2e/fixtures/storage-v2.json', 'utf8')));
  await visit(page);
  await expect(picker(page)).toContainText('model.json · predict ill');
  await openStored(page);
  await page.getByRole('button', { name: 'Reopen homes.csv' }).click();
  await expect(picker(page)).toContainText('homes.csv · 80 rows · predict sold');
  await showTab(page, 'Predict');
  await expect(page.getByLabel('Exact threshold')).toHaveValue('0.3');
});

test('a model of another table leaves the work on a file stored, and that file returns to it', async ({ page }) => {
  await visit(page);
  await showTab(page, 'Predict');
  const { text } = await downloaded(page.getByRole('button', { name: 'Save the model' }));
  await trainOn(page, homes(), 'price');
  const before = await runId(page);
  await showTab(page, 'Predict');
  await page.getByLabel('Open a model file').setInputFiles(fileFor({ name: 'claims.json', text }));
  await expect(picker(page)).toContainText('claims.json · predict loss');
  await expect(page.locator('.alerts')).toContainText('homes.csv is kept under Stored');
  await reload(page);
  await expect(picker(page)).toContainText('claims.json · predict loss');
  await openData(page, homes());
  expect(await runId(page)).toBe(before);
});

test('a tab that is pressed during the restore stays', async ({ page }) => {
  await visit(page);
  await trainOn(page, homes(), 'price');
  await stored(page);
  let resolve = () => {};
  const pressed = new Promise<void>((settle) => {
    resolve = settle;
  });
  // The restore needs the worker, whose script is held back until the tab is pressed.
  await page.context().route(/\/main-[^/]*\.js$/, (route) => pressed.then(() => route.continue()));
  await page.reload({ waitUntil: 'domcontentloaded' });
  await showTab(page, 'Explain');
  resolve();
  await trained(page);
  await expect(page.getByRole('tab', { name: 'Explain' })).toHaveAttribute('aria-selected', 'true');
});

test('storage that is cleared after a reload is written again', async ({
  playwright,
  launchOptions,
  baseURL,
}, info) => {
  // Only a profile on disk backs a stored Blob by a file, which is what clearing takes away.
  const options = { ...launchOptions, baseURL, serviceWorkers: 'block' } as const;
  const context = await playwright.chromium.launchPersistentContext(info.outputPath('profile'), options);
  const [page] = context.pages();
  await visit(page);
  const before = await runId(page);
  await reload(page);
  await stored(page);
  const browser = await context.newCDPSession(page);
  await browser.send('Storage.clearDataForOrigin', { origin: new URL(baseURL).origin, storageTypes: 'indexeddb' });
  await showTab(page, 'Evaluate');
  await reload(page);
  expect(await runId(page)).toBe(before);
  await context.close();
});
