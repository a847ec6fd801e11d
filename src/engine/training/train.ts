import { prepareDataset } from '../data/features/prepare';
import type { Dataset } from '../data/features/types';
import type { Table } from '../data/table/types';
import { taskFor } from '../losses';
import { type Progress, Refusal } from '../messages';
import type { LeafReason, TrainedModel, Tree } from '../model/types';
import { pauseFor } from '../pause';
import { lossChoiceOf, lossUnder } from '../recipes';
import type { Settings } from '../settings/types';
import { correctBias } from './bias';
import { defaultsForRules, exactRulesNotice } from './exactRules';
import { Grower } from './grow';
import { type OpenLearner, openLearner } from './learner';
import type { TrainingRows } from './rows';
import type { Loss, Pause, Training, TrainingRequest } from './types';

/** A training loss this many times the starting one counts as divergence. */
const divergenceFactor = 1000;

/** Why the very first node stayed a leaf, and what would change that. */
const stumpAdvice: Partial<Record<LeafReason, string>> = {
  minLeafRows: 'There are too few rows for the smallest leaf (minLeafRows): lower it, or add rows.',
  minLeafWeight: 'The rows weigh too little for the limit on a leaf: lower it, or scale the weights up.',
  minGain: 'No cut gains enough: lower the smallest gain (minGain), or add features.',
  noCut: 'No feature differs between the training rows: add features.',
};

function noteIfNothingLearnt({ rounds, origin: { notices } }: TrainedModel): void {
  if (rounds.some((trees) => trees.some((tree) => tree.feature.length > 1))) return;
  const advice = stumpAdvice[rounds[0]?.[0].leafReason[0] ?? 'unknown'];
  if (advice)
    notices.push({
      code: 'nothingLearned',
      level: 'warning',
      text: `No tree made a split, so every row gets one prediction. ${advice}`,
    });
}

function checkValidationWeights({ weights, split }: Dataset): void {
  if (!weights || split.validation.length === 0 || split.validation.some((row) => weights[row] > 0)) return;
  throw new Refusal(
    'zeroWeights',
    'Every validation row has weight 0, so no round can be judged. Hold out other rows, or none.',
    {
      fixes: [{ label: 'Train on all rows', settings: { validation: 0, test: 0 } }],
    },
  );
}

class RoundLoop implements Training {
  readonly model: TrainedModel;
  readonly data: Dataset;
  ending: Training['ending'];
  threads: number;
  private opened: OpenLearner | undefined;
  /** The finished trees of the round under way, and the one that is growing. */
  private readonly grown: Tree[] = [];
  private grower: Grower | undefined;
  private readonly biasFactor: number | undefined;

  constructor(model: TrainedModel, data: Dataset, opened: OpenLearner, biasFactor?: number) {
    this.biasFactor = biasFactor;
    this.model = model;
    this.data = data;
    this.opened = opened;
    this.threads = opened.rows.workspace.threads;
    if (this.record(opened.learner.measure())) return;
    this.dispose();
    throw new Refusal(
      'targetUnsuitedToLoss',
      `The values of "${model.problem.target}" are too large for the ${model.loss} loss. Divide the column by a constant.`,
    );
  }

  step(): boolean {
    const before = this.model.rounds.length;
    while (this.advance()) if (this.model.rounds.length > before) return true;
    return false;
  }

  advance(): boolean {
    if (!this.opened) return false;
    const { learner, rows } = this.opened;
    const output = this.grown.length;
    this.grower ??= new Grower(learner.beginTree(this.model.rounds.length + 1, output), rows.partition);
    if (this.grower.advance()) return true;
    this.grown.push(this.grower.finish(rows.scores[output]));
    this.grower = undefined;
    return this.grown.length < rows.scores.length || this.endRound(this.opened);
  }

  dispose(): void {
    if (!this.opened) return;
    this.opened.rows.workspace.release();
    this.opened = undefined;
    correctBias(this.model, this.data, this.biasFactor);
  }

  private endRound({ learner, rows }: OpenLearner): boolean {
    const { model } = this;
    const round = model.rounds.length + 1;
    this.threads = rows.workspace.threads;
    if (!this.record(learner.measure())) {
      const text = `Training stopped at round ${round} because the loss blew up. Lower the learning rate, or ask for larger leaves.`;
      model.origin.notices.push({ code: 'diverged', level: 'warning', text });
      return this.end('diverged');
    }
    model.rounds.push(this.grown.splice(0));
    const verdict = model.training.history.validation.length > 0 ? learner.judge(model.training.history) : undefined;
    model.roundsInUse = verdict?.roundsInUse ?? round;
    if (verdict?.stop) return this.end('earlyStop');
    return round < model.training.settings.rounds || this.end('allRounds');
  }

