import { beforeEach, expect, test } from 'vitest';
import { CallFailed } from './bridge';
import { inheritedDecision, lastDecisionOf } from './decision';
import { reportFailure } from './failures';
import { isComparable, pinRun, unpin, usePins } from './pins';
import { hasSameBytes } from './sameFile';
import { clearAlerts, isOwnWork, select, showAlert, shownRound, useApp } from './store';

const state = useApp.getState;
const run = {
  id: 1,
  task: 'binary',
  status: 'done',
  rows: {},
  problem: { target: 'sold' },
  classes: ['no', 'yes'],
  decision: { positiveClass: 1, threshold: 0.5 },
  settings: { thresholds: '0.5,0.5' },
  lossLabel: 'log loss',
  history: { train: [1] },
};

beforeEach(() => {
  useApp.setState({ ...useApp.getInitialState(), run, source: { origin: { title: 'homes.csv' } } });
  usePins.setState({ pins: [] });
});

test('a decision is remembered once it is unusual, and passes only to the same target and thresholds', () => {
  const moved = { ...run, decision: { positiveClass: 1, threshold: 0.3 } };
  expect(lastDecisionOf(run, undefined)).toBeUndefined();
  expect(lastDecisionOf({ ...moved, task: 'multiclass' }, undefined)).toBeUndefined();
  expect(lastDecisionOf({ ...run, decision: { positiveClass: 0, threshold: 0.5 } }, undefined).target).toBe('sold');
  const lastDecision = lastDecisionOf(moved, undefined);
  expect(lastDecisionOf(run, lastDecision).decision.threshold).toBe(0.5);
  const app = { lastDecision, problem: run.problem, recipe: 'spark', overrides: {} };
  expect(inheritedDecision(app).decision.threshold).toBe(0.3);
  expect(inheritedDecision({ ...app, problem: { target: 'ill' } })).toBeUndefined();
  expect(inheritedDecision({ ...app, overrides: { thresholds: '0.7,0.3' } })).toBeUndefined();
});

test.each([
  [{ kind: 'fault' }, true],
  [{ kind: 'refusal', code: 'tooLarge' }, true],
  [{ kind: 'refusal', code: 'other' }, false],
])('after %j another try is offered: %s', (failure, offered) => {
  reportFailure('work', new CallFailed({ ...failure, message: 'No.', fixes: [] }), () => {});
  expect(state().alerts.work.action !== undefined).toBe(offered);
  expect(state().alerts.work.text === 'No.').toBe(failure.kind === 'refusal');
});

test('a cancelled call shows nothing, and clearing a topic leaves the others', () => {
  reportFailure('work', new CallFailed({ kind: 'cancelled', message: '', fixes: [] }));
  for (const topic of ['one', 'two']) showAlert(topic, { level: 'info', text: topic });
  clearAlerts('one', 'absent');
  expect(Object.keys(state().alerts)).toEqual(['two']);
});

test('each finished run is pinned once, under the first free of six letters', () => {
  pinRun({ ...run, id: 9, status: 'training' });
  for (const id of [1, 1, 2, 3, 4, 5, 6, 7]) pinRun({ ...run, id });
  unpin(2);
  pinRun({ ...run, id: 8 });
  expect(usePins.getState().pins.map(({ letter, id }) => letter + id)).toEqual(['A1', 'C3', 'D4', 'E5', 'F6', 'B8']);
});

test('a pin shares axes only with another run of the same data, target and loss', () => {
  pinRun({ ...run, id: 2 });
  const [pin] = usePins.getState().pins;
  expect(isComparable(pin, run)).toBe(true);
  const changes = [{ id: 1 }, { data: 'b.csv' }, { problem: {} }, { lossLabel: 'RMSE' }, { history: { train: [] } }];
  expect(changes.filter((change) => isComparable({ ...pin, ...change }, run))).toEqual([]);
});

test('a node and a step belong to one tree, and a row to all', () => {
  for (const change of [{ round: 2 }, { output: 1 }]) {
    select({ node: 3, step: 4 });
    select({ row: 5 });
    expect(state().selection).toMatchObject({ node: 3, step: 4 });
    select(change);
    expect(state().selection).toMatchObject({ ...change, node: undefined, step: undefined, row: 5 });
  }
  expect([1, 5].map((roundCount) => shownRound({ ...state(), run: { roundCount } }))).toEqual([1, 2]);
});

test('a file of data or of a model is the user’s own work, and a sample is not', () => {
  const [sample, file] = ['sample', 'file'].map((kind) => ({ source: { origin: { kind } } }));
  expect([sample, file, { ...sample, modelName: 'model.json' }].map(isOwnWork)).toEqual([false, true, true]);
});

test('files are told apart by their first byte, their last and their length', async () => {
  const file = (first, last) => new Blob([first, new Uint8Array(5_000_000), last]);
  const others = [file('a', 'z'), file('b', 'z'), file('a', 'y'), file('a', 'zz')];
  const same = await Promise.all(others.map((other) => hasSameBytes(file('a', 'z'), other)));
  expect(same).toEqual([true, false, false, false]);
});
