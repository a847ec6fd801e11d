import type { Locator, Page } from '@playwright/test';
import Papa from 'papaparse';
import { downloaded, expect } from './app';

export async function typeInto(field: Locator, text: string): Promise<void> {
  await field.fill(text);
  await field.press('Enter');
}

/** A metric on the Evaluate screen, with all its digits. */
export async function metricCell(page: Page, metric: string, part: string): Promise<number> {
  const cell = page.locator(`[aria-busy="false"] [data-metric="${metric}"] [data-part="${part}"]`);
  return Number(await cell.getAttribute('data-value'));
}

export async function downloadedPredictions(page: Page): Promise<string> {
  return (await downloaded(page.getByRole('button', { name: 'Download predictions' }))).text;
}

export async function downloadedRows(page: Page): Promise<Record<string, string>[]> {
  return Papa.parse<Record<string, string>>(await downloadedPredictions(page), { header: true, skipEmptyLines: true })
    .data;
}

/** The same text but for the last digits of long decimals: Chromium and Node round `Math.exp` and `Math.log` differently. */
export function expectSameCsv(actual: string, expected: string): void {
  const longDecimal = /\d+\.\d{9,}/g;
  expect(actual.replace(longDecimal, '#')).toBe(expected.replace(longDecimal, '#'));
  const [ours, theirs] = [actual, expected].map((text) => text.match(longDecimal)?.map(Number) ?? []);
  expect(ours.filter((value, at) => Math.abs(value - theirs[at]) > 1e-12 * Math.max(1, value))).toEqual([]);
}
