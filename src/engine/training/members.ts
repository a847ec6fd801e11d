import { minIndex, range, sum } from 'd3-array';
import { weightsFor } from '../data/features/counts';
import { profileOf } from '../data/features/profile';
import type { Dataset, RowSplit } from '../data/features/types';
import { type Notice, type Pause, Refusal } from '../messages';
import { meanLoss } from '../model/meanLoss';
import { averageOf } from '../model/members';
import { predictScores } from '../model/predict';
import type { Member, TrainedModel, Tree } from '../model/types';
import { lossOf } from '../recipes';
import type { SettingOverrides, Settings } from '../settings/types';
import { counted } from '../wording';
import { correctBias } from './bias';
import { growCurves } from './curves/trees';
import { foldSplits, foldsRotate, pooledRows, validationScores } from './folds';
import { type GrownMember, growAll, type MemberJob } from './memberPool';
import { finish, type HeadStart, startOn } from './train';

function quicker({ learningRate, patience }: Settings, factor: number): SettingOverrides {
  return { learningRate: Math.min(1, factor * learningRate), patience: Math.ceil(patience / 2) };
}

function atRandom(given: Settings): SettingOverrides {
  return {
    ...quicker(given, 2),
    cutsPerFeature: 1,
    clearWin: 0,
    featureFraction: Math.min(0.3, given.featureFraction),
  };
}

/** Variations of the settings. None boosts deeper trees or smaller leaves than were asked for. */
const variants: Record<string, (given: Settings) => SettingOverrides> = {
  given: () => ({}),
  curves: atRandom,
  shallow: (given) => ({ ...quicker(given, 2.5), maxDepth: Math.min(2, given.maxDepth) }),
  random: atRandom,
};

/** The time to fit curves grows with the square of the classes. */
const MOST_CURVED_CLASSES = 10;

/** The variants that each fold trains. Curves are fitted by Newton steps; where they cannot be, shallow trees stand in. */
function variantsFor(first: TrainedModel, { split }: Dataset): string[] {
  // Without validation rows nothing can judge a variant.
  if (split.validation.length === 0) return ['given'];
  const hasCurves = lossOf(first).leafRule === 'newton' && first.classes.length <= MOST_CURVED_CLASSES;
  return hasCurves ? ['given', 'curves'] : ['given', 'shallow', 'random'];
}

/** Averaging smooths larger steps, so after the first member the given settings take this multiple of their rate. */
const HASTE = 1.6;
/** The average is shared out among the variants in this many equal parts. The first goes to the given settings. */
const SHARES = 10;
/** An average overfits later than its members, so each keeps up to this multiple of its own best round. */
const OVERRUN = 1.3;

/** `curves` are the rounds that the model's own trees started from. */
function asMember(model: TrainedModel, { matrix, split }: Dataset, curves: Tree[][] = []): GrownMember {
  const rounds = [...curves, ...model.rounds.slice(0, Math.max(1, Math.round(OVERRUN * model.roundsInUse)))];
  const trees = { start: model.start, rounds, roundsInUse: rounds.length };
  return { ...trees, scores: predictScores({ ...model, ...trees }, matrix, { rows: split.validation }) };
}

export async function growMember(
  shared: Dataset,
  { split, fromCurves, ...request }: MemberJob,
  { threads, pause }: { threads?: number; pause?: Pause } = {},
): Promise<GrownMember> {
  const data = { ...shared, split };
  const settings = { ...request.settings };
  let curves: Tree[][] = [];
  const headStart: HeadStart = async (rows, loss) => {
    if (!fromCurves) return;
    curves = await growCurves({ data, rows, loss, countWeights: settings.countWeights, pause }, settings);
    // A refit is told its rounds, and the curves were among them.
    if (split.validation.length === 0) settings.rounds = Math.max(1, settings.rounds - curves.length);
  };
  // A log target's factor belongs to the average.
  const training = await startOn(data, { ...request, settings, threads, biasFactor: 1, headStart }, pause);
  return asMember(await finish(training, { pause }), data, curves);
}

/** A split for each fold. Refuses rows that cannot be dealt into so many. */
export function memberSplits(data: Dataset, settings: Settings): RowSplit[] {
  const { folds } = settings;
  if (!foldsRotate(data)) return range(folds).map(() => data.split);
  const canJudge = ({ validation }: RowSplit): boolean => validation.some((row) => data.weights?.[row] !== 0);
  try {
    const splits = foldSplits(data, settings, folds);
    if (splits.every(canJudge)) return splits;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
  }
  throw new Refusal(
    'tooFewRows',
    `There are too few ${data.groups ? 'groups' : 'rows'} to make ${folds} folds. Use fewer folds or more rows.`,
    { fixes: [{ label: 'Train one model', settings: { folds: 1 } }] },
  );
}

