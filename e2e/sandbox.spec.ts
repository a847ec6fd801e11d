import type { Page } from '@playwright/test';
import { expect, expectAccessible, test, trained, visit } from './support/app';

/** Does something, and waits for the model that follows from it. */
async function retrained(page: Page, act: () => Promise<unknown>): Promise<void> {
  const before = await page.locator('.app').getAttribute('data-run');
  await act();
  await expect(page.locator(`.app[data-run="${before}"]`)).toHaveCount(0);
  await trained(page);
}

test('points can be added, dragged and erased, and the edits outlive a reload', async ({ page }) => {
  await visit(page, './#v=1&sandbox=wave&size=20&round=30');
  const [plot, points, curve] = ['.sandbox-plot', '.sandbox-point', '.sandbox-curve:not(.earlier)'].map((selector) =>
    page.locator(selector),
  );
  const tool = (name: string): Promise<void> => page.getByRole('button', { name, exact: true }).click();
  await expect(points).toHaveCount(20);
  const place = { x: 60, y: 24 };

  let line = String(await curve.getAttribute('d'));
  await tool('Add');
  await retrained(page, () => plot.click({ position: place }));
  await expect(page.locator('.data-picker')).toContainText('21 rows');
  await expect(curve).not.toHaveAttribute('d', line);

  line = String(await curve.getAttribute('d'));
  await tool('Drag');
  await retrained(page, () => plot.dragTo(plot, { sourcePosition: place, targetPosition: { x: 130, y: 24 } }));
  await expect(curve).not.toHaveAttribute('d', line);
  await expect(page).toHaveURL(/&points=/);

  await tool('Erase');
  await retrained(page, () => plot.press('Enter'));
  await expect(points).toHaveCount(20);
  await expect(page.locator('html')).toHaveAttribute('data-stored', 'true');
  await page.reload();
  await expect(page.getByRole('button', { name: 'Undo my edits' })).toBeVisible();
  await retrained(page, () => page.getByRole('slider', { name: 'Points' }).fill('100'));
  await expect(points).toHaveCount(100);
});

test("a classification draws its surface, and each tree's own in the filmstrip", async ({ page }) => {
  await visit(page, './#v=1&sandbox=blobs&round=5');
  await expect(page.getByRole('figure', { name: 'Fit so far' })).toContainText(
    /dot on \d+%, square on \d+%, triangle on \d+%/,
  );
  const painted = (canvas: HTMLCanvasElement): boolean =>
    Boolean(canvas.getContext('2d')?.getImageData(0, 0, canvas.width, canvas.height).data.some(Boolean));
  for (const canvas of ['.sandbox canvas', '.sandbox-thumbnail canvas']) {
    await expect.poll(() => page.locator(canvas).first().evaluate(painted)).toBe(true);
  }
  await expectAccessible(page);
});

test("the eight flats' arithmetic follows a typed rent", async ({ page }) => {
  await visit(page, './#v=1&sandbox=flats&round=1');
  const sheet = page.getByRole('figure', { name: /^The arithmetic/ });
  await expect(sheet).toContainText('Leaf A: (−400 − 200 − 300 − 100) / 4 = −250');
  await page.getByLabel('Rent of flat 1').fill('320');
  await page.keyboard.press('Enter');
  await expect(sheet).toContainText('Leaf A: (−470 − 190 − 290 − 90) / 4 = −260');
  await page.getByLabel('Rent of flat 1').fill('cheap');
  await page.keyboard.press('Enter');
  await expect(sheet.getByRole('alert')).toContainText('must be a number');
});
