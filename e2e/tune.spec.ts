import { boostlab } from '../test/cli';
import { samplePath } from '../test/shared';
import { expectSameCsv, metricCell } from './support/analysis';
import { downloaded, expect, expectAccessible, showTab, test, trained, trainOn, visit } from './support/app';

const penguins = samplePath('penguins.csv');
const button = (page, name) => page.getByRole('button', { name, exact: true });
const values = (page, name) => page.locator(`[data-axis="${name}"] input`);

async function search(page) {
  await page.getByLabel('Check on').selectOption({ label: '3 folds' });
  await button(page, 'Start the search').click();
  await expect(page.getByRole('figure', { name: 'Best settings' })).toBeVisible();
  return (await downloaded(button(page, 'Download the results'))).text;
}

test('a grid gives the results of the command, and "Use best" keeps the search with the model', async ({ page }) => {
  await visit(page);
  await trainOn(page, penguins, 'species');
  await showTab(page, 'Tune');
  await values(page, 'maxDepth').fill('1, deep');
  await expect(page.getByText('maxDepth cannot be "deep"')).toBeVisible();
  await expect(button(page, 'Start the search')).toBeDisabled();
  await values(page, 'maxDepth').fill('1, 3');
  await button(page, 'Remove Smallest leaf').click();
  await page.getByLabel('Add a setting').selectOption('rounds');
  await values(page, 'rounds').fill('5, 20');
  const results = await search(page);
  expectSameCsv(
    results,
    boostlab('tune', penguins, ...'--target species --folds 3 --grid maxDepth=1,3 --grid rounds=5,20'.split(' '))
      .stdout,
  );
  await expect(page.locator('[data-panel="tuning-map"] g[data-value]')).toHaveCount(4);
  await button(page, 'Rounds').click();
  await expect(page.locator('.tuning-table td:nth-child(3)')).toHaveText(['5', '5', '20', '20']);
  await expectAccessible(page);

  await button(page, 'Use best').click();
  await expect(page.getByRole('tab', { name: 'Boost' })).toHaveAttribute('aria-selected', 'true');
  await trained(page);
  await expect(page.locator('html')).toHaveAttribute('data-stored', 'true');
  await page.reload();
  await trained(page);
  await showTab(page, 'Predict');
  const { model } = JSON.parse((await downloaded(button(page, 'Save the model'))).text);
  const [maxDepth, rounds] = results.split('\n')[1].split(',').map(Number);
  expect(model).toMatchObject({ settings: { maxDepth }, roundsInUse: rounds, tuning: { plan: { folds: 3 } } });
});

test('a random search in the Spark recipe gives the results of the command; Cancel keeps what is done', async ({
  page,
}) => {
  await visit(page);
  await trainOn(page, penguins, 'sex');
  await button(page, 'Spark').click();
  await trained(page);
  await showTab(page, 'Tune');
  await button(page, 'Random').click();
  await values(page, 'maxDepth').fill('1, 4');
  await values(page, 'rounds').fill('2, 12');
  await page.getByLabel('Metric').selectOption('mcc');
  const flags = '--target sex --recipe spark --folds 3 --random 20 --metric mcc --grid maxDepth=1,4 --grid rounds=2,12';
  expectSameCsv(await search(page), boostlab('tune', penguins, ...flags.split(' ')).stdout);

  await button(page, 'Grid').click();
  await values(page, 'maxDepth').fill('1, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16');
  await values(page, 'rounds').fill('2000');
  await button(page, 'Start the search').click();
  await expect(page.getByText(/done on \d+ workers?, about .* left/)).toBeVisible();
  await expect(button(page, 'Use best')).toBeEnabled();
  await button(page, 'Cancel').click();
  await expect(page.getByRole('figure', { name: 'Best so far' })).toContainText(
    /Stopped early\. \d+ of 13 combinations/,
  );
  await expect.poll(() => page.workers().filter((worker) => worker.url().includes('foldWorker'))).toEqual([]);
});

test("dropping unimportant features shows Evaluate's scores before and after, and can be undone", async ({ page }) => {
  const rmse = async () => {
    await showTab(page, 'Evaluate');
    const value = await metricCell(page, 'rmse', 'validation');
    await showTab(page, 'Tune');
    return value;
  };
  await visit(page);
  const before = await rmse();
  await button(page, 'Drop unimportant features and retrain').click();
  await expect(page.getByText(/^Dropped: .*region/)).toBeVisible();
  const after = await rmse();
  expect(after).not.toBe(before);
  const cells = page.locator('.before-after [data-metric="rmse"] [data-value]');
  for (const [side, value] of [before, after].entries())
    await expect(cells.nth(side)).toHaveAttribute('data-value', String(value));
  await button(page, 'Put them back').click();
  await trained(page);
  expect(await rmse()).toBe(before);
});
