import '../../../../test/pageInNode';
import { Window } from 'happy-dom';
import { act, createElement } from 'react';
import { beforeEach, expect, test, vi } from 'vitest';
import { homesFile } from '../../../../test/files';
import { WorkerInNode } from '../../../../test/workerInNode';
import { endpoint, failureOf, onCrash } from './bridge';
import { reportFailure } from './failures';
import { useApp } from './store';
import { useQuery } from './useQuery';

const [files, training, rounds, data] = ['files', 'training', 'rounds', 'data'].map(endpoint);
const problem = { target: 'price', task: 'regression', features: ['area'], categorical: [] };
const requestFor = (rounds) => ({
  problem,
  recipe: 'standard',
  settings: { rounds, patience: 0, learningRate: 0.001 },
});
const failure = (call) => call.then(() => 'no failure', failureOf);
const held = () => WorkerInNode.current.session.inventory();

/** Resolves once a training that would go on for minutes has sent its first rounds. */
function trainEndlessly(options) {
  return new Promise((resolve) => {
    const onUpdate = () => resolve({ ended });
    const ended = failure(training.train({ id: 9, request: requestFor(100_000) }, { ...options, onUpdate }));
  });
}

beforeEach(async () => {
  await files.read({ id: 1, file: homesFile(), options: {} });
  await files.adopt(1);
  await training.train({ id: 2, request: requestFor(3) });
});

test('an aborted call stops in the worker', async () => {
  const controller = new AbortController();
  const { ended } = await trainEndlessly({ signal: controller.signal });
  controller.abort();
  expect(await ended).toMatchObject({ kind: 'cancelled' });
  expect(await failure(files.adopt(1, { signal: controller.signal }))).toMatchObject({ kind: 'cancelled' });
  expect(held().runs).toEqual([9]);
});

test('a call for a run that is gone is cancelled, and changes nothing', async () => {
  expect(await failure(training.adjust({ roundsInUse: 1 }, { runId: 1 }))).toMatchObject({ kind: 'cancelled' });
  expect(WorkerInNode.current.session.run.model.roundsInUse).not.toBe(1);
  expect((await rounds.treeGains({ first: 1, last: 9 }, { runId: 2 })).gains).toHaveLength(3);
});

test('a call under way is cancelled when its run is replaced', async () => {
  const request = { rows: { id: 4, file: homesFile() }, layout: { columns: 'all', name: 'prediction' } };
  const written = failure(endpoint('predict').csv(request, { runId: 2 }));
  await files.adopt(1);
  expect(await written).toMatchObject({ kind: 'cancelled' });
});

test('calls start in the order in which they were sent, though an endpoint has to load', async () => {
  const [file] = await Promise.all([endpoint('models').save(undefined, { runId: 2 }), files.adopt(1)]);
  expect(await file.text()).toContain('"price"');
});

test('a table that is read takes no effect until it is adopted', async () => {
  await files.read({ id: 3, file: new File(['a,b\n1,2\n3,4\n'], 'other.csv'), options: {} });
  expect((await data.cells({ rows: [0, 999], columns: [0, 1] })).cells).toHaveLength(80);
  await files.discardStaged();
  expect(held()).toMatchObject({ tables: [1], runs: [2] });
});

test('a refusal keeps its code and words, and a fault is called one', async () => {
  await files.adopt(1);
  const refused = await rounds.treeGains({ first: 1, last: 1 }).catch((error) => error);
  expect(failureOf(refused)).toMatchObject({ kind: 'refusal', code: 'noModel' });
  reportFailure('refused', refused, () => {});
  reportFailure('fault', await files.adopt(77).catch((error) => error), () => {});
  expect(useApp.getState().alerts).toMatchObject({
    refused: { text: expect.stringMatching(/^There is no model yet/), action: undefined },
    fault: { text: expect.stringContaining('fault of its own'), action: { label: 'Try again' } },
  });
});

test('a crash cancels what is pending, is told once, and the next call gets an empty worker', async () => {
  const causes = [];
  onCrash((cause) => causes.push(cause));
  const { ended } = await trainEndlessly();
  const dead = WorkerInNode.current;
  dead.die('gone');
  dead.die('again');
  expect([await ended, causes]).toMatchObject([{ kind: 'cancelled' }, ['gone']]);
  expect(await failure(data.leaks(problem))).toMatchObject({ code: 'noTable' });
});

test('running out of memory replaces the worker', async () => {
  const causes = [];
  onCrash((cause) => causes.push(cause));
  WorkerInNode.current.session.requireFile = () => {
    throw new RangeError('Array buffer allocation failed');
  };
  expect([await failure(data.leaks(problem)), causes]).toMatchObject([{ kind: 'cancelled' }, ['it ran out of memory']]);
});

function View({ ask, question, version, query }) {
  Object.assign(query, useQuery(ask, question, { version }));
  return null;
}

test("a query asks one question at a time, skips those in between, and never shows another run's answer", async () => {
  const window = new Window();
  vi.stubGlobal('window', window);
  vi.stubGlobal('document', window.document);
  vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', true);
  vi.stubGlobal('navigator', window.navigator);
  const root = (await import('react-dom/client')).createRoot(window.document.createElement('div'));
  const calls = [];
  const ask = (question, options) => new Promise((resolve) => calls.push({ question, resolve, ...options }));
  const query = {};
  const show = (question, version) =>
    act(async () => root.render(createElement(View, { ask, question, version, query })));
  const answer = (text) => act(async () => calls.at(-1).resolve(text));

  useApp.setState({ run: { id: 5 } });
  for (const question of [1, 2, 3]) await show(question);
  expect(calls).toMatchObject([{ question: 1, runId: 5, signal: { aborted: true } }]);
  await answer('one');
  expect([query.data, query.loading, calls.map(({ question }) => question)]).toEqual(['one', true, [1, 3]]);
  await answer('three');
  expect([query.data, query.loading]).toEqual(['three', false]);
  await show(3, 'newer');
  expect([query.loading, calls.length]).toEqual([true, 3]);
  await act(async () => useApp.setState({ run: { id: 6 } }));
  await answer('of run 5');
  expect([query.data, calls.at(-1).runId]).toEqual([undefined, 6]);
  await act(async () => root.unmount());
});

test('an endpoint that is named again during a render is the same function, so its query is not asked again', () => {
  expect(endpoint('rounds').frame).toBe(rounds.frame);
  expect(endpoint('stage').frame).not.toBe(rounds.frame);
});
