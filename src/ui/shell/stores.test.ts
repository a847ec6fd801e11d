import '../../../test/pageInNode';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { homesFile } from '../../../test/files';
import { chooseRole, chooseTarget, chooseTask, chooseType, trainAndShow } from '../screens/data/choices';
import { editColumn, subjectOf, useExplain } from '../screens/explain/store';
import { fileNameFor } from '../screens/predict/export/actions';
import { dropAndRetrain, useDropping } from '../screens/tune/dropping';
import { useBoostView } from '../shared/state/boostView';
import { fairestPart, fetchEvaluation } from '../shared/state/evaluation';
import { openSource } from '../shared/state/opening';
import { isComparable, maxPins, pinRun, unpin, usePins } from '../shared/state/pins';
import { cancelOpening } from '../shared/state/replaceWork';
import { storageNotices } from '../shared/state/secondFile';
import { select, shownRound, useApp } from '../shared/state/store';
import { adjustModel, changeRecipe, changeSettings, stopTraining, train } from '../shared/state/training';
import { cancelSearch, startSearch, useTune } from '../shared/state/tuning';
import { firstForm, readForm, suggestedAxis } from '../shared/state/tuningForm';

const state = useApp.getState;
const eventually = (check) => vi.waitFor(check, { interval: 5, timeout: 60_000 });
const sourceOf = (file) => ({ origin: { kind: 'file', title: file.name }, file, options: {} });

beforeEach(async () => {
  const setup = {
    problem: { target: 'sold' },
    recipe: 'standard',
    overrides: { rounds: 4 },
    tab: 'Boost',
    train: true,
  };
  await openSource(sourceOf(homesFile()), setup);
  useApp.setState({ alerts: {} });
});

describe('opening', () => {
  test('a file that is cancelled or refused leaves the work in place', async () => {
    const { run, table } = state();
    const cancelled = openSource(sourceOf(homesFile('other.csv')));
    cancelOpening();
    expect([await cancelled, state().alerts]).toEqual([false, {}]);
    expect(await openSource(sourceOf(new File([], 'empty.csv')))).toBe(false);
    expect(state()).toMatchObject({ run, table, opening: undefined, alerts: { opening: { level: 'error' } } });
    expect((await fetchEvaluation()).target).toBe('sold');
  });

  test('of two files the later is opened, though the earlier is read sooner', async () => {
    const opened = [homesFile('small.csv', 10), homesFile('large.csv', 900)].map((file) => openSource(sourceOf(file)));
    expect([await Promise.all(opened), state().table.rowCount]).toEqual([[false, true], 900]);
  });

  test('choices of columns that the table lacks are dropped', async () => {
    const problem = { target: 'price', features: ['area', 'gone'], categorical: ['gone'], weight: 'gone' };
    await openSource(sourceOf(homesFile()), { problem });
    expect(state().problem).toEqual({ target: 'price', task: 'regression', features: ['area'], categorical: [] });
  });
});

test('column choices take effect in the order in which they were made, Train included', async () => {
  await openSource(sourceOf(homesFile()), { overrides: { rounds: 2, loss: 'absolute' }, tab: 'Data' });
  chooseRole('price', 'target');
  chooseRole('area', 'weight');
  chooseType({ name: 'age', type: 'number' }, 'category');
  chooseTarget('sold');
  chooseTask('classification');
  chooseRole('price', 'ignore');
  trainAndShow('Evaluate');
  await eventually(() => expect(state().run?.roundCount).toBe(2));
  expect(state().run.problem).toMatchObject({
    target: 'sold',
    features: ['age'],
    categorical: ['age'],
    weight: 'area',
  });
  expect([state().tab, state().overrides]).toEqual(['Evaluate', { rounds: 2 }]);
});

describe('settings', () => {
  test('are only recorded before the first Train, and undefined puts one back', async () => {
    await openSource(sourceOf(homesFile()), { tab: 'Data', overrides: { l2: 3 } });
    expect(await changeSettings({ rounds: 2, l2: undefined })).toBe(false);
    expect([state().run, state().overrides]).toStrictEqual([undefined, { rounds: 2 }]);
  });

  test('that the other recipe lacks are dropped', async () => {
    await changeSettings({ l2: 3 });
    await changeRecipe('spark');
    expect([state().run.recipe, state().overrides]).toEqual(['spark', { rounds: 4 }]);
  });

  test('Stop before the first round leaves no model, and no error', async () => {
    const trained = train();
    stopTraining();
    expect([await trained, state().run, state().preparing, state().alerts]).toEqual([false, undefined, false, {}]);
  });
});

