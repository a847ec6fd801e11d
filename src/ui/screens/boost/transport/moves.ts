import { useEffect } from 'react';
import { useBoostView } from '../../../shared/state/boostView';
import { select, shownRound, useApp } from '../../../shared/state/store';
import { useDrawn } from '../scene';
import { finalStep, stepOf } from '../steps';

function pause(): void {
  useBoostView.setState({ playing: false });
}

function show(round: number): void {
  const last = useApp.getState().run?.roundCount ?? 0;
  select({ round: Math.max(0, Math.min(last, round)), step: undefined });
}

export function goToRound(round: number): void {
  pause();
  show(round);
}

export function moveRounds(by: number): void {
  goToRound(shownRound(useApp.getState()) + by);
}

/** The last step of the selected round; `finalStep` while its tree is on its way. */
function lastStep(): number {
  const state = useApp.getState();
  const { scene } = useDrawn.getState();
  const drawn = scene?.round === shownRound(state) && scene.output === state.selection.output;
  return drawn ? stepOf('add', scene.progress) : finalStep;
}

export function goToStep(round: number, step: number | undefined): void {
  pause();
  select({ round, step, node: undefined });
}

/** From a whole round, this starts that round over; past its end, it starts the next. */
export function nextSplit(): void {
  const state = useApp.getState();
  const round = shownRound(state);
  const { step } = state.selection;
  if (round > 0 && step === undefined) goToStep(round, 0);
  else if (round > 0 && step !== undefined && step < lastStep()) goToStep(round, step + 1);
  else if (round < (state.run?.roundCount ?? 0)) goToStep(round + 1, 0);
  else goToStep(round, undefined);
}

export function previousSplit(): void {
  const state = useApp.getState();
  const round = shownRound(state);
  const step = Math.min(state.selection.step ?? finalStep, lastStep());
  if (round === 0) return;
  if (step > 0) goToStep(round, step - 1);
  else goToStep(round - 1, round > 1 ? finalStep : undefined);
}

export function togglePlay(): void {
  const state = useApp.getState();
  const playing = !useBoostView.getState().playing;
  if (playing && state.run?.status !== 'training' && shownRound(state) === state.run?.roundCount) show(0);
  useBoostView.setState({ playing });
}

/** Early rounds change most, so they stay longest. */
function roundMs(round: number): number {
  return Math.max(70, 700 * 0.93 ** round);
}

/** While playing, goes to the next round a short time after each one is drawn. */
export function usePlaying(drawnRound: number | undefined): void {
  const playing = useBoostView((view) => view.playing);
  const more = useApp(({ run }) => drawnRound !== undefined && drawnRound < (run?.roundCount ?? 0));
  const ended = useApp((state) => state.run?.status !== 'training' && shownRound(state) === state.run?.roundCount);
  useEffect(() => {
    if (playing && ended) pause();
    if (!playing || !more || drawnRound === undefined) return;
    const timer = setTimeout(() => show(drawnRound + 1), roundMs(drawnRound));
    return () => clearTimeout(timer);
  }, [playing, more, ended, drawnRound]);
  useEffect(() => pause, []);
}

const keyHandlers = 'input, select, textarea, dialog, [role=tree], [role=slider], [role=tablist], .menu-list';

function moveFor({ key, shiftKey, target }: KeyboardEvent): (() => void) | undefined {
  if (key === 'ArrowRight') return shiftKey ? nextSplit : () => moveRounds(1);
  if (key === 'ArrowLeft') return shiftKey ? previousSplit : () => moveRounds(-1);
  return key === ' ' && target === document.body ? togglePlay : undefined;
}

/** Arrows step by round, with Shift by split, and Space plays, unless the focus is on something that uses them. */
export function useTransportKeys(): void {
  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      if (event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey) return;
      const move = moveFor(event);
      if (!move || (event.target instanceof Element && event.target.closest(keyHandlers))) return;
      event.preventDefault();
      move();
    };
    window.addEventListener('keydown', onKey);
    return () => window.removeEventListener('keydown', onKey);
  }, []);
}
