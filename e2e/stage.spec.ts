import { samplePath } from '../test/shared';
import { downloaded, expect, expectAccessible, showTab, test, trainOn, visit } from './support/app';

test.use({ layout: 'stage' });

const button = (page, name) => page.getByRole('button', { name, exact: true });
const card = (page) => page.locator('.stage-card');
const sentence = (page) => card(page).locator('.stage-sentence');

async function expectBeat(page, round, beat) {
  await expect(page.locator(`.stage-card[data-drawn-round="${round}"]`)).toHaveAttribute('data-beat', beat);
}

/** What a reader meets in the window: its controls, its words, and the size of the smallest. */
function firstScreen() {
  const isShown = (element) => {
    const { width, height, top } = element.getBoundingClientRect();
    return width > 1 && height > 1 && top < innerHeight && !element.closest('.visually-hidden');
  };
  const controls = [
    ...document.querySelectorAll('button, a[href], input, select, summary, [tabindex], [role=treeitem]'),
  ].filter(isShown);
  const texts = [];
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (walker.nextNode())
    if (walker.currentNode.data.trim() && isShown(walker.currentNode.parentElement)) texts.push(walker.currentNode);
  return {
    controls: controls.length,
    words: texts.flatMap(({ data }) => data.split(/\s+/)).filter((word) => /[\p{L}\p{N}]/u.test(word)).length,
    smallest: Math.min(
      ...texts.map(({ parentElement }) => Number.parseFloat(getComputedStyle(parentElement).fontSize)),
    ),
  };
}

test('a first visit is spare, and walks a round forward and back', async ({ page }, info) => {
  await visit(page);
  await expectBeat(page, 1, 'errors');
  await expect(page.locator('.round-picture svg').first()).toBeVisible();
  const seen = await page.evaluate(firstScreen);
  info.annotations.push({ type: 'first screen', description: JSON.stringify(seen) });
  expect(seen.controls).toBeLessThanOrEqual(30);
  expect(seen.words).toBeLessThanOrEqual(170);
  expect(seen.smallest).toBeGreaterThanOrEqual(13);
  await expect(page.getByText('Gradient boosting')).toBeVisible();
  for (const name of [/^Residuals/, /^Loss/, /^Tree/, /^Feature importance/])
    await expect(page.getByRole('figure', { name })).toBeVisible();

  for (const beat of ['question1', 'question2', 'average']) {
    await button(page, 'Next step').click();
    await expectBeat(page, 1, beat);
  }
  await expect(sentence(page)).toContainText(/rows where injury is yes and speed > .* too low on average/);
  // The first errors are measured from the mean, so the groups' averages balance.
  const means = await page
    .locator('[data-mean]')
    .evaluateAll((labels) => labels.map(({ dataset }) => [dataset.group, Number(dataset.mean)]));
  let balance = 0;
  for (const [node, mean] of means)
    balance +=
      mean *
      Number(
        /([\d,]+) rows$/
          .exec(await page.locator(`[data-band="${node}"]`).getAttribute('aria-label'))[1]
          .replace(',', ''),
      );
  expect([means.length, Math.round(Math.abs(balance))]).toEqual([4, 0]);
  await expectAccessible(page);

  await page.keyboard.press('ArrowRight');
  await page.keyboard.press('ArrowRight');
  await expectBeat(page, 2, 'errors');
  await button(page, 'Previous step').click();
  await expectBeat(page, 1, 'correction');
  await page.getByRole('slider', { name: 'Round' }).fill('30');
  await button(page, 'Previous round').click();
  await button(page, 'Play').click();
  await expectBeat(page, 30, 'merged');
  await expect(button(page, 'Play')).toBeVisible();

  await button(page, 'All charts').click();
  await expect(page.getByRole('figure', { name: /^Fit so far/ })).toBeVisible();
  await page.goto('about:blank');
  await visit(page);
  await button(page, 'One picture').click();
  await expect(card(page)).toBeVisible();
});

test('details open at full size, and a link keeps the beat', async ({ page }) => {
  await visit(page, './#v=1&sample=claims&l2=0&round=2&beat=average');
  await page
    .getByRole('treeitem', { name: /^injury is yes and/ })
    .first()
    .click();
  const why = page.getByRole('figure', { name: 'Why this split' });
  const [before, after, gain] = [0, 1, 2].map(
    (line) => async () => Number(await why.locator('.gain-line strong').nth(line).getAttribute('data-value')),
  );
  const best = await gain();
  expect(best / ((await before()) - (await after()))).toBeCloseTo(1, 9);
  expect(best / Number(await why.locator('[data-gain]').getAttribute('data-gain'))).toBeCloseTo(1, 9);
  const groups = why.getByRole('img');
  const atBest = await groups.getAttribute('aria-label');
  await why.getByRole('slider', { name: 'Your cut' }).fill('20');
  await expect(sentence(page)).toContainText("of the winner's gain");
  await expect(groups).not.toHaveAttribute('aria-label', atBest);
  expect(await gain()).toBeLessThan(best);
  await button(page, 'The formula').click();
  await expect(why.locator('.parts')).toBeVisible();
  await expectAccessible(page);
  await page.keyboard.press('Escape');

  await page.getByRole('slider', { name: 'Follow a row' }).press('End');
  const guess = /→ ([\d,]+)/.exec(await page.locator('.followed').innerText())[1];
  await button(page, 'A model is a sum').click();
  await expect(page.locator('.sum .model strong')).toHaveText(guess);
  await button(page, 'Tree diagram').click();
  await expect(page.getByRole('figure', { name: 'Tree 2' }).getByRole('treeitem')).toHaveCount(7);
  await button(page, 'Next step').click();
  await expect(page).toHaveURL(/beat=correction/);
  await button(page, 'Save this picture').click();
  expect((await downloaded(button(page, 'Save as SVG'))).text).toContain('injury: yes');

  await page.evaluate(() => location.assign('#v=1&sample=claims&round=3'));
  await expect(page.getByRole('figure', { name: /^Fit so far/ })).toBeVisible();
});

