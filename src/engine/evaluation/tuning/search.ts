import { deviation, groups, mean } from 'd3-array';
import type { Table } from '../../data/table/types';
import type { Notice } from '../../messages';
import type { Model } from '../../model/types';
import { stopsEarly } from '../../recipes';
import { isBetter } from '../../settings/metrics';
import { trialSettings } from '../../settings/search';
import type { Trial, Tuning, TuningPlan } from '../../settings/tuning';
import type { TrainingRequest } from '../../training/types';
import { foldsOf, type SearchRows, searchRows, withStoppingRows } from './folds';
import type { Job, JobResult } from './job';
import { candidatesOf, checkPlan } from './plan';

/** Runs one job at a time: in this thread, or in a worker that holds a copy of the table. */
export type Runner = (job: Job) => Promise<JobResult>;

/** A job, and the trials that its scores belong to, in the same order. */
interface Assignment {
  job: Job;
  fold: number;
  trials: Trial[];
}

export interface Search {
  /** Filled in place as jobs finish. */
  tuning: Tuning;
  assignments: Assignment[];
  /** How many rows are dealt into folds. */
  rows: number;
  notices: Notice[];
}

export interface SearchRequest {
  request: TrainingRequest;
  plan: TuningPlan;
  /** For two classes; left out, each fold's model keeps its own. */
  decision?: Model['decision'];
}

/** Trials that differ only in their rounds share one run, unless early stopping could end it sooner. */
function assign(trials: Trial[], { request, plan, decision }: SearchRequest, rows: SearchRows): Assignment[] {
  const folds = foldsOf(rows, plan.folds);
  const stoppingFolds = folds.map((fold) => withStoppingRows(fold, rows));
  const stops = ({ settings }: Trial): boolean =>
    stopsEarly(request.recipe, { ...rows.settings, ...trialSettings(request.recipe, {}, settings) });
  const runOf = (trial: Trial): string =>
    JSON.stringify(stops(trial) ? trial.settings : { ...trial.settings, rounds: undefined });
  return groups(trials, runOf).flatMap(([, shared]) => {
    const roundsOf = (trial: Trial): number => trial.settings.rounds ?? rows.settings.rounds;
    const longest = shared.sort((first, second) => roundsOf(first) - roundsOf(second))[shared.length - 1];
    const settings = trialSettings(request.recipe, request.settings, longest.settings);
    const prefixes = stops(longest) ? undefined : shared.map(roundsOf);
    return (stops(longest) ? stoppingFolds : folds).map((split, fold) => ({
      job: { request: { ...request, settings, split }, metric: plan.metric, decision, prefixes },
      fold,
      trials: shared,
    }));
  });
}

/** Checks the plan and lays out its work. Nothing is trained yet. */
export function prepareSearch(table: Table, search: SearchRequest): Search {
  const { request, plan } = search;
  const rows = searchRows(table, request);
  checkPlan(plan, request.recipe, rows.task);
  const trials = candidatesOf(plan, request.recipe, rows.settings.seed).map(
    (settings): Trial => ({ settings, scores: new Array(plan.folds).fill(null), mean: null, spread: null }),
  );
  return {
    tuning: { plan, trials, best: -1 },
    assignments: assign(trials, search, rows),
    rows: rows.rows.length,
    notices: rows.notices,
  };
}

function bestOf({ plan, trials }: Tuning): number {
  let best = -1;
  for (const [index, trial] of trials.entries()) {
    if (trial.mean === null) continue;
    if (best < 0 || isBetter(plan.metric, trial.mean, Number(trials[best].mean))) best = index;
  }
  return best;
}

/** A fold on which the metric has no meaning is passed over; it is the same fold for every trial. */
function summarise(trial: Trial): void {
  if (trial.failure) return;
  trial.mean = mean(trial.scores) ?? null;
  trial.spread = deviation(trial.scores) ?? null;
  if (trial.mean === null) trial.failure = 'The metric has no value on any fold. Use fewer folds or another metric.';
}

/**
 * Shares the jobs among the runners, a trial's folds together so that whole results come early. Once `signal` aborts,
 * it returns what is finished without waiting for the rest. Results do not depend on the number of runners.
 */
export async function runSearch(
  { tuning, assignments }: Search,
  runners: Runner[],
  { signal, onProgress }: { signal?: AbortSignal; onProgress?: (tuning: Tuning, share: number) => void } = {},
): Promise<Tuning> {
  const foldsDone = new Map<Trial, number>();
  let taken = 0;
  let done = 0;
  const record = ({ fold, trials }: Assignment, result: JobResult): void => {
    for (const [index, trial] of trials.entries()) {
      if ('failure' in result) trial.failure ??= result.failure;
      else if (Number.isFinite(result.scores[index])) trial.scores[fold] = result.scores[index];
      foldsDone.set(trial, (foldsDone.get(trial) ?? 0) + 1);
      if (foldsDone.get(trial) === trial.scores.length) summarise(trial);
    }
    tuning.best = bestOf(tuning);
    onProgress?.(tuning, ++done / assignments.length);
  };
  const work = async (run: Runner): Promise<void> => {
    while (taken < assignments.length && !signal?.aborted) {
      const assignment = assignments[taken++];
      const result = await run(assignment.job);
      if (!signal?.aborted) record(assignment, result);
    }
  };
  const aborted = new Promise((resolve) => signal?.addEventListener('abort', resolve, { once: true }));
  await Promise.race([Promise.all(runners.map(work)), aborted]);
  return tuning;
}
