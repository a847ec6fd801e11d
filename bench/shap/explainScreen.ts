import type { Page } from '@playwright/test';
import { normal, seededRandom } from '../../src/engine/random';
import { Tab } from '../speed/browser';
import { quantile } from '../speed/measure';
import { untilTrained } from '../speed/page';
import { judged, printHead, printRow } from '../speed/report';
import { cached, numbered } from '../speed/tables';
import type { Session } from '../speed/training';

const [rows, width, classes, rounds] = [2600, 700, 26, 1000];

/** Few features a tree and few bins make training quick, and slow learning keeps the trees large to the last round. */
const settings = {
  featureFraction: 0.02,
  maxBins: 16,
  minLeafRows: 5,
  learningRate: 0.01,
  maxDepth: 6,
  patience: 0,
  rounds,
};

/** Each class is a cloud about its own centre, and the clouds overlap. */
function* letterLines(): Generator<string> {
  const random = seededRandom(21);
  const centres = Array.from({ length: classes }, () => Array.from({ length: width }, () => 0.12 * normal(random)));
  yield [...numbered('x', width), 'letter'].join();
  for (let row = 0; row < rows; row++) {
    const numbers = centres[row % classes].map((centre) => (centre + normal(random)).toFixed(3));
    yield `${numbers.join()},${String.fromCharCode(65 + (row % classes))}`;
  }
}

const stored = (page: Page): Promise<void> => page.locator('html[data-stored=true]').waitFor();

async function train(page: Page, url: string): Promise<void> {
  await page.goto(url);
  await untilTrained(page);
  await page.getByRole('button', { name: 'All charts' }).click();
  await page.getByLabel('Open a data file').setInputFiles(cached('letters.csv', letterLines));
  await page.locator('.data-picker', { hasText: 'letters' }).waitFor();
  await page.getByLabel('Target', { exact: true }).selectOption('letter');
  await page.getByRole('button', { name: 'Train', exact: true }).click();
  await page.getByText('More settings').click();
  for (const [name, value] of Object.entries(settings)) {
    await page.locator(`[data-setting=${name}] .setting-head input`).first().fill(String(value));
    await page.keyboard.press('Enter');
  }
  await untilTrained(page, `[data-rounds="${rounds}"]`);
  await stored(page);
}

/** Seconds from pressing Explain to the beeswarm, and on to every chart, with All charts pressed as soon as it is there. */
async function timeCharts(page: Page): Promise<{ first: number; all: number }> {
  const started = performance.now();
  await page.getByRole('tab', { name: 'Explain' }).click();
  await page.locator('[data-panel=beeswarm] .plot svg').waitFor();
  const first = (performance.now() - started) / 1000;
  await page.getByRole('button', { name: 'All charts' }).click();
  const marks = ['dependence', 'partial-dependence', 'waterfall'].map((panel) => `[data-panel=${panel}] .plot svg`);
  for (const mark of [...marks, 'td[data-measure=Permutation]', 'td[data-measure=SHAP]'])
    await page.locator(mark).first().waitFor();
  return { first, all: (performance.now() - started) / 1000 };
}

export async function explainScreen({ url, repeats }: Pick<Session, 'url' | 'repeats'>): Promise<void> {
  const { page, browser } = await Tab.open();
  try {
    await train(page, url);
    const runs: { first: number; all: number }[] = [];
    for (let turn = 0; turn < repeats; turn++) {
      if (turn > 0) {
        // A reload brings the model back in a fresh worker, which remembers no answer.
        await page.getByRole('button', { name: 'Overview' }).click();
        await page.getByRole('tab', { name: 'Boost' }).click();
        await stored(page);
        await page.reload();
        await untilTrained(page, `[data-rounds="${rounds}"]`);
        await stored(page);
      }
      runs.push(await timeCharts(page));
    }
    const median = (which: 'first' | 'all'): number =>
      quantile(
        runs.map((run) => run[which]),
        0.5,
      );
    const sampled = (await page.locator('.explain').innerText()).match(
      /(?<=showing |loss on |SHAP: |over )[\d,]+(?= of)/g,
    );
    printHead('Explain, on 700 features x 26 classes x 1,000 rounds', 'measure', 'figure');
    printRow('first chart, s (≤ 2)', judged("Explain's first chart", median('first'), { atMost: 2 }));
    printRow('all charts, s (≤ 15)', judged("all Explain's charts", median('all'), { atMost: 15 }));
    printRow('rows behind the beeswarm, permutation, mean SHAP and partial dependence', sampled?.join('; ') ?? 'n/a');
  } finally {
    await browser.close();
  }
}
