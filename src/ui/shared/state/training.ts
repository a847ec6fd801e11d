import type { Problem } from '../../../engine/data/features/types';
import type { Fix } from '../../../engine/messages';
import type { Model } from '../../../engine/model/types';
import { keepValid, settingNames } from '../../../engine/settings/resolve';
import type { RecipeName, SettingOverrides } from '../../../engine/settings/types';
import type * as Training from '../../../workers/endpoints/training';
import type { RunProgress, RunStatus, RunSummary } from '../../../workers/summaries';
import { endpoint } from './bridge';
import { reportFailure } from './failures';
import { type AppState, clearAlerts, firstSelection, nextId, showAlert, useApp } from './store';

const training = endpoint('training');
const models = endpoint('models');

let active: AbortController | undefined;
let lastTraining: Promise<unknown> = Promise.resolve();

/** Drops the training under way without keeping its rounds. */
export function abandonTraining(): void {
  active?.abort();
  useApp.setState({ preparing: false });
}

function acceptRun(run: RunSummary): void {
  useApp.setState((state) => {
    if (state.run?.id === run.id) return { run };
    const output = Math.min(state.selection.output, run.start.length - 1);
    return { run, preparing: false, selection: { ...state.selection, output, node: undefined, step: undefined } };
  });
}

async function runTraining(signal: AbortSignal, carried: Training.Carried): Promise<boolean> {
  const { problem, recipe, overrides } = useApp.getState();
  if (signal.aborted || !problem) return false;
  let finished = false;
  let unshown: Partial<RunSummary> | undefined;
  const showLatest = (): void => {
    if (!finished && !signal.aborted) acceptRun({ ...useApp.getState().run, ...unshown } as RunSummary);
    unshown = undefined;
  };
  // Reports that pile up behind a slow picture are drawn as one, so the page never falls behind the worker.
  const onUpdate = (update: RunSummary | RunProgress): void => {
    if (!unshown) setTimeout(showLatest);
    unshown = { ...unshown, ...update };
  };
  try {
    const request = { problem, recipe, settings: overrides, threads: Math.min(navigator.hardwareConcurrency || 1, 8) };
    const run = await training.train({ id: nextId(), request, carried }, { signal, onUpdate });
    if (!signal.aborted) acceptRun(run);
    return !signal.aborted;
  } catch (error) {
    if (signal.aborted) return false;
    useApp.setState({ run: undefined, preparing: false });
    reportFailure('training', error, () => void trainWith(carried));
    return false;
  } finally {
    finished = true;
  }
}

/** Trains on the current choices; the newest request wins. Resolves when training ends, to whether it gave a model. */
export function train(): Promise<boolean> {
  return trainWith({});
}

/** Like `train`, and the new model starts out with what is carried over to it. */
export function trainWith(carried: Training.Carried): Promise<boolean> {
  if (!useApp.getState().problem) return Promise.resolve(false);
  active?.abort();
  active = new AbortController();
  const { signal } = active;
  clearAlerts('training', 'model');
  useApp.setState({ preparing: true });
  // Waiting for the abandoned run means that a dragged slider queues one training, not one per step.
  const result = lastTraining.then(() => runTraining(signal, carried));
  lastTraining = result;
  return result;
}

export function stopTraining(): void {
  if (useApp.getState().preparing) {
    abandonTraining();
    useApp.setState({ run: undefined });
  } else training.stop().catch((error) => reportFailure('training', error));
}

/** Before the first Train on a new file, changing a setting only records it. */
function retrain(): Promise<boolean> {
  const { run, preparing, alerts, tab } = useApp.getState();
  return run || preparing || 'training' in alerts || tab !== 'Data' ? train() : Promise.resolve(false);
}

/** Merges into the user's settings and retrains. `undefined` puts a setting back to its default. */
export function changeSettings(change: SettingOverrides): Promise<boolean> {
  const merged = Object.entries({ ...useApp.getState().overrides, ...change });
  useApp.setState({ overrides: Object.fromEntries(merged.filter(([, value]) => value !== undefined)) });
  return retrain();
}

/** Replaces recipe and settings together and retrains. */
export function configure(recipe: RecipeName, overrides: SettingOverrides): Promise<boolean> {
  useApp.setState({ recipe, overrides });
  return retrain();
}

export function changeRecipe(recipe: RecipeName): Promise<boolean> {
  const { overrides, run } = useApp.getState();
  return configure(recipe, keepValid(recipe, overrides, run?.classes.length ?? 0));
}

/** Records column choices; they take effect at the next training. */
export function changeProblem(problem: Problem): void {
  useApp.setState((state) => {
    if (problem.target === state.problem?.target && problem.task === state.problem.task) return { problem };
    const { loss: _forOldTarget, ...overrides } = state.overrides;
    return { problem, overrides };
  });
}

export function applyFix({ recipe, settings, drop = [] }: Fix): Promise<boolean> {
  useApp.setState(({ problem, overrides, ...state }) => ({
    problem: problem && { ...problem, features: problem.features.filter((name) => !drop.includes(name)) },
    recipe: recipe ?? state.recipe,
    overrides: { ...(recipe ? keepValid(recipe, overrides, 0) : overrides), ...settings },
  }));
  return train();
}

/** Sets the rounds in use, or the positive class and threshold, for every screen and export. */
export function adjustModel(change: Partial<Pick<Model, 'roundsInUse' | 'decision'>>): void {
  const { run } = useApp.getState();
  if (!run) return;
  training.adjust(change, { runId: run.id }).catch((error) => reportFailure('model', error));
  useApp.setState({ run: { ...run, ...change } });
}

export function saveModel(): Promise<Blob> {
  return models.save(undefined, { runId: useApp.getState().run?.id });
}

function choicesOf(run: RunSummary): Partial<AppState> {
  const overrides = Object.fromEntries(settingNames(run.recipe).map((name) => [name, run.settings[name]]));
  return { problem: run.problem, recipe: run.recipe, overrides: keepValid(run.recipe, overrides, run.classes.length) };
}

/**
 * Makes a model file the current run, on the open table if that has its columns. A bad file leaves the work in place.
 * `stored` is for a model that comes back from storage: the user's choices then stay as they are.
 */
export async function loadModel(file: Blob, stored?: { id: number; status: RunStatus }): Promise<boolean> {
  if (useApp.getState().preparing || useApp.getState().run?.status === 'training') stopTraining();
  await lastTraining;
  try {
    const { run, mismatch } = await models.load({
      id: stored?.id ?? nextId(),
      file,
      status: stored?.status ?? 'loaded',
    });
    clearAlerts('training', 'model');
    if (stored) useApp.setState({ run });
    else useApp.setState({ run, selection: firstSelection, ...(run.rows && choicesOf(run)) });
    if (mismatch && !stored) {
      const text = `The model is open without rows: you can browse its trees and predict. To see residuals too, open its data file. The open table does not fit it: ${mismatch}`;
      showAlert('model', { level: 'info', text });
    }
    return true;
  } catch (error) {
    reportFailure('model', error);
    return false;
  }
}
