import { readFileSync } from 'node:fs';
import type { Page } from '@playwright/test';
import { hasShared, samplePath, sharedPath } from '../test/shared';
import { downloaded, expect, openData, test, visit } from './support/app';
import { lessons, panelOf, playLesson, type Saved, settled, startLesson } from './support/lessons';

function linesOf(text: string): string[] {
  return text.trim().split(/\r?\n/);
}

function cellsOf(text: string, column: number): string[] {
  return linesOf(text)
    .slice(1)
    .map((line) => line.split(',')[column]);
}

async function save(page: Page, name: string): Promise<string> {
  return (await downloaded(page.getByRole('button', { name }))).text;
}

interface Study {
  id: string;
  sample: string;
  /** The tutorial's files, by the card on which each is opened. */
  files: Record<number, string>;
  /** Opens the file before the case study, not from its card. */
  fileFirst?: boolean;
  /** Runs at the last step. `rows` is the path of the first file. */
  check(page: Page, saved: Saved, rows: string): Promise<void>;
}

const studies: Study[] = [
  {
    id: 'case-claims',
    sample: 'claims.csv',
    files: { 0: 'allstate-train-100.csv' },
    async check(_, { 'Download predictions': csv }, rows) {
      const input = readFileSync(rows, 'utf8');
      expect(linesOf(csv)[0]).toBe('id,loss');
      expect(cellsOf(csv, 0)).toEqual(cellsOf(input, 0));
      const actual = cellsOf(input, linesOf(input)[0].split(',').indexOf('loss')).map(Number);
      const mean = actual.reduce((sum, loss) => sum + loss) / actual.length;
      const squares = (guesses: number[]): number =>
        guesses.reduce((sum, guess, row) => sum + (guess - actual[row]) ** 2, 0);
      expect(squares(cellsOf(csv, 1).map(Number))).toBeLessThan(squares(actual.map(() => mean)));
    },
  },
  {
    id: 'case-blanks',
    sample: 'credit.csv',
    files: { 0: 'kidney_disease.csv' },
    async check(page) {
      const accuracy = await panelOf(page).locator('[data-fact="test.accuracy"]').first().textContent();
      await expect(page.locator('[data-panel="scores"]')).toContainText(String(accuracy).replace('%', ''));
    },
  },
  {
    id: 'case-libsvm',
    sample: 'sample_libsvm_data.txt',
    files: { 0: 'sample_libsvm_data.txt' },
    async check(page) {
      await panelOf(page).getByRole('button', { name: 'Back' }).click();
      const trees = await save(page, 'Download the printed trees');
      expect(linesOf(trees)[0]).toMatch(/GBTClassificationModel.*numTrees=10.*numFeatures=692/);
      expect(trees.match(/\(weight [\d.]+\)/g)).toEqual(['(weight 1.0)', ...Array(9).fill('(weight 0.1)')]);
    },
  },
  {
    id: 'case-clicks',
    sample: 'clicks.csv',
    files: { 0: 'avazu-train-9999.csv' },
    fileFirst: true,
    async check(page, { 'Save the model': model }, rows) {
      expect(JSON.stringify(JSON.parse(model))).toContain('"recipe":"spark"');
      const unlabelled = rows.replace('avazu-train', 'avazu-test');
      await page.getByLabel('Open a file to predict').setInputFiles(unlabelled);
      await expect(page.getByRole('radio').first()).toHaveAccessibleName(/\.csv$/);
      const csv = await save(page, 'Download predictions');
      expect(linesOf(csv)[0]).toBe('id,click');
      expect(cellsOf(csv, 0)).toEqual(cellsOf(readFileSync(unlabelled, 'utf8'), 0));
      expect(cellsOf(csv, 1).join('')).toMatch(/^[01]+$/);
    },
  },
  {
    id: 'case-churn',
    sample: 'churn.csv',
    files: { 0: 'churn-bigml-80.csv', 4: 'sao-paulo-traffic.csv' },
    async check(page) {
      await page.getByRole('tab', { name: 'Tune' }).click();
      const csv = await save(page, 'Download the results');
      expect(linesOf(csv)[0]).toContain('maxBins,maxDepth,rounds');
      expect(linesOf(csv)).toHaveLength(1 + 2 * 2 * 2);
    },
  },
];

for (const { id, sample, files, fileFirst, check } of studies) {
  const lesson = lessons.find((candidate) => candidate.id === id);
  if (!lesson) throw new Error(`There is no case study ${id}.`);

  test(`"${lesson.title}" runs on its sample`, async ({ page }) => {
    await page.goto(`./#v=1&lesson=${id}`);
    await check(page, await playLesson(page, lesson), samplePath(sample));
  });

  test(`"${lesson.title}" runs on the tutorial's file`, async ({ page }) => {
    test.skip(!hasShared, "The tutorials' files are not beside this checkout.");
    let open = files[0];
    if (fileFirst) {
      await visit(page, './#v=1&sandbox=flats');
      await openData(page, sharedPath(`datasets/${open}`));
      await startLesson(page, id);
    } else await page.goto(`./#v=1&lesson=${id}`);
    const saved = await playLesson(page, lesson, async (moment, index) => {
      if (moment === 'opened' && files[index] && !fileFirst) {
        open = files[index];
        await page.getByLabel('Open the tutorial’s file').setInputFiles(sharedPath(`datasets/${open}`));
      }
      await expect(panelOf(page)).toContainText(`Running on your file, ${open}.`);
      await settled(page);
    });
    await check(page, saved, sharedPath(`datasets/${files[0]}`));
  });
}

test('Use best, pressed while the search still runs, meets the challenge', async ({ page }) => {
  await page.goto('./#v=1&lesson=case-claims&card=3');
  await settled(page);
  await page.getByRole('button', { name: 'Start the search' }).click();
  await page.getByRole('button', { name: 'Use best', exact: true }).click();
  await expect(panelOf(page).getByRole('button', { name: 'Back to Tune' })).toBeVisible();
  await panelOf(page).getByRole('button', { name: 'Check' }).click();
  await expect(panelOf(page)).toContainText('Solved.');
});
