import { beforeEach, describe, expect, test } from 'vitest';
import { downloads, newBrowser } from '../../../test/browserInNode';
import { eventually, mount, pick, press, pressKey, shows, type } from '../../../test/mounted';
import { plainSettings } from '../../../test/training';

// Each control is worked as a user would, and what the screen then says comes from the real worker.

// The 20 training rows have a mean rent of 100, and the rounds move it by 8, 4 and 2: down for size 2, up for size 8.
// The five validation rows lie 12 from the mean, so two rounds suit them best. The last row has no targets.
const lines = Array.from({ length: 25 }, (_, row) => {
  const sign = row % 2 ? 1 : -1;
  const sold = row % 2 === Number(row % 10 >= 2) ? 'yes' : 'no';
  return [5 + 3 * sign, 1 + (Math.floor(row / 2) % 2), sold, 100 + sign * (row < 20 ? 16 : 12)].join();
});
const file = new File([['size,floor,sold,rent', ...lines, '8,1,,'].join('\n')], 'flats.csv');
const overrides = {
  ...plainSettings,
  rounds: 3,
  maxDepth: 1,
  learningRate: 0.5,
  l2: 0,
  validation: 0.2,
  split: 'time',
};

const page = await newBrowser();
const { state } = page;
const { Screen } = await import('./Screen');

async function open(tab, target = 'rent') {
  const task = target === 'rent' ? 'regression' : 'classification';
  const problem = { target, task, features: ['size', 'floor'] };
  const source = { origin: { kind: 'file', title: file.name }, file, options: {} };
  await page.settled();
  await page.openSource(source, { problem, recipe: 'standard', overrides, tab, train: true });
  page.adjustModel({ roundsInUse: 3 });
  page.useEvaluate.setState({ part: undefined });
  mount(Screen);
}

const trained = (expected) => eventually(() => expect(state()).toMatchObject({ preparing: false, run: expected }));

describe('Data', () => {
  beforeEach(() => open('Data'));

  test('counts the rows and columns that will be learned from', async () => {
    await shows('Learn to predict rent from 2 columns, on 25 rows.');
    await shows('1 row has no rent');
    await shows('4 columns: 2 used as features, 1 set aside.', 'columns');
    await shows(/size number feature 0% 2 to 8 .* sold category set aside 3.8% 2 values: no 52%, yes 48%/, 'columns');
    await press('Fill in the blanks');
    await shows('1 row of flats.csv', 'predictions');
  });

  test('a weight stops being a feature, and the other screens offer to catch up', async () => {
    await pick('Row weight', 'floor');
    await shows(/1 used as features, 1 set aside.* floor number row weight/, 'columns');
    expect(state().problem).toMatchObject({ weight: 'floor', features: ['size'] });
    page.showTab('Predict');
    await press('Update the model');
    await trained({ problem: { weight: 'floor', features: ['size'] } });
    expect(document.body.textContent).not.toContain('Update the model');
  });

  test('a role and a type belong to the column beside them', async () => {
    await pick('Role', 'set aside', 0);
    await pick('Role', 'feature', 2);
    await pick('Type', 'category', 1);
    await shows(/size number set aside .* floor category feature .* sold category feature/, 'columns');
    expect(state().problem).toMatchObject({ features: ['floor', 'sold'], categorical: ['floor'] });
  });
});

