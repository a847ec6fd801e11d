import type { Dataset } from '../data/features/types';
import type { Table } from '../data/table/types';
import { checklistOf, reviewTable, warningsOf } from '../evaluation/checklist/checklist';
import { scoreParts } from '../evaluation/evaluate';
import type { TrainedModel as ModelData } from '../model/types';
import { sampleRows, seededRandom } from '../random';
import { lossOf } from '../recipes';
import { trialSettings } from '../settings/search';
import { refitRequest, trainModel } from '../training/train';
import type { TrainingRequest } from '../training/types';
import { tunings } from './handles';
import { modelHandle } from './models';
import { checkOptions, flag, object, type Rules } from './options';
import { startStage } from './progress';
import { learnRules, openRequest } from './request';
import { checkedSettings } from './settings';
import type { Check, Data, TrainedModel, TrainingReport, TrainOptions } from './types';

const rules: Rules<TrainOptions> = { ...learnRules, refit: flag, tuning: object };

const BASELINE_ROWS = 20_000;

interface Run {
  model: ModelData;
  data: Dataset;
}

async function check(table: Table, { model, data }: Run, options: TrainOptions): Promise<Check[]> {
  const { pause } = startStage('checking', options);
  const review = await reviewTable(table, model, data, pause);
  // The training rows only say what the baseline is, for which a sample will do.
  const train = sampleRows(data.split.train, BASELINE_ROWS, seededRandom(1));
  return checklistOf(model, await scoreParts(model, { ...data, split: { ...data.split, train } }, pause), review);
}

function reportOf({ model, data }: Run, refitted: Run | undefined, checklist: Check[]): TrainingReport {
  const { roundsInUse } = model;
  const { history } = model.training;
  const { train, validation, test } = data.split;
  return {
    rows: { training: train.length, validation: validation.length, test: test.length },
    features: model.pipeline.features.length,
    rounds: model.rounds.length,
    roundsInUse,
    loss: {
      label: lossOf(model).label,
      training: history.train[roundsInUse],
      validation: history.validation[roundsInUse],
    },
    refitRows: refitted?.data.split.train.length,
    checklist,
  };
}

async function run(table: Table, request: TrainingRequest, options: TrainOptions): Promise<[Run, Run?]> {
  const first = await trainModel(table, request, startStage('training', options));
  const { validation, test } = first.data.split;
  if (!options.refit || validation.length + test.length === 0) return [first];
  const again = refitRequest(first.model, request.threads);
  return [first, await trainModel(table, again, startStage('refitting', options))];
}

export async function train(data: Data, options: TrainOptions): Promise<TrainedModel> {
  checkOptions('train', options, rules);
  const tuning = options.tuning && tunings.open(options.tuning);
  const { table, request, log } = await openRequest(data, options);
  const settings = tuning
    ? trialSettings(
        request.recipe,
        request.settings,
        checkedSettings(request.recipe, tuning.trials[tuning.best].settings),
      )
    : request.settings;
  const [first, refitted] = await run(table, { ...request, settings, threads: options.threads }, options);
  const { model } = refitted ?? first;
  log.add([...first.model.origin.notices, ...model.origin.notices]);
  const checklist = await check(table, first, options);
  log.add(warningsOf(checklist));
  const kept = tuning ? { ...model, training: { ...model.training, tuning } } : model;
  return modelHandle(kept, { notices: log.notices, report: reportOf(first, refitted, checklist) });
}
