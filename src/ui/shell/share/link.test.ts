import '../../../../test/pageInNode';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadCourse } from '../../screens/lessons/course/catalog';
import { changeScatter, openSandbox } from '../../shared/sandbox/actions';
import { openFile, openSample } from '../../shared/state/opening';
import { pinRun, usePins } from '../../shared/state/pins';
import { select, useApp } from '../../shared/state/store';
import { changeSettings, train } from '../../shared/state/training';
import { currentLink } from './address';
import { extrasOf } from './extras';
import fixtures from './fixtures/links-v1.json';
import { writeLink } from './link';
import { openLink } from './openLink';
import { packTable } from './packedTable';
import { readLink } from './readLink';

await loadCourse();
const state = useApp.getState;

describe('version 1', () => {
  test.each(fixtures)('reads, writes and opens $text', async ({ text, link }) => {
    expect(readLink(text)).toEqual({ link, faults: [] });
    expect(readLink(writeLink(link)).link).toEqual(link);
    await openLink(text);
    expect(state().alerts).toEqual({});
    expect(state().run.settings).toMatchObject(link.settings);
    expect(state().selection).toMatchObject(link.selection);
    expect(state().hiddenPanels).toEqual(link.hidden);
  });
});

test.each([
  ['a sample', () => openSample('credit').then(() => changeSettings({ rounds: 5, rowFraction: 0.7, seed: 9 }))],
  ['a sample with most settings left to the defaults', () => openSample('penguins', { overrides: { rounds: 10 } })],
  ['a sandbox on the defaults', () => openSandbox('steps', { overrides: {} })],
  ['a sandbox', () => openSandbox('spiral', { scatter: { noise: 0.6, size: 80, seed: 4 } })],
])('the link to %s trains the same model again', async (_, open) => {
  await openLink('v=1');
  await open();
  select({ round: 3, node: 1, row: 20 });
  const { run, selection } = state();
  const text = currentLink();
  await openSample('concrete', { overrides: { rounds: 1 } });
  await openLink(text);
  expect(state().alerts).toEqual({});
  expect([state().run.history, state().run.problem, state().selection]).toEqual([run.history, run.problem, selection]);
});

test('a link without a recipe amends the small trees that its data opens with', async () => {
  await openLink('v=1&sandbox=xor&maxDepth=1');
  expect(state().run.settings).toMatchObject({ maxDepth: 1, rounds: 60, rowFraction: 1, patience: 0 });
});

test("nothing of the user's own file enters a link", async () => {
  await openSandbox('wave');
  changeScatter({ noise: 0.5 });
  const lines = Array.from({ length: 40 }, (_, row) => `${71_234 + row},level-${row % 3},${(row * 37) % 101}`);
  await openFile(new File([['salary,ward,outcome', ...lines].join('\n')], 'patients.csv'));
  useApp.setState({ overrides: { rounds: 2 } });
  await train();
  select({ feature: 'salary', row: 5 });
  expect(state().source.origin.title).toBe('patients.csv');
  expect(currentLink()).toBe('v=1&recipe=standard&rounds=2');
});

test.each([
  ['sample=claims', 'it lacks v=1'],
  ['v=2&sample=claims', 'newer Boostlab'],
  ['v=1&sample=nothing', 'sample=nothing (not one of'],
  ['v=1&rounds=-4', 'rounds=-4 (not a whole number'],
  ['v=1&learningRate=NaN', 'learningRate=NaN'],
  ['v=1&round=1.5', 'round=1.5'],
  ['v=1&colour=red', 'colour=red (not understood)'],
  ['v=1&hide=tree_nothing', 'hide=nothing (no such panel)'],
  ['v=1&lesson=depth&card=99', 'card=99'],
  ['v=1&sandbox=wave&points=1-1_2-x', 'points=1-1_2-x'],
  ['v=1&sample=penguins&target=height', 'height (no such column)'],
  ['v=1&sample=penguins&loss=gamma', 'loss=gamma (does not suit'],
  ['v=1&sample=penguins&row=999', 'the table has 344 rows'],
  ['v=1&sample=penguins&axis=height', 'no such feature'],
])('the bad link %s opens with a notice', async (text, notice) => {
  useApp.setState({ source: undefined, run: undefined });
  await openLink(text);
  expect(Object.keys(state().alerts)).toEqual(['link']);
  expect(state().alerts.link.text).toContain(notice);
  expect(state().run.roundCount).toBeGreaterThan(0);
});

test('what is kept of a damaged link is a valid link', () => {
  const damage = fc.tuple(fc.constantFrom(...fixtures), fc.nat(200), fc.nat(12), fc.string());
  fc.assert(
    fc.property(damage, ([{ text }, at, length, inserted]) => {
      const { link, faults } = readLink(text.slice(0, at) + inserted + text.slice(at + length));
      if (link) expect(readLink(writeLink(link)).faults).toEqual([]);
      else expect(faults).toHaveLength(1);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('a table goes in only when it is given, and comes back with its pinned runs', async () => {
  const text = `größe,miete\n${Array.from({ length: 60 }, (_, row) => `${(row * 7) % 23}.5,${(row * 37) % 50}.5`).join('\n')}`;
  await openFile(new File([text], 'mieten.csv'));
  await changeSettings({ rounds: 5, maxDepth: 1, patience: 0 });
  expect(await train()).toBe(true);
  pinRun();
  await changeSettings({ maxDepth: 3 });
  const curves = () => [...usePins.getState().pins, state().run].map(({ history }) => history);
  const shared = curves();
  expect(currentLink([], extrasOf(undefined))).not.toMatch(/table|miete|pin/);
  const link = currentLink([], extrasOf(await packTable(state().source.file)));
  usePins.setState({ pins: [] });
  await openSample('penguins', { train: false });
  await openLink(link);
  await openLink(link);
  expect(await state().source.file.text()).toBe(text);
  expect(curves()).toEqual(shared);
  await openLink(link.slice(0, -20));
  expect(state().alerts.link.text).toContain('cut short');
});

test('a released link with a table and a pin, which zlib packed, still opens', async () => {
  const settings = 'recipe=standard&rounds=1&minLeafRows=1&validation=0';
  usePins.setState({ pins: [] });
  await openLink(
    `v=1&target=y&task=regression&${settings}&pin=${encodeURIComponent(settings)}&name=t.csv&table=q9Cp5DLUMdQz5TICk8Y6JkDSBEwCAA`,
  );
  expect(await state().source.file.text()).toBe('x,y\n1,1.5\n2,1.5\n3,4.5\n4,4.5\n');
  expect([state().run.start, usePins.getState().pins.length]).toEqual([[3], 1]);
});
