import type { Pipeline, Problem } from '../data/features/types';
import type { Reading } from '../data/table/types';
import type { LinkName } from '../losses/links';
import type { LogTarget } from '../losses/logTarget';
import type { Task } from '../losses/types';
import type { Notice } from '../messages';
import type { LossChoice } from '../recipes';
import type { Tuning } from '../settings/tuning';
import type { Settings } from '../settings/types';

export type { Task };

/** The limit that made a node a leaf. `unknown` is for imported trees. */
export const leafReasons = [
  'maxDepth',
  'maxLeaves',
  'minLeafRows',
  'minLeafWeight',
  'minGain',
  'pure',
  'noCut',
  'pruned',
  'unknown',
] as const;
export type LeafReason = (typeof leafReasons)[number];

/**
 * One tree as parallel arrays with an entry per node. The root is node 0 and a parent comes before
 * its children. Sums cover the training rows that this tree was shown.
 */
export interface Tree {
  /** What a leaf's value is multiplied by: the learning rate, or 1 for Spark's first tree. */
  scale: number;
  /** Index into `Pipeline.features`; -1 in a leaf. */
  feature: number[];
  /** A number goes left when value <= threshold. Always finite; 0 where unused. */
  threshold: number[];
  /** For a category split, the ascending codes that go left; otherwise null. */
  leftCodes: (number[] | null)[];
  /** The side that NaN takes. */
  missingGoesLeft: boolean[];
  /** Child nodes; -1 in a leaf. */
  left: number[];
  right: number[];
  /** What the node would add as a leaf, before `scale`. */
  value: number[];
  /** In the recipe's own unit (Spark's is per unit of weight); 0 in a leaf. */
  gain: number[];
  rows: number[];
  /** Weighted sum of residuals, that is, of negative gradients. */
  sumResiduals: number[];
  /** Weighted sum of Hessians. The Spark recipe has none, so there it is the sum of weights. */
  sumHessians: number[];
  /** null in a split node. */
  leafReason: (LeafReason | null)[];
  /** What SHAP weighs each node by, where that is not `rows`: the cover that another program stored. */
  cover?: number[];
}

/** Mean loss after each round; entry 0 is the starting constant. Empty where a part has no rows. */
export interface History {
  train: number[];
  validation: number[];
}

/** All that it takes to turn a table into predictions. */
export interface Predictor {
  task: Task;
  /** Empty for regression. With two classes, a high score means `classes[1]`. */
  classes: string[];
  pipeline: Pipeline;
  /** The starting score of each output: one per class for softmax, otherwise one. Spark's is 0. */
  start: number[];
  /** Round r (from 1) grew `rounds[r - 1]`, one tree per output. */
  rounds: Tree[][];
  /** The one count of rounds that predictions, metrics, explanations and exports use. */
  roundsInUse: number;
  link: LinkName;
  logTarget?: LogTarget;
  /** For two classes: predict `classes[positiveClass]` when its probability is above `threshold`. */
  decision: { positiveClass: number; threshold: number };
}

/**
 * What turns a prediction into a range, by conformal prediction: a small boosted model says how large an error to
 * expect in a row (its spread), and held-out rows say how errors are distributed in units of that spread.
 */
export interface Ranges {
  /** The rounds in use that were calibrated, and the held-out rows that did it. Rows of unequal weight count as fewer. */
  rounds: number;
  rows: number;
  /** The spread is exp(`start` + `trees`). The trees' feature 0 is the prediction, and feature i is `features[i - 1]`. */
  features: number[];
  start: number;
  trees: Tree[];
  /** For predictions from `from` up to the next band's: ascending, evenly spaced quantiles of error / spread. */
  bands: { from: number; errors: number[] }[];
  /** Whether an error is log(actual / predicted), and not actual − predicted. */
  onLogScale: boolean;
  /** 0 for a target that was never negative. No range reaches below it. */
  floor?: number;
  /** The share of the rows that ranges of 50%, 51%, ... 99% covered, each third when calibrated on the other two. */
  coverage: number[];
}

/** One of the models that an averaged model is made of. */
export interface Member {
  /** The fold whose rows it held out, from 0. */
  fold: number;
  /** Its share of the average. */
  weight: number;
  /** Its own starting scores, and the `scale` that its trees had before they were weighted. */
  start: number[];
  learningRate: number;
  /** How many of the model's rounds are its own. They follow those of the member before it. */
  rounds: number;
  /** The name of its variation of the settings. */
  variant: string;
}

/** Where a model came from. */
export interface Origin {
  /** The program that grew the trees, by the name that users know. */
  producer: string;
  version?: string;
  /** The names that another program's file lacked, and that no table has supplied yet. Placeholders stand for them. */
  unnamed?: ('columns' | 'target' | 'classes')[];
  /** For a model without a record: those of our settings that its file tells. */
  settings?: Partial<Settings>;
  /** For a model without a record: its loss on the rows that it was last opened with. */
  history?: History;
  /** How the training file was read, where that is known. */
  reading: Reading | null;
  /** What was repaired or assumed on the way. */
  notices: Notice[];
}

/** How one run of the model's recipe grew these trees, so that they can be worked through and grown again. */
export interface TrainingRecord {
  settings: Settings;
  history: History;
  /** The search that chose the settings, if there was one. */
  tuning?: Tuning;
}

/**
 * Plain data: it survives `structuredClone`. `problem` and the loss say what the predictor aims at, which is enough to
 * evaluate and explain it on labelled rows; `recipe` says whose conventions its loss and its trees' sums follow.
 */
export interface Model extends Predictor, LossChoice {
  problem: Problem;
  origin: Origin;
  /** Absent where another program's algorithm grew the trees. */
  training?: TrainingRecord;
  /** Present in an average of several models. `training` is then the record of the first. */
  members?: Member[];
  ranges?: Ranges;
}

export type TrainedModel = Model & { training: TrainingRecord };
