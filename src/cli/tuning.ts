import { runJob } from '../engine/evaluation/tuning/job';
import { resultsCsv } from '../engine/evaluation/tuning/results';
import { prepareSearch, runSearch } from '../engine/evaluation/tuning/search';
import { writeModel } from '../engine/formats/boostlab/file';
import { Refusal } from '../engine/messages';
import { type MetricName, usualMetric } from '../engine/settings/metrics';
import { findSetting } from '../engine/settings/resolve';
import { parseValues, trialSettings, usualAxes } from '../engine/settings/search';
import type { Axis, Trial, Tuning, TuningPlan } from '../engine/settings/tuning';
import { trainModel } from '../engine/training/train';
import { refuseOverwrite, saveFile } from './files';
import { note, print, printNotices } from './output';
import type { TrainFlags } from './trainFlags';
import { readTrainRequest } from './trainRequest';

interface TuneFlags extends TrainFlags {
  grid?: string[];
  random?: number;
  folds: number;
  metric?: MetricName;
  out?: string;
}

function axesFrom({ grid, recipe }: TuneFlags): Axis[] {
  if (!grid) return usualAxes[recipe];
  return grid.map((pair) => {
    const equals = pair.indexOf('=');
    if (equals < 1)
      throw new Refusal('badOption', `--grid takes NAME=A,B,C, such as --grid maxDepth=2,4,6, not "${pair}".`);
    const name = findSetting(recipe, pair.slice(0, equals).trim());
    return { name, values: parseValues(recipe, name, pair.slice(equals + 1)) };
  });
}

function describe({ settings, mean, failure }: Trial, metric: MetricName): string {
  const point = Object.entries(settings).map(([name, value]) => `${name}=${value}`);
  return `${point.join(' ')}: ${failure ?? `${metric} ${Number(mean?.toPrecision(5))}`}`;
}

export async function tune(path: string, flags: TuneFlags): Promise<void> {
  const axes = axesFrom(flags);
  if (flags.out) await refuseOverwrite(flags.out, path);
  const { table, request } = await readTrainRequest(path, flags);
  const plan: TuningPlan = {
    axes,
    search: flags.random ? 'random' : 'grid',
    draws: flags.random ?? 0,
    folds: flags.folds,
    metric: flags.metric ?? usualMetric(request.problem.task),
  };
  const reported = new Set<Trial>();
  const onProgress = ({ trials }: Tuning): void => {
    for (const trial of trials.filter(({ mean, failure }) => mean !== null || failure)) {
      if (!reported.has(trial)) note(`[${reported.add(trial).size}/${trials.length}] ${describe(trial, plan.metric)}`);
    }
  };
  const search = prepareSearch(table, { request, plan });
  printNotices(search.notices);
  const tuning = await runSearch(search, [(job) => runJob(table, job)], { onProgress });
  const best = tuning.trials[tuning.best];
  if (!best) throw new Refusal('noTrialScored', `No setting could be scored. ${tuning.trials[0].failure}`);
  await print(resultsCsv(tuning));
  note(`Best: ${describe(best, plan.metric)}`);
  if (!flags.out) return;
  const settings = trialSettings(request.recipe, request.settings, best.settings);
  const { model } = await trainModel(table, { ...request, settings });
  await saveFile(flags.out, writeModel({ ...model, training: { ...model.training, tuning } }));
  note(`Saved ${flags.out}, with ${model.roundsInUse} rounds in use.`);
}
