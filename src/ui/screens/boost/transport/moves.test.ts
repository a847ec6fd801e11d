import { beforeEach, expect, test } from 'vitest';
import { flats, sceneOf } from '../../../../../test/views';
import { useBoostView } from '../../../shared/state/boostView';
import { useApp } from '../../../shared/state/store';
import { useDrawn } from '../scene';
import { finalStep } from '../steps';
import { goToRound, goToStep, moveRounds, nextSplit, previousSplit, togglePlay } from './moves';

// Two stumps: each round has the steps 0 to 4.
const scene = await sceneOf(flats, { rounds: 2, maxDepth: 1 });

beforeEach(() => useApp.setState({ run: scene.run }));

function after(move) {
  useDrawn.setState({ scene: { ...scene, round: useApp.getState().selection.round } });
  move();
  const { round, step } = useApp.getState().selection;
  return step === undefined ? `${round}` : `${round}.${step === finalStep ? 'end' : step}`;
}

test('rounds stay between the start and the last', () => {
  goToRound(1);
  expect([1, 1, -1, -5].map((by) => after(() => moveRounds(by)))).toEqual(['2', '2', '1', '0']);
});

test('Next split walks every step of every round', () => {
  goToRound(0);
  expect(Array.from({ length: 11 }, () => after(nextSplit)).join(' ')).toBe(
    '1.0 1.1 1.2 1.3 1.4 2.0 2.1 2.2 2.3 2.4 2',
  );
  expect(after(nextSplit)).toBe('2.0');
});

test('Previous split walks back to the start', () => {
  goToStep(2, 1);
  expect(Array.from({ length: 8 }, () => after(previousSplit)).join(' ')).toBe('2.0 1.end 1.3 1.2 1.1 1.0 0 0');
});

test('Play starts over only at the end, and any move pauses it', () => {
  goToRound(1);
  expect(after(togglePlay)).toBe('1');
  expect(useBoostView.getState().playing).toBe(true);
  goToRound(2);
  expect(useBoostView.getState().playing).toBe(false);
  expect(after(togglePlay)).toBe('0');
});
