import { beforeEach, describe, expect, test, vi } from 'vitest';
import { downloads, newBrowser, reloadPage } from '../../../test/browserInNode';
import { homesFile, patientsFile } from '../../../test/files';

let page: Awaited<ReturnType<typeof newBrowser>>;
const state = () => page.state();
const eventually = (check) => vi.waitFor(check, { interval: 5, timeout: 30_000 });

beforeEach(async () => {
  page = await newBrowser();
});

async function trainOn(file, target) {
  const source = { origin: { kind: 'file', title: file.name }, file, options: {} };
  await page.openSource(source, { problem: { target }, overrides: { rounds: 2 }, train: true });
  await page.settled();
}

test('visits to samples push out the oldest of their own kind, and never a file or a model file', async () => {
  await trainOn(patientsFile(), 'ill');
  const model = new File([await page.saveModel()], 'model.json');
  await trainOn(homesFile(), 'price');
  await page.loadModel(model);
  await page.settled();
  await page.openSample('concrete', { train: false });
  await page.settled();
  await page.openSample('penguins', { train: false });
  for (let visit = 1; visit < page.keptBuiltIn; visit++) {
    await page.settled();
    page.useApp.setState({ workspace: page.newWorkspaceId() });
  }
  await page.settled();
  const titles = (await page.listWorkspaces()).map(({ choices }) => choices.origin?.title ?? choices.modelName);
  const samples = Array(page.keptBuiltIn).fill('Palmer penguins');
  expect(titles.sort()).toEqual([...samples, 'homes.csv', 'model.json', 'patients.csv']);
});

test.each([
  ['a setting', () => page.changeSettings({ maxDepth: 1 }), () => state().overrides.maxDepth, 1],
  ['the recipe', () => page.useApp.setState({ recipe: 'spark' }), () => state().recipe, 'spark'],
  ['a column', () => page.changeProblem({ ...state().problem, weight: 'age' }), () => state().problem.weight, 'age'],
  ["the search's form", () => page.changeForm({ folds: 3 }), () => page.useTune.getState().form.folds, 3],
  ["the download's layout", () => page.setLayout({ name: 'y' }), () => page.usePredict.getState().layout.name, 'y'],
])('a change of %s alone, before any training, is back after a reload', async (_, change, read, expected) => {
  await page.openFile(homesFile());
  await page.settled();
  await change();
  page = await reloadPage();
  await page.settled();
  expect(read()).toBe(expected);
});

test('a column has one role at a time, whatever it had before', async () => {
  await trainOn(homesFile(), 'price');
  const roles = ['feature', 'weight', 'ignore'];
  for (const role of roles.flatMap((first) => roles.flatMap((second) => [first, second]))) {
    const before = state().problem;
    page.chooseRole('area', role);
    await eventually(() => expect(state().problem).not.toBe(before));
    const { features, weight } = state().problem;
    expect(features).toEqual(role === 'feature' ? ['area', 'age', 'sold'] : ['age', 'sold']);
    expect(weight).toBe(role === 'weight' ? 'area' : undefined);
  }
});

test('a fix drops its columns, lays its settings over the others, and trains', async () => {
  await trainOn(homesFile(), 'price');
  await page.changeSettings({ maxDepth: 3 });
  await page.applyFix({ label: 'Mend', drop: ['age'], settings: { maxDepth: 1 } });
  expect(state().run).toMatchObject({ problem: { features: ['area', 'sold'] }, settings: { rounds: 2, maxDepth: 1 } });
});

test('the model is downloaded under the name of its target', async () => {
  await trainOn(homesFile(), 'price');
  await page.downloadModel();
  expect(downloads.map(({ name }) => name)).toEqual(['price-model.json']);
  expect(await downloads[0].content.text()).toBe(await (await page.saveModel()).text());
});

describe('a sandbox', () => {
  test('learns from its points after each edit, and refuses one that it cannot hold', async () => {
    const { addPoint, erasePoint, openSandbox, replacePoint } = await import('../shared/sandbox/actions');
    const points = [1, 2, 3, 4, 5, 6, 7, 8].map((x) => [x, 2]);
    const holds = (text) =>
      eventually(async () => {
        expect((await state().source.file.text()).trim().split('\n').slice(1).join(' ')).toBe(text);
        expect(state().run.rows.train + state().run.rows.validation).toBe(text.split(' ').length);
      });
    await openSandbox('wave', { points });
    expect([erasePoint(0), addPoint([11, 1])]).toEqual([
      'Keep at least 8 points.',
      'Every value must be a number from 0 to 10.',
    ]);
    addPoint([10, 0]);
    replacePoint(2, [2, 9]);
    await holds('10,0 1,2 2,9 3,2 4,2 5,2 6,2 7,2 8,2');
    page.select({ row: 4 });
    erasePoint(1);
    await holds('10,0 2,9 3,2 4,2 5,2 6,2 7,2 8,2');
    expect(state().selection.row).toBeUndefined();
  });

  test('is drawn afresh at another size, and keeps its settings', async () => {
    const { addPoint, changeScatter, openSandbox } = await import('../shared/sandbox/actions');
    await openSandbox('wave');
    await page.changeSettings({ rounds: 2 });
    addPoint([1, 1]);
    changeScatter({ size: 40 });
    await eventually(() => expect(state().run).toMatchObject({ roundCount: 2, rows: { train: 30, validation: 10 } }));
  });
});
