import { downloaded, expect, showTab, test, trainOn, visit } from './support/app';
import { homes } from './support/tables';

/** Each piece would leave a `marquee` in the page if it were ever taken for markup. */
const feature = '<marquee>area';
const target = '</text><marquee>kind';
const table = {
  name: '<marquee>.csv',
  text: homes()
    .text.replace('area,district,age,price', `${feature},${target},age &amp;,price`)
    .replaceAll('north', '<marquee>n')
    .replaceAll('east', ']]><marquee>e'),
};

test('markup in names and cells stays text on every screen, in tooltips and in saved pictures', async ({ page }) => {
  await visit(page);
  await trainOn(page, table, target);
  for (const screen of ['Data', 'Evaluate', 'Explain', 'Boost']) {
    await showTab(page, screen);
    await expect(page.locator('#screen :is([aria-busy="true"], .working)')).toHaveCount(0);
    await expect(page.locator('#screen')).toContainText('<marquee>');
    for (const plot of await page.locator('#screen .plot').all()) await plot.hover();
    await expect(page.locator('marquee')).toHaveCount(0);
  }

  const importance = page.getByRole('figure', { name: /^Feature importance/ });
  await importance.getByRole('button', { name: 'Save this chart' }).click();
  const { text } = await downloaded(importance.getByRole('button', { name: 'Save as SVG' }));
  const picture = await page.evaluate((text) => {
    const { documentElement } = new DOMParser().parseFromString(text, 'image/svg+xml');
    return {
      words: documentElement.textContent,
      strays: documentElement.querySelectorAll('marquee, parsererror').length,
    };
  }, text);
  expect(picture).toEqual({ words: expect.stringContaining(feature), strays: 0 });
});
