import { readFileSync } from 'node:fs';
import type { Locator, Page } from '@playwright/test';
import { readModel } from '../src/engine/formats/boostlab/file';
import { boostlab, scratchFolder } from '../test/cli';
import { samplePath } from '../test/shared';
import { expect, expectAccessible, setSetting, showTab, test, trained, trainOn, visit } from './support/app';

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const figure = (page: Page, name: string) => page.getByRole('figure', { name: new RegExp(`^${name}`) });
const drawn = (page: Page, round: number) =>
  expect(page.locator('.boost')).toHaveAttribute('data-drawn-round', String(round));
const numbers = (marks: Locator, name: string): Promise<number[]> =>
  marks.evaluateAll((elements, key) => elements.map((element) => Number(element.getAttribute(`data-${key}`))), name);
const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/** The same training by the command, which shares nothing with the page but the engine. */
function commandModel(file: string, target: string, settings: object) {
  const path = `${scratchFolder()}/model.json`;
  const flags = Object.entries(settings).flatMap(([name, value]) => ['--set', `${name}=${value}`]);
  expect(boostlab('train', file, '--target', target, '--out', path, '--threads', '1', ...flags).status).toBe(0);
  return { path, model: readModel(readFileSync(path, 'utf8')) };
}

const tasks = [
  { task: 'regression', file: 'concrete.csv', target: 'compressive_strength', column: 'prediction', output: 0 },
  { task: 'two classes', file: 'credit.csv', target: 'Status', column: 'probability_bad', output: 0 },
  { task: 'many classes', file: 'penguins.csv', target: 'species', column: 'probability_Chinstrap', output: 1 },
];

test('an uploaded file is drawn as the engine trained it, in all three tasks', async ({ page }) => {
  await visit(page);
  const saved: string[] = [];
  for (const { task, file, target, column, output } of tasks) {
    await test.step(task, async () => {
      const settings = { rounds: 3, maxDepth: 2, rowFraction: 1 };
      const { model, path } = commandModel(samplePath(file), target, settings);
      saved.push(path);
      await trainOn(page, samplePath(file), target);
      for (const [name, value] of Object.entries(settings)) await setSetting(page, name, value);
      await page.getByRole('slider', { name: 'Round', exact: true }).fill('0');
      await drawn(page, 0);
      if (output > 0) await page.getByLabel('Class', { exact: true }).selectOption(String(output));
      await expect(figure(page, 'Tree').locator('.constant')).toHaveAttribute(
        'data-value',
        String(model.start[output]),
      );
      for (const round of [1, 2, 3]) {
        await button(page, 'Next round').click();
        await drawn(page, round);
        const tree = model.rounds[round - 1][output];
        const leaves = figure(page, 'Tree').locator('.leaf');
        const nodes = await numbers(leaves, 'node');
        expect(nodes.length).toBe((tree.feature.length + 1) / 2);
        expect(await numbers(leaves, 'value')).toEqual(nodes.map((node) => tree.value[node]));
        const means = await numbers(figure(page, 'Residuals').locator('.level'), 'value');
        const ends = await numbers(figure(page, 'Residuals').locator('.level'), 'node');
        expect(means).toEqual(ends.map((node) => tree.sumResiduals[node] / tree.rows[node]));
        expect(sum(await numbers(figure(page, 'Residuals').locator('[data-count]'), 'count'))).toBe(tree.rows[0]);
        const losses = [model.training.history.train[round], model.training.history.validation[round]];
        expect(await numbers(figure(page, 'Loss').locator('[data-part]'), 'value')).toEqual(
          task === 'regression' ? losses.map(Math.sqrt) : losses,
        );
      }

      const gains = model.pipeline.features.map((_, feature) =>
        sum(model.rounds.flat().flatMap((tree) => tree.gain.filter((_, node) => tree.feature[node] === feature))),
      );
      const top = figure(page, 'Feature importance').locator('[data-name]').first();
      await expect(top).toHaveAttribute('data-name', model.pipeline.features[gains.indexOf(Math.max(...gains))].name);
      expect((await numbers(top, 'value'))[0]).toBeCloseTo(Math.max(...gains) / sum(gains), 12);

      const why = figure(page, 'Why this split');
      for (const [node, gain] of model.rounds[2][output].gain.entries()) {
        if (gain === 0) continue;
        await figure(page, 'Tree').locator(`[data-node="${node}"]`).click();
        await expect(why.locator(`[data-evidence="${node}"]`)).toBeVisible();
        expect(await numbers(why.locator('[data-gain]'), 'gain')).toEqual([gain, gain]);
      }

      await page.getByLabel('Row number').fill('7');
      await page.keyboard.press('Enter');
      const rowPath = figure(page, "One row's path");
      await expect(rowPath).toContainText('Row 7 is');
      const [start] = await numbers(rowPath.locator('[data-start]'), 'start');
      const score = start + sum(await numbers(rowPath.locator('[data-step]'), 'step'));
      expect((await numbers(rowPath.locator('[data-score]'), 'score'))[0]).toBeCloseTo(score, 10);
      const lines = boostlab('predict', path, samplePath(file))
        .stdout.split(/\r?\n/)
        .map((line) => line.split(','));
      const shown =
        task === 'regression' ? score : (await numbers(rowPath.locator('[data-prediction]'), 'prediction'))[0];
      expect(shown).toBeCloseTo(Number(lines[7][lines[0].indexOf(column)]), 10);
    });
  }
  await expectAccessible(page);

  await test.step('a model without its rows', async () => {
    await showTab(page, 'Predict');
    await page.getByLabel('Open a model file').setInputFiles(saved[0]);
    await expect(page.locator('.app')).toHaveAttribute('data-status', 'loaded');
    await showTab(page, 'Boost');
    await drawn(page, 1);
    await button(page, 'Next round').click();
    await drawn(page, 2);
    const [[tree]] = readModel(readFileSync(saved[0], 'utf8')).rounds.slice(1);
    expect(await numbers(figure(page, 'Why this split').locator('[data-gain]'), 'gain')).toEqual([tree.gain[0]]);
    await expect(figure(page, 'Residuals')).toContainText('without its rows');
  });
});

