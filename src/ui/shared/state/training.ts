import type { Problem } from '../../../engine/data/features/types';
import type { Fix } from '../../../engine/messages';
import { keepValid } from '../../../engine/settings/resolve';
import type { RecipeName, SettingName, SettingOverrides } from '../../../engine/settings/types';
import type { Adjustment, Carried } from '../../../workers/endpoints/training';
import type { RunProgress, RunSummary } from '../../../workers/summaries';
import { endpoint } from './bridge';
import { inheritedDecision, lastDecisionOf } from './decision';
import { reportFailure } from './failures';
import { Newest } from './newest';
import { withoutStrayRules } from './rules';
import { choose, clearAlerts, nextId, useApp } from './store';

const training = endpoint('training');

/** One at a time, so that a dragged slider queues one training, not one per step. */
const trainings = new Newest({ oneAtATime: true });

/** Drops the training under way with its rounds. `replaced` is for a caller that sets `run` and `preparing` itself. */
export function abandonTraining({ replaced = false } = {}): void {
  trainings.cancel();
  if (!replaced) useApp.setState({ run: undefined, preparing: false });
}

export function trainingEnded(): Promise<void> {
  return trainings.idle();
}

function acceptRun(run: RunSummary): void {
  useApp.setState((state) => {
    if (state.run?.id === run.id) return { run };
    const output = Math.min(state.selection.output, run.start.length - 1);
    return {
      run,
      preparing: false,
      lastDecision: lastDecisionOf(run, state.lastDecision),
      selection: { ...state.selection, output, node: undefined, step: undefined },
    };
  });
}

async function runTraining(signal: AbortSignal, given: Carried): Promise<boolean> {
  const app = useApp.getState();
  const { problem, recipe, overrides } = app;
  if (!problem) return false;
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
    const carried = { inherited: inheritedDecision(app), ...given };
    const run = await training.train(
      { id: nextId(), averageId: overrides.folds ? nextId() : undefined, request, carried },
      { signal, onUpdate },
    );
    signal.throwIfAborted();
    acceptRun(run);
    return true;
  } catch (error) {
    signal.throwIfAborted();
    useApp.setState({ run: undefined, preparing: false });
    reportFailure('training', error, () => void trainWith(given));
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
export async function trainWith(carried: Carried): Promise<boolean> {
  if (!useApp.getState().problem) return false;
  clearAlerts('training', 'model', 'target');
  useApp.setState({ preparing: true });
  return (await trainings.run((signal) => runTraining(signal, carried))) ?? false;
}

/** Keeps the rounds so far. Before the first of them there is nothing to keep. */
export function stopTraining(): void {
  const { preparing, run } = useApp.getState();
  if (preparing) abandonTraining();
  else if (run) training.stop(undefined, { runId: run.id }).catch((error) => reportFailure('training', error));
}

/** Before the first Train on a new file, changing a setting only records it. */
function retrain(): Promise<boolean> {
  const { run, preparing, alerts, tab } = useApp.getState();
  return run || preparing || 'training' in alerts || tab !== 'Data' ? train() : Promise.resolve(false);
}

/** Merges into the user's settings and retrains. `undefined` puts a setting back to its default. */
export function changeSettings(change: SettingOverrides): Promise<boolean> {
  const merged = Object.entries({ ...useApp.getState().overrides, ...change });
  const overrides = Object.fromEntries(merged.filter(([, value]) => value !== undefined));
  choose({ overrides }, Object.keys(change) as SettingName[]);
  return retrain();
}

/** Replaces recipe and settings together and retrains. */
export function configure(recipe: RecipeName, overrides: SettingOverrides, carried?: Carried): Promise<boolean> {
  const before = useApp.getState().overrides;
  const names = Object.keys({ ...before, ...overrides }) as SettingName[];
  choose({ recipe, overrides }, ['recipe', ...names.filter((name) => before[name] !== overrides[name])]);
  return carried ? trainWith(carried) : retrain();
}

export function changeRecipe(recipe: RecipeName): Promise<boolean> {
  const { overrides, run } = useApp.getState();
  return configure(recipe, keepValid(recipe, overrides, run?.classes.length ?? 0));
}

/** Records column choices; they take effect at the next training. */
export function changeProblem(chosen: Problem): void {
  const problem = withoutStrayRules(chosen);
  useApp.setState((state) => {
    if (problem.target === state.problem?.target && problem.task === state.problem.task) return { problem };
    const { loss: _forOldTarget, ...overrides } = state.overrides;
    return { problem, overrides };
  });
}

export function applyFix({ recipe, settings, drop = [] }: Fix): Promise<boolean> {
  useApp.setState(({ problem, overrides, ...state }) => ({
    problem:
      problem && withoutStrayRules({ ...problem, features: problem.features.filter((name) => !drop.includes(name)) }),
    recipe: recipe ?? state.recipe,
    overrides: { ...(recipe ? keepValid(recipe, overrides, 0) : overrides), ...settings },
  }));
  return train();
}

/** Sets the rounds in use, or the positive class and threshold, for every screen and export. */
export function adjustModel(change: Adjustment): void {
  const { run, lastDecision } = useApp.getState();
  if (!run) return;
  training.adjust(change, { runId: run.id }).catch((error) => reportFailure('model', error));
  const adjusted = { ...run, ...change };
  useApp.setState({ run: adjusted, lastDecision: lastDecisionOf(adjusted, lastDecision) });
}
