import { create } from 'zustand';
import type { SearchRequest } from '../../../engine/evaluation/tuning/search';
import { trialSettings } from '../../../engine/settings/search';
import type { Tuning, TuningPlan } from '../../../engine/settings/tuning';
import type * as Tune from '../../../workers/endpoints/tune';
import { download } from '../download';
import { endpoint } from './bridge';
import { reportFailure } from './failures';
import { keepWithWork, takeStored } from './keep';
import { Newest } from './newest';
import { type AppState, clearAlerts, showAlert, showTab, useApp } from './store';
import { trainWith } from './training';
import { axisText, type Form, firstForm, readForm } from './tuningForm';

export const tuneWorker = endpoint('tune');

/** A search, finished or not, with what it started from. */
export interface SearchResult extends Omit<SearchRequest, 'plan'>, Pick<Tune.SearchProgress, 'tuning' | 'rows'> {
  tableId: number;
}

interface TuneState {
  form: Form;
  result: SearchResult | undefined;
  /** Set while a search runs. */
  progress: { share: number; workers?: number; secondsLeft?: number } | undefined;
}

export const useTune = create<TuneState>(() => ({ form: firstForm, result: undefined, progress: undefined }));
keepWithWork('tune', useTune, ['form', 'result'], takeStored);

export function changeForm(change: Partial<Form>): void {
  useTune.setState(({ form }) => ({ form: { ...form, ...change } }));
}

/** Fills the form without starting. */
export function setPlan({ axes, ...rest }: Partial<TuningPlan>): void {
  changeForm({ ...rest, ...(axes && { axes: axes.map(axisText) }) });
}

const searches = new Newest();

/** Ends the search and keeps the combinations that are finished. */
export function cancelSearch(): void {
  searches.cancel();
  useTune.setState({ progress: undefined });
}

useApp.subscribe(({ table }, last) => table?.id !== last.table?.id && cancelSearch());

/** Runs the form's search, after laying `change` over it. Resolves to undefined if it is refused or cancelled. */
export async function startSearch(change: Partial<TuningPlan> = {}): Promise<Tuning | undefined> {
  cancelSearch();
  setPlan(change);
  const app = useApp.getState();
  const { table, problem, recipe, overrides, run } = app;
  const { plan, mistakes } = readForm(useTune.getState().form, app);
  if (!table || !problem) return undefined;
  if (mistakes.size > 0) {
    showAlert('tuning', { level: 'error', text: [...mistakes.values()].join(' ') });
    return undefined;
  }
  clearAlerts('tuning');
  const sameClasses = run?.task === 'binary' && run.recipe === recipe && run.problem.target === problem.target;
  const decision = sameClasses && !plan.axes.some(({ name }) => name === 'thresholds') ? run.decision : undefined;
  const start = { request: { problem, recipe, settings: overrides }, decision };
  const startedAt = performance.now();
  const onUpdate = ({ tuning, rows, share, workers }: Tune.SearchProgress): void => {
    const secondsLeft = share > 0 ? ((performance.now() - startedAt) * (1 - share)) / share / 1000 : undefined;
    useTune.setState({
      result: { ...start, tableId: table.id, tuning, rows },
      progress: { share, workers, secondsLeft },
    });
  };
  useTune.setState({ progress: { share: 0 } });
  return searches.run(async (signal) => {
    const last = await tuneWorker.search({ ...start, plan }, { signal, onUpdate }).catch((error) => {
      reportFailure('tuning', error);
      return undefined;
    });
    signal.throwIfAborted();
    if (last) onUpdate(last);
    useTune.setState({ progress: undefined });
    return last?.tuning;
  });
}

function resultFor({ result }: TuneState, { table, problem }: AppState): SearchResult | undefined {
  return result?.tableId === table?.id && result?.request.problem.target === problem?.target ? result : undefined;
}

/** The last search on the open table and target. */
export function useSearchResult(): SearchResult | undefined {
  const state = useTune();
  return useApp((app) => resultFor(state, app));
}

export function useTuning(): Tuning | undefined {
  return useSearchResult()?.tuning;
}

/** The search that chose the model's settings, else the last one with its table, target and recipe. */
export async function fetchTuning(): Promise<Tuning | undefined> {
  const app = useApp.getState();
  if (!app.run) return undefined;
  const last = resultFor(useTune.getState(), app);
  const recorded = await tuneWorker.recorded(undefined, { runId: app.run.id });
  return recorded ?? (app.run.rows && last?.request.recipe === app.run.recipe ? last.tuning : undefined);
}

/** Trains with the best settings of the last search, and opens that model on Boost. */
export function adoptBest(): Promise<boolean> {
  cancelSearch();
  const result = resultFor(useTune.getState(), useApp.getState());
  const best = result?.tuning.trials[result.tuning.best];
  if (!result || !best) return Promise.resolve(false);
  const { problem, recipe, settings } = result.request;
  useApp.setState({ problem, recipe, overrides: trialSettings(recipe, settings, best.settings) });
  // The winner was scored at the threshold that the search had, or at the one that its own settings give.
  const scoredAt = 'thresholds' in best.settings ? { inherited: undefined } : { decision: result.decision };
  const trained = trainWith({ tuning: result.tuning, ...scoredAt });
  showTab('Boost');
  return trained;
}

export function downloadResults(tuning: Tuning): void {
  tuneWorker.resultsFile(tuning).then(
    (content) => download(content, 'tuning.csv'),
    (error) => reportFailure('tuning', error),
  );
}
