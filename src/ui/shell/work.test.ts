import { readFileSync } from 'node:fs';
import { deleteDB, openDB } from 'idb';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { downloads, heldLocks, newBrowser, reloadPage } from '../../../test/browserInNode';
import { homesFile, patientsFile } from '../../../test/files';
import { WorkerInNode } from '../../../test/workerInNode';

let page: Awaited<ReturnType<typeof newBrowser>>;
let patientsModel: File;
const state = () => page.state();
const header = () => [state().source?.origin.title ?? state().modelName, page.shownTarget(state())];
const decision = { positiveClass: 0, threshold: 0.3 };

async function chooseTarget(target) {
  page.chooseTarget(target);
  await vi.waitFor(() => expect(page.usePicked.getState().target).toBeUndefined(), { interval: 1, timeout: 60_000 });
}

async function trainOn(file, target, settings = {}) {
  await page.openFile(file);
  await chooseTarget(target);
  await page.changeSettings({ rounds: 5, ...settings });
  await page.train();
  return state().run;
}

async function start(target = 'price', settings = {}) {
  page = await newBrowser();
  return trainOn(homesFile(), target, settings);
}

async function reload() {
  await page.settled();
  page = await reloadPage();
  await page.settled();
}

async function stored() {
  await page.settled();
  return (await page.listWorkspaces()).map(({ fileName, choices }) => [fileName, choices.run?.id]);
}

const modelFile = async () => new File([await page.saveModel()], 'model.json');

beforeAll(async () => {
  page = await newBrowser();
  await trainOn(patientsFile(), 'ill', { rounds: 3 });
  patientsModel = await modelFile();
});

describe('a model file', () => {
  test('of another table gets its own workspace, and the header follows it', async () => {
    const run = await start();
    await page.loadModel(patientsModel);
    expect(header()).toEqual(['model.json', 'ill']);
    expect(state().alerts.workspace.text).toBe('Your earlier work on homes.csv is kept under Stored.');
    expect(await stored()).toEqual(
      expect.arrayContaining([
        ['homes.csv', run.id],
        [undefined, state().run.id],
      ]),
    );
    expect(page.held().tables).toEqual([]);
    await reload();
    expect([...header(), state().run.roundCount]).toEqual(['model.json', 'ill', 3]);
    await page.openFile(homesFile());
    expect([...header(), state().run.id]).toEqual(['homes.csv', 'price', run.id]);
  });

  test('takes its rows from the file that is opened next', async () => {
    await start();
    await page.loadModel(patientsModel);
    await page.openFile(patientsFile());
    expect([...header(), state().run.status, state().overrides.rounds]).toEqual(['patients.csv', 'ill', 'loaded', 3]);
    expect(state().run.rows.train + state().run.rows.validation).toBe(80);
    expect((await stored()).map(([name]) => name).sort()).toEqual(['homes.csv', 'patients.csv']);
  });

  test('keeps a table that lacks only the target, to predict it', async () => {
    page = await newBrowser();
    void page.openFile(new File(['fever,pulse\n36.1,70\n39.9,90\n38,80\n'], 'new.csv'));
    await page.loadModel(patientsModel);
    expect([...header(), state().run.rows]).toEqual(['new.csv', 'ill', undefined]);
    await page.downloadPredictions();
    expect((await downloads[0].content.text()).trim().split('\n')).toHaveLength(4);
  });

  test('of the same table does not overwrite the model that was trained', async () => {
    await start('sold');
    const earlier = await modelFile();
    await page.changeSettings({ rounds: 2 });
    const { id } = state().run;
    await page.loadModel(earlier);
    expect(state().overrides.rounds).toBe(5);
    expect(await stored()).toEqual(
      expect.arrayContaining([
        ['homes.csv', id],
        ['homes.csv', state().run.id],
      ]),
    );
  });

  test('that is damaged leaves the work in place', async () => {
    const run = await start();
    expect(await page.loadModel(new File(['{"format":'], 'cut.json'))).toBe(false);
    expect([state().run, state().opening, state().alerts.model.level]).toEqual([run, undefined, 'error']);
  });

  test('and a setting that is changed while it loads both take effect', async () => {
    await start('sold', { learningRate: 0.4 });
    const file = await modelFile();
    await trainOn(homesFile(), 'price');
    await Promise.all([page.loadModel(file), page.changeSettings({ maxDepth: 1 })]);
    await page.settled();
    expect(Object.values(state().alerts).filter(({ level }) => level === 'error')).toEqual([]);
    expect(state().run).toMatchObject({ problem: { target: 'sold' }, settings: { maxDepth: 1, learningRate: 0.4 } });
  });
});

