import type { ReadOptions } from '../../../engine/data/table/types';
import type { Adjustment } from '../../../workers/endpoints/training';
import type { RunStatus } from '../../../workers/summaries';
import { endpoint } from '../../shared/state/bridge';
import { afterFirstPicture } from '../../shared/state/firstPicture';
import { readSource } from '../../shared/state/opening';
import type { Reading, Replacement } from '../../shared/state/replaceWork';
import { type AppState, isOwnWork, type Origin, useApp } from '../../shared/state/store';

const models = endpoint('models');

/** The small part of a snapshot: plain data, as it is stored. Version 1 lacks the optional fields. */
export interface Choices
  extends Pick<AppState, 'tab' | 'problem' | 'recipe' | 'overrides' | 'selection'>,
    Partial<Pick<AppState, 'modelName' | 'lastDecision'>> {
  /** Both are undefined for a model that is open without a table. */
  origin: Origin | undefined;
  tableId: number | undefined;
  options: ReadOptions;
  /** The version of the rules by which the table was read; absent for version 1. */
  rules?: number;
  /** Describes `Snapshot.model`. `unfinished` is a model that was asked for but has no file yet. */
  run: ({ id: number; status: RunStatus } & Required<Adjustment>) | 'unfinished' | undefined;
  /** The stored model's target, which `problem` may no longer name. */
  modelTarget?: string;
}

/** All that is needed to put the page back, after a reload or after the worker's death. */
export interface Snapshot {
  choices: Choices;
  file: File | undefined;
  model: Blob | undefined;
}

export function titleOf({ origin, modelName }: Choices): string {
  return origin?.title ?? modelName ?? 'A model file';
}

let modelFile: { runId: number; file: Promise<Blob | undefined> } | undefined;

/** The file of a finished model, asked for once. A failure leaves the run `unfinished`, to be trained again. */
function modelFileOf(state: AppState): Promise<Blob | undefined> | undefined {
  const { run, preparing } = state;
  if (!run || preparing || run.status === 'training') return undefined;
  if (modelFile?.runId === run.id) return modelFile.file;
  const ask = async (): Promise<Blob | undefined> =>
    useApp.getState().run?.id === run.id ? models.save(undefined, { runId: run.id }).catch(() => undefined) : undefined;
  // The user's own model is asked for at once, so that the worker writes it before anything can replace it.
  modelFile = { runId: run.id, file: isOwnWork(state) ? ask() : afterFirstPicture().then(ask) };
  return modelFile.file;
}

/** The work as it is at this moment, whatever changes while its model file is written. Undefined if there is none. */
export function takeSnapshot(): Promise<Snapshot> | undefined {
  const state = useApp.getState();
  const { tab, source, table, problem, recipe, overrides, selection, run, preparing, modelName, lastDecision } = state;
  if (!source && !run) return undefined;
  return Promise.resolve(modelFileOf(state)).then((model) => {
    const finished = run &&
      model && { id: run.id, status: run.status, roundsInUse: run.roundsInUse, decision: run.decision };
    const choices: Choices = {
      ...{ tab, problem, recipe, overrides, selection, modelName, lastDecision },
      origin: source?.origin,
      options: source?.options ?? {},
      rules: table?.reading.rules,
      tableId: table?.id,
      run: finished || (run || preparing ? 'unfinished' : undefined),
      modelTarget: finished?.id === undefined ? undefined : run?.problem.target,
    };
    return { choices, file: source?.file, model };
  });
}

/**
 * Has the worker read a snapshot's table and model aside. `whole` is false where the table was read but the model could
 * not be. Undefined where there is nothing to show.
 */
export async function readSnapshot(
  { choices, file, model }: Snapshot,
  reading: Reading,
): Promise<(Replacement & { whole: boolean }) | undefined> {
  const {
    origin,
    options: chosen,
    rules,
    tableId,
    run: saved,
    modelName,
    lastDecision,
    modelTarget: _,
    ...setup
  } = choices;
  const options = rules === undefined && origin?.kind === 'file' ? { ...chosen, legacy: true } : chosen;
  reading.announce(titleOf(choices));
  const read = origin && file && (await readSource({ origin, file, options }, setup, reading, tableId));
  if (origin && !read) return undefined;
  const state = { source: undefined, table: undefined, run: undefined, ...setup, ...read?.state };
  const rest = { ...state, modelName, ...(lastDecision && { lastDecision }) };
  if (typeof saved !== 'object') return read && { state: rest, train: saved === 'unfinished', whole: true };
  const { id, status, ...adjustment } = saved;
  const request = model && { id, file: model, tableId, status, adjustment, keepTable: true };
  const opened = request && (await models.read(request, { signal: reading.signal }).catch(() => undefined));
  reading.signal.throwIfAborted();
  if (!opened) return read && { state: rest, whole: false };
  modelFile = { runId: id, file: Promise.resolve(model) };
  return { state: { ...rest, run: opened.run }, whole: true };
}