  /** Adds the losses to the history, unless they have blown up. */
  private record({ train, validation }: { train: number; validation: number }): boolean {
    const { history } = this.model.training;
    const validated = this.data.split.validation.length > 0;
    if (!Number.isFinite(train) || (validated && !Number.isFinite(validation))) return false;
    if (history.train.length > 0 && train > divergenceFactor * Math.max(history.train[0], 1)) return false;
    history.train.push(train);
    if (validated) history.validation.push(validation);
    return true;
  }

  private end(ending: Training['ending']): false {
    this.ending = ending;
    noteIfNothingLearnt(this.model);
    this.dispose();
    return false;
  }
}

/** Prepares and bins the table. The model has its starting constant and no round yet. */
export async function startTraining(table: Table, request: TrainingRequest, pause?: Pause): Promise<Training> {
  const { data, settings } = prepareDataset(table, request);
  checkValidationWeights(data);
  const forRules = await defaultsForRules(data, request, settings);
  Object.assign(settings, forRules);
  if (forRules) data.notices.push(exactRulesNotice);
  const training = await startOn(data, { ...request, settings }, pause);
  training.model.origin.reading = table.reading;
  return training;
}

/** Moves the rows' scores before the first tree. The caller keeps what it added, which the model does not hold. */
export type HeadStart = (rows: TrainingRows, loss: Loss) => Promise<void>;

/** Like `startTraining`, for rows that are prepared and settings that are resolved. */
export async function startOn(
  data: Dataset,
  request: TrainingRequest & { settings: Settings; headStart?: HeadStart },
  pause?: Pause,
): Promise<Training> {
  const { settings } = request;
  const task = taskFor(data.classes.length);
  const loss = lossUnder(request.recipe, settings, request.problem);
  const outputs = task === 'multiclass' ? data.classes.length : 1;
  const opened = await openLearner(request.recipe, { data, settings, loss, outputs }, request.threads ?? 1, pause);
  try {
    await request.headStart?.(opened.rows, loss);
  } catch (error) {
    opened.rows.workspace.release();
    throw error;
  }
  const model: TrainedModel = {
    task,
    ...lossChoiceOf(request.recipe, settings, request.problem),
    problem: request.problem,
    classes: data.classes,
    pipeline: data.pipeline,
    link: loss.link,
    start: opened.learner.start,
    rounds: [],
    roundsInUse: 0,
    decision: { positiveClass: 1, threshold: opened.learner.threshold ?? 0.5 },
    origin: { producer: 'Boostlab', reading: null, notices: [...data.notices, ...opened.learner.notices] },
    training: { settings, history: { train: [], validation: [] } },
  };
  return new RoundLoop(model, data, opened, request.biasFactor);
}

/** Trains one model to the end. With `folds`, that is the first member: `averageFolds` adds the others. */
export async function trainModel(
  table: Table,
  request: TrainingRequest,
  { signal, onProgress }: Progress = {},
): Promise<{ model: TrainedModel; data: Dataset; threads: number }> {
  signal?.throwIfAborted();
  const pause = signal && pauseFor(signal);
  const training = await startTraining(table, request, pause);
  return { model: await finish(training, { pause, onProgress }), data: training.data, threads: training.threads };
}

/** Grows the remaining rounds, and frees what training holds. */
export async function finish(
  training: Training,
  { pause, onProgress }: { pause?: Pause } & Pick<Progress, 'onProgress'> = {},
): Promise<TrainedModel> {
  const { model } = training;
  try {
    for (let reported = 0; training.advance(); ) {
      if (model.rounds.length > reported) onProgress?.(++reported / model.training.settings.rounds);
      if (pause) await pause();
    }
  } finally {
    training.dispose();
  }
  onProgress?.(1);
  return model;
}

/** The request that trains a model again on all rows, for the rounds that it uses. */
export function refitRequest(model: TrainedModel, threads?: number): TrainingRequest {
  const rounds = Math.max(1, model.members?.[0].rounds ?? model.roundsInUse);
  const settings = { ...model.training.settings, rounds, validation: 0, test: 0, earlyStopping: false };
  return { problem: model.problem, recipe: model.recipe, settings, threads, biasFactor: model.logTarget?.factor };
}
