import { gainImportance } from '../../engine/explanation/importance';
import { type RoundRequest, type StageRound, StageRounds } from '../../engine/explanation/stage/rounds';
import { perRun } from '../cache';
import { neverBlankOf, timeFeaturesOf } from '../featureFacts';
import type { CallContext } from '../protocol';
import type { RunWithData } from '../session';
import { type SubjectChoice, subjectOf } from '../subject';
import { type RunSummary, summariseRun } from '../summaries';

const stageRoundsOf = perRun(({ model, data }: RunWithData) => new StageRounds(model, data));

export interface StageFrame extends StageRound {
  runId: number;
  simple: boolean;
  /** Each feature's share of the gain without and with this round, and in the rounds that the model uses. */
  importance: { before: number[]; soFar: number[]; final: number[] };
  timeFeatures: number[];
  neverBlank: number[];
}

export async function frame(request: RoundRequest & SubjectChoice, context: CallContext): Promise<StageFrame> {
  const subject = await subjectOf(request, context);
  const { id, model } = subject;
  const round = Math.min(request.round, model.rounds.length);
  const output = Math.min(request.output, model.start.length - 1);
  return {
    ...(await stageRoundsOf(subject).round({ ...request, round, output }, context.pause)),
    runId: id,
    simple: request.simple === true,
    importance: {
      before: gainImportance(model, Math.max(0, round - 1)),
      soFar: gainImportance(model, round),
      final: gainImportance(model, model.roundsInUse),
    },
    timeFeatures: timeFeaturesOf(model),
    neverBlank: neverBlankOf(model),
  };
}

/** The outline of the errors that each of these rounds starts from. */
export async function filmstrip(
  request: { rounds: number[]; output: number } & SubjectChoice,
  context: CallContext,
): Promise<{ round: number; profile: number[] }[]> {
  const subject = await subjectOf(request, context);
  const output = Math.min(request.output, subject.model.start.length - 1);
  const pictures = [];
  for (const round of request.rounds.filter((wanted) => wanted <= subject.model.rounds.length)) {
    pictures.push({ round, profile: await stageRoundsOf(subject).profile(round, output, context.pause) });
  }
  return pictures;
}

export async function simpleModel(_: undefined, context: CallContext): Promise<RunSummary> {
  return summariseRun(await subjectOf({ simple: true }, context), 'allRounds', 1);
}
