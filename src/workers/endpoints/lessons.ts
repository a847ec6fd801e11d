import { toDebugString } from '../../engine/formats/debugString/debugString';
import { recordOf } from '../../engine/model/record';
import { baggedErrors } from '../../engine/teaching/bagging';
import { errorsOf, firstSplitOn, type ModelFacts, modelFacts, type Viewpoint } from '../../engine/teaching/facts';
import { type Rival, trainRival } from '../../engine/teaching/rival';
import { type StudyFacts, studyFacts } from '../../engine/teaching/studyFacts';
import type { CallContext } from '../protocol';
import { perRun, requireData, requireFile, requireRun } from '../session';
import { type RunSummary, summariseRun } from '../summaries';

export interface FactsRequest {
  viewpoint: Viewpoint;
  rival: Rival | undefined;
  /** Whether to add the facts that only case studies quote. */
  study: boolean;
}

type OwnFacts = ModelFacts & Partial<StudyFacts>;
type Trained = Awaited<ReturnType<typeof trainRival>>;

const rivalsOf = perRun(() => new Map<string, Trained>());

async function rivalOf(rival: Rival, { signal }: CallContext): Promise<Trained> {
  const run = requireData();
  const key = JSON.stringify(rival);
  const trained = rivalsOf(run).get(key) ?? (await trainRival(run, requireFile().table, rival, signal));
  rivalsOf(run).set(key, trained);
  return trained;
}

export async function facts(
  { viewpoint, rival, study }: FactsRequest,
  context: CallContext,
): Promise<OwnFacts & { rival?: OwnFacts & { run: RunSummary } }> {
  const { table } = requireFile();
  const factsOf = ({ model, data }: Trained): OwnFacts => ({
    ...modelFacts(model, data, viewpoint),
    ...(study && studyFacts(model, data, table)),
  });
  const own = factsOf(requireData());
  if (!rival) return own;
  const other = await rivalOf(rival, context);
  const run = summariseRun({ ...other, id: 0, ended: context.signal }, 'allRounds', 1);
  return { ...own, rival: { ...factsOf(other), run } };
}

export function splitOn(feature: string): ReturnType<typeof firstSplitOn> {
  return firstSplitOn(requireRun().model, feature);
}

export function printedTrees(): string {
  return toDebugString(requireRun().model);
}

/** Validation errors after one tree, two trees, and so on. */
export interface Race {
  bagged: number[];
  boosted: number[];
}

export async function race(_: null, context: CallContext): Promise<Race> {
  const { model, data } = requireData();
  const bagged: number[] = [];
  for await (const error of baggedErrors(model, data, requireFile().table)) {
    bagged.push(error);
    await context.pause();
  }
  return { bagged, boosted: errorsOf(model, recordOf(model).history.validation).slice(1) };
}