test('a node, a step and a guess belong to one tree of one model', async () => {
  const placed = () => [state().selection.node, state().selection.step, useBoostView.getState().guessing];
  const place = () => {
    select({ node: 1, step: 2 });
    useBoostView.setState({ guessing: true });
  };
  place();
  select({ row: 3 });
  expect(placed()).toEqual([1, 2, true]);
  select({ round: 9 });
  expect([...placed(), shownRound(state())]).toEqual([undefined, undefined, false, 4]);
  place();
  await train();
  expect(placed()).toEqual([undefined, undefined, false]);
});

test('pins take the first free letter, once for each run, and compare only like with like', async () => {
  const letters = () =>
    usePins
      .getState()
      .pins.map(({ letter }) => letter)
      .join('');
  const { run } = state();
  for (const id of [1, 1, 2, 3, 4, 5, 6, 7]) pinRun({ ...run, id });
  expect([letters(), maxPins]).toEqual(['ABCDEF', 6]);
  unpin(2);
  pinRun({ ...run, status: 'training' });
  expect(letters()).toBe('ACDEF');
  pinRun();
  const pin = usePins.getState().pins.at(-1);
  const others = [{}, { id: 0 }, { id: 0, lossLabel: 'other' }, { id: 0, problem: { target: 'price' } }];
  expect([pin.letter, ...others.map((other) => isComparable(pin, { ...run, ...other }))]).toEqual([
    'B',
    false,
    true,
    false,
    false,
  ]);
});

describe('tuning', () => {
  test('a suggested axis holds the value in use, in order', async () => {
    await changeSettings({ maxDepth: 3, l2: 4 });
    expect(['maxDepth', 'l2'].map((name) => suggestedAxis(state(), name).text)).toEqual(['2, 3, 4, 6', '2, 4, 8']);
  });

  test('the form names its mistakes, and drops a metric that does not suit', async () => {
    const axes = [
      { name: 'maxDepth', text: '2, deep' },
      { name: 'l2', text: ' ' },
      { name: 'rounds', text: '3; 5' },
    ];
    const { plan, mistakes } = readForm({ ...firstForm, axes, metric: 'rmse' }, state());
    expect([[...mistakes.keys()], plan.axes[2].values]).toEqual([
      ['maxDepth', 'l2'],
      [3, 5],
    ]);
    expect(plan.metric).not.toBe('rmse');
    useTune.setState({ form: { ...firstForm, axes } });
    expect([await startSearch(), state().alerts.tuning.level]).toEqual([undefined, 'error']);
  });

  test("a search scores at the model's threshold, and can be cancelled", async () => {
    const plan = { axes: [{ name: 'maxDepth', values: [1] }], folds: 2, metric: 'accuracy' };
    const cancelled = startSearch(plan);
    cancelSearch();
    expect([await cancelled, useTune.getState().progress, state().alerts]).toEqual([undefined, undefined, {}]);
    // At a threshold of 0 every row is called "yes", so the accuracy is the share of that class.
    adjustModel({ decision: { positiveClass: 1, threshold: 0 } });
    const share = (await homesFile().text()).match(/yes/g).length / 80;
    expect((await startSearch(plan)).trials[0].mean).toBeCloseTo(share, 1);
  });

  test('dropping columns is judged on validation rows, not test rows, and keeps the threshold', async () => {
    await changeSettings({ test: 0.2 });
    adjustModel({ decision: { positiveClass: 1, threshold: 0.4 } });
    expect(fairestPart(await fetchEvaluation()).name).toBe('test');
    await dropAndRetrain(['price']);
    expect(useDropping.getState()).toMatchObject({
      busy: false,
      comparison: {
        before: { name: 'validation', problem: { features: ['area', 'age', 'price'] } },
        after: { name: 'validation', problem: { features: ['area', 'age'] }, runId: state().run.id },
      },
    });
    expect(state().run.decision.threshold).toBe(0.4);
  });
});

test('Explain follows the positive class, and its edits belong to one row', () => {
  adjustModel({ roundsInUse: 2, decision: { positiveClass: 0, threshold: 0.5 } });
  expect(subjectOf(state().run, 'yes')).toEqual({ rounds: 2, shownClass: 0 });
  expect(subjectOf({ ...state().run, task: 'multiclass' }, 'yes').shownClass).toBe(1);
  for (const [column, value] of [
    ['area', 1],
    ['age', 2],
    ['area', 3],
    ['age', undefined],
  ])
    editColumn(column, value);
  expect(useExplain.getState().edits).toEqual([{ column: 'area', value: 3 }]);
  select({ row: 5 });
  editColumn('age', 4);
  expect(useExplain.getState().edits).toEqual([{ column: 'age', value: 4 }]);
});

test('an export is named after the target, and a second file over 5 MB is said not to be stored', () => {
  useApp.setState({ run: { ...state().run, problem: { target: 'Größe ($/m²)' } } });
  expect(fileNameFor({ ending: '_job.py' })).toBe('Größe_m²_job.py');
  expect([5e6, 5e6 + 1].map((size) => storageNotices({ file: { size, name: 'big.csv' } }).length)).toEqual([0, 1]);
});
