import '../../../../test/pageInNode';
import katex from 'katex';
import { describe, expect, test } from 'vitest';
import { standardDefaults } from '../../../engine/settings/standardDefaults';
import { definitionOf } from '../../shared/glossary/glossary';
import { select, useApp } from '../../shared/state/store';
import { changeSettings } from '../../shared/state/training';
import { factsRequest } from './card/useFacts';
import { useAnswers, variantFor } from './course/answers';
import { builtInFiles } from './course/builtIn';
import { lessonsEndpoint, loadCourse } from './course/catalog';
import { evaluate, formatFact, holds, plainText } from './course/facts';
import { mark, readAnswer } from './course/marking';
import { reveal, showCard } from './course/navigation';
import { choicesOf, setupOf } from './course/setup';
import { moveMarker, useCatalog, useLessons } from './course/store';

await loadCourse();
const { lessons } = useCatalog.getState();

/** Every block and inline piece within a part of a card. */
function piecesOf(part) {
  if (typeof part !== 'object' || part === null) return [];
  return [...(part.kind ? [part] : []), ...Object.values(part).flatMap(piecesOf)];
}

function unfilled(part, facts) {
  const quoted = piecesOf(part).filter(({ kind }) => kind === 'fact');
  return quoted.filter((piece) => /^$|…|n\/a/.test(plainText([piece], facts))).map(({ written }) => written);
}

async function factsNow(lesson, card) {
  const { revealed, marker } = useLessons.getState();
  const variant = variantFor(useAnswers.getState().student, card.vary);
  const request = factsRequest(
    { lesson, card, setup: setupOf(card, revealed, variant) },
    useApp.getState().selection,
    marker,
  );
  return { ...(await lessonsEndpoint.facts(request)), ...variant, marker };
}

/** Names that between them get every number that the card varies. */
function studentsFor({ vary }) {
  const names = ['', ...Array.from({ length: 60 }, (_, number) => `s${number}`)];
  const byVariant = new Map(names.map((name) => [JSON.stringify(variantFor(name, vary)), name]));
  expect(byVariant.size).toBe(Object.values(vary).reduce((count, list) => count * list.length, 1));
  return [...byVariant.values()];
}

async function playCard(lesson, index) {
  const card = lesson.cards[index];
  const { question, solution } = card;
  await showCard(lesson.id, index);
  expect(useApp.getState().alerts).toEqual({});
  const asked = await factsNow(lesson, card);
  expect(
    unfilled([card.text, question?.ask, question?.hint, question?.items.map(({ content }) => content)], asked),
  ).toEqual([]);
  if (question?.kind === 'calculate') {
    // Each likely number, typed as the page would round it, gets its own explanation.
    for (const item of question.items) {
      const typed = readAnswer(formatFact(evaluate(item.expression, asked)));
      expect(mark(question, asked, typed)).toEqual({ right: item.right, item });
    }
  }
  if (question?.kind === 'challenge') {
    expect(mark(question, asked).right).toBe(false);
    if (solution.settings) await changeSettings(solution.settings);
    if (solution.round !== undefined) select({ round: solution.round });
    if (solution.marker !== undefined) moveMarker(solution.marker);
    expect(mark(question, await factsNow(lesson, card)).right).toBe(true);
  }
  await reveal(lesson, index);
  const answered = await factsNow(lesson, card);
  expect(unfilled([card.text, question], answered)).toEqual([]);
  expect(card.claims.filter((claim) => !holds(claim, answered))).toEqual([]);
}

test('our lessons have no mistake, and keep the ids and cards that links and stored progress hold', async () => {
  expect((await lessonsEndpoint.readCourse(builtInFiles)).mistakes).toEqual([]);
  expect(Object.fromEntries(lessons.map(({ id, cards }) => [id, cards.length]))).toMatchObject({
    ...{ 'one-tree': 5, 'left-over': 5, 'learning-rate': 4, depth: 5, overfitting: 4, losses: 5, 'log-odds': 4 },
    ...{ 'many-classes': 4, categories: 4, bagging: 4, spark: 5 },
    ...{ 'case-claims': 6, 'case-blanks': 5, 'case-libsvm': 4, 'case-clicks': 6, 'case-churn': 5 },
  });
});

