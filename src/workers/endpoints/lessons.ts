import { toDebugString } from '../../engine/formats/debugString/debugString';
import { recordOf } from '../../engine/model/record';
import { baggedErrors } from '../../engine/teaching/bagging';
import { errorsOf, firstSplitOn, type ModelFacts, modelFacts, type Viewpoint } from '../../engine/teaching/facts';
import { type Rival, trainRival } from '../../engine/teaching/rival';
import { type StudyFacts, studyFacts } from '../../engine/teaching/studyFacts';
import type { CallContext } from '../protocol';
import type { RunWithData } from '../session';
import { type RunSummary, summariseRun } from '../summaries';

export interface FactsRequest {
  viewpoint: Viewpoint;
  rival: Rival | undefined;
  /** Whether to add the facts that only case studies quote. */
  study: boolean;
}

type OwnFacts = ModelFacts & Partial<StudyFacts>;
type Trained = Awaited<ReturnType<typeof trainRival>>;

const rememberedRivals = 8;

function rivalOf(run: RunWithData, rival: Rival, { signal }: CallContext): Promise<Trained> {
  return run.cache.recent('rivals', [rival], () => trainRival(run, run.file.table, rival, signal), rememberedRivals);
}

export async function facts(
  { viewpoint, rival, study }: FactsRequest,
  context: CallContext,
): Promise<OwnFacts & { rival?: OwnFacts & { run: RunSummary } }> {
  const { table } = context.session.requireFile();
  const factsOf = ({ model, data }: Trained): OwnFacts => ({
    ...modelFacts(model, data, viewpoint),
    ...(study && studyFacts(model, data, table)),
  });
  const current = context.session.requireData();
  const own = factsOf(current);
  if (!rival) return own;
  const other = await rivalOf(current, rival, context);
  const run = summariseRun({ ...other, id: 0 }, 'allRounds', 1);
  return { ...own, rival: { ...factsOf(other), run } };
}

export function splitOn(feature: string, { session }: CallContext): ReturnType<typeof firstSplitOn> {
  return firstSplitOn(session.requireRun().model, feature);
}

export function printedTrees(_: undefined, { session }: CallContext): string {
  return toDebugString(session.requireRun().model);
}

/** Validation errors after one tree, two trees, and so on. */
export interface Race {
  bagged: number[];
  boosted: number[];
}

export async function race(_: null, context: CallContext): Promise<Race> {
  const { model, data } = context.session.requireData();
  const bagged: number[] = [];
  for await (const error of baggedErrors(model, data, context.session.requireFile().table)) {
    bagged.push(error);
    await context.pause();
  }
  return { bagged, boosted: errorsOf(model, recordOf(model).history.validation).slice(1) };
}