/** Each member's weight, by forward selection: each part in turn goes to the variant that lowers the validation loss most. */
function chooseWeights(first: TrainedModel, data: Dataset, jobs: MemberJob[], grown: GrownMember[]): number[] {
  const { folds } = first.training.settings;
  const parts = range(jobs.length / folds).map((variant): number => (variant === 0 ? 1 : 0));
  const lossWith = (added: number): number =>
    sum(range(folds), (fold) => {
      const rows = jobs[fold].split.validation;
      const scores = new Float64Array(grown[fold].scores.length);
      for (const [variant, count] of parts.entries()) {
        const share = (count + Number(variant === added)) / (sum(parts) + 1);
        const own = grown[variant * folds + fold].scores;
        for (let at = 0; at < scores.length; at++) scores[at] += share * own[at];
      }
      return rows.length * meanLoss(first, { ...data, weights: weightsFor(data, rows) }, rows, scores);
    });
  while (parts.length > 1 && sum(parts) < SHARES) parts[minIndex(parts.keys(), lossWith)]++;
  return parts.flatMap((count) => new Array<number>(folds).fill(count / sum(parts) / folds));
}

function averagedNotice(data: Dataset, { folds }: Settings, members: number): Notice {
  const how = foldsRotate(data)
    ? `from ${folds} folds. Each validation row is scored by those that did not learn from it.`
    : data.split.validation.length === 0
      ? 'each trained on all its rows.'
      : `with different seeds. They share one split, ${data.time ? 'so that none learns from later rows than it is judged on' : 'as the weights count cases'}.`;
  return {
    code: 'membersAveraged',
    level: 'info',
    text: `This is the average of ${counted(members, 'model')}, ${how}`,
  };
}

export interface AverageOptions {
  /** The threads that may be used, and how many of them the first member could keep busy. */
  threads?: number;
  threadsPerMember?: number;
  /** For a refit: the average that chose the members, their rounds and weights, and a log target's factor. */
  like?: TrainedModel;
  pause?: Pause;
  onProgress?: (share: number) => void;
}

type Planned = Pick<Member, 'variant' | 'fold'> & { job: MemberJob };

/** Each variant on each split in turn, or the members of `like` again. The first is the model that is already grown. */
function planMembers(first: TrainedModel, data: Dataset, like?: TrainedModel): Planned[] {
  const { problem, recipe, training } = first;
  const splits = memberSplits(data, training.settings);
  const stopsEarly = data.split.validation.length > 0 && training.settings.patience > 0;
  const wanted: (Pick<Member, 'variant' | 'fold'> & Partial<Member>)[] =
    like?.members?.map((member) => ({ ...member, fold: 0 })) ??
    variantsFor(first, data).flatMap((variant) =>
      splits.map((_, fold) => ({ variant, fold: foldsRotate(data) ? fold : 0 })),
    );
  return wanted.map(({ variant, fold, learningRate, rounds = training.settings.rounds }, index) => {
    const hasted = index > 0 && stopsEarly && quicker(training.settings, HASTE);
    const settings = { ...training.settings, ...hasted, ...variants[variant]?.(training.settings), rounds };
    settings.learningRate = learningRate ?? settings.learningRate;
    settings.seed += index;
    return { variant, fold, job: { problem, recipe, split: splits[fold], settings, fromCurves: variant === 'curves' } };
  });
}

/** Trains the other members that the setting `folds` asks for, and averages them with the finished first one. */
export async function averageFolds(first: TrainedModel, data: Dataset, options: AverageOptions): Promise<TrainedModel> {
  const { threads = 1, threadsPerMember = 1, like, pause, onProgress } = options;
  const { training, origin } = first;
  const { settings, history } = training;
  const planned = planMembers(first, data, like);
  const jobs = planned.map(({ job }) => job);
  const others = await growAll(data, jobs.slice(1), {
    size: 2 * threadsPerMember > threads ? 0 : threads,
    here: (job) => growMember(data, job, { threads, pause }),
    ...{ pause, onProgress },
  });
  const grown = [asMember(first, data), ...others];
  const weights = like?.members?.map(({ weight }) => weight) ?? chooseWeights(first, data, jobs, grown);
  const kept = [...grown.keys()].filter((index) => weights[index] > 0);
  const members = kept.map((index): Member => {
    const [{ fold, variant, job }, { start, roundsInUse }] = [planned[index], grown[index]];
    return {
      fold,
      variant,
      weight: weights[index],
      start,
      learningRate: job.settings.learningRate,
      rounds: roundsInUse,
    };
  });
  const learned = { ...data, split: { ...data.split, train: foldsRotate(data) ? pooledRows(data) : data.split.train } };
  const notices = origin.notices.filter(({ code }) => code !== 'logTargetUndone');
  const untilEnd = (losses: number[]): number[] => losses.slice(0, members[0].rounds + 1);
  const model: TrainedModel = {
    ...first,
    ...averageOf(
      kept.map((index) => grown[index]),
      members.map(({ weight }) => weight),
    ),
    members,
    pipeline: first.pipeline.profile ? { ...first.pipeline, profile: profileOf(learned) } : first.pipeline,
    origin: { ...origin, notices: [...notices, averagedNotice(data, settings, members.length)] },
    training: { ...training, history: { train: untilEnd(history.train), validation: untilEnd(history.validation) } },
  };
  if (model.logTarget) correctBias(model, data, like?.logTarget?.factor, await validationScores(model, data));
  return model;
}
