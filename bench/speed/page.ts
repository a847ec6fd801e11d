import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import type { Page } from '@playwright/test';
import { appFolder, Tab } from './browser';
import { quantile } from './measure';
import { figure, judged, printHead, printRow } from './report';
import { denseTable } from './tables';
import type { Session } from './training';

const drawn = '[data-drawn-round]';

/** Scripts and WebAssembly that the page and its workers asked for before the first chart. */
export async function firstVisit({ url }: Session): Promise<void> {
  printHead('First visit', 'measure', 'figure');
  const { page, browser } = await Tab.open();
  const requests: { path: string; time: number }[] = [];
  page.context().on('request', (request) => requests.push({ path: new URL(request.url()).pathname, time: Date.now() }));
  await page.addInitScript((selector) => {
    new MutationObserver((_, observer) => {
      if (!document.querySelector(selector)) return;
      Object.assign(globalThis, { drawnAt: Date.now() });
      observer.disconnect();
    }).observe(document, { subtree: true, childList: true, attributes: true });
  }, drawn);
  await page.goto(url);
  const deadline = (await (await page.waitForFunction(() => Reflect.get(globalThis, 'drawnAt'))).jsonValue()) as number;
  const paths = requests.filter(({ path, time }) => time <= deadline && /\.(js|wasm)$/.test(path));
  const sizes = [...new Set(paths.map(({ path }) => path))].map((path) =>
    gzipSync(readFileSync(join(appFolder, path))),
  );
  const kilobytes = sizes.reduce((sum, { length }) => sum + length, 0) / 1000;
  printRow(
    'gzipped script and WebAssembly before the first chart, kB (≤ 250)',
    judged('first visit', kilobytes, { atMost: 250 }),
  );
  await browser.close();
}

export async function untilTrained(page: Page, rounds = ''): Promise<void> {
  await page.locator(`.app:is([data-status=allRounds], [data-status=earlyStop])${rounds} ${drawn}`).waitFor();
}

async function setSetting(page: Page, name: string, value: number): Promise<void> {
  const field = page.locator(`[data-setting="${name}"] .setting-head input`).first();
  if ((await field.count()) === 0) await page.getByText('More settings').click();
  await field.fill(String(value));
  await field.press('Enter');
}

/** Milliseconds from moving the Round slider to the frame that shows each of these rounds. */
function timesToDraw(page: Page, rounds: number[]): Promise<number[]> {
  return page.getByRole('slider', { name: 'Round', exact: true }).evaluate(async (slider, rounds) => {
    const frame = (): Promise<number> => new Promise(requestAnimationFrame);
    const setValue = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value')?.set;
    const times: number[] = [];
    for (const round of rounds) {
      await new Promise((resume) => setTimeout(resume, 30));
      const started = performance.now();
      setValue?.call(slider, String(round));
      slider.dispatchEvent(new Event('input', { bubbles: true }));
      do await frame();
      while (!document.querySelector(`[data-drawn-round="${round}"]`));
      times.push(performance.now() - started);
    }
    return times;
  }, rounds);
}

declare const longTasks: number[];

export async function scrubbing({ url }: Session): Promise<void> {
  printHead('All charts, with 500 rounds on 500,000 rows', 'measure', 'ms');
  const table = denseTable(500_000);
  const { page, browser } = await Tab.open();
  await page.goto(url);
  await untilTrained(page);
  await page.getByRole('button', { name: 'All charts' }).click();
  await page.evaluate(() => {
    Object.assign(globalThis, { longTasks: [] });
    new PerformanceObserver((list) => longTasks.push(...list.getEntries().map(({ duration }) => duration))).observe({
      type: 'longtask',
    });
  });
  await page.getByLabel('Open a data file').setInputFiles(table.train);
  await page.locator('.data-picker', { hasText: 'dense' }).waitFor();
  await page.getByLabel('Target', { exact: true }).selectOption(table.target);
  await page.getByRole('button', { name: 'Train', exact: true }).click();
  await page.locator(drawn).waitFor();
  const stop = page.getByRole('button', { name: 'Stop', exact: true });
  const stopping = await stop.evaluate(async (button: HTMLElement) => {
    const started = performance.now();
    button.click();
    while (!document.querySelector('.app[data-status=stopped]')) await new Promise(requestAnimationFrame);
    return performance.now() - started;
  });
  await setSetting(page, 'rounds', 500);
  await setSetting(page, 'patience', 0);
  await untilTrained(page, '[data-rounds="500"]');
  const blocked = await page.evaluate(() => longTasks);
  await page.keyboard.press('Escape');

  const moves = {
    stepping: Array.from({ length: 60 }, (_, step) => 250 + step),
    scrubbing: Array.from({ length: 60 }, (_, step) => 1 + ((step * 193) % 500)),
  };
  for (const [name, rounds] of Object.entries(moves)) {
    const slow = quantile(await timesToDraw(page, rounds), 0.95);
    printRow(`${name}: new picture, 95th percentile (≤ 50)`, judged(name, slow, { atMost: 50 }));
  }
  const longest = blocked.length > 0 ? judged('longest task', Math.max(...blocked), { atMost: 50 }) : 'under 50';
  printRow('longest main-thread task while loading and training (≤ 50)', longest);
  printRow('from Stop to stopped', figure(stopping));
  await browser.close();
}
