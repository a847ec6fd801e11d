import { expect, expectAccessible, pickSample, setSetting, test, visit } from './support/app';
import { lessons, panelOf, playLesson, settled, startLesson } from './support/lessons';

const taught = lessons.filter(({ kind }) => kind === 'lesson');

for (const part of new Set(taught.map((lesson) => lesson.part))) {
  test(`every lesson of "${part}" can be completed`, async ({ page }) => {
    const own = taught.filter((lesson) => lesson.part === part);
    await page.goto(`./#v=1&lesson=${own[0].id}`);
    for (const lesson of own) {
      if (lesson !== own[0])
        await panelOf(page)
          .getByRole('button', { name: /^On to/ })
          .click();
      await playLesson(page, lesson);
    }
    await page.getByRole('button', { name: 'Lessons', exact: true }).click();
    await expect(page.locator('[data-lesson] .done')).toHaveCount(own.length);
  });
}

test('lessons load on demand, and progress outlives a reload', async ({ page }) => {
  const scripts: string[] = [];
  page.on('request', (request) => scripts.push(request.url()));
  await visit(page);
  expect(scripts.filter((url) => /LessonPanel|LessonsDialog|ShareDialog|navigation|builtIn/.test(url))).toEqual([]);
  await startLesson(page, 'one-tree');
  await settled(page);
  expect(scripts.filter((url) => /LessonPanel/.test(url))).not.toEqual([]);
  await playLesson(page, lessons[0], async () => {});
  await panelOf(page).getByRole('button', { name: 'On to lesson 2' }).click();
  await panelOf(page).getByRole('button', { name: 'Continue' }).click();
  await settled(page);
  await expect(page.locator('html')).toHaveAttribute('data-stored', 'true');

  await page.reload();
  await expect(panelOf(page)).toHaveAttribute('data-card', 'left-over/2');
  await expect(panelOf(page)).toContainText('The error falls from 112 to 50.');
  await panelOf(page).getByRole('button', { name: 'Leave' }).click();
  await expect(page.getByRole('button', { name: 'All charts' })).toBeVisible();
  await page.getByRole('button', { name: 'Lessons', exact: true }).click();
  await expect(page.locator('[data-lesson="one-tree"]')).toContainText('Done');
  await expect(page.locator('[data-lesson="left-over"]')).toContainText('2 of 5');
  await expectAccessible(page);
});

test('a card notices when it no longer fits the screen, and a challenge cannot be met on other data', async ({
  page,
}) => {
  const panel = panelOf(page);
  await page.goto('./#v=1&lesson=overfitting&card=1&sandbox=wave&noise=0');
  await expect(panel).toContainText('You have changed the points');
  await setSetting(page, 'maxDepth', 6);
  await settled(page);
  await expect(panel.getByRole('button', { name: 'Check' })).toBeDisabled();
  await pickSample(page, 'Palmer penguins');
  await expect(panel).toContainText('other data');
  await panel.getByRole('button', { name: 'Reset this card' }).click();
  await expect(page.locator('.data-picker')).toContainText('Wave');
  await settled(page);
  await expect(panel.locator('.notice')).toHaveCount(0);
});

test('on a dark phone, terms open in place and formulas are typeset', async ({ page }) => {
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.setViewportSize({ width: 390, height: 844 });
  await page.goto('./#v=1&lesson=learning-rate');
  await settled(page);
  await expect(panelOf(page).locator('.katex')).toHaveCount(1);
  await panelOf(page).getByRole('button', { name: 'learning rate', exact: true }).press('Enter');
  await expect(page.getByText('Smaller steps need more rounds')).toBeInViewport({ ratio: 1 });
  await page.keyboard.press('Escape');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  await expectAccessible(page);
});
