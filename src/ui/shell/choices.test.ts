import { expect, test, vi } from 'vitest';
import { newBrowser } from '../../../test/browserInNode';
import { eventually, mount, press, shows, type } from '../../../test/mounted';

vi.stubGlobal('innerWidth', 1366);
vi.stubGlobal('innerHeight', 768);
const page = await newBrowser();
await page.settled();

const rows = Array.from({ length: 40 }, (_, row) => `${(row * 7) % 23},${row % 4},${(row * 3) % 11}`);
const file = new File([['size,zone,rent', ...rows].join('\n')], 'flats.csv');

async function open(problem) {
  const source = { origin: { kind: 'file', title: file.name }, file, options: {} };
  await page.openSource(source, { problem: { target: 'rent', ...problem }, overrides: { rounds: 2 }, train: true });
  await page.settled();
}

test('a column that was marked as categories stays so when its table is read', async () => {
  await open({ categorical: ['zone', 'gone'] });
  expect(page.state().problem.categorical).toEqual(['zone']);
});

test.each([
  ['1', 1],
  ['0.5', 0.5],
  ['60', 0.6],
  ['1%', 0.01],
])('a share typed as %s is %d', async (text, share) => {
  await open({});
  mount((await import('../shared/settings/SettingControl')).SettingControl, { name: 'rowFraction' });
  await type('Rows per tree', text);
  await eventually(() => expect(page.state().overrides.rowFraction).toBe(share));
});

test('the stage does not give a score without saying that a check failed', async () => {
  const leaky = Array.from(
    { length: 200 },
    (_, row) => `${(row * 37) % 101},${(row * 7) % 13},${2 * ((row * 37) % 101)}`,
  );
  const source = {
    origin: { kind: 'file', title: 'leaky.csv' },
    file: new File([['half,other,whole', ...leaky].join('\n')], 'leaky.csv'),
    options: {},
  };
  await page.openSource(source, { problem: { target: 'whole' }, overrides: { rounds: 20 }, train: true });
  mount((await import('../screens/boost/stage/Stage')).Stage);
  await shows(/held-out rows.*But \d checks? failed/);
});

test('lining up the errors of one feature takes away the beat in which they drop', async () => {
  await open({ features: ['size'] });
  mount((await import('../screens/boost/stage/Stage')).Stage);
  await press('Next step');
  await shows('drop onto zero');
  await press('Line up the errors');
  await shows('The first guess');
});