describe('Evaluate', () => {
  test('scores the chosen part at the rounds in use', async () => {
    await open('Evaluate');
    await shows(/On 5 validation rows, after 3 rounds.* RMSE\)? 2 baseline: 12 /, 'scores');
    await press('Use 2, the best on validation rows');
    await shows('Rounds in use 2 of 3, the best on validation rows');
    await press('Training 20');
    await shows(/On 20 training rows, after 2 rounds.* RMSE\)? 4 baseline: 16 /, 'scores');
    for (const [text, key, rounds] of [
      ['99', 'Enter', 3],
      ['1', 'Escape', 3],
      ['many', 'Enter', 3],
      ['0', 'Enter', 1],
    ]) {
      await type('Rounds in use', text, key);
      expect(state().run.roundsInUse, text).toBe(rounds);
    }
  });

  test('takes a share as a percentage or a fraction, and refuses what is neither', async () => {
    await open('Evaluate');
    mount((await import('../screens/evaluate/SplitPanel')).SplitPanel);
    for (const [text, validation] of [
      ['40', 0.4],
      ['0.28', 0.28],
      ['1%', 0.01],
    ]) {
      await type('Validation rows', text);
      await trained({ settings: { validation } });
    }
    await type('Validation rows', 'half');
    await shows(/ 1% "half" is not allowed/, 'split');
    await pick('Ordered by', 'floor');
    await trained({ problem: { timeColumn: 'floor' } });
  });

  test('takes a threshold however it is written, and keeps it when the positive class changes', async () => {
    await open('Evaluate', 'sold');
    for (const [text, threshold] of [
      ['30%', 0.3],
      ['0,4', 0.4],
      ['7', 0.4],
    ]) {
      await type('Exact threshold, from 0 to 1', text);
      expect(state().run.decision).toEqual({ positiveClass: 1, threshold });
    }
    await pick('Positive class', 'no');
    await shows('A row is called "no"', 'threshold');
    expect(state().run.decision).toEqual({ positiveClass: 0, threshold: 0.4 });
    await type('Exact threshold, from 0 to 1', '1');
    await press('Training 20');
    await shows('no 0 true positive rate 0% 10 false negative');
  });
});

describe('Predict', () => {
  test('starts with the blank rows, and follows the choice of rows and the rounds in use', async () => {
    await open('Predict');
    await shows('prediction size floor sold rent 114 8 1', 'predictions');
    await press('All 26 rows of the open table, flats.csv');
    await shows(/first 15 of 26 rows.* from 86 to 114, with a mean of 100\./, 'predictions');
    await type('Rounds in use', '1');
    await shows('from 92 to 108', 'predictions');
    await shows('from 2 columns with 1 round of', 'model-file');
  });

  test('downloads the columns that were chosen', async () => {
    await open('Predict', 'sold');
    page.adjustModel({ decision: { positiveClass: 1, threshold: 0.5 } });
    page.setRows(new File(['key,size,floor\na,8,1\nb,2,1\nc,8,1\nd,8,2\n'], 'new.csv'));
    await shows('Predicted "yes" for 3 rows (75%), "no" for 1 row (25%).', 'predictions');
    await press('Id and prediction');
    await pick('Id column', 'size');
    await pick('Answer', 'Probability of no');
    await type('Column name', ' risk ');
    await press('Download predictions');
    await eventually(() => expect(downloads).toHaveLength(1));
    expect(await downloads[0].content.text()).toMatch(/^size,risk\n8,0\.2\d+\n2,0\.7\d+\n/);
    await pick('Id column', 'Row number');
    await shows(/ row risk 1 2\d.\d% 2 7\d.\d% /, 'predictions');
  });

  test('any rows can be chosen while a second file is open', async () => {
    await open('Predict');
    page.setRows(new File(['size,floor\n8,1\n2,1\n'], 'new.csv'));
    for (const [choice, words] of [
      ['All 26 rows of the open table, flats.csv', '26 rows of flats.csv'],
      ['The 1 row with a blank rent', '1 row of flats.csv'],
      ['new.csv', '2 rows of new.csv'],
    ]) {
      await press(choice);
      await shows(words, 'predictions');
    }
  });
});

describe('Explain', () => {
  beforeEach(async () => {
    await open('Explain');
    await press('One row');
  });

  test('a what-if shows a row before and after its edits', async () => {
    await type('Row', '1');
    await shows(/Row 1 .* 86 predicted rent In the file it is 84\. .*size 2 floor 1$/, 'what-if');
    await type('size', '8');
    await shows(/86 → 114 .* size 8 was 2 floor 1$/, 'what-if');
    await type('Rounds in use', '1');
    await shows('92 → 108', 'what-if');
    await press('was 2');
    await shows(/size 2 floor 1$/, 'what-if');
    await press('Previous row');
    await shows('Row 26', 'what-if');
    await press('Next row');
    await shows('Row 1 ', 'what-if');
    await type('Row', '27');
    await shows('There is no row "27". Use a number from 1 to 26.', 'what-if');
  });

  test('the two paths of a tree add what that tree adds', async () => {
    await type('Row', '1');
    await shows(/Row 1 .*size 2 floor 1$/, 'what-if');
    await type('size', '8');
    await shows(
      /3 of the 3 trees.* round 1: \+16 .*Before size .* adds [-−]8 After size .* adds \+8$/,
      'what-if-paths',
    );
    await pick('Largest changes', 'round 2: +8');
    await shows(/adds [-−]4 After size .* adds \+4$/, 'what-if-paths');
    await press('was 2');
  });

  test('each measure of importance stands under its own heading', async () => {
    await press('Importance');
    await shows(/Gain .* Splits .* Permutation .* SHAP .* size 100% 3 [\d,]+% ±\S+ 14 /);
    await shows('size leads by gain, splits, permutation and SHAP.');
  });
});

