import type { Model, TrainingRecord } from '../../engine/model/types';
import { startTraining } from '../../engine/training/train';
import type { TrainingRequest } from '../../engine/training/types';
import type { CallContext } from '../protocol';
import { progressOf, type RunProgress, type RunSummary, summariseRun } from '../summaries';

/** A quick run arrives whole; a slow one reports this often. A report holds the whole history, so long runs send fewer. */
const reportEveryMs = (rounds: number): number => 120 + rounds / 20;

export type Adjustment = Partial<Pick<Model, 'roundsInUse' | 'decision'>>;

/** What a new model takes over from earlier work. */
export interface Carried extends Partial<Pick<Model, 'decision'> & Pick<TrainingRecord, 'tuning'>> {
  /** An earlier model's decision. It is taken if the classes are the same, unless `decision` is given. */
  inherited?: Pick<Model, 'classes' | 'decision'>;
  /** Trains the present model again on all rows, as `--refit` does. Without one, the request stands. */
  refit?: boolean;
}

/** Recipes put the classes in different orders, so the positive class is found by its name. */
function decisionFor({ classes, decision }: Model, { decision: given, inherited }: Carried): Model['decision'] {
  const isSame =
    inherited?.classes.length === classes.length && classes.every((name) => inherited.classes.includes(name));
  if (given || !isSame) return given ?? decision;
  const { positiveClass, threshold } = inherited.decision;
  return { positiveClass: classes.indexOf(inherited.classes[positiveClass]), threshold };
}

export interface TrainRequest {
  id: number;
  /** With the setting `folds`, the run `id` is the first member, and the average takes its place under this id. */
  averageId?: number;
  request: TrainingRequest;
  carried?: Carried;
}

/** Sends a summary with the first rounds, then progress, and returns the final summary. */
export async function train(
  { id, averageId = id, request: given, carried = {} }: TrainRequest,
  context: CallContext<RunSummary | RunProgress>,
): Promise<RunSummary> {
  const { session } = context;
  const refit = carried.refit ? (await import('../refitting')).refitOf(session.run, given.threads) : undefined;
  const request = refit?.request ?? given;
  context.signal.throwIfAborted();
  // The old run goes first, so that its memory is free for the new one.
  session.endRun();
  const file = await session.fileFor(request.problem);
  const training = await startTraining(file.table, request, context.pause);
  try {
    const { model, data } = training;
    const averaging = model.training.settings.folds > 1 && (await import('../averaging'));
    // Too few rows for the folds are refused before any tree is grown.
    if (averaging) averaging.memberSplits(data, model.training.settings);
    context.signal.throwIfAborted();
    model.decision = decisionFor(model, carried);
    if (carried.tuning) model.training.tuning = carried.tuning;
    const run = session.startRun({ id, model, data, file });
    let reportedAt = performance.now();
    let reportedRounds = 0;
    while (training.advance()) {
      const rounds = run.model.rounds.length;
      if (run.stopWanted && rounds > 0) break;
      if (rounds > reportedRounds && performance.now() - reportedAt > reportEveryMs(reportedRounds)) {
        const introduced = reportedRounds > 0;
        context.onUpdate(introduced ? progressOf(run, 'training') : summariseRun(run, 'training', training.threads));
        reportedRounds = rounds;
        reportedAt = performance.now();
      }
      await context.pause();
      run.ended.throwIfAborted();
    }
    const { ending, threads } = training;
    const average =
      averaging &&
      ending &&
      (await averaging.averageRun(run, training, { threads: request.threads, like: refit?.like }, context));
    const isWhole = ending && (average || !averaging);
    if (isWhole) await refit?.calibrate(average || model, data, context.pause);
    run.ended.throwIfAborted();
    const finished = average ? session.startRun({ id: averageId, model: average, data, file }) : run;
    return summariseRun(finished, isWhole ? ending : 'stopped', threads);
  } finally {
    training.dispose();
  }
}

/** Ends training and keeps the rounds so far. */
export function stop(_: undefined, { session }: CallContext): void {
  session.requireRun().stopWanted = true;
}

export function adjust(change: Adjustment, { session }: CallContext): void {
  Object.assign(session.requireRun().model, change);
}