test('a round is stepped through, a cut is guessed, and the tree works by keyboard', async ({ page }) => {
  await visit(page);
  await drawn(page, 4);
  for (const name of ['Residuals', 'Loss', 'Tree', 'Feature importance'])
    await expect(figure(page, name)).toBeInViewport({ ratio: 1 });
  await page.keyboard.press('ArrowLeft');
  await drawn(page, 3);

  const nodes = page.getByRole('treeitem');
  const steps = [
    ['r = actual', 1],
    ['1 of 3', 3],
    ['2 of 3', 5],
    ['3 of 3', 7],
    ['leaf = Σ', 7],
    ['× 0.2', 7],
    ['+= leaf', 7],
  ] as const;
  for (const [line, count] of steps) {
    await expect(figure(page, 'Residuals')).toContainText('Residuals after 2 trees');
    await button(page, 'Next split').click();
    await expect(page.locator('[aria-current="step"]')).toContainText(line);
    await expect(nodes).toHaveCount(count);
  }
  await expect(figure(page, 'Residuals')).toContainText('Residuals after 3 trees');
  await button(page, 'Next split').click();
  await drawn(page, 4);
  await button(page, 'Previous split').click();
  await expect(page.locator('.narration[aria-live="polite"]')).toContainText('Add the tree');
  await button(page, 'Next round').click();
  await drawn(page, 4);

  const why = figure(page, 'Why this split');
  await expect(why.locator('[data-evidence]')).toBeVisible();
  await button(page, 'Guess first').click();
  await expect(why.locator('.gains')).toHaveCount(0);
  await expect(nodes).toHaveCount(5);
  await page.getByRole('slider', { name: 'Your cut' }).press('PageUp');
  await button(page, 'Reveal').click();
  const [best, own] = await numbers(why.locator('[data-gain]'), 'gain');
  expect(own).toBeLessThan(best);
  await expect(why).toContainText(`${Math.round((100 * own) / best)}% of best`);
  await why.locator('.best-cut').click({ force: true });
  await expect(why).toContainText('100% of best');

  await nodes.first().press('ArrowDown');
  await page.keyboard.press('ArrowLeft');
  await expect(nodes).toHaveCount(5);
  for (const key of ['ArrowRight', 'ArrowRight', 'Enter']) await page.keyboard.press(key);
  await expect(page.getByRole('treeitem', { selected: true })).toBeFocused();
  await expect(why).toContainText('it is at the depth limit, 2');

  const root = await nodes.first().boundingBox();
  await nodes.first().hover();
  await page.mouse.down();
  await page.mouse.move(root.x + root.width / 2 - 60, root.y + root.height / 2);
  await page.mouse.up();
  await expect.poll(async () => (await nodes.first().boundingBox()).x).toBeCloseTo(root.x - 60, -1);
  await button(page, 'Fit').click();
  await expect.poll(async () => (await nodes.first().boundingBox()).x).toBeCloseTo(root.x, -1);

  await figure(page, 'Residuals').locator('.row-ring').click({ force: true });
  await expect(figure(page, 'Tree')).toContainText('The lit path is row');
  await figure(page, "One row's path").locator('[data-round="2"]').click();
  await drawn(page, 2);
  await figure(page, 'Loss').locator('.best-round circle').click();
  await drawn(page, (await numbers(page.locator('.best-round'), 'round'))[0]);
  await page.getByRole('slider', { name: 'Round', exact: true }).fill('57');
  await button(page, 'Play').click();
  await drawn(page, 60);
  await expect(button(page, 'Play')).toBeVisible();
});

test('a pinned run survives a reload, and the transport stays in reach on a dark phone', async ({ page }) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await page.emulateMedia({ colorScheme: 'dark' });
  await visit(page);
  await button(page, 'Pin this run to compare').click();
  await setSetting(page, 'learningRate', 0.5);
  await expect(figure(page, 'Compare runs')).toContainText('Learning rate 0.2 (now 0.5)');
  await figure(page, 'Why this split').scrollIntoViewIfNeeded();
  await expect(button(page, 'Next round')).toBeInViewport({ ratio: 1 });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
  await expectAccessible(page);
  await page.reload();
  await trained(page);
  await expect(figure(page, 'Loss').locator('[data-pin="A"]')).toHaveCount(2);
  await button(page, 'Remove run A').click();
  await expect(figure(page, 'Loss').locator('[data-pin]')).toHaveCount(0);
});
