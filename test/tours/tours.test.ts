import { createElement } from 'react';
import { afterEach, beforeAll, beforeEach, expect, type MockInstance, test, vi } from 'vitest';
import { downloads, newBrowser } from '../browserInNode';
import { mount } from '../mounted';
import { controlsOf, gesturesFor, nameOf, strike } from './controls';
import { hash, linesOf, rounded } from './drawing';
import { examples, rows, source } from './examples';
import { calls, perform } from './resting';

// A tour writes down a screen, what each of its controls changes, and what the worker answered.

vi.stubEnv('TZ', 'UTC');
vi.setSystemTime('2025-03-04T12:00Z');
const page = await newBrowser();
const { state, useApp } = page;
const { Screen } = await import('../../src/ui/shell/Screen');
const { Providers } = await import('../../src/ui/shell/Providers');
const { useStageView } = await import('../../src/ui/shared/state/stageView');
const { openSandbox } = await import('../../src/ui/shared/sandbox/actions');
const { useExplain } = await import('../../src/ui/screens/explain/store');
const viewModules = [
  page,
  await import('../../src/ui/shared/state/boostView'),
  { useExplain },
  await import('../../src/ui/screens/tune/dropping'),
];
const viewStores = [useStageView, ...viewModules.flatMap(Object.values)].filter(
  (one) => typeof one === 'function' && one.getInitialState && one !== useApp,
);

let log: string[];
let seen: string[];
let errors: MockInstance;

beforeAll(async () => {
  await perform();
  await page.settled();
  await page.stopSaving();
});
beforeEach(() => {
  log = [];
  errors = vi.spyOn(console, 'error').mockClear();
});
// An undefined metric stands as NaN in its cell's `data-value`, which React remarks on.
afterEach(() => expect(errors.mock.calls.filter(([, attribute]) => attribute !== 'data-value')).toEqual([]));

const act = (action) => perform(action, () => page.useTune.getState().progress !== undefined);

async function open(example, screen, view = Screen) {
  const { sandbox, ...setup } = examples[example];
  const tab = ['stage', 'charts'].includes(screen) ? 'Boost' : screen;
  mount(() => null);
  useApp.setState({ lastDecision: undefined, selection: page.firstSelection, alerts: {} });
  for (const store of viewStores) store.setState(store.getInitialState(), true);
  let opened: Promise<boolean>;
  await act(() => {
    const options = { ...setup, tab, train: true };
    opened = sandbox ? openSandbox(sandbox, options) : page.openSource(source, options);
  });
  expect(await opened).toBe(true);
  await page.trainingEnded();
  await act(() => {
    useStageView.setState({ layout: screen === 'charts' ? 'charts' : 'stage' });
    if (screen === 'Tune')
      page.setPlan({
        folds: 2,
        axes: [
          { name: 'maxDepth', values: [1, 2] },
          { name: 'learningRate', values: [0.2, 0.5] },
        ],
      });
    if (screen === 'charts') page.select({ row: 2 });
    if (screen === 'Explain') useExplain.setState({ view: 'all' });
  });
  await act(() => mount(() => createElement(Providers, {}, createElement(view))));
  seen = linesOf(document.body);
}

async function begin(...where) {
  calls.length = 0;
  await open(...where);
  log.push(...seen);
}

function excerpt(lines, count) {
  const rest = lines.slice(count);
  return [...lines.slice(0, count), ...(rest.length ? [`and ${rest.length} more, ${hash(rest.join())}`] : [])];
}

async function savedLines({ name, content }) {
  const text = await content.text();
  if (!name.endsWith('.html'))
    return excerpt(
      rounded(text)
        .split('\n')
        .map((line) => (line.length > 200 || line.includes('\0') ? hash(line) : line)),
      4,
    );
  return linesOf(Object.assign(document.createElement('div'), { innerHTML: text.slice(text.indexOf('<body>')) }));
}

