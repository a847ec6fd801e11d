import '../../../../test/pageInNode';
import katex from 'katex';
import { describe, expect, test } from 'vitest';
import { standardDefaults } from '../../../engine/settings/standardDefaults';
import { glossary } from '../../shared/glossary/glossary';
import { select, useApp } from '../../shared/state/store';
import { changeSettings } from '../../shared/state/training';
import { lessons } from './catalog';
import { allHold, factAt, readAnswer } from './checks';
import { formatFact, parseMarkup } from './markup';
import { lessonsEndpoint, showCard } from './navigation';
import { choicesOf } from './setup';
import { furthest } from './store';
import { factsRequest } from './useFacts';

function piecesOf({ text, challenge }) {
  const more = challenge ? [challenge.hint, challenge.moral, ...challenge.goals.map((goal) => goal.text)] : [];
  return [...text, ...more].flatMap(parseMarkup);
}

test('released lessons keep their ids, which links and stored progress hold', () => {
  const released =
    `one-tree left-over learning-rate depth overfitting losses log-odds many-classes categories bagging spark
    case-claims case-blanks case-libsvm case-clicks case-churn`.split(/\s+/);
  const ids = lessons.map(({ id }) => id);
  expect(ids).toEqual(expect.arrayContaining(released));
  expect(new Set(ids).size).toBe(ids.length);
});

describe.each(lessons)('$id', (lesson) => {
  test('is well formed, and ends in a challenge', () => {
    expect(lesson.cards.at(-1).challenge.goals).not.toEqual([]);
    for (const piece of lesson.cards.flatMap(piecesOf)) {
      if (piece.kind === 'term') expect(Object.keys(glossary)).toContain(piece.name);
      if (piece.kind === 'formula') katex.renderToString(piece.text, { throwOnError: true });
      if (piece.kind === 'text') expect(piece.text).not.toMatch(/[{}[\]$*]/);
    }
  });

  // Case studies quote the analyst's screens, so e2e/caseStudies.spec.ts plays them.
  if (lesson.kind !== 'lesson') return;
  test.each([...lesson.cards.entries()])('card %i is true of its model', async (index, card) => {
    const { recipe, overrides } = choicesOf(lesson, card, false);
    if (recipe === 'standard')
      expect(Object.keys(overrides)).toEqual(expect.arrayContaining(Object.keys(standardDefaults)));
    const factsNow = () => lessonsEndpoint.facts(factsRequest(lesson, card, useApp.getState().selection));
    await showCard(lesson.id, index);
    expect(useApp.getState().alerts).toEqual({});
    const facts = await factsNow();
    for (const { kind, name, format } of piecesOf(card)) {
      if (kind === 'fact') expect(formatFact(factAt(facts, name), format), name).not.toMatch(/^$|…|n\/a/);
    }
    expect((card.claims ?? []).filter((claim) => !allHold(facts, [claim]))).toEqual([]);
    if (!card.challenge) return;

    const { goals, solution } = card.challenge;
    const checks = goals.flatMap((goal) => goal.checks);
    expect(allHold(facts, checks)).toBe(false);
    if (solution.settings) await changeSettings(solution.settings);
    if (solution.round !== undefined) select({ round: solution.round });
    const answer = solution.answer && readAnswer(formatFact(factAt(facts, solution.answer), undefined));
    expect(allHold({ ...(await factsNow()), answer }, checks)).toBe(true);
  });
});

test('the facts of the eight flats are those worked by hand', async () => {
  await showCard('left-over', 1);
  const viewpoint = { round: 2, output: 0, node: 0, row: 5 };
  expect(await lessonsEndpoint.facts({ viewpoint })).toMatchObject({
    ...{ start: 800, actual: 1200, before: 1050, residual: 150, step: 100, after: 1150 },
    ...{ feature: 'balcony', leftValue: -100, rightValue: 100, gain: 8 * 100 ** 2 },
    ...{ errorBefore: Math.sqrt((150 ** 2 + 50 ** 2) / 2), error: 50 },
  });
});

test('the last card asked for is the one on screen', async () => {
  await Promise.all([showCard('log-odds', 0), showCard('depth', 3), showCard('one-tree', 0)]);
  const { source, run, selection } = useApp.getState();
  expect([source.origin.id, run.roundCount, selection.round]).toEqual(['flats', 1, 0]);
});

test.each([
  ['1,050', 1050],
  ['0,881', 0.881],
  [' −0.5', -0.5],
  ['88 %', 0.88],
  ['', undefined],
  ['%', undefined],
  ['many', undefined],
])('the answer "%s" reads as %s', (typed, value) => {
  expect(readAnswer(typed)).toBe(value);
});

test("two tabs' progress is joined", () => {
  expect(furthest({ depth: 3, losses: 0 }, { depth: 1, losses: 2, spark: 1 })).toEqual({
    depth: 3,
    losses: 2,
    spark: 1,
  });
});
