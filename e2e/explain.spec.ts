import { writeFile } from 'node:fs/promises';
import { pathToFileURL } from 'node:url';
import {
  downloaded,
  expect,
  expectAccessible,
  fileFor,
  openData,
  pickSample,
  showTab,
  test,
  trained,
  trainOn,
  visit,
} from './support/app';

const figure = (page, name) => page.getByRole('figure', { name });
const numberIn = async (locator, attribute) => Number(await locator.getAttribute(attribute));
const outcome = (page) => page.locator('.what-if-outcome');
const waterfallEnd = (page) => numberIn(page.locator('[data-step^="This row"]'), 'data-to');

async function showAll(page) {
  await showTab(page, 'Explain');
  await page.getByRole('button', { name: 'All charts' }).click();
}

async function settled(page) {
  await expect(page.locator('[data-step]').first()).toBeVisible({ timeout: 60_000 });
  await expect(page.locator('.explain [aria-busy="true"]')).toHaveCount(0, { timeout: 60_000 });
}

async function type(field, text) {
  await field.fill(text);
  await field.press('Enter');
}

const markup = '<img src=x onerror=alert(1)>';

/** The price is 100 for each room, and 500 more by the sea. `noise` plays no part. */
function homes() {
  const rows = Array.from({ length: 400 }, (_, row) => {
    const [rooms, bySea] = [1 + (row % 7), row % 3 === 0];
    return [
      rooms,
      bySea ? '</style><b>海边</b>' : 'inland',
      (row * 37) % 101,
      `private-${row}`,
      100 * rooms + 500 * bySea,
    ];
  });
  const header = ['rooms', markup, 'noise', 'id', 'price</title>'];
  return { name: 'homes.csv', text: [header, ...rows].map((row) => row.join(',')).join('\n') };
}

test('the explanations find the rule behind a table, and follow edits and the rounds in use', async ({ page }) => {
  await visit(page);
  await trainOn(page, homes(), 'price</title>');
  await showAll(page);
  await settled(page);
  const shapOf = (name) => numberIn(page.locator(`[data-feature="${name}"] [data-measure="SHAP"]`), 'data-value');
  // The mean distance from the average: 100 x 12/7 for rooms, 500 x 4/9 for the sea.
  expect(Math.abs((await shapOf('rooms')) - 171.4)).toBeLessThan(10);
  expect(Math.abs((await shapOf(markup)) - 222.2)).toBeLessThan(10);
  await expect(page.locator('[data-feature="rooms"] [data-measure="Permutation"]')).toContainText('±');
  await expect(figure(page, 'SHAP beeswarm').getByRole('img')).toHaveAccessibleName(/rooms, .*higher pushes up/);
  await page.getByRole('button', { name: 'rooms', exact: true }).click();
  await expect(figure(page, 'Partial dependence').getByRole('img')).toHaveAccessibleName(
    /Over rooms.* at 1 to .* at 7/,
  );
  await expect(figure(page, 'SHAP dependence').getByRole('img')).toHaveAccessibleName(
    /of rooms runs from .* at 1 to .* at 7/,
  );

  const whatIf = figure(page, 'What if');
  await type(whatIf.getByLabel('Row', { exact: true }), '2');
  await expect(whatIf.getByLabel('rooms')).toHaveValue('2');
  await type(whatIf.getByLabel('rooms'), '6,5');
  await expect(whatIf.getByRole('alert')).toContainText('is not a number');
  await type(whatIf.getByLabel('rooms'), '6');
  await expect(figure(page, 'Paths that moved')).toContainText('reaches another leaf');
  const after = await numberIn(outcome(page), 'data-after');
  expect(Math.abs(after - 600)).toBeLessThan(25);
  expect(await waterfallEnd(page)).toBeCloseTo(after, 6);
  await expectAccessible(page);
  await page.emulateMedia({ colorScheme: 'dark' });
  await expectAccessible(page);

  await type(page.getByRole('textbox', { name: 'Rounds in use' }), '1');
  await expect(figure(page, 'Paths that moved')).not.toContainText(/of the \d+ trees/);
  await settled(page);
  expect(await shapOf('rooms')).toBeLessThan(40);
  expect(await waterfallEnd(page)).toBeCloseTo(await numberIn(outcome(page), 'data-after'), 6);
});

