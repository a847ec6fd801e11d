import { expect, test } from 'vitest';
import { beatIndex } from '../../../shared/stage/beats';
import { nextStep, playedBeatMs, previousStep, spacedRounds } from './steps';

const beats = Object.entries({
  errors: 'Errors',
  question1: 'Questions',
  average: 'Leaves',
  correction: 'Correction',
  merged: 'Correction',
}).map(([name, phase]) => ({ name, phase }));

function walk(move, round, index) {
  const step = move({ round, rounds: 2, beats, index });
  if (!step) return [];
  const reached = beatIndex(beats, step.beat);
  return [`${step.round} ${beats[reached].name}`, ...walk(move, step.round, reached)];
}

test('every step forward can be taken back', () => {
  const forward = ['1 errors', ...walk(nextStep, 1, 0)];
  expect(forward.join()).toBe(
    '1 errors,1 question1,1 average,1 correction,2 errors,2 question1,2 average,2 correction,2 merged',
  );
  expect(walk(previousStep, 2, 4)).toEqual(forward.slice(0, -1).reverse());
});

test('Play quickens, and then stops only at the main beats', () => {
  expect(playedBeatMs(5)).toBeLessThan(playedBeatMs(1) / 3);
  expect(walk((standing) => nextStep(standing, true), 2, 0)).toEqual(['2 average', '2 correction', '2 merged']);
});

test('the filmstrip’s rounds crowd where the loss falls', () => {
  const losses = (rate) => Array.from({ length: 1001 }, (_, round) => 1 + Math.exp(-rate * round));
  const [quick, slow] = [0.5, 0.01].map((rate) => spacedRounds(losses(rate), 1000, 8));
  for (const rounds of [quick, slow]) expect([rounds[0], rounds.at(-1), new Set(rounds).size]).toEqual([1, 1000, 8]);
  expect(quick[3]).toBeLessThan(6);
  expect(slow[3]).toBeGreaterThan(30);
  expect(spacedRounds(losses(1), 3, 8)).toEqual([1, 2, 3]);
  expect(spacedRounds(Array(21).fill(0), 20, 5).every(Number.isInteger)).toBe(true);
});
