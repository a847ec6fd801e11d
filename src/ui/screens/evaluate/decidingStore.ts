import { create } from 'zustand';
import type { Stakes } from '../../../engine/evaluation/deciding/types';
import { endpoint } from '../../shared/state/bridge';
import { keepWithWork, takeStored } from '../../shared/state/keep';

export const decidingWorker = endpoint('deciding');

interface DecidingState extends Partial<Stakes> {
  /** The target and class that the stakes were entered for. */
  subject?: string;
  /** The column of actual against expected. */
  column?: string;
  /** The analyst's own words about one target, which lead the report. */
  conclusion?: { target: string; text: string };
}

export const useDeciding = create<DecidingState>(() => ({
  subject: undefined,
  worth: undefined,
  cost: undefined,
  column: undefined,
  conclusion: undefined,
}));
keepWithWork('deciding', useDeciding, ['subject', 'worth', 'cost', 'column', 'conclusion'], takeStored);

/** What has been entered for this subject; stakes do not carry over to another target or class. */
export function enteredFor(state: DecidingState, subject: string): Partial<Stakes> {
  return state.subject === subject ? { worth: state.worth, cost: state.cost } : {};
}

export function conclusionFor({ conclusion }: DecidingState, target: string): string {
  return conclusion?.target === target ? conclusion.text : '';
}

export function stakesOf({ worth, cost }: Partial<Stakes>): Stakes | undefined {
  return worth === undefined || cost === undefined ? undefined : { worth, cost };
}