describe('opening a file again', () => {
  test('returns to its model, pins and test file, in the same workspace', async () => {
    const run = await start();
    page.pinRun();
    page.setTestFile(homesFile('test.csv', 30));
    await trainOn(patientsFile(), 'ill');
    expect(page.testFile.get()).toBeUndefined();
    page.unpin(run.id);
    page.pinRun();
    await page.openFile(homesFile());
    expect([state().run.id, state().tab, page.testFile.get().file.name]).toEqual([run.id, 'Data', 'test.csv']);
    const pins = page.usePins.getState().pins.map(({ letter, data }) => `${letter} ${data}`);
    expect(pins).toEqual(['A homes.csv', 'B patients.csv']);
    expect(await stored()).toHaveLength(2);
  });

  test('can start afresh, which keeps the earlier work', async () => {
    const run = await start();
    await page.openFile(homesFile());
    expect(state().run.id).toBe(run.id);
    state().alerts.workspace.action.run();
    expect(await stored()).toEqual(
      expect.arrayContaining([
        ['homes.csv', run.id],
        ['homes.csv', undefined],
      ]),
    );
    expect([state().run, state().overrides]).toEqual([undefined, {}]);
  });

  test('is new work if one digit differs', async () => {
    await start();
    await page.openFile(
      new File([(await homesFile().text()).replace(/\d$/, (last) => (last === '1' ? '2' : '1'))], 'homes.csv'),
    );
    expect(state().run).toBeUndefined();
    expect(await stored()).toHaveLength(2);
  });
});

describe('storage', () => {
  test("erases none of the user's own work", async () => {
    page = await newBrowser();
    for (let file = 0; file < 13; file++) await page.openFile(homesFile(`${file}.csv`, 10));
    expect(await stored()).toHaveLength(13);
  });

  test('says so when it erases the oldest visit to a sample', async () => {
    page = await newBrowser();
    await page.openSample('penguins', { train: false });
    for (let visit = 0; visit < page.keptBuiltIn; visit++) {
      await page.settled();
      expect(state().alerts.erased).toBeUndefined();
      page.useApp.setState({ workspace: page.newWorkspaceId() });
    }
    expect(await stored()).toHaveLength(page.keptBuiltIn);
    expect(state().alerts.erased.text).toContain('erased: Palmer penguins');
  });

  test('brings back the adjusted model and the selection', async () => {
    const { id } = await start('sold');
    page.adjustModel({ roundsInUse: 2, decision });
    page.select({ round: 3, row: 7 });
    const saved = await (await page.saveModel()).text();
    await reload();
    expect(state()).toMatchObject({ run: { id, roundsInUse: 2, decision }, selection: { round: 3, row: 7 } });
    expect(JSON.parse(await (await page.saveModel()).text())).toEqual(JSON.parse(saved));
    expect(document.documentElement.dataset.stored).toBe('true');
  });

  test('gives a copy of work that another tab has open', async () => {
    const { id } = await start();
    const { workspace } = state();
    page = await reloadPage(() => heldLocks.add(`boostlab-workspace-${workspace}`));
    expect(await stored()).toEqual([
      ['homes.csv', id],
      ['homes.csv', id],
    ]);
  });

  test('that is deleted under the page is written again', async () => {
    const { id } = await start();
    await reload();
    await deleteDB('boostlab');
    page.showTab('Tune');
    await reload();
    expect([state().run.id, state().tab, state().alerts]).toEqual([id, 'Tune', {}]);
  });

  test('keeps a workspace whose model cannot be read, and says so', async () => {
    const { id } = await start();
    const { workspace } = state();
    page = await reloadPage(async () => (await openDB('boostlab')).put('models', new Blob(['{']), workspace));
    expect(await stored()).toEqual(
      expect.arrayContaining([
        ['homes.csv', id],
        ['homes.csv', undefined],
      ]),
    );
    expect(state().alerts.resume.text).toContain('not reopened whole');
  });

  async function openFixture(version) {
    const dump = JSON.parse(readFileSync(`e2e/fixtures/storage-v${version}.json`, 'utf8'));
    const upgrade = (database) => {
      for (const [name, entries] of Object.entries(dump)) {
        const store = database.createObjectStore(name);
        for (const [key, value] of Object.entries(entries)) store.put(value.blob ? new Blob([value.blob]) : value, key);
      }
    };
    page = await newBrowser(async () => (await openDB('boostlab', version, { upgrade })).close());
    await page.settled();
    expect(state().alerts).toEqual({});
  }

  test('of version 1 opens whole', async () => {
    await openFixture(1);
    expect([...header(), state().run.id, state().run.roundCount]).toEqual(['homes.csv', 'price', 1797758176627, 6]);
    expect(page.usePins.getState().pins).toHaveLength(1);
    expect(page.useTune.getState().result.tableId).toBe(state().table.id);
  });

  test('of version 2 opens whole', async () => {
    await openFixture(2);
    expect([...header(), state().table, state().run.roundCount]).toEqual(['model.json', 'ill', undefined, 3]);
    await page.openFile(homesFile());
    expect(state()).toMatchObject({ run: { roundCount: 5, decision }, lastDecision: { target: 'sold' } });
  });
});

