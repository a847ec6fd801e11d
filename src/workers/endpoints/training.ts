import type { Model, TrainingRecord } from '../../engine/model/types';
import { startTraining } from '../../engine/training/train';
import type { TrainingRequest } from '../../engine/training/types';
import type { CallContext } from '../protocol';
import { replaceRun, requireFile, requireRun } from '../session';
import { progressOf, type RunProgress, type RunSummary, summariseRun } from '../summaries';
import { installThreads } from '../threads';

installThreads();

/** A quick run arrives whole; a slow one reports this often. A report holds the whole history, so long runs send fewer. */
const reportEveryMs = (rounds: number): number => 120 + rounds / 20;

export type Carried = Partial<Pick<Model, 'decision'> & Pick<TrainingRecord, 'tuning'>>;

let stopWanted = false;

/** Sends a summary with the first rounds, then progress, and returns the final summary. */
export async function train(
  { id, request, carried }: { id: number; request: TrainingRequest; carried: Carried },
  context: CallContext<RunSummary | RunProgress>,
): Promise<RunSummary> {
  stopWanted = false;
  // The old run goes first, so that its memory is free for the new one.
  replaceRun(undefined);
  const training = await startTraining(requireFile().table, request, context.pause);
  try {
    context.signal.throwIfAborted();
    const { model } = training;
    model.decision = carried.decision ?? model.decision;
    if (carried.tuning) model.training.tuning = carried.tuning;
    replaceRun({ id, model, data: training.data });
    const run = requireRun();
    let reportedAt = performance.now();
    let reportedRounds = 0;
    while (training.advance()) {
      const rounds = run.model.rounds.length;
      if (stopWanted && rounds > 0) break;
      if (rounds > reportedRounds && performance.now() - reportedAt > reportEveryMs(rounds)) {
        const introduced = reportedRounds > 0;
        context.onUpdate(introduced ? progressOf(run, 'training') : summariseRun(run, 'training', training.threads));
        reportedRounds = rounds;
        reportedAt = performance.now();
      }
      await context.pause();
      run.ended.throwIfAborted();
    }
    return summariseRun(run, training.ending ?? 'stopped', training.threads);
  } finally {
    training.dispose();
  }
}

/** Ends training and keeps the rounds so far. */
export function stop(): void {
  stopWanted = true;
}

export function adjust(change: Partial<Pick<Model, 'roundsInUse' | 'decision'>>): void {
  Object.assign(requireRun().model, change);
}
