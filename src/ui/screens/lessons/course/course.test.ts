import { expect, test } from 'vitest';
import { parseExpression } from '../../../../engine/teaching/course/expression';
import * as vocabulary from '../../../../engine/teaching/course/vocabulary';
import { boostPanels } from '../../../shared/panels/boostPanels';
import { sandboxes } from '../../../shared/sandbox/catalog';
import { samples } from '../../../shared/state/samples';
import { beatNames, stagePictures } from '../../../shared/state/stageView';
import { tabs } from '../../../shared/state/store';
import { joinAnswers, recordAttempt, scoreOf, useAnswers } from './answers';
import { evaluate, formatFact } from './facts';
import { readAnswer } from './marking';
import { furthest, useLessons } from './store';

test("the names that a lesson may use are the page's", () => {
  const [sampleIds, sandboxIds] = [samples, sandboxes].map((list) => list.map(({ id }) => id));
  expect({ ...vocabulary }).toMatchObject({
    sampleIds,
    sandboxIds,
    tabs,
    stagePictures,
    beats: beatNames,
    panels: boostPanels,
  });
});

test.each([
  ['error < 5', false],
  ['error <= 5 && rival.error > error', true],
  ['1 + 2 * -error', -9],
  ['near(error, 5.04)', true],
  ['near(error, 5.1)', false],
  ["name == 'size'", true],
  ['leaf != 1', undefined],
  ['name.constructor', undefined],
])('%s is %s', (text, value) => {
  expect(evaluate(parseExpression(text), { error: 5, name: 'size', rival: { error: 7 } })).toBe(value);
});

test.each([
  [0.125, '%', '12.5%'],
  [3, '+', '+3'],
  [2, 'round', '2 rounds'],
  [undefined, '%', '…'],
])('the fact %s in the format %s reads %s', (value, format, text) => {
  expect(formatFact(value, format)).toBe(text);
});

test('typed answers', () => {
  const typed = ['1,050', '−0.5', '0,750', '88 %', '１２', '', '%', 'ten'];
  expect(typed.map(readAnswer)).toEqual([1050, -0.5, 0.75, 0.88, 12, undefined, undefined, undefined]);
});

test('a lesson is done when all is answered, and only a first try or a solved challenge scores', () => {
  const lesson = { id: 'l', cards: ['predict', 'question', 'challenge'].map((kind) => ({ question: { kind } })) };
  const attempt = (card, right) => recordAttempt(lesson, card, { asked: '', given: '', right });
  useLessons.setState({ reached: { l: 2 } });
  expect([attempt(2, false), attempt(2, true), attempt(1, false), attempt(1, true)]).toEqual([
    false,
    true,
    false,
    true,
  ]);
  expect(useLessons.getState().completed).toEqual([]);
  attempt(0, false);
  expect(useLessons.getState().completed).toEqual(['l']);
  expect(scoreOf([lesson], useAnswers.getState().answers)).toBe(0.5);
});

test("two tabs' progress and answers are joined", () => {
  expect(furthest({ a: 3, b: 0 }, { a: 1, b: 2, c: 1 })).toEqual({ a: 3, b: 2, c: 1 });
  const tried = (done, ...times) => ({ done, earned: false, attempts: times.map((at) => ({ at })) });
  expect(joinAnswers({ a: tried(true, 1, 3) }, { a: tried(false, 1, 2), b: tried(false, 4) })).toEqual({
    a: tried(true, 1, 2, 3),
    b: tried(false, 4),
  });
});
