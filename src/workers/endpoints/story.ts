import { suggestProblem } from '../../engine/data/roles/roles';
import { readTable } from '../../engine/data/table/read';
import { textSource } from '../../engine/data/table/source';
import type { ByteSource } from '../../engine/data/table/types';
import { splitView } from '../../engine/explanation/splitView';
import { type CutErrors, cutErrorsOf } from '../../engine/explanation/stage/cutErrors';
import { type StageRound, StageRounds } from '../../engine/explanation/stage/rounds';
import { type ModelSum, sumOf } from '../../engine/explanation/stage/sum';
import { simpleSettings } from '../../engine/settings/simple';
import type { SettingOverrides } from '../../engine/settings/types';
import { type Contest, contestOn, flatsCsv, flatsSettings } from '../../engine/teaching/story';
import { createInspector } from '../../engine/training/inspector';
import { trainModel } from '../../engine/training/train';
import type { CallContext } from '../protocol';
import { type RunSummary, summariseRun } from '../summaries';

// The story trains models of its own, and leaves the session's work as it is.

export interface Told {
  run: RunSummary;
  /** From round 1. */
  rounds: StageRound[];
}

export interface Flats extends Told {
  /** Every place where the first tree could cut. */
  cuts: (CutErrors['cuts'][number] & { threshold: number })[];
  best: number;
  before: number;
  sum: ModelSum;
}

async function trainFor(
  source: ByteSource,
  target: string,
  settings: SettingOverrides,
  shown: number,
  context: CallContext,
) {
  const table = await readTable(source, {}, { signal: context.signal });
  const problem = suggestProblem(table, target);
  const { model, data } = await trainModel(
    table,
    { problem, recipe: 'standard', settings },
    { signal: context.signal },
  );
  const stage = new StageRounds(model, data);
  const rounds = [];
  for (let round = 1; round <= shown; round++) rounds.push(await stage.round({ round, output: 0 }, context.pause));
  return { table, model, data, stage, told: { run: summariseRun({ id: 0, model, data }, 'allRounds', 1), rounds } };
}

export async function flats(_: undefined, context: CallContext): Promise<Flats> {
  const { model, data, stage, told } = await trainFor(
    textSource('flats.csv', flatsCsv),
    'rent',
    flatsSettings,
    6,
    context,
  );
  const address = { round: 1, output: 0, node: 0 };
  const inspector = await createInspector(model, data);
  const evidence = inspector.evidence(address);
  inspector.dispose();
  const { shown } = splitView({ model, data }, address, evidence);
  const { cuts, before } = cutErrorsOf(evidence, data, shown);
  if (!stage.along) throw new Error('The flats have one feature.');
  return {
    ...{ ...told, before, best: shown.best },
    cuts: cuts.map((cut, at) => ({ ...cut, threshold: shown.cuts[at].at })),
    sum: sumOf(model, { matrix: stage.along.grid }, { round: model.rounds.length, output: 0 }, model.rounds.length),
  };
}

export async function houses(
  { file, target }: { file: File; target: string },
  context: CallContext,
): Promise<Told & { contest: Contest }> {
  const { table, model, told } = await trainFor(file, target, simpleSettings, 3, context);
  return { ...told, contest: await contestOn(table, model.problem, context.signal) };
}