/** Writes down the lines that some gestures bring to the page, and the files that they save. */
async function step(label, ...gestures) {
  for (const gesture of gestures) await act(gesture);
  const [before, now] = [new Set(seen), linesOf(document.body)];
  const fresh = now.filter((line) => !before.has(line));
  const isResult = label === 'Start the search';
  const lines = excerpt(
    [...fresh.filter((line) => !line.includes(' drawn as ')), ...fresh.filter((line) => line.includes(' drawn as '))],
    isResult ? 100 : 6,
  );
  const gone = seen.length + fresh.length - now.length;
  for (const saved of downloads.splice(0)) lines.push(`saves ${saved.name}`, ...(await savedLines(saved)));
  log.push('', `> ${label}${gone ? ` (lines gone: ${gone})` : ''}`, ...lines.map((line) => `  ${line}`.trimEnd()));
  seen = now;
}

async function press(name, times = 1) {
  for (let time = 0; time < times; time++) {
    const button = [...document.querySelectorAll('button')].find((one) => nameOf(one) === name);
    await step(name, () => button.click());
  }
}

/** Pictures need a real browser to be saved, and the story has a tour of its own. */
const passedOver = /Save this|Start here|Copy|: Play/;
const place = () =>
  [
    state().tab,
    useStageView.getState().layout,
    state().run?.id,
    state().table?.id,
    JSON.stringify(state().problem),
  ].join();

/** Works one control of each kind, first those that the last one brought up. It starts afresh after one that leads away. */
async function workControls(example, screen, skipped) {
  const [worked, known] = [new Set(), new Map()];
  for (let turn = 0; ; turn++) {
    const waiting = controlsOf(document.body).filter(
      ({ kind, label }) => !worked.has(kind) && !passedOver.test(label) && !skipped?.test(label),
    );
    if (waiting.length === 0) return;
    for (const { kind } of waiting) if (!known.has(kind)) known.set(kind, turn);
    const [{ element, kind, label }] = waiting.sort((one, other) => known.get(other.kind) - known.get(one.kind));
    worked.add(kind);
    const [before, tab] = [place(), state().tab];
    await step(label, ...gesturesFor(element));
    const stays = screen === 'Tune' && state().tab === tab;
    if (place() !== before && !stays) await open(example, screen);
  }
}

function plain(key, value) {
  if (/^(id|.*Id|.*[sS]econds.*|.*Ms|threads)$/.test(key)) return undefined;
  return ArrayBuffer.isView(value) || value instanceof Map || value instanceof Set ? [...value] : value;
}

/** The last answer of each endpoint function, with the longer fields as hashes. */
function answers() {
  const last = new Map(calls.filter(({ outcome }) => outcome?.value).map(({ name, outcome }) => [name, outcome.value]));
  const brief = (text) => (text.length > 48 ? `#${hash(text)}` : text);
  return [...last.keys()].sort().map((name) => {
    const value = JSON.parse(JSON.stringify(last.get(name), plain));
    const fields = value.constructor === Object ? Object.entries(value) : [['value', value]];
    return `${name}: ${fields.map(([key, field]) => `${key} ${brief(rounded(JSON.stringify(field)))}`).join(', ')}`;
  });
}

function matches(name) {
  return expect([...log, '', '> The worker', ...answers(), ''].join('\n')).toMatchFileSnapshot(`snapshots/${name}.txt`);
}

const everything = undefined;
const settings = /^settings:/;
const nothing = /./;
const explainViews = /: (Overview|Importance|One feature|One row|All charts)$/;

