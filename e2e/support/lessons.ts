import { readdirSync } from 'node:fs';
import type { Locator, Page } from '@playwright/test';
import type { Challenge, Lesson } from '../../src/ui/screens/lessons/types';
import { downloaded, expect, setSetting, trained } from './app';

const folder = new URL('../../src/ui/screens/lessons/content/', import.meta.url);

export const lessons: Lesson[] = await Promise.all(
  readdirSync(folder)
    .sort()
    .map(async (file) => (await import(new URL(file, folder).href)).lesson),
);

export function panelOf(page: Page): Locator {
  return page.getByRole('complementary', { name: 'Lesson' });
}

/** Waits until the card's model and numbers are in. */
export async function settled(page: Page): Promise<void> {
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
  } else if (/^(Save|Download)/.test(name)) saved[name] = (await downloaded(button)).text;
  else await button.click();
  await settled(page);
}

/** Does what the solution says, with the controls that a student has. */
async function solve(page: Page, { solution, ask }: Challenge, saved: Saved): Promise<void> {
  const panel = panelOf(page);
  for (const [name, value] of Object.entries(solution.settings ?? {})) {
    await expect(panel.locator(`[data-setting="${name}"]`)).toBeVisible();
    await setSetting(page, name, value);
  }
  if (solution.round !== undefined)
    await page.getByRole('slider', { name: 'Round', exact: true }).fill(`${solution.round}`);
  for (const name of solution.press ?? []) await press(page, name, saved);
  if (ask === undefined) return;
  const answer = async (text: string): Promise<void> => {
    await panel.getByLabel(ask, { exact: true }).fill(text);
    await panel.getByRole('button', { name: 'Check' }).click();
  };
  await answer('12345');
  await expect(panel).toContainText('Not that one');
  await answer(String(await panel.locator(`details details [data-fact="${solution.answer}"]`).textContent()));
}

/** Goes through an open lesson to its last step. Each challenge must fail at first, and pass once solved. */
export async function playLesson(
  page: Page,
  lesson: Lesson,
  onCard?: (moment: 'opened' | 'finished', index: number, saved: Saved) => Promise<void>,
): Promise<Saved> {
  const panel = panelOf(page);
  const saved: Saved = {};
  for (const [index, card] of lesson.cards.entries()) {
    if (index > 0) await panel.getByRole('button', { name: 'Continue' }).click();
    await expect(panel).toHaveAttribute('data-card', `${lesson.id}/${index + 1}`);
    await settled(page);
    await onCard?.('opened', index, saved);
    await expect(page.locator('.lesson-card > .notice, .alert.error, .empty[role="alert"]')).toHaveCount(0);
    if (card.light) await expect(page.locator(`[data-lit][data-panel="${card.light}"]`)).toBeInViewport();
    if (card.challenge) {
      await expect(panel.locator('.challenge')).toHaveAttribute('data-solved', 'false');
      await solve(page, card.challenge, saved);
      await expect(panel.locator('.challenge')).toHaveAttribute('data-solved', 'true');
    }
    await expect(panel.locator('.fact', { hasText: /^$|…|n\/a/ })).toHaveCount(0);
    await onCard?.('finished', index, saved);
  }
  await trained(page);
  await page.getByRole('button', { name: 'Lessons', exact: true }).click();
  await expect(page.locator(`[data-lesson="${lesson.id}"]`)).toContainText('Done');
  await page.getByRole('button', { name: 'Close' }).click();
  return saved;
}
