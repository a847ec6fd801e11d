import fc from 'fast-check';
import { expect, test } from 'vitest';
import { newBrowser, reloadPage } from '../../../test/browserInNode';
import { homesFile, patientsFile } from '../../../test/files';

// A user does things at random, often without waiting for the last thing to end. Whenever the page has come to rest,
// its header, model, views and storage must agree, and every model that was not trained over must still be stored.

const tables = { 'homes.csv': homesFile, 'patients.csv': patientsFile };
const modelFiles = {};

/** What the user may count on. */
interface Expected {
  /** The id of each workspace's finished model. Only a training in that workspace takes it away. */
  finished: Map<string, number>;
  /** The data file that was opened last, unless a model file has been opened since. */
  title?: string;
  tab?: string;
  maxDepth?: number;
}

function follow(page, { finished }: Expected) {
  page.useApp.subscribe((state) => {
    const { run, preparing, workspace } = state;
    if (preparing || !page.isOwnWork(state)) finished.delete(workspace);
    else if (run && run.status !== 'training') finished.set(workspace, run.id);
  });
}

async function checkAgreement(page, expected: Expected) {
  await page.settled();
  const state = page.state();
  const { run, table, source, problem, overrides, recipe, workspace, alerts } = state;
  expect(Object.values(alerts).filter(({ level }) => level !== 'info')).toEqual([]);
  expect([state.opening, state.preparing, run?.status === 'training']).toEqual([undefined, false, false]);
  if (expected.title) expect(source?.origin.title).toBe(expected.title);
  if (expected.tab) expect(state.tab).toBe(expected.tab);
  // The settings of a model without rows cannot be changed.
  if (run && !run.rows) expected.maxDepth = undefined;
  if (expected.maxDepth) expect(overrides.maxDepth).toBe(expected.maxDepth);

  const workspaces = await page.listWorkspaces();
  for (const [id, runId] of expected.finished)
    expect(workspaces.find((stored) => stored.id === id)?.choices.run?.id, 'a finished model').toBe(runId);
  if (!source && !run) return;
  const { snapshot } = await page.readWorkspace(workspace);
  expect(snapshot.choices).toMatchObject({ tab: state.tab, problem, recipe, overrides, tableId: table?.id });
  expect([snapshot.file?.name, snapshot.choices.run?.id]).toEqual([source?.file.name, run?.id]);

  if (table) {
    const [firstLine] = (await source.file.text()).split('\n');
    const facts = await page.endpoint('data').columnFacts({ names: firstLine.split(','), target: '' });
    expect(facts.map(({ name }) => name)).toEqual(table.columns.map(({ name }) => name));
    expect(page.held().tables).toEqual([table.id]);
  }
  if (!run) return;
  expect(page.shownTarget(state)).toBe(run.problem.target);
  expect(await snapshot.model.text()).toContain(`"target":"${run.problem.target}"`);
  const frame = await page.endpoint('rounds').frame({ round: 1e6, output: 0 }, { runId: run.id });
  expect([frame.round, frame.dots !== undefined]).toEqual([run.roundCount, table !== undefined]);
  if (!run.rows) return;
  expect(run).toMatchObject({ recipe, settings: overrides });
  const { threshold } = run.decision;
  expect(snapshot.choices.run.decision.threshold).toBe(threshold);
  expect(await page.fetchEvaluation()).toMatchObject({
    target: run.problem.target,
    rounds: run.roundsInUse,
    threshold,
  });
}

/** Each action starts its work and returns. */
const actions = {
  open: [
    fc.constantFrom(...Object.keys(tables)),
    (page, expected, name) => {
      Object.assign(expected, { title: name, tab: undefined, maxDepth: undefined });
      void page.openFile(tables[name]());
    },
  ],
  sample: [
    fc.constant('penguins'),
    (page, expected, id) => {
      Object.assign(expected, { title: 'Palmer penguins', maxDepth: undefined });
      void page.openSample(id, { recipe: 'standard', problem: { target: 'sex' }, overrides: { rounds: 2 } });
    },
  ],
  load: [
    fc.constantFrom(...Object.keys(tables)),
    (page, expected, name) => {
      Object.assign(expected, { title: undefined, maxDepth: undefined });
      void page.loadModel(modelFiles[name]);
    },
  ],
  train: [fc.integer({ min: 1, max: 6 }), (page, _, rounds) => void page.changeSettings({ rounds }).then(page.train)],
  stop: [fc.constant(''), (page) => page.stopTraining()],
  set: [
    fc.integer({ min: 1, max: 3 }),
    (page, expected, maxDepth) => {
      expected.maxDepth = maxDepth;
      void page.changeSettings({ maxDepth });
    },
  ],
  recipe: [fc.constantFrom('standard', 'spark'), (page, _, recipe) => void page.changeRecipe(recipe)],
  threshold: [
    fc.constantFrom(0.2, 0.7),
    (page, _, threshold) => {
      const { run } = page.state();
      if (run?.task === 'binary' && run.status !== 'training')
        page.adjustModel({ decision: { ...run.decision, threshold } });
    },
  ],
  tab: [
    fc.constantFrom('Data', 'Boost', 'Predict'),
    (page, expected, tab) => {
      expected.tab = tab;
      page.showTab(tab);
    },
  ],
};

/** How long the user waits after an action: for some turns of the event loop, or until the page rests. */
const pause = fc.constantFrom(0, 1, 3, 10, 'rest', 'rest');

function command(label, wait, act) {
  return {
    check: () => true,
    toString: () => `${label}, wait ${wait}`,
    async run(expected, real) {
      await act(expected, real);
      if (wait === 'rest') await checkAgreement(real.page, expected);
      else for (let turn = 0; turn < wait; turn++) await new Promise((resolve) => setImmediate(resolve));
    },
  };
}

const commands = Object.entries(actions).map(([name, [values, act]]) =>
  fc
    .tuple(values, pause)
    .map(([value, wait]) => command(`${name} ${value}`, wait, (expected, { page }) => act(page, expected, value))),
);

const reload = pause.map((wait) =>
  command('reload', wait, async (expected, real) => {
    await checkAgreement(real.page, expected);
    const { run, workspace } = real.page.state();
    real.page = await reloadPage();
    follow(real.page, expected);
    if (wait !== 'rest') {
      // An opening may overtake the restore.
      Object.assign(expected, { tab: undefined, maxDepth: undefined });
      return;
    }
    await real.page.settled();
    expect(real.page.state()).toMatchObject({ workspace, run: run && { id: run.id, decision: run.decision } });
  }),
);

test('after any run of actions the page agrees with itself, and no finished model is lost', async () => {
  for (const [name, file] of Object.entries(tables)) {
    const page = await newBrowser();
    await page.openFile(file());
    await page.changeSettings({ rounds: 4 }).then(page.train);
    modelFiles[name] = new File([await page.saveModel()], `${name}.json`);
  }
  const property = fc.asyncProperty(
    fc.commands([...commands, commands[0], reload], { maxCommands: 24, size: 'max' }),
    async (steps) => {
      const expected: Expected = { finished: new Map() };
      const real = { page: await newBrowser() };
      follow(real.page, expected);
      await real.page.openFile(homesFile());
      await real.page.changeSettings({ rounds: 3 }).then(real.page.train);
      await fc.asyncModelRun(() => ({ model: expected, real }), steps);
      await checkAgreement(real.page, expected);
    },
  );
  await fc.assert(property, { seed: 12, numRuns: 25 });
});
