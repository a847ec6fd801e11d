import type { RunSummary } from '../../../workers/summaries';
import { endpoint } from '../state/bridge';

export const spark = endpoint('spark');

/** A query's version that holds still during training, which asking again after every round would slow down. */
export function settledRounds({ status, roundsInUse }: RunSummary): number {
  return status === 'training' ? -1 : roundsInUse;
}
