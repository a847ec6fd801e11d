import { runJob } from '../evaluation/tuning/job';
import { resultsCsv } from '../evaluation/tuning/results';
import { prepareSearch, runSearch } from '../evaluation/tuning/search';
import { Refusal } from '../messages';
import { recipes } from '../recipes';
import { usualMetric } from '../settings/metrics';
import { findSetting } from '../settings/resolve';
import { rankedTrials } from '../settings/search';
import type { Axis, TuningPlan } from '../settings/tuning';
import { tunings } from './handles';
import { callback, checkOptions, objectOf, type Rules, text, wholeNumber } from './options';
import { startStage } from './progress';
import { learnRules, openRequest } from './request';
import { usualRecipe } from './settings';
import type { Data, Trial, TuneOptions, Tuning } from './types';

const rules: Rules<TuneOptions> = {
  ...learnRules,
  grid: objectOf({ expected: 'an array', test: Array.isArray }),
  random: wholeNumber(1),
  folds: wholeNumber(1),
  metric: text,
  onTrial: callback,
};

function axesOf({ grid, recipe = usualRecipe }: TuneOptions): Axis[] {
  if (!grid) return recipes[recipe].usualAxes;
  return Object.entries(grid).map(([name, values]) => ({
    name: findSetting(recipe, name),
    values: [...new Set<Axis['values'][number]>(values)],
  }));
}

export async function tune(data: Data, options: TuneOptions): Promise<Tuning> {
  checkOptions('tune', options, rules);
  const axes = axesOf(options);
  const { table, request, log } = await openRequest(data, options);
  const { random, folds = 5, metric = usualMetric(request.problem.task) } = options;
  const plan: TuningPlan = { axes, search: random ? 'random' : 'grid', draws: random ?? 0, folds, metric };
  const stage = startStage('tuning', options);
  const search = prepareSearch(table, { request, plan });
  log.add(search.notices);
  const reported = new Set<Trial>();
  const tuning = await runSearch(search, [(job) => stage.pause().then(() => runJob(table, job))], {
    onProgress({ trials }, share) {
      for (const trial of trials) {
        if (reported.has(trial) || (trial.mean === null && !trial.failure)) continue;
        reported.add(trial);
        options.onTrial?.(structuredClone(trial), { done: reported.size, total: trials.length, metric });
      }
      stage.onProgress(share);
    },
  });
  const best = tuning.trials[tuning.best];
  if (!best) throw new Refusal('noTrialScored', `No setting could be scored. ${tuning.trials[0].failure}`);
  const facts = { metric, best, trials: rankedTrials(tuning), csv: resultsCsv(tuning), notices: log.notices };
  return tunings.create(facts, tuning);
}
