// @vitest-environment happy-dom
import { renderToStaticMarkup } from 'react-dom/server';
import { describe, expect, test, vi } from 'vitest';
import { randomCells, requestFor, tableOf } from '../../../../test/training';
import { StageRounds } from '../../../engine/explanation/stage/rounds';
import { trainModel } from '../../../engine/training/train';
import { summariseRun } from '../../../workers/summaries';
import { bandLines } from './bandText';
import { beatIndex, beatsOf, leavesOf } from './beats';
import { placeLabels } from './labels';
import { moveBetween } from './playhead';
import { BeatSentence } from './sentences';
import { poseOf, slotsOf } from './sortedLayout';

vi.spyOn(HTMLCanvasElement.prototype, 'getContext').mockReturnValue({
  measureText: (text) => ({ width: 7 * text.length }),
});

async function stagedOn(cells, settings, round = 1, recipe = 'standard') {
  const { model, data } = await trainModel(tableOf(cells), { ...requestFor(cells, settings), recipe });
  const frame = await new StageRounds(model, data).round({ round, output: 0 }, async () => {});
  return { run: summariseRun({ id: 1, model, data }, 'allRounds', 1), frame, timeFeatures: [] };
}

const said = (staged, name, form = 'sorted') => {
  const beats = beatsOf(staged, form);
  const element = document.createElement('p');
  element.innerHTML = renderToStaticMarkup(
    <BeatSentence staged={staged} beats={beats} index={beatIndex(beats, name)} />,
  );
  return element.textContent;
};
const names = (staged, form = 'sorted') => beatsOf(staged, form).map(({ name }) => name);

// The mean is 40. Three rows are 20 too high on average, and one is 60 too low.
const four = { x: [1, 2, 3, 4], y: [10, 20, 30, 100] };
const plain = { maxDepth: 1, l2: 0, learningRate: 0.5 };

const staged = await stagedOn(four, plain);

describe('a round of four rows, worked by hand', () => {
  test('has a beat for each thing that moves', () => {
    expect(names(staged)).toEqual(['errors', 'question1', 'average', 'correction', 'merged']);
    expect(names(staged, 'curve')).toEqual([
      'errors',
      'drop',
      'question1',
      'average',
      'correction',
      'landing',
      'merged',
    ]);
  });

  test.each([
    ['errors', 'is 40 for every row'],
    ['question1', 'asks about x'],
    ['average', "1 row where x > 3.5 is guessed 60 too low on average. That average is this group's leaf."],
    ['correction', /half of its leaf.*from 40 to 70/],
    // From 30 + 20 + 10 + 60 to 20 + 10 + 0 + 30.
    ['merged', 'After 1 tree, the errors are 50% of their first size'],
  ])('says at %s: %s', (beat, text) => expect(said(staged, beat)).toMatch(text));

  test.each([
    ['L2', { l2: 1 }, 'standard', /L2 penalty.*\+60 becomes a leaf of \+30/],
    ['a median', { loss: 'absolute' }, 'standard', /median of its errors/],
    ['a log link', { loss: 'poisson' }, 'standard', /add up in log of y.*\+60 becomes a leaf of \+1.5/],
  ])('shows the step from mean to leaf for %s', async (_, settings, recipe, text) => {
    const other = await stagedOn(
      settings.loss === 'absolute' ? { x: [1, 1, 1, 1, 1, 2, 2, 2], y: [0, 1, 2, 3, 40, 100, 100, 100] } : four,
      { ...plain, ...settings },
      1,
      recipe,
    );
    expect(names(other)).toContain('leaves');
    expect(said(other, 'leaves')).toMatch(text);
  });
});