describe('during a restore', () => {
  test.each(['Tune', 'Boost'])('a press of the %s tab wins', async (tab) => {
    const { id } = await start();
    page = await reloadPage();
    page.showTab(tab);
    await page.settled();
    expect([state().tab, state().run.id]).toEqual([tab, id]);
  });

  test('a changed setting and a changed form win', async () => {
    await start();
    page = await reloadPage();
    page.changeForm({ folds: 3 });
    await page.changeSettings({ maxDepth: 1 });
    await page.settled();
    expect(state().run.settings).toMatchObject({ maxDepth: 1, rounds: 5 });
    expect(page.useTune.getState().form.folds).toBe(3);
  });

  test('a setting wins over a model file that waits for the restore', async () => {
    await start();
    const file = await modelFile();
    page = await reloadPage();
    await Promise.all([page.loadModel(file), page.changeSettings({ maxDepth: 1 })]);
    await page.settled();
    expect([state().modelName, state().run.settings.maxDepth]).toEqual(['model.json', 1]);
  });

  test('an opened file wins, and the stored work stays', async () => {
    const { id } = await start();
    page = await reloadPage();
    await page.openFile(patientsFile());
    expect(await stored()).toContainEqual(['homes.csv', id]);
    expect([header()[0], state().alerts]).toEqual(['patients.csv', {}]);
  });
});

describe('the threshold', () => {
  test('survives retraining, a change of recipe and back, a refusal and a reload', async () => {
    await start('sold');
    page.adjustModel({ decision });
    await page.train();
    expect(state().run.decision).toEqual(decision);
    await page.changeRecipe('spark');
    // Spark puts the commoner class first.
    expect(state().run).toMatchObject({ classes: ['yes', 'no'], decision: { positiveClass: 1, threshold: 0.3 } });
    await page.changeRecipe('standard');
    expect(state().run.decision).toEqual(decision);
    await page.changeSettings({ validation: 0.5, test: 0.5 });
    expect(state().run).toBeUndefined();
    await reload();
    page.showTab('Boost');
    await page.changeSettings({ test: 0 });
    expect(state().run.decision).toEqual(decision);
  });

  test("gives way to Spark's thresholds, and does not pass to another target", async () => {
    await start('sold');
    page.adjustModel({ decision });
    await page.changeRecipe('spark');
    await page.changeSettings({ thresholds: '0.25,0.75' });
    expect(state().run.decision).toEqual({ positiveClass: 1, threshold: 0.75 });
    expect((await trainOn(patientsFile(), 'ill')).decision.threshold).toBe(0.5);
  });

  test('does not pass to other classes', async () => {
    const { problem } = await start('sold');
    const inherited = { classes: ['no', 'maybe'], decision };
    await page.trainWith({ inherited });
    expect(state().run).toMatchObject({ problem, decision: { threshold: 0.5 } });
  });
});

describe('a change of target', () => {
  test('leaves the trained target out, resets its settings, and says so', async () => {
    await start('price', { maxDepth: 1, validation: 0.3 });
    await chooseTarget('sold');
    expect([state().problem.features, state().overrides]).toEqual([['area', 'age'], { validation: 0.3 }]);
    expect(state().alerts.target.text).toMatch(/"price" was the target.*settings.*reset/);
    state().alerts.target.action.run();
    expect(state().overrides).toEqual({ rounds: 5, maxDepth: 1, validation: 0.3 });
  });

  test('and back restores the settings', async () => {
    const { problem } = await start('price', { maxDepth: 1 });
    await chooseTarget('sold');
    await chooseTarget('price');
    expect([state().problem, state().overrides]).toMatchObject([problem, { rounds: 5, maxDepth: 1 }]);
    expect(state().alerts).toEqual({});
  });

  test('from the one that was only suggested makes that a feature', async () => {
    const { problem } = await start('sold');
    expect(problem.features).toEqual(['area', 'age', 'price']);
  });
});