describe('Tune', () => {
  beforeEach(() => open('Tune'));

  test('runs the search in its form, and uses the best', async () => {
    page.setPlan({ axes: ['maxDepth', 'learningRate'].map((name) => ({ name, values: [1] })) });
    const labelOf = (name) => eventually(() => document.querySelector(`[data-axis="${name}"] label`).textContent);
    await press(`Remove ${await labelOf('maxDepth')}`);
    await type(await labelOf('learningRate'), '0.1, 1, 0.2');
    await pick('Check on', '2 folds');
    await shows('3 combinations on 2 folds', 'search');
    await press('Start the search');
    await shows(/^Best settings 3 combinations checked on 2 folds of 20 training rows.* rate 1 /, 'tuning-best');
    expect(document.body.textContent).not.toContain('changed since this search');
    await page.changeSettings({ l2: 1 });
    await shows('changed since this search', 'tuning-best');
    mount(() => null);
    await page.adoptBest();
    expect(state().run.settings).toMatchObject({ learningRate: 1, l2: 0 });
  });

  test('drops the unused column, compares, and puts it back', async () => {
    await shows('This would drop 1 of 2 features: floor.', 'drop-features');
    page.adjustModel({ roundsInUse: 1 });
    await press('Drop unimportant features and retrain');
    await shows(
      /Features 2 1 Rounds in use 1 3 Validation rows 5 5 .*RMSE\)? 4(\.0+)? 2(\.0+)? better/,
      'drop-features',
    );
    await press('Put them back');
    await trained({ problem: { features: ['size', 'floor'] } });
  });
});

test('a pinned run is told apart by its own settings and columns', async () => {
  await open('Predict');
  page.pinRun();
  page.changeProblem({ ...state().problem, features: ['size'] });
  await page.changeSettings({ rounds: 1 });
  mount((await import('../screens/boost/CompareCard')).CompareCard, { run: state().run });
  await shows(/Now 4 at round 1 A \D+ 3 \(now 1\); With floor\. 0 at round 2 /);
  await press('Remove run A');
  expect(page.usePins.getState().pins).toEqual([]);
});

test('the arrow keys, Home and End go round the tabs', async () => {
  await open('Data');
  mount((await import('./Tabs')).Tabs);
  const visited = ['ArrowLeft', 'ArrowLeft', 'End', 'ArrowRight', 'ArrowRight', 'Home'].map((key) => {
    pressKey(document.querySelector('[role="tablist"]'), key);
    return document.querySelector('[aria-selected="true"]').textContent;
  });
  expect(visited).toEqual(['Predict', 'Explain', 'Predict', 'Data', 'Boost', 'Data']);
});

test.each([true, false])('a report holds single rows only if asked to: %s', async (withRows) => {
  await open('Predict');
  page.adjustModel({ roundsInUse: 1 });
  const { gatherContent } = await import('./report/content');
  const content = await gatherContent(state().run, { withRows, signal: new AbortController().signal, onProgress() {} });
  const singles = [content.data.facts.firstRows, content.evaluation.parts[0].worst, content.curves[0].individual];
  expect(singles.map(({ length }) => length > 0)).toEqual([withRows, withRows, withRows]);
  mount((await import('./report/Report')).Report, content);
  await shows(/from 2 features of flats.csv\. 1 of 3 rounds in use.* On 5 validation rows.* RMSE\)? 4 baseline: 12 /);
  await shows('26 rows and 4 columns. Rows: 20 for training, 5 for validation.');
});