test('one’s own file gets its result, a deep tree to widen, and a simple model beside the accurate one', async ({
  page,
}) => {
  await visit(page);
  await trainOn(page, samplePath('credit.csv'), 'Status');
  await expect(page.locator('.stage-result')).toHaveText(
    /On 89\d held-out rows, the model's AUC is 0\.8\d\d, against 0\.500/,
  );
  const result = await page.locator('.stage-result').innerText();
  await expect(page.getByRole('figure', { name: 'Feature importance' })).toContainText('final model');
  const run = await page.locator('.app').getAttribute('data-run');
  await button(page, 'Next step').click();
  await page.getByRole('treeitem').last().press('+');
  await expect(page.locator('.band.root')).toContainText('rows where');
  await button(page, 'Watch a simple model').click();
  await expect(card(page).getByRole('heading')).toHaveText('Round 1 of 30');
  await button(page, 'Next split').click();
  await expect(sentence(page)).toContainText('won');
  await button(page, 'Back to my model').click();
  await expect(page.locator('.stage-result')).toHaveText(result);
  await expect(page.locator('.app')).toHaveAttribute('data-run', run);
  await page.getByRole('button', { name: 'How good is that?' }).click();
  await expect(page.getByRole('tabpanel', { name: 'Evaluate screen' })).toBeVisible();
  await showTab(page, 'Boost');
  await expect(card(page)).toBeVisible();
});

test('every form keeps its picture and its button in view, on a phone and in a small frame', async ({ page }) => {
  const links = [
    'sample=claims',
    'sandbox=wave',
    'sandbox=blobs&class=2',
    'sample=credit&recipe=spark',
    'sandbox=flats&maxDepth=0',
  ];
  await visit(page);
  for (const [index, link] of links.entries()) {
    await page.evaluate((hash) => location.assign(hash), `#v=1&${link}&round=${index + 2}&beat=correction`);
    await expectBeat(page, index + 2, 'correction');
    for (const [width, height] of [
      [390, 844],
      [760, 720],
    ]) {
      await page.setViewportSize({ width, height });
      await expect(button(page, 'Next step')).toBeInViewport({ ratio: 1 });
      await expect(card(page).locator('.plot').first()).toBeInViewport({ ratio: 1 });
      expect((await card(page).boundingBox()).width).toBeGreaterThan(0.9 * width);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    }
  }
  await page.setViewportSize({ width: 1920, height: 1080 });
  await expect(page.locator('.band text').first()).toHaveCSS('font-size', '18px');
});

test('Start here follows buttons, keys, the wheel and Back, and ends on the houses', async ({ page }) => {
  await visit(page);
  await button(page, 'Start here').click();
  const story = page.getByRole('dialog', { name: 'Start here' });
  const expectStep = (step) => expect(story).toHaveAttribute('data-step', String(step));
  await button(story, 'Next').click();
  await expect(story).toContainText('average rent, 840');
  await page.keyboard.press('ArrowRight');
  await expectStep(3);
  await page.goBack();
  await expectStep(2);
  await page.mouse.move(600, 400);
  await page.mouse.wheel(0, 2 * 768);
  await expectStep(4);
  await story.getByRole('slider', { name: 'Your cut' }).fill('6');
  await button(story, 'Show the answer').click();
  await expect(story).toContainText(/Your cut is the best one.*70 m².*−250 and \+350/);
  await expectAccessible(page);
  for (let step = 6; step <= 13; step++) {
    await page.keyboard.press('PageDown');
    await expectStep(step);
    await expect(story.locator('.story-picture > *').first()).toBeVisible();
  }
  await expect(story).not.toContainText('On new houses');
  await story.getByRole('button', { name: /One big tree/ }).click();
  await button(story, 'Show the answer').click();
  await expect(story).toContainText('That is the tempting answer');
  await button(story, 'Next').click();
  await expect(story.getByRole('listitem')).toHaveCount(5);
  await button(story, 'Step through the houses yourself').click();
  await expect(sentence(page)).toContainText('Sale_Price');
});