test('two classes show their probabilities moving', async () => {
  // A share of 1/4 is odds of 1/3. The leaf is 0.75 / (0.25 x 0.75) = 4, and half of it gives odds of e² / 3: 71%.
  const staged = await stagedOn({ x: four.x, y: [0, 0, 0, 1] }, { ...plain, loss: 'logistic' });
  expect(said(staged, 'average')).toMatch('75 percentage points too low');
  expect(said(staged, 'leaves')).toMatch(/log-odds.*\+0.75 becomes a leaf of \+4/);
  expect(said(staged, 'correction')).toMatch('from 25% to 71%');
});

describe.each([0, 2, 12])('at depth %i', async (maxDepth) => {
  const staged = await stagedOn(randomCells({ rows: 600, weighted: true }), { maxDepth }, 2);
  const { frame } = staged;
  const slots = slotsOf(frame, [50, 950], 13);
  const beats = beatsOf(staged, 'sorted');
  const poses = beats.map((beat) => poseOf(frame, slots, beat));

  test('each beat moves the sticks either sideways or up and down', () => {
    expect(beats.filter(({ phase }) => phase === 'Questions')).toHaveLength(Math.min(4, maxDepth));
    for (const [at, { name }] of [...beats.entries()].slice(1)) {
      if (name === 'correction') expect(poses[at].left).toEqual(poses[at - 1].left);
      else expect(poses[at].error).toEqual(poses[at - 1].error);
    }
  });

  test('sticks never overlap, stay under their own band, and are as wide as their weight', () => {
    const { left, width } = poses[beatIndex(beats, 'average')];
    const order = [...left.keys()].sort((a, b) => left[a] - left[b]);
    for (const [rank, at] of order.entries()) {
      const { leaf, weight } = frame.sticks[at];
      const [from, to] = slots.of.get(leaf);
      expect(left[at] >= from - 1e-9 && left[at] + width[at] <= Math.min(to, left[order[rank + 1]] ?? 950) + 1e-9).toBe(
        true,
      );
      if (frame.groups.weight[leaf] * slots.perWeight >= 2) expect(width[at]).toBeCloseTo(weight * slots.perWeight, 9);
    }
    expect(slots.of.get(leavesOf(frame).at(-1))[1]).toBeCloseTo(950, 6);
  });
});

test('a band says as much as fits, and never a level with a count of others', async () => {
  const jobs = ['One year', 'Two year', 'Month', 'Trial', 'None'];
  const cells = { contract: [...jobs, ...jobs], y: [...jobs, ...jobs].map((job) => (job.endsWith('year') ? 9 : 0)) };
  const staged = await stagedOn(cells, plain);
  const { tree } = staged.frame;
  const node = tree.value[1] > 0 ? 1 : 2;
  expect([300, 150, 95, 20].map((width) => bandLines(staged, tree, node, width, 13))).toEqual([
    ['contract: One year or Two year'],
    ['contract', 'One year or Two year'],
    ['contract', '2 of 5 values'],
    [],
  ]);
});

test('of two labels that collide, the more important stays', () => {
  const label = (node, x, priority) => ({ node, x, priority, y: 0, room: 99, texts: ['+1,000'] });
  expect(
    placeLabels([label(1, 100, 1), label(2, 120, 2), label(3, 300, 0)], [0, 400], 13).map(({ node }) => node),
  ).toEqual([2, 3]);
});

test('stepping over the border between rounds is a move, forward and back; anything else is a jump', () => {
  const at = (round, index, series = 'a') => ({ series, index, frame: { round, node: 0 }, beats: Array(5).fill({}) });
  const move = (shown, wanted) => {
    const { place, from, to } = moveBetween(shown, shown.index, wanted);
    return [place.frame.round, from, to];
  };
  expect(move(at(2, 1), at(2, 2))).toEqual([2, 1, 2]);
  expect(move(at(2, 3), at(3, 0))).toEqual([2, 3, 4]);
  expect(move(at(3, 0), at(2, 3))).toEqual([2, 4, 3]);
  expect(move(at(2, 2), at(3, 2))).toEqual([3, 2, 2]);
  expect(move(at(2, 1), at(2, 2, 'b'))).toEqual([2, 2, 2]);
});