test('Explain opens on one picture, and leads from it to a feature and a row, in percent for a log target', async ({
  page,
}) => {
  const panels = () =>
    page.locator('.explain [data-panel]').evaluateAll((all) => all.map(({ dataset }) => dataset.panel));
  await visit(page);
  const rows = Array.from({ length: 200 }, (_, row) => `${row % 2},${100 * 4 ** (row % 2) + (row % 7) / 100}`);
  await openData(page, { name: 'flats.csv', text: ['rooms,rent', ...rows].join('\n') });
  await page.getByLabel('Target', { exact: true }).selectOption('rent');
  await page.locator('.data-rules summary').click();
  await page.getByLabel('Log target').check();
  await page.getByRole('button', { name: 'Train', exact: true }).click();
  await trained(page);
  await showTab(page, 'Explain');
  // Half the flats cost 100 and half 400: half and twice their geometric mean.
  await expect(figure(page, 'SHAP beeswarm').getByRole('img')).toHaveAccessibleName(
    /rooms, −(49|50|51)% to \+(9\d|10\d)%/,
  );
  await expect(figure(page, 'SHAP beeswarm')).toContainText(/typical (19|20)\d.*all 200 rows/);
  expect(await panels()).toEqual(['beeswarm']);
  await page.getByRole('button', { name: 'Importance' }).click();
  await page.getByRole('button', { name: 'rooms', exact: true }).click();
  await expect.poll(panels).toEqual(['dependence', 'partial-dependence']);
  await page.getByRole('button', { name: 'One row' }).click();
  await settled(page);
  expect(await waterfallEnd(page)).toBeCloseTo(await numberIn(outcome(page), 'data-after'), 6);
});

test('a lesson opens the view that it points at', async ({ page }) => {
  await visit(page, './#v=1&lesson=overfitting&card=3');
  await expect(page.locator('[data-panel="importances"][data-lit]')).toContainText('years_insured');
});

test('each of many classes has its own explanation', async ({ page }) => {
  await visit(page);
  await pickSample(page, /penguins/i);
  await showAll(page);
  let total = 0;
  for (const label of ['Adelie', 'Chinstrap', 'Gentoo']) {
    await page.getByLabel('Class to explain').selectOption({ label });
    await expect(outcome(page)).toContainText(`chance of "${label}"`);
    await expect(figure(page, 'SHAP beeswarm')).toContainText(`score of "${label}"`);
    total += (await numberIn(outcome(page), 'data-after')) / Math.exp(await waterfallEnd(page));
  }
  // Softmax: each chance is exp(score) over one and the same sum.
  expect(total / 3).toBeCloseTo((await numberIn(outcome(page), 'data-after')) / Math.exp(await waterfallEnd(page)), 9);
});

test("the waterfall of Spark's classifier adds up to half the log-odds", async ({ page }) => {
  await visit(page);
  await pickSample(page, /credit/i);
  await page.getByRole('button', { name: 'Spark', exact: true }).click();
  await showAll(page);
  await expect(figure(page, 'SHAP waterfall')).toContainText('half log-odds');
  await settled(page);
  const chance = await numberIn(outcome(page), 'data-after');
  expect(await waterfallEnd(page)).toBeCloseTo(Math.log(chance / (1 - chance)) / 2, 9);
});

test('a model without its rows still explains a made-up one', async ({ page }) => {
  await visit(page);
  await trainOn(page, homes(), 'price</title>');
  await showTab(page, 'Predict');
  const { text } = await downloaded(page.getByRole('button', { name: 'Save the model' }));
  await pickSample(page, /penguins/i);
  await showTab(page, 'Predict');
  await page.getByLabel('Open a model file').setInputFiles(fileFor({ name: 'model.json', text }));
  await expect(page.locator('.app')).toHaveAttribute('data-status', 'loaded');
  await showTab(page, 'Predict');
  const report = await downloaded(page.getByRole('button', { name: 'Download HTML report' }));
  expect(report.text).toContain('opened without its data');

  await showAll(page);
  await settled(page);
  await expect(figure(page, 'Feature importance')).toContainText('Permutation and SHAP need rows');
  await expect(figure(page, 'Partial dependence').getByRole('img')).toBeVisible();
  await type(figure(page, 'What if').getByLabel('rooms'), '7');
  await figure(page, 'What if').getByLabel(markup).selectOption({ label: 'inland' });
  await expect.poll(async () => Math.abs((await numberIn(outcome(page), 'data-after')) - 700)).toBeLessThan(25);
});

test('the report opens offline, keeps markup as text, and lists rows only when asked', async ({
  page,
  context,
}, info) => {
  await visit(page);
  await trainOn(page, homes(), 'price</title>');
  await showTab(page, 'Predict');
  const button = page.getByRole('button', { name: 'Download HTML report' });
  const plain = await downloaded(button);
  await page.getByLabel('Include rows of the data').check();
  const withRows = await downloaded(button);
  for (const text of ['private-7', 'Worst rows']) {
    expect(plain.text).not.toContain(text);
    expect(withRows.text).toContain(text);
  }

  await writeFile(info.outputPath('report.html'), withRows.bytes);
  await context.setOffline(true);
  await page.goto(pathToFileURL(info.outputPath('report.html')).href);
  await expect(page).toHaveTitle('Predicting price</title>: Boostlab report');
  await expect(page.locator('script, img, b, button')).toHaveCount(0);
  await expect(figure(page, 'Columns')).toContainText(markup);
  await expect(page.locator('[data-headline="rmse"]')).toContainText('baseline');
  await expect(figure(page, 'Settings')).toContainText('learningRate');
  for (const name of ['Predicted against actual', 'SHAP beeswarm', 'Partial dependence on rooms', 'Loss by round']) {
    await expect(figure(page, name).getByRole('img')).toBeVisible();
  }
  await expectAccessible(page);
});
