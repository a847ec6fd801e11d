import { expect, expectAccessible, fileFor, openData, showTab, test, trained, visit } from './support/app';
import { homes } from './support/tables';

const screens = ['Data', 'Boost', 'Evaluate', 'Tune', 'Explain', 'Predict'];
const round = (page) => page.getByRole('slider', { name: 'Round', exact: true });
const button = (page, name) => page.getByRole('button', { name, exact: true });

async function drawn(page) {
  await expect(page.locator('#screen h2').first()).toBeVisible();
  await expect(page.locator('#screen :is([aria-busy="true"], .working)')).toHaveCount(0);
}

/** The names of the charts that give a screen reader no figure, in a summary, a table or their worked sums. */
function chartsWithoutWords(page) {
  return page.evaluate(() => {
    const read = (part) => (part.role === 'img' ? part.ariaLabel : part.textContent);
    const parts = ':scope > .visually-hidden, table, .card-body p, .arithmetic, [role="img"]';
    return [...document.querySelectorAll('figure:has(.plot)')]
      .filter((figure) => ![...figure.querySelectorAll(parts)].some((part) => /\d/.test(read(part))))
      .map((figure) => figure.querySelector('h2').textContent);
  });
}

for (const colorScheme of ['light', 'dark'])
  test(`no screen or dialog has an axe violation, and each chart has words (${colorScheme})`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await visit(page);
    for (const screen of screens) {
      await showTab(page, screen);
      await drawn(page);
      if (screen === 'Boost') await expect(page.locator('[data-panel="run"]')).toBeAttached();
      await expectAccessible(page);
      expect(await chartsWithoutWords(page)).toEqual([]);
    }
    for (const dialog of ['Stored', 'Lessons', 'Share']) {
      await button(page, dialog).click();
      await expect(page.getByRole('dialog')).toBeVisible();
      await expectAccessible(page);
      await page.keyboard.press('Escape');
    }
  });

test('the main job takes only a keyboard, and each round is announced', async ({ page }) => {
  const tabTo = async (control) => {
    for (let presses = 0; !(await control.evaluate((element) => element === document.activeElement)); presses++) {
      expect(presses, 'the control can be reached with Tab').toBeLessThan(80);
      await page.keyboard.press('Tab');
    }
  };
  await visit(page);
  const chooser = page.waitForEvent('filechooser');
  await tabTo(page.getByLabel('Open a data file'));
  await page.keyboard.press('Space');
  await (await chooser).setFiles(fileFor(homes()));
  await tabTo(page.getByLabel('Target', { exact: true }));
  await page.keyboard.type('area');
  await tabTo(button(page, 'Train'));
  await page.keyboard.press('Enter');
  await trained(page);
  await expect(page.locator('.data-picker strong')).toHaveText('area');

  await page.keyboard.press('ArrowRight');
  await expect(round(page)).toHaveValue('2');
  await expect(page.locator('.narration[aria-live="polite"]')).toContainText(/tree 2/i);
  await tabTo(page.getByRole('treeitem').first());
  await page.keyboard.press('ArrowDown');
  await expect(page.locator('[role="treeitem"]:focus')).toHaveAttribute('aria-level', '2');
});

const smallScreens = {
  'a phone, by touch': { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true },
  '200% zoom': { viewport: { width: 683, height: 384 }, deviceScaleFactor: 2 },
};

for (const [name, options] of Object.entries(smallScreens))
  test.describe(name, () => {
    test.use(options);
    test('the main job works, and no screen is wider than the window', async ({ page }) => {
      const press = (control) => (options.hasTouch ? control.tap() : control.click());
      await visit(page);
      await openData(page, homes());
      await press(button(page, 'Train'));
      await trained(page);
      await page.getByRole('figure', { name: /^Feature importance/ }).scrollIntoViewIfNeeded();
      await expect(button(page, 'Next round')).toBeInViewport();
      await press(button(page, 'Next round'));
      await expect(round(page)).toHaveValue('2');
      for (const screen of screens) {
        await press(page.getByRole('tab', { name: screen }));
        await drawn(page);
        const width = await page.evaluate(() => document.documentElement.scrollWidth);
        expect(width, screen).toBeLessThanOrEqual(options.viewport.width);
      }
    });
  });
