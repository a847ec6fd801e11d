import type { Locator, Page } from '@playwright/test';
import { downloaded, expect, showTab, test, visit } from './support/app';
import { settled } from './support/lessons';

/** The number of colours in a picture, once the browser has decoded it. */
function countColours(page: Page, bytes: Buffer, type: string): Promise<number> {
  return page.evaluate(
    async ([base64, type]) => {
      const image = new Image();
      image.src = URL.createObjectURL(
        new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], { type }),
      );
      await image.decode();
      const context = new OffscreenCanvas(image.width, image.height).getContext(
        '2d',
      ) as OffscreenCanvasRenderingContext2D;
      context.drawImage(image, 0, 0);
      // The top third may hold nothing but the title.
      const from = Math.floor(image.height / 3);
      return new Set(new Uint32Array(context.getImageData(0, from, image.width, image.height - from).data.buffer)).size;
    },
    [bytes.toString('base64'), type],
  );
}

async function expectSaves(figure: Locator): Promise<void> {
  const title = String(await figure.locator('h2').first().textContent());
  for (const [format, type] of Object.entries({ SVG: 'image/svg+xml', PNG: 'image/png' })) {
    await figure.getByRole('button', { name: 'Save this chart' }).press('Enter');
    const { name, bytes, text } = await downloaded(figure.getByRole('button', { name: `Save as ${format}` }));
    expect(name).toMatch(new RegExp(`^[^.]+\\.${format.toLowerCase()}$`));
    expect(await countColours(figure.page(), bytes, type), `${title} as ${format}`).toBeGreaterThan(8);
    if (format === 'SVG') expect(text, title).toContain(title.slice(0, 8));
    if (format === 'SVG') expect(text, title).not.toMatch(/var\(--|NaN/);
  }
}

/** Saves each figure that draws something or offers to be saved, unless one of its kind was saved already. */
async function saveCharts(page: Page, expected: string[], seen: Set<string>): Promise<void> {
  for (const panel of expected) {
    const figure = page.locator(`figure[data-panel="${panel}"]`);
    await figure.scrollIntoViewIfNeeded();
    await expect(figure.locator('.card-body svg').first()).toBeVisible();
  }
  await expect(page.locator('figure[aria-busy="true"]')).toHaveCount(0);
  for (const figure of await page.locator('figure:has(.plot, [aria-label="Save this chart"])').all()) {
    const panel = String(await figure.getAttribute('data-panel'));
    if (!seen.has(panel)) await expectSaves(figure);
    seen.add(panel);
  }
}

test('every chart saves as SVG and PNG', async ({ page }) => {
  const seen = new Set<string>();
  await visit(page, './#v=1&sample=penguins&rounds=8&maxDepth=2&round=3');
  await saveCharts(
    page,
    ['fit', 'residuals', 'loss', 'tree', 'split', 'importance', 'row', 'gradient', 'classes'],
    seen,
  );
  await showTab(page, 'Evaluate');
  await saveCharts(page, ['roc', 'precision-recall', 'calibration'], seen);
  await showTab(page, 'Explain');
  await page.getByRole('button', { name: 'All charts' }).click();
  await saveCharts(page, ['importances', 'beeswarm', 'dependence', 'partial-dependence', 'waterfall'], seen);
  await showTab(page, 'Tune');
  await page.getByRole('button', { name: 'Start the search' }).click();
  await expect(page.getByRole('figure', { name: 'Best settings' })).toBeVisible();
  await saveCharts(page, ['tuning-map'], seen);

  await page.goto('./#v=1&lesson=bagging');
  await settled(page);
  await saveCharts(page, ['lesson-picture'], seen);
  await showTab(page, 'Evaluate');
  await saveCharts(page, ['predicted-actual'], seen);

  await page.goto('./#v=1&lesson=log-odds');
  await settled(page);
  await saveCharts(page, ['lesson-picture'], seen);
  await page.goto('./#v=1&sandbox=circles');
  await expect(page.locator('.sandbox canvas')).toBeVisible();
  await expectSaves(page.locator('figure.sandbox'));
});
