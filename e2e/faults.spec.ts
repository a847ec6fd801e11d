import { expect, fileFor, openData, setSetting, showTab, test, trained, trainOn, visit } from './support/app';
import { homes } from './support/tables';

const figure = (page, name) => page.getByRole('figure', { name: new RegExp(`^${name}`) });
const mainWorker = (page) => page.workers().findLast((worker) => /\/main-[^/]*\.js$/.test(worker.url()));

async function type(page, name, value) {
  const field = page.locator(`[data-setting="${name}"] .typed-field`);
  await field.fill(String(value));
  await field.press('Enter');
}

/** The first sample never stops early, so this would go on for minutes. */
async function trainEndlessly(page) {
  await type(page, 'learningRate', 0.0001);
  await type(page, 'maxDepth', 12);
  await type(page, 'rounds', 100_000);
  await expect.poll(async () => Number(await page.locator('.app').getAttribute('data-rounds'))).toBeGreaterThan(60);
  await expect(page.locator('.app')).toHaveAttribute('data-status', 'training');
}

test('a worker that dies gives a message, and the retry brings the work back', async ({ page }) => {
  await visit(page);
  await trainOn(page, homes(), 'price');
  await mainWorker(page).evaluate(() => void setTimeout(() => close()));
  await expect(page.getByRole('alert')).toContainText('background worker stopped');
  await page.getByRole('button', { name: 'Try again' }).click();
  await trained(page);
  await expect(page.getByRole('alert')).toHaveCount(0);
  await setSetting(page, 'rounds', 5);
  await expect(page.locator('.app')).toHaveAttribute('data-rounds', '5');
  await expect(figure(page, 'Tree')).toContainText('area');
});

/** Makes the worker's next use of one of these classes fail as it does when memory is exhausted. */
function exhaustMemoryFor(page, name) {
  return mainWorker(page).evaluate((name) => {
    const owner = name in WebAssembly ? WebAssembly : globalThis;
    const real = owner[name];
    const construct = () => {
      owner[name] = real;
      return new ArrayBuffer(2 ** 34);
    };
    owner[name] = new Proxy(real, { construct });
  }, name);
}

for (const name of ['Memory', 'Int32Array'])
  test(`a worker with no room for a new ${name} says so, and the retry trains`, async ({ page }) => {
    await visit(page);
    await openData(page, homes('homes.csv', name === 'Memory' ? 50_000 : 300));
    await expect(page.locator('#screen [aria-busy="true"]')).toHaveCount(0);
    await exhaustMemoryFor(page, name);
    await page.getByRole('button', { name: 'Train', exact: true }).click();
    await expect(page.getByRole('alert')).toContainText('memory');
    await page.getByRole('button', { name: 'Try again' }).click();
    await expect(figure(page, 'Feature importance')).toContainText('area');
  });

test('a file opened during training shows nothing of the old model', async ({ page }) => {
  await visit(page);
  await expect(figure(page, 'Feature importance').locator('.bar-name').first()).toBeVisible();
  await trainEndlessly(page);
  await page.getByLabel('Open a data file').setInputFiles(fileFor(homes()));
  await expect(page.locator('.data-picker')).toContainText('homes.csv');
  await showTab(page, 'Boost');
  await expect(page.locator('#screen')).toContainText('no model yet');
  await expect(page.locator('.app')).toHaveAttribute('data-status', 'idle');

  await page.getByRole('button', { name: /^Learn to predict/ }).click();
  await trained(page);
  await expect(figure(page, 'Feature importance').locator('.bar-name').first()).toHaveText('area');
});

test('of many quick changes, the last one is what is shown', async ({ page }) => {
  await visit(page);
  await setSetting(page, 'maxDepth', 1);
  await setSetting(page, 'rounds', 9);
  await expect(page.locator('[data-drawn-round="4"]').first()).toBeAttached();
  const tree = figure(page, 'Tree').locator('.plot');
  const expected = await tree.textContent();

  await trainEndlessly(page);
  for (const depth of [8, 3, 6, 2, 1]) await type(page, 'maxDepth', depth);
  await type(page, 'learningRate', 0.2);
  await type(page, 'rounds', 9);
  await trained(page);
  await expect(page.locator('.app')).toHaveAttribute('data-rounds', '9');
  await expect(tree).toHaveText(expected);
});

test('a chart that throws takes down only its card', async ({ page }) => {
  await visit(page);
  await expect(figure(page, 'Residuals').first().locator('canvas').first()).toBeVisible();
  await page.evaluate(() => {
    const { clearRect } = CanvasRenderingContext2D.prototype;
    CanvasRenderingContext2D.prototype.clearRect = function (...box) {
      if (!window.mended && this.canvas.closest('[data-panel="residuals"]')) throw new Error('no ink');
      clearRect.apply(this, box);
    };
  });
  await page.getByRole('button', { name: 'Next round' }).click();
  const broken = page.locator('[data-panel="residuals"]');
  await expect(broken).toContainText('could not be drawn (no ink)');
  await expect(page.getByRole('alert')).toHaveCount(1);
  for (const name of ['Loss', 'Tree', 'Feature importance'])
    await expect(figure(page, name).first().locator('.plot svg').first()).toBeVisible();

  await page.evaluate(() => Object.assign(window, { mended: true }));
  await broken.getByRole('button', { name: 'Draw it again' }).click();
  await expect(broken.locator('canvas').first()).toBeVisible();
});
