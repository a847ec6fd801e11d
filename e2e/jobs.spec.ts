// Five analysts' jobs, each from a file to a download that is judged on rows which the model never saw.
import type { Locator, Page } from '@playwright/test';
import { mean } from 'd3-array';
import { downloadedRows, typeInto } from './support/analysis';
import { expect, fileFor, openData, showTab, test, trained, type Upload, visit } from './support/app';
import { addFormula, unfoldRules } from './support/formulas';
import { dailySales, fileOf, policies, type Row, rareDefaults, sampleRows } from './support/jobTables';

async function start(page: Page, file: Upload, target: string): Promise<void> {
  await visit(page);
  await openData(page, file);
  await page.getByLabel('Target', { exact: true }).selectOption(target);
}

/** Does something that trains, and waits for the model that it makes. */
async function retrain(page: Page, action: () => Promise<unknown>): Promise<void> {
  const before = await page.locator('.app').getAttribute('data-run');
  await action();
  await expect(page.locator('.app')).not.toHaveAttribute('data-run', String(before));
  await trained(page);
}

function trainBy(page: Page, name: string): Promise<void> {
  return retrain(page, () => page.getByRole('button', { name, exact: true }).click());
}

async function openToPredict(page: Page, rows: Row[], unknown: string[]): Promise<void> {
  await showTab(page, 'Predict');
  await page.getByLabel('Open a file to predict').setInputFiles(fileFor(fileOf('new.csv', rows, unknown)));
  await expect(page.getByRole('figure', { name: 'Predictions' })).toContainText('new.csv');
  await page.getByText(/ranking and reasons$/i).click();
}

/** The rows to train on, and every fourth one to judge by. */
function parted(rows: Row[]): Row[][] {
  return [rows.filter((_, at) => at % 4 > 0), rows.filter((_, at) => at % 4 === 0)];
}

const shareOf = <Item>(items: Item[], holds: (item: Item, at: number) => boolean): number =>
  items.filter(holds).length / items.length;

test('churn: the most profitable threshold, and a call list with reasons', async ({ page }) => {
  const [past, current] = parted(sampleRows('churn.csv'));
  await start(page, fileOf('customers.csv', past), 'churn');
  await trainBy(page, 'Train');
  await showTab(page, 'Evaluate');
  await page.getByText('Profit, lift and deciles').click();
  await typeInto(page.getByLabel('A hit is worth'), '100');
  await typeInto(page.getByLabel('An action costs'), '15');
  await page.getByRole('button', { name: 'Use the best threshold' }).click();
  await openToPredict(
    page,
    current.map((row, id) => ({ id, ...row })),
    ['churn'],
  );
  await typeInto(page.getByLabel('Only the top'), '100');
  await page.getByLabel('Reasons for each row').selectOption('3');
  const calls = await downloadedRows(page);
  expect(calls.map(({ rank }) => Number(rank))).toEqual(Array.from({ length: 100 }, (_, at) => at + 1));
  expect(shareOf(current, ({ churn }) => churn === 'yes')).toBeLessThan(0.2);
  expect(shareOf(calls, ({ id }) => current[id].churn === 'yes')).toBeGreaterThan(0.8);
  for (const call of calls) {
    const [, column, cell] = /^(\w+) = (\S+) raises the odds of yes/.exec(call.reason_1);
    expect([call.prediction, call[column]]).toEqual(['yes', cell]);
  }
});

test('house prices: a log target, a formula, a monotone rule and ranges', async ({ page }) => {
  const kept = ['Neighborhood', 'Gr_Liv_Area', 'Total_Bsmt_SF', 'Garage_Cars', 'Year_Built', 'Year_Sold', 'Sale_Price'];
  const homes = sampleRows('ames.csv').map((row) => Object.fromEntries(kept.map((name) => [name, row[name]])));
  const [sold, listed] = parted(homes);
  await start(page, fileOf('sold.csv', sold), 'Sale_Price');
  await unfoldRules(page);
  await addFormula(page, 'age', 'Year_Sold - Year_Built');
  await page.getByLabel('Log target').click();
  await page.getByLabel('Monotone rule').selectOption('Gr_Liv_Area');
  await trainBy(page, 'Train');
  const growing = Array.from({ length: 40 }, (_, at) => ({ ...listed[0], Gr_Liv_Area: 500 + 100 * at }));
  await openToPredict(page, [...listed, ...growing], ['Sale_Price']);
  await page.getByLabel('Range', { exact: true }).selectOption({ label: '90%' });
  const valued = await downloadedRows(page);
  const prices = valued.splice(listed.length).map(({ prediction }) => Number(prediction));
  expect(prices).toEqual(prices.toSorted((a, b) => a - b));
  expect(prices.at(-1)).toBeGreaterThan(1.5 * prices[0]);
  const price = (at: number): number => Number(listed[at].Sale_Price);
  expect(shareOf(valued, ({ prediction }, at) => Math.abs(+prediction / price(at) - 1) < 0.2)).toBeGreaterThan(0.8);
  expect(shareOf(valued, ({ lower, upper }, at) => +lower <= price(at) && price(at) <= +upper)).toBeCloseTo(0.9, 1);
});

