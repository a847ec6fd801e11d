import { expect, test } from 'vitest';
import { newBrowser } from '../../../test/browserInNode';
import { eventually } from '../../../test/mounted';

const page = await newBrowser();
await page.settled();
const { endpoint } = await import('../shared/state/bridge');
const choices = await import('../screens/data/choices');
const editing = await import('../screens/data/formulaChoices');

const lines = Array.from({ length: 90 }, (_, row) => {
  const [size, rooms, town] = [30 + ((row * 7) % 60), 1 + (row % 4), ['Oslo', 'Rome', 'Bern'][row % 3]];
  return `${size},${rooms},${town},${10 * Math.round(size / rooms) + (town === 'Oslo' ? 200 : 0)}`;
});
const fileOf = (rows, name = 'flats.csv') => new File([['size,rooms,town,rent', ...rows].join('\n')], name);
const formulas = [
  { name: 'each', formula: 'size / rooms' },
  { name: 'north', formula: 'town = "Oslo"' },
  { name: 'yearly', formula: 'rent * 12' },
];
const problem = {
  target: 'yearly',
  task: 'regression',
  features: ['size', 'each', 'north'],
  formulas,
  filter: 'town <> "Bern"',
};

async function open(chosen, train = true) {
  const source = { origin: { kind: 'file', title: 'flats.csv' }, file: fileOf(lines), options: {} };
  await page.openSource(source, { problem: chosen, overrides: { rounds: 8, minLeafRows: 2 }, train });
  await page.settled();
}

const done = () => new Promise((resolve) => choices.inTurn(resolve));
const modelFile = async () => new File([await page.saveModel()], 'model.json');
const whatIf = (edits) =>
  endpoint('whatIf').explainRow({ row: 0, edits, rounds: page.state().run.roundsInUse, shownClass: 0 });
const valuesOf = ({ fields }) =>
  Object.fromEntries(fields.map(({ column, levels, value }) => [column, levels?.[value] ?? value]));

test('roles follow the formulas as they are written, mended, aimed at and removed', async () => {
  await open({ target: 'rent' }, false);
  const after = async (...steps) => {
    for (const step of steps) step();
    await done();
    return page.state().problem.features.join();
  };
  const write = (formula) => () => editing.chooseFormula(0, formula);
  expect(await after(editing.addFormula, () => editing.nameFormula(0, 'f'), write('size /'))).toBe('size,rooms,town');
  expect(await after(write('size / rooms'))).toBe('size,rooms,town,f');
  expect(await after(() => editing.nameFormula(0, 'Size'))).toBe('size,rooms,town,f');
  expect(await after(() => choices.chooseType({ name: 'town', type: 'category' }, 'text'), done)).toContain(',f');
  expect(await after(write('rent / rooms'))).not.toContain(',f');
  expect(await after(() => choices.chooseTarget('f'))).not.toMatch(/rent|rooms/);
  await after(
    () => choices.chooseTarget('rent'),
    () => editing.removeFormula(0),
  );
  expect(page.state().problem.formulas).toBeUndefined();
});

test('a faulty filter stops training, and says where', async () => {
  await open({ ...problem, filter: 'town = Bern' });
  await eventually(() => expect(page.state().alerts.training.text).toContain('town = »Bern«'));
});

test('a saved model gets its filtered split back on its own file, and is tested on every row of another', async () => {
  await open(problem);
  const { rows } = page.state().run;
  const scores = async (testFile) => (await endpoint('evaluate').evaluation({ testFile })).evaluation.parts;
  const before = await scores();
  const saved = await modelFile();
  await open({ target: 'rent' }, false);
  await page.loadModel(saved);
  expect([rows.train + rows.validation, page.state().run.rows, page.state().problem.formulas]).toEqual([
    60,
    rows,
    formulas,
  ]);
  expect(await scores()).toEqual(before);
  const testFile = { id: 1, file: fileOf(lines.slice(0, 30), 'other.csv') };
  const misfit = await endpoint('deciding').misfit({ testFile, column: 'north' });
  expect(misfit.segments.map((segment) => segment.rows).toSorted()).toEqual([10, 20]);
  const { header } = await endpoint('predict').preview({
    rows: 'all',
    layout: { columns: 'all', name: 'p', markSplit: true },
  });
  expect(header.join()).toBe('size,rooms,town,rent,p,split');
});

test('what if edits the source columns, and gives what Predict would', async () => {
  await open(problem);
  const edits = Object.entries({ size: 80, rooms: 2, town: 'Rome' }).map(([column, value]) => ({ column, value }));
  const edited = await whatIf(edits);
  expect(valuesOf(edited)).toEqual({ size: 80, rooms: 2, town: 'Rome', each: 40, north: 0 });
  const rows = { id: 2, file: fileOf(['80,2,Rome,'], 'one.csv') };
  const { records } = await endpoint('predict').preview({ rows, layout: { columns: 'all', name: 'p' } });
  expect(edited.after.decision).toBeCloseTo(records[0].at(-1), 9);
  expect(edited.after.decision).not.toBe(edited.before.decision);

  const saved = await modelFile();
  await page.openSample('penguins', { train: false });
  await page.loadModel(saved);
  expect(page.state().run.rows).toBeUndefined();
  expect((await whatIf([])).fields.find(({ column }) => column === 'town').levels).toEqual(['Oslo']);
  expect((await whatIf(edits)).after).toEqual(edited.after);
});
