import type { Problem } from '../../../engine/data/features/types';
import type { ReadOptions } from '../../../engine/data/table/types';
import type { Model } from '../../../engine/model/types';
import type { RecipeName, SettingOverrides } from '../../../engine/settings/types';
import type { RunStatus } from '../../../workers/summaries';
import { afterFirstPicture } from '../../shared/state/firstPicture';
import { openSource } from '../../shared/state/opening';
import { type Origin, type Selection, type Tab, useApp } from '../../shared/state/store';
import { adjustModel, loadModel, saveModel, train } from '../../shared/state/training';

/** The small part of the user's work: plain data, as it is stored. */
export interface Choices {
  tab: Tab;
  origin: Origin;
  options: ReadOptions;
  tableId: number;
  problem: Problem | undefined;
  recipe: RecipeName;
  overrides: SettingOverrides;
  selection: Selection;
  /** Describes `Work.model`. `unfinished` is a model that was asked for but has no file yet. */
  run: ({ id: number; status: RunStatus } & Pick<Model, 'roundsInUse' | 'decision'>) | 'unfinished' | undefined;
}

/** All that is needed to put the page back, after a reload or after the worker's death. */
export interface Work {
  choices: Choices;
  file: File;
  model: Blob | undefined;
}

let modelFile: { runId: number; file: Blob | undefined } | undefined;

/** Fetches the model file of a run that has ended, once. Resolves to whether a new one arrived. */
export async function fetchModelFile(): Promise<boolean> {
  const { run, preparing } = useApp.getState();
  if (!run || preparing || run.status === 'training' || run.id === modelFile?.runId) return false;
  const wanted: NonNullable<typeof modelFile> = { runId: run.id, file: undefined };
  modelFile = wanted;
  await afterFirstPicture();
  if (modelFile !== wanted || useApp.getState().run?.id !== run.id) return false;
  // A failure leaves the run `unfinished`, so it is trained again rather than lost.
  wanted.file = await saveModel().catch(() => undefined);
  return wanted.file !== undefined;
}

export function captureWork(): Work | undefined {
  const { tab, source, table, problem, recipe, overrides, selection, run, preparing } = useApp.getState();
  if (!source || !table) return undefined;
  const model = !preparing && run?.id === modelFile?.runId ? modelFile?.file : undefined;
  const finished = run &&
    model && { id: run.id, status: run.status, roundsInUse: run.roundsInUse, decision: run.decision };
  const { origin, options, file } = source;
  const choices: Choices = {
    ...{ tab, origin, options, problem, recipe, overrides, selection },
    tableId: table.id,
    run: finished || (run || preparing ? 'unfinished' : undefined),
  };
  return { choices, file, model };
}

/** Resolves, without waiting for any training that it starts, to whether the work came back whole. */
export async function restoreWork({ choices, file, model }: Work): Promise<boolean> {
  const { origin, options, run, ...setup } = choices;
  if (!(await openSource({ origin, file, options }, setup))) return false;
  if (run === 'unfinished') void train();
  if (typeof run !== 'object') return true;
  if (!model) return false;
  modelFile = { runId: run.id, file: model };
  if (!(await loadModel(model, run))) return false;
  adjustModel({ roundsInUse: run.roundsInUse, decision: run.decision });
  return true;
}