test('demand: open days only, in time order, and enough stock for nine days in ten', async ({ page }) => {
  const days = dailySales();
  const [past, future] = [days.slice(0, 1200), days.slice(1200)];
  await start(page, fileOf('sales.csv', past), 'sold');
  await unfoldRules(page);
  await typeInto(page.getByLabel('Train on rows where'), 'open = "yes"');
  await trainBy(page, 'Train');
  const setting = (name: string): Locator => page.locator(`[data-setting=${name}] .setting-head :is(input, select)`);
  await retrain(page, () => setting('loss').selectOption('quantile'));
  await expect(setting('quantile')).toHaveValue('0.9');
  await showTab(page, 'Evaluate');
  await trainBy(page, 'Split by day');
  await expect(page.getByLabel('Ordered by')).toHaveValue('day');
  await openToPredict(page, future, ['sold']);
  const stock = await downloadedRows(page);
  expect(stock).toHaveLength(future.length);
  const met = stock.flatMap(({ open, prediction }, at) =>
    open === 'yes' ? Number(+prediction >= +future[at].sold) : [],
  );
  expect(Math.abs(mean(met) - 0.9)).toBeLessThan(0.08);
});

test('insurance: a Tweedie premium, with the years between two dates as the exposure', async ({ page }) => {
  await start(page, fileOf('policies.csv', policies()), 'cost');
  await unfoldRules(page);
  await addFormula(page, 'years', '(end - start) / 365');
  await page.getByRole('button', { name: 'Use the Tweedie loss' }).click();
  await page.getByLabel('Exposure', { exact: true }).selectOption('years');
  await page.getByRole('button', { name: 'Leave them out' }).click();
  await trainBy(page, 'Train');
  const quote = (age: number, end: string): Row => ({ age, region: 'N', start: '2025-01-01', end });
  await openToPredict(page, [quote(22, '2026-01-01'), quote(50, '2026-01-01'), quote(50, '2027-01-01')], []);
  const [young, older, twoYears] = (await downloadedRows(page)).map(({ prediction }) => Number(prediction));
  // The simulation's true yearly costs are 900 and 300.
  expect(Math.abs(young / 900 - 1)).toBeLessThan(0.3);
  expect(Math.abs(older / 300 - 1)).toBeLessThan(0.3);
  expect(twoYears / older).toBeCloseTo(2, 9);
});

test('a rare default: Best accuracy, and the riskiest tenth of the applicants', async ({ page }) => {
  const [loans, applicants] = parted(rareDefaults());
  await start(page, fileOf('loans.csv', loans), 'Status');
  await unfoldRules(page);
  await addFormula(page, 'financed', 'Amount / Price');
  await trainBy(page, 'Train');
  await showTab(page, 'Evaluate');
  await trainBy(page, 'Best accuracy');
  await expect(page.getByText(/^The average of \d+ models/).first()).toBeVisible();
  await openToPredict(page, applicants, ['Status']);
  const scored = (await downloadedRows(page)).map((row, at) => ({
    risk: +row.probability_bad,
    bad: applicants[at].Status === 'bad',
  }));
  const rate = shareOf(scored, ({ bad }) => bad);
  const riskiest = scored.toSorted((a, b) => b.risk - a.risk).slice(0, scored.length / 10);
  expect(Math.abs(mean(scored, ({ risk }) => risk) - rate)).toBeLessThan(0.02);
  expect(shareOf(riskiest, ({ bad }) => bad)).toBeGreaterThan(3 * rate);
});