describe('training', () => {
  const endless = { rounds: 100_000, patience: 0, learningRate: 0.0001 };
  const underWay = () => vi.waitFor(() => expect(state().run?.status).toBe('training'), { timeout: 60_000 });

  test('that is stopped keeps its rounds, through a reload too', async () => {
    await start();
    const trained = page.changeSettings(endless);
    await underWay();
    page.stopTraining();
    expect(await trained).toBe(true);
    const { id, roundCount } = state().run;
    await reload();
    expect(state().run).toMatchObject({ id, roundCount, status: 'stopped' });
  });

  test('gives way to the newest request', async () => {
    await start();
    const first = page.changeSettings(endless);
    await underWay();
    const results = [first, page.changeSettings({ rounds: 3 }), page.changeSettings({ rounds: 2 })];
    expect(await Promise.all(results)).toEqual([false, false, true]);
    expect([state().run.roundCount, state().alerts]).toEqual([2, {}]);
  });

  test('that is refused offers a fix that works', async () => {
    page = await newBrowser();
    expect(await page.openSample('penguins', { recipe: 'spark', overrides: { rounds: 2 } })).toBe(false);
    expect(await page.applyFix(state().alerts.training.fixes[0])).toBe(true);
    expect([state().run.recipe, state().alerts]).toEqual(['standard', {}]);
  });

  test('takes the best settings of a search, with its record', async () => {
    await start();
    const tuning = await page.startSearch({ axes: [{ name: 'learningRate', values: [0.001, 0.5] }], folds: 2 });
    expect(page.useTune.getState().progress).toBeUndefined();
    await page.adoptBest();
    expect([state().run.settings.learningRate, state().tab]).toEqual([0.5, 'Boost']);
    expect(await page.fetchTuning()).toEqual(tuning);
  });
});

describe('a crash', () => {
  test('brings the adjusted model back in a new worker', async () => {
    const { id } = await start('sold');
    page.adjustModel({ decision });
    await page.settled();
    const dead = WorkerInNode.current;
    dead.die('no memory');
    expect(state().alerts.crash.text).toContain('stopped: no memory');
    await page.settled();
    expect(WorkerInNode.current).not.toBe(dead);
    expect(state().run).toMatchObject({ id, decision });
    expect(await stored()).toEqual([['homes.csv', id]]);
  });

  test('that repeats waits for the user, and leaves the stored model alone', async () => {
    const { id } = await start();
    for (const _ of [1, 2]) {
      await page.settled();
      WorkerInNode.current.die('no memory');
    }
    expect([await stored(), state().run]).toEqual([[['homes.csv', id]], undefined]);
    state().alerts.crash.action.run();
    await page.settled();
    expect(state().run.id).toBe(id);
  });
});

describe('second files', () => {
  test('leave the worker when they are removed, replaced, or their table is closed', async () => {
    await start();
    const held = async () => {
      await page.fetchEvaluation().catch(() => {});
      return page.held().secondFiles;
    };
    page.setTestFile(homesFile('test.csv'));
    expect(await held()).toEqual([page.testFile.get().id]);
    page.setTestFile(undefined);
    expect(await held()).toEqual([]);
    for (const name of ['first.csv', 'second.csv']) {
      page.setRows(homesFile(name));
      await page.downloadPredictions();
    }
    expect(await held()).toEqual([page.fileToPredict.get().id]);
    await page.openFile(patientsFile());
    expect(await held()).toEqual([]);
  });

  test('stay when the table is read another way', async () => {
    await start();
    page.setTestFile(homesFile('test.csv'));
    await page.openSource({ ...state().source, options: { delimiter: ',' } });
    expect(page.testFile.get().file.name).toBe('test.csv');
  });

  test('are predicted by the model that is on its way', async () => {
    await start();
    page.setRows(homesFile('new.csv', 9));
    void page.changeSettings({ rounds: 3 });
    await page.downloadPredictions();
    expect(downloads.map(({ name }) => name)).toEqual(['new-predictions.csv']);
    expect(page.usePredict.getState().writing).toBeUndefined();
  });

  test('a download that a new model overtakes says so', async () => {
    await start();
    const asked = page.downloadPredictions();
    await new Promise((resolve) => setImmediate(resolve));
    await Promise.all([asked, page.train()]);
    expect(downloads.length + Number('predictions' in state().alerts)).toBe(1);
  });
});
