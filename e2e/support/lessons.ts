import { readdirSync, readFileSync } from 'node:fs';
import type { Locator, Page } from '@playwright/test';
import { readCourse } from '../../src/engine/teaching/course/course';
import type { Card, Lesson, Question } from '../../src/engine/teaching/course/types';
import { downloaded, expect, setSetting } from './app';

export async function lessonsIn(folder: string): Promise<Lesson[]> {
  const files = readdirSync(folder).map((name) => ({ name, content: new Blob([readFileSync(`${folder}/${name}`)]) }));
  return (await readCourse(files)).lessons;
}

export const lessons = await lessonsIn('lessons');

/** For each card that asks for a number: a likely wrong one, and the right one, worked from what the card shows. */
const workings: Record<string, [wrong: string, right: string]> = {
  'left-over/3': ['350', '1,150'],
  'learning-rate/1': ['550', '700'],
  'probability/2': ['0.6', '1.5'],
  'log-odds/2': ['0.75', '−0.75'],
  'newton/2': ['-0.417', '−2.22'],
  'thresholds/3': ['50%', '0.05'],
  'shap/2': ['2608', '4,859'],
  'regularisation/2': ['250', '62.5'],
  'spark/2': ['150', '300'],
  'case-libsvm/4': ['0.73', '0.88'],
  'ice-cream/2': ['20', '10'],
};

export function panelOf(page: Pick<Page, 'getByRole'>): Locator {
  return page.getByRole('complementary', { name: 'Lesson' });
}

/** Waits until the card's model and numbers are in. */
export async function settled(page: Pick<Page, 'locator'>): Promise<void> {
  await expect(page.locator('.lesson-card')).toHaveAttribute('aria-busy', 'false', { timeout: 90_000 });
}

export async function startLesson(page: Page, id: string): Promise<void> {
  await page.getByRole('button', { name: 'Lessons', exact: true }).click();
  await page.locator(`[data-lesson="${id}"]`).click();
}

/** The text of each file that was saved, by the button that saved it. */
export type Saved = Record<string, string>;

async function press(page: Page, name: string, saved: Saved): Promise<void> {
  const button = page.getByRole('button', { name, exact: true });
  if (name === 'Open a model file') {
    const buffer = Buffer.from(saved['Save the model']);
    await page.getByLabel(name).setInputFiles({ name: 'model.json', mimeType: 'application/json', buffer });
    await expect(page.locator('.app')).toHaveAttribute('data-status', 'loaded');
  } else if (/^(Save|Download)/.test(name)) saved[name] = (await downloaded(button)).text;
  else await button.click();
  await settled(page);
}

/** Does what the solution says, with the controls that a student has. */
async function solve(page: Page, { solution = {} }: Card, saved: Saved): Promise<void> {
  for (const [name, value] of Object.entries(solution.settings ?? {})) {
    await expect(panelOf(page).locator(`[data-setting="${name}"]`)).toBeVisible();
    await setSetting(page, name, value);
  }
  const slid = solution.round ?? solution.marker;
  if (slid !== undefined) await page.locator('main').getByRole('slider').fill(`${slid}`);
  for (const name of solution.press ?? []) await press(page, name, saved);
  await settled(page);
}

/** Answers wrongly, which must be explained and must not pass, and then rightly. A prediction is made only once. */
async function answer(page: Page, key: string, card: Card, saved: Saved): Promise<void> {
  const { kind, items } = card.question as Question;
  const box = panelOf(page).locator('.challenge');
  const submit = async (verdict: RegExp): Promise<void> => {
    await box.locator('[type="submit"]').click();
    await expect(box.getByRole('status')).toHaveText(verdict);
  };
  const choose = (right: boolean): Promise<void> =>
    box
      .getByRole('radio')
      .nth(items.findIndex((item) => item.right === right))
      .check();
  if (kind === 'predict' || kind === 'draw') {
    await expect(box.locator('[type="submit"]')).toBeDisabled();
    await (kind === 'draw' ? page.locator('main').getByRole('slider').press('Home') : choose(false));
    await submit(/^Not as you predicted\..{20}/);
  } else if (kind === 'challenge') {
    await submit(/^Not yet/);
    await solve(page, card, saved);
    await expect(box).toHaveAttribute('data-solved', 'false');
    await submit(/^Solved/);
  } else {
    const [wrong, right] = workings[key] ?? [];
    if (kind === 'calculate') {
      const shown = await page.locator('.workspace :is(p, text:not(.axis *))').allTextContents();
      expect(shown.join(' ').match(/−?\d[\d,]*(\.\d+)?/g)).not.toContain(right);
    }
    await (kind === 'calculate' ? box.getByLabel('Your answer').fill(wrong) : choose(false));
    await submit(/^Not quite\..{10}/);
    await (kind === 'calculate' ? box.getByLabel('Your answer').fill(right) : choose(true));
    await submit(/^Right/);
  }
  await expect(box).toHaveAttribute('data-solved', 'true');
  await settled(page);
}

/** A phone, a small frame on a course page, and last the laptop that the tests go on with. */
const sizes = [
  { width: 390, height: 844 },
  { width: 800, height: 500 },
  { width: 1366, height: 768 },
];

/** What the card discusses is whole in the part of the window that the lesson leaves free, or fills that part. */
function isInView(): boolean {
  const [lit, lesson] = ['[data-lit]', '.lesson'].map((name) => document.querySelector(name)?.getBoundingClientRect());
  if (!lit || !lesson) return false;
  const [floor, wall] = lesson.left === 0 ? [lesson.top, innerWidth] : [innerHeight, lesson.left];
  const seen = Math.min(lit.bottom, floor) - Math.max(lit.top, 0);
  return lit.left >= 0 && lit.right <= wall + 1 && lit.height > 60 && seen >= Math.min(lit.height - 2, 0.85 * floor);
}

async function expectInView(page: Page, { setup: { view, light } }: Card, key: string): Promise<void> {
  if ('tab' in view && !view.show && !light) return;
  for (const size of sizes) {
    await page.setViewportSize(size);
    await page.waitForFunction(isInView, undefined, { timeout: 30_000 }).catch(() => {
      throw new Error(`What ${key} discusses is out of view at ${size.width} by ${size.height}.`);
    });
  }
}

/** Goes through an open lesson to its last card. */
export async function playLesson(
  page: Page,
  lesson: Lesson,
  onCard?: (moment: 'opened' | 'finished', index: number, saved: Saved) => Promise<void>,
): Promise<Saved> {
  const panel = panelOf(page);
  const saved: Saved = {};
  for (const [index, card] of lesson.cards.entries()) {
    const key = `${lesson.id}/${index + 1}`;
    if (index > 0) await panel.getByRole('button', { name: 'Continue' }).click();
    await expect(panel).toHaveAttribute('data-card', key);
    await settled(page);
    await (onCard ? onCard('opened', index, saved) : expectInView(page, card, key));
    if (card.question) await answer(page, key, card, saved);
    await expect(page.locator('.lesson-card > .notice, .alert.error, .empty[role="alert"]')).toHaveCount(0);
    await expect(panel.locator('.fact', { hasText: /^$|…|n\/a/ })).toHaveCount(0);
    await onCard?.('finished', index, saved);
  }
  await expect(panel.locator('.lesson-foot')).toContainText(/On to|Finish/);
  return saved;
}