// The third entry names the controls to leave alone, since another tour works them.
test.each([
  ['regression', 'Data', everything],
  ['regression', 'charts', settings],
  ['regression', 'stage', settings],
  ['regression', 'Evaluate', everything],
  ['regression', 'Tune', everything],
  ['regression', 'Explain', explainViews],
  ['regression', 'Predict', everything],
  ['twoClasses', 'Data', nothing],
  ['twoClasses', 'charts', /^(?!split|transport: Next split)/],
  ['twoClasses', 'stage', nothing],
  ['twoClasses', 'Evaluate', /^split/],
  ['twoClasses', 'Explain', /^(?!what-if)/],
  ['twoClasses', 'Predict', /^(?!.*(report|predictions))/],
  ['threeClasses', 'charts', /^(?!.*[cC]lass)/],
  ['threeClasses', 'stage', /^(?!.*Class)/],
  ['threeClasses', 'Evaluate', /^split/],
  ['threeClasses', 'Explain', /^(?!.*[cC]lass)/],
  ['threeClasses', 'Predict', nothing],
  ['spark', 'Data', /^(?!pipeline)/],
  ['spark', 'charts', /^(?!.*(Spark|[dD]ebug|Next split))/],
  ['spark', 'Evaluate', nothing],
  ['spark', 'Tune', /^(?!tuning)/],
  ['spark', 'Predict', /^(?!.*Spark)/],
  ['curve', 'charts', /^(?!sandbox|fit|arithmetic)/],
  ['surface', 'charts', nothing],
])('%s on %s', async (example, screen, skipped) => {
  await begin(example, screen);
  if (screen === 'Tune') await press('Start the search');
  await workControls(example, screen, skipped);
  await matches(`${example}-${screen.toLowerCase()}`);
});

test.each(['regression', 'twoClasses', 'curve', 'surface'])('%s, beat by beat', async (example) => {
  await begin(example, 'stage');
  for (let beat = 0; beat < 10; beat++) await step('→', () => strike(document.body, 'ArrowRight'));
  await step('←', () => strike(document.body, 'ArrowLeft'));
  await step('Shift →', () => strike(document.body, 'ArrowRight', true));
  await step('a row is followed', () => page.select({ row: 2 }));
  await press('Next split', 2);
  await step('Escape', () => strike(document.body, 'Escape'));
  await press('A model is a sum');
  await matches(`${example}-beats`);
});

test.each(['regression', 'spark'])('%s, split by split', async (example) => {
  await begin(example, 'charts');
  log = [];
  await press('Guess first');
  await step('a cut is placed', () =>
    strike(document.querySelector('[data-panel="split"] [role="slider"]'), 'ArrowRight'),
  );
  await press('Next split', 8);
  await press('Previous split');
  await press('Play');
  await step('round 0', () => page.select({ round: 0 }));
  await matches(`${example}-steps`);
});

test('the weighted baseline on Evaluate is the one worked out from the rows', async () => {
  await open('regression', 'Evaluate');
  await act(() => void page.changeSettings({ split: 'time', test: 0 }));
  const sum = (part, of) => part.reduce((total, row) => total + row.flats * of(row), 0);
  const mean = (part, of) => sum(part, of) / sum(part, () => 1);
  const [training, heldOut] = [rows.slice(0, 44), rows.slice(44, 59)];
  const guess = mean(training, ({ rent }) => rent);
  const squared = mean(heldOut, ({ rent }) => (rent - guess) ** 2);
  const absolute = mean(heldOut, ({ rent }) => Math.abs(rent - guess));
  const shown = linesOf(document.querySelector('[data-panel="scores"]')).join(' ');
  const figures = [guess, Math.sqrt(squared), absolute].map(Math.round);
  expect(shown).toMatch(new RegExp(`15 validation rows.* ${figures[0]}\\..* ${figures[1]} .* ${figures[2]} `));
});

test('the story', async () => {
  const { Story } = await import('../../src/ui/screens/story/Story');
  const { storySteps } = await import('../../src/ui/screens/story/steps');
  await begin('curve', 'stage', Story);
  for (let at = 1; at < storySteps.length; at++) {
    await step('→', () => strike(document.querySelector('dialog'), 'ArrowRight'));
    const [guess] = controlsOf(document.querySelector('figure')).filter(({ element }) =>
      element.matches('input, button'),
    );
    if (guess) await step(guess.label, ...gesturesFor(guess.element));
  }
  await matches('story');
});
