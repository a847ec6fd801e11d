import { expect, test } from 'vitest';
import { newBrowser } from '../../../test/browserInNode';
import { homesFile, patientsFile } from '../../../test/files';
import { eventually, mount, press, shows } from '../../../test/mounted';

const page = await newBrowser();
await page.settled();

async function open(file, target, train) {
  const source = { origin: { kind: 'file', title: file.name }, file, options: {} };
  await page.openSource(source, { problem: { target }, overrides: { rounds: 2 }, train });
  await page.settled();
}

test('Stored says what each workspace holds, and erases only the one that is picked', async () => {
  await open(homesFile(), 'price', true);
  await open(homesFile('few.csv', 20), 'price', false);
  await open(patientsFile(), 'ill', true);
  mount((await import('./storage/StoredDialog')).StoredDialog);
  await shows(/patients.csv rows, choices and model of ill [^R]* Open here/);
  await shows(/few.csv rows and choices · .* homes.csv rows, choices and model of price · [\d.]+ kB/);
  await press('Erase few.csv');
  await eventually(() => expect(document.body.textContent).not.toContain('few.csv'));
  const files = (await page.listWorkspaces()).filter(({ choices }) => choices.origin.kind === 'file');
  expect(files.map(({ fileName }) => fileName)).toEqual(['patients.csv', 'homes.csv']);
});

test('the header names the open table, and the target of a model that has no rows in it', async () => {
  await open(patientsFile(), 'ill', true);
  const model = new File([await page.saveModel()], 'model.json');
  mount((await import('./DataPicker')).DataPicker);
  await shows('patients.csv · 80 rows · predict ill');
  await open(new File(['fever,pulse\n36.1,70\n39.9,90\n38,80\n'], 'new.csv'), 'pulse', false);
  await shows('new.csv · 3 rows · predict pulse');
  await page.loadModel(model);
  await shows('new.csv · 3 rows · predict ill');
});

test('an error is announced, offers its fix, and is dismissed alone', async () => {
  await open(homesFile(), 'price', true);
  const fixes = [{ label: 'Use one round', settings: { rounds: 1 } }];
  const alerts = { link: { level: 'error', text: 'First.' }, tuning: { level: 'info', text: 'Second.', fixes } };
  page.useApp.setState({ alerts });
  mount((await import('./Alerts')).Alerts);
  expect([...document.querySelectorAll('[role="alert"] p')].map(({ textContent }) => textContent)).toEqual(['First.']);
  await press('Dismiss');
  expect(Object.keys(page.state().alerts)).toEqual(['tuning']);
  await press('Use one round');
  await eventually(() => expect(page.state().run.roundCount).toBe(1));
});

test('Share says that a file stays private, and its link and frame hide the ticked panels', async () => {
  await open(homesFile(), 'price', true);
  const { hideablePanels } = await import('../shared/panels/panels');
  const [[, firstLabel], [second, secondLabel]] = hideablePanels;
  mount((await import('./share/ShareDialog')).ShareDialog);
  await shows('Your file stays on this machine');
  for (const label of [firstLabel, secondLabel, firstLabel]) await press(label);
  const [link, frame] = [...document.querySelectorAll('textarea')].map(({ value }) => value);
  expect(new URLSearchParams(new URL(link).hash.slice(1)).get('hide')).toBe(second);
  expect(frame).toContain(`src="${link.replaceAll('&', '&amp;')}"`);
});
