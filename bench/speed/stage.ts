import type { Page } from '@playwright/test';
import { Tab } from './browser';
import { quantile } from './measure';
import { untilTrained } from './page';
import { figure, judged, printHead, printRow } from './report';
import { denseTable } from './tables';
import type { Session } from './training';

const steps = 16;

/** Presses Next step, and gives the milliseconds between frames from each press until its beat has come to rest. */
function framesOfBeats(page: Page): Promise<number[]> {
  return page.getByRole('button', { name: 'Next step' }).evaluate(async (button: HTMLElement, steps) => {
    const frame = (): Promise<number> => new Promise(requestAnimationFrame);
    const restingAt = (): string | undefined => {
      const { drawnRound, beat } = (document.querySelector('.stage-card') as HTMLElement).dataset;
      return beat && `${drawnRound} ${beat}`;
    };
    const gaps: number[] = [];
    for (let step = 0; step < steps; step++) {
      const before = restingAt();
      let last = await frame();
      button.click();
      while (restingAt() === undefined || restingAt() === before) {
        const now = await frame();
        gaps.push(now - last);
        last = now;
      }
    }
    return gaps;
  }, steps);
}

async function printFrames(page: Page, name: string): Promise<void> {
  await page.locator('.stage-card[data-beat][aria-busy=false]').waitFor();
  const gaps = await framesOfBeats(page);
  printRow(
    name,
    figure(gaps.length),
    judged(`frames, ${name}`, quantile(gaps, 0.95), { atMost: 17 }),
    figure(Math.max(...gaps)),
  );
}

export async function beats({ url }: Session): Promise<void> {
  printHead(`The stage, over ${steps} beats`, 'table', 'frames', '95th percentile, ms (≤ 17)', 'longest, ms');
  const { page, browser } = await Tab.open();
  await page.emulateMedia({ reducedMotion: 'no-preference' });
  await page.goto(url);
  await untilTrained(page);
  await printFrames(page, 'claims sample');

  const table = denseTable(500_000);
  await page.getByLabel('Open a data file').setInputFiles(table.train);
  await page.locator('.data-picker', { hasText: 'dense' }).waitFor();
  await page.getByLabel('Target', { exact: true }).selectOption(table.target);
  await page.getByRole('button', { name: 'Train', exact: true }).click();
  await untilTrained(page);
  await page.locator('.stage-result strong').waitFor();
  await printFrames(page, '500,000 rows, default settings');
  await browser.close();
}