describe.each(lessons)('$id', (lesson) => {
  test('asks for a prediction and for understanding, and its terms and formulas exist', () => {
    const kinds = lesson.cards.map(({ question }) => question?.kind).join();
    expect(kinds).toMatch(/predict|draw/);
    expect(kinds).toMatch(/question|calculate/);
    for (const piece of piecesOf(lesson.cards)) {
      if (piece.kind === 'term') expect(definitionOf(piece.name, {}), piece.name).toBeDefined();
      if (piece.kind === 'formula') katex.renderToString(piece.text, { throwOnError: true });
      if (piece.kind === 'text') expect(piece.text).not.toMatch(/[{}[\]$*]/);
    }
  });

  // Case studies quote the analyst's screens, so e2e/caseStudies.spec.ts plays them.
  if (lesson.quotesScreens) return;
  test.each([...lesson.cards.keys()])('card %i is true of its model, for every student', async (index) => {
    const { recipe, overrides } = choicesOf(lesson.cards[index].setup, false);
    if (recipe === 'standard')
      expect(Object.keys(overrides)).toEqual(expect.arrayContaining(Object.keys(standardDefaults)));
    for (const student of studentsFor(lesson.cards[index])) {
      useAnswers.setState({ student });
      await playCard(lesson, index);
    }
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

test.each([
  ['left-over', 2, 'after'],
  ['learning-rate', 0, 'leftAfter'],
  ['newton', 1, 'nodeValue'],
  ['regularisation', 1, 'nodeValue'],
])('the sum that %s asks for on card %i is what the engine does', async (id, index, fact) => {
  const lesson = lessons.find((candidate) => candidate.id === id);
  const card = lesson.cards[index];
  await showCard(id, index);
  await reveal(lesson, index);
  const facts = await factsNow(lesson, card);
  expect(evaluate(card.question.items.find(({ right }) => right).expression, facts)).toBeCloseTo(facts[fact], 4);
});

test('the last card asked for is the one on screen', async () => {
  await Promise.all([showCard('log-odds', 0), showCard('depth', 3), showCard('one-tree', 0)]);
  const { source, run, selection } = useApp.getState();
  expect([source.origin.id, run.roundCount, selection.round]).toEqual(['flats', 1, 0]);
});

test("the pictures' numbers agree with sums done apart from them", async () => {
  const pictureOf = async (id, index) => {
    const lesson = lessons.find((candidate) => candidate.id === id);
    await showCard(id, index);
    await reveal(lesson, index);
    return factsNow(lesson, lesson.cards[index]);
  };
  // One of the leaf's three students passed, and all stand at odds of 3.
  expect((await pictureOf('newton', 0)).picture.lowest).toBeCloseTo(Math.log(1 / 2) - Math.log(3), 2);
  const { first, last, shap } = (await pictureOf('shap', 1)).picture;
  expect((first.speed + last.speed) / 2).toBeCloseTo(shap.speed, 6);
  const { picture, accuracy } = await pictureOf('thresholds', 0);
  expect(picture.accuracy).toBeCloseTo(accuracy, 12);
  const bagging = await pictureOf('bagging', 0);
  expect(bagging.picture.boosted.errors.at(-1)).toBeCloseTo(bagging.finalValidationError, 5);
  const { cuts } = (await pictureOf('one-tree', 3)).picture;
  expect(cuts.find(({ at }) => at === 55).gain).toBeCloseTo(900 ** 2 / 3 + 900 ** 2 / 5, 6);
  const leaky = (await pictureOf('cross-validation', 0)).picture;
  expect(leaky.mean).toBeLessThan(leaky.baseline / 2);
});
