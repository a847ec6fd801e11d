import type { TrainedModel } from '../engine/model/types';
import { installMemberPool } from '../engine/training/memberPool';
import { type AverageOptions, averageFolds } from '../engine/training/members';
import type { Training } from '../engine/training/types';
import type { CallContext } from './protocol';
import type { Run } from './session';
import { type RunProgress, summariseRun } from './summaries';
import { openMemberPool } from './tuning/pool';

export { memberSplits } from '../engine/training/members';

const stopped = new Error('Stop was pressed.');

/** Trains the other members while the first is on show. Undefined if the user stops that, which keeps the first. */
export async function averageRun(
  run: Run,
  first: Training,
  given: Pick<AverageOptions, 'threads' | 'like'>,
  context: CallContext<RunProgress>,
): Promise<TrainedModel | undefined> {
  installMemberPool(openMemberPool);
  const summary = summariseRun(run, 'training', first.threads);
  let reported: number | undefined;
  const onProgress = (share: number): void => {
    if (share !== reported) context.onUpdate({ ...summary, averaged: share });
    reported = share;
  };
  const pause = async (): Promise<void> => {
    await context.pause();
    run.ended.throwIfAborted();
    if (run.stopWanted) throw stopped;
  };
  try {
    onProgress(0);
    const options = { ...given, threadsPerMember: first.threads, pause, onProgress };
    const average = await averageFolds(first.model, first.data, options);
    await pause();
    return { ...average, decision: first.model.decision };
  } catch (error) {
    if (error === stopped) return undefined;
    throw error;
  }
}
