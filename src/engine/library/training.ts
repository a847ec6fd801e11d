import { weightsFor } from '../data/features/counts';
import type { Dataset } from '../data/features/types';
import type { Table } from '../data/table/types';
import { checklistOf, reviewTable, warningsOf } from '../evaluation/checklist/checklist';
import { type ScoredPart, scoreParts } from '../evaluation/evaluate';
import { calibrateRanges } from '../evaluation/ranges';
import { meanLoss } from '../model/meanLoss';
import { foldCount } from '../model/members';
import type { TrainedModel as ModelData } from '../model/types';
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

const isValidation = ({ name }: ScoredPart): boolean => name === 'validation';

interface Run {
  model: ModelData;
  data: Dataset;
}

/** The checklist, and the parts that it was judged on. The training rows say little more than what the baseline is. */
async function check(table: Table, { model, data }: Run, options: TrainOptions): Promise<[Check[], ScoredPart[]]> {
  const { pause } = startStage('checking', options);
  const review = await reviewTable(table, model, data, pause);
  const parts = await scoreParts(model, data, pause, BASELINE_ROWS);
  return [checklistOf(model, parts, review), parts];
}

/** The history is one member's, so an average is measured anew. */
function lossesOf({ model, data }: Run, parts: ScoredPart[]): Omit<TrainingReport['loss'], 'label'> {
  const { roundsInUse, members, training } = model;
  if (!members)
    return { training: training.history.train[roundsInUse], validation: training.history.validation[roundsInUse] };
  const [trained, validation] = parts
    .filter(({ name }) => name !== 'test')
    .map(({ rows, scores }) => meanLoss(model, { ...data, weights: weightsFor(data, rows) }, rows, scores));
  return { training: trained, validation };
}

function reportOf(run: Run, parts: ScoredPart[]): Omit<TrainingReport, 'checklist'> {
  const { model, data } = run;
  const { train, validation, test } = data.split;
  const pooled = foldCount(model) > 1 ? train.length + validation.length : undefined;
  return {
    rows: {
      training: pooled ?? train.length,
      validation: parts.find(isValidation)?.rows.length ?? 0,
      test: test.length,
    },
    features: model.pipeline.features.length,
    rounds: model.rounds.length,
    roundsInUse: model.roundsInUse,
    ...(model.members && { members: model.members.length }),
    loss: { label: lossOf(model).label, ...lossesOf(run, parts) },
  };
}

/** One model, or with the setting `folds` an average of several. `like` is the model that is being refitted. */
async function trainWhole(
  table: Table,
  request: TrainingRequest,
  options: TrainOptions,
  like?: ModelData,
): Promise<Run> {
  const { signal, onProgress, pause } = startStage(like ? 'refitting' : 'training', options);
  const folds = request.settings.folds ?? 1;
  const first = await trainModel(table, request, { signal, onProgress: (share) => onProgress(share / folds) });
  if (folds === 1) return first;
  const { averageFolds } = await import('../training/members');
  const model = await averageFolds(first.model, first.data, {
    ...{ threads: request.threads, threadsPerMember: first.threads, like, pause },
    onProgress: (share) => onProgress((1 + share * (folds - 1)) / folds),
  });
  return { model, data: first.data };
}

async function run(table: Table, request: TrainingRequest, options: TrainOptions): Promise<[Run, Run?]> {
  const first = await trainWhole(table, request, options);
  const { validation, test } = first.data.split;
  if (!options.refit || validation.length + test.length === 0) return [first];
  return [first, await trainWhole(table, refitRequest(first.model, request.threads), options, first.model)];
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
  const { model, data: learned } = refitted ?? first;
  log.add([...first.model.origin.notices, ...model.origin.notices]);
  const [checklist, parts] = await check(table, first, options);
  log.add(warningsOf(checklist));
  const held = parts.find(isValidation);
  const ranges =
    held && (await calibrateRanges(model, { ...learned, groups: first.data.groups, time: first.data.time }, { held }));
  if (ranges) model.ranges = ranges;
  const report = { ...reportOf(first, parts), refitRows: refitted?.data.split.train.length, checklist };
  const kept = tuning ? { ...model, training: { ...model.training, tuning } } : model;
  return modelHandle(kept, { notices: log.notices, report });
}
