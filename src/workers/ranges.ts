import { isTrainingData } from '../engine/data/features/dataset';
import { perRun } from './cache';
import type { CallContext } from './protocol';
import type { Run } from './session';

const hasOwnRows = perRun(({ data }: Run) => data !== undefined && isTrainingData(data));

/** Gives the run's model ranges for its rounds in use, if it lacks them and its training file is open. */
export async function calibrateRun(run: Run, { pause }: Pick<CallContext, 'pause'>): Promise<void> {
  const { model, data } = run;
  if (model.task !== 'regression' || model.ranges?.rounds === model.roundsInUse || !data || !hasOwnRows(run)) return;
  const { calibrateRanges } = await import('../engine/evaluation/ranges');
  // A copy is calibrated, because the page may change the rounds in use between two steps.
  while (model.ranges?.rounds !== model.roundsInUse) {
    const ranges = await calibrateRanges({ ...model }, data, { pause });
    if (!ranges) return;
    model.ranges = ranges;
  }
}
