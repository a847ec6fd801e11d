import { create } from 'zustand';
import type { RunSummary } from '../../../workers/summaries';
import { keepWithWork } from './keep';
import { useApp } from './store';

/** A run kept for comparison. It is stored, so its fields may be added to but not changed. */
export interface Pin
  extends Pick<RunSummary, 'id' | 'recipe' | 'loss' | 'lossLabel' | 'problem' | 'settings' | 'history' | 'bestRound'> {
  letter: string;
  /** The title of the data that it was trained on. */
  data: string;
}

const letters = ['A', 'B', 'C', 'D', 'E', 'F'];

export const maxPins = letters.length;

export const usePins = create<{ pins: Pin[] }>(() => ({ pins: [] }));

function freeLetter(pins: Pin[]): string | undefined {
  return letters.find((free) => pins.every(({ letter }) => letter !== free));
}

/** The stored pins, then this page's while letters last. Those left over stay in the workspace that is being left. */
function joinPins(stored: Pin[], own: Pin[]): Pin[] {
  const pins = [...stored];
  for (const pin of own) {
    const letter = freeLetter(pins);
    if (letter && pins.every(({ id }) => id !== pin.id)) pins.push({ ...pin, letter });
  }
  return pins;
}

keepWithWork('pins', usePins, ['pins'], (stored, own) => ({ pins: joinPins(stored.pins, own.pins) }));

export function dataTitle(): string {
  const { run, source } = useApp.getState();
  return run?.rows && source ? source.origin.title : 'a model file';
}

/** Does nothing while training goes on, for a run that is pinned already, or once every letter is taken. */
export function pinRun(run = useApp.getState().run): void {
  const { pins } = usePins.getState();
  const letter = freeLetter(pins);
  if (!run || run.status === 'training' || !letter || pins.some(({ id }) => id === run.id)) return;
  const { id, recipe, loss, lossLabel, problem, settings, history, bestRound } = run;
  const pin = { id, recipe, loss, lossLabel, problem, settings, history, bestRound, letter, data: dataTitle() };
  usePins.setState({ pins: [...pins, pin] });
}

export function unpin(id: number): void {
  usePins.setState(({ pins }) => ({ pins: pins.filter((pin) => pin.id !== id) }));
}

/** Losses can be compared only for one target on the same rows. */
function aimOf({ target, formulas, filter }: Pin['problem']): string {
  return JSON.stringify([target, formulas?.find(({ name }) => name === target)?.formula, filter]);
}

/** Whether a pin's curves belong on the axes of another run. */
export function isComparable(pin: Pin, run: RunSummary): boolean {
  const sameProblem = pin.data === dataTitle() && aimOf(pin.problem) === aimOf(run.problem);
  return pin.id !== run.id && sameProblem && pin.lossLabel === run.lossLabel && pin.history.train.length > 0;
}
