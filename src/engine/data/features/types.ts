import type { Notice } from '../../messages';
import type { FittedFormulas, Formula } from '../formulas/types';
import type { SparseValues } from '../table/sparse';

export type Direction = 'up' | 'down';

/** What to learn, by column name. */
export interface Problem {
  target: string;
  task: 'regression' | 'classification';
  /** In the order that the trees number them. */
  features: string[];
  /** Number columns whose values are codes; their levels are numbered in ascending order. */
  categorical: string[];
  weight?: string;
  /** A feature that multiplies the prediction, such as the years insured. No tree asks about it. */
  exposure?: string;
  /** Whether the trees learn the target's logarithm. */
  logTarget?: boolean;
  /** Features whose rise never lowers (`up`) or never raises (`down`) the prediction, or the second class's probability. */
  monotone?: { column: string; direction: Direction }[];
  /** Orders the rows for a time-ordered split; without it, file order does. */
  timeColumn?: string;
  /** Rows with the same value here stay on one side of every split. */
  group?: string;
  /** Further columns. Any of the names above may be one of these. */
  formulas?: Formula[];
  /** A formula that is true for the rows to train and validate on. */
  filter?: string;
}

/** In UTC. `time` is milliseconds since 1970, `month` is 1 to 12, and `weekday` is 1 (Monday) to 7. */
export type DatePart = 'time' | 'year' | 'month' | 'day' | 'weekday' | 'hour';

interface InputSource {
  column: string;
  /** Set where no training row was blank, so that a blank met later is worth a warning. */
  neverBlank?: boolean;
}

/** One slot of the feature vector, as read from a table column. An infinite number is read as a blank. */
export type Input = InputSource & InputReading;

type InputReading =
  | {
      kind: 'number';
      /** LightGBM's setting of that name. */
      zeroAsMissing?: boolean;
      /** Its logarithm is added to the score. SHAP measures that from `meanLog`, its mean over the training rows. */
      exposure?: { meanLog: number };
      monotone?: Direction;
    }
  | { kind: 'date'; part: DatePart }
  | {
      kind: 'category';
      /** Whether the training column held numbers; the levels are then `String(value)`. */
      numeric: boolean;
      /** A level's code is its index. */
      levels: string[];
      /** Rare levels, which share the code `levels.length`. */
      pooled: string[];
      /** For an imported model with a level such as "?", which is read as a blank here: its code. */
      blankCode?: number;
      /** For an imported model whose file lacks the levels: how a table supplies them. See unnamed.ts. */
      unnamed?: 'sorted' | 'codes' | 'hashed';
      /** An unseen or blank value: NaN, Spark's extra last code, a refusal, or a dropped row. */
      invalid: 'missing' | 'keep' | 'error' | 'skip';
    };

/** A fitted step from one feature vector to the next. Arrays have one entry per slot. */
export type PipelineStage =
  /** Fills NaN, and `missingValue` if given. `null` leaves a slot alone. */
  | { kind: 'imputer'; strategy: 'mean' | 'median' | 'mode'; fills: (number | null)[]; missingValue?: number }
  /** Drops rows that still hold a missing value. */
  | { kind: 'dropMissing' }
  /** A listed slot becomes the index of its value. For a `bucketizer`, `values` are edges, and it is that of its bucket. */
  | { kind: 'vectorIndexer'; variant?: 'bucketizer'; values: (number[] | null)[]; invalid: 'keep' | 'error' | 'skip' }
  /** (x - shift) * factor; `null` leaves a slot alone. */
  | { kind: 'standardScaler'; variant?: 'minMaxScaler'; scales: ({ shift: number; factor: number } | null)[] }
  /** Divides each row by its own p-norm. */
  | { kind: 'normalizer'; p: number }
  /** A listed slot becomes that many indicator slots, in place. A larger code gives all zeros. */
  | { kind: 'oneHot'; sizes: (number | null)[] };

export type StageName = PipelineStage['kind'] | 'bucketizer' | 'minMaxScaler';

/** A slot as the trees see it, after every stage. */
export interface Feature {
  /** For display; unique within a model. */
  name: string;
  /** Index into `Pipeline.inputs` of the slot it came from. */
  input: number;
  /** Present for categories: a display name for each code. */
  levels?: string[];
}

/** Everything between a table and the trees. Fitted on training rows only, and stored in the model. */
export interface Pipeline extends FittedFormulas {
  inputs: Input[];
  stages: PipelineStage[];
  features: Feature[];
  /** Stages of an imported Spark pipeline that cannot be run here. Its inputs are then placeholders. */
  unsupported?: string[];
  /** A checksum of the training table, by which a loaded model knows that file again. */
  fittedOn?: string;
  /** Set where the split kept exact copies of a row on one side, so that the training file gets that split back. */
  copiesTogether?: boolean;
  /** Likewise, where it dealt out the cases that the weights count. */
  countsDivided?: boolean;
  profile?: TrainingProfile;
}

/** How one feature was distributed over the training rows. */
export interface FeatureProfile {
  /** The share of rows without a value. */
  blank: number;
  /** For a number. */
  range?: [low: number, high: number];
  /** A number's distinct deciles, or a category's commonest codes. */
  marks: number[];
  /** The share of the filled-in rows up to each decile or with each code, and then of the rest. */
  shares: number[];
}

export interface TrainingProfile {
  /** The training rows, and how many of them the shares come from. */
  rows: number;
  profiled: number;
  features: FeatureProfile[];
  /** Hashes of some or all of the training rows. */
  hashes: number[];
}

/**
 * One feature for every row. NaN is missing; categories are codes. May be the table's own array.
 * Bytes hold only small codes, so write other values into a Float64Array, never into a `slice()`.
 */
export type FeatureValues = Float64Array | Float32Array | Uint8Array | SparseValues;

/** Column-major features, indexed by table row. */
export interface FeatureMatrix {
  rowCount: number;
  columns: FeatureValues[];
}

/** Table rows in each part. Training sums run in the order of `train`. */
export interface RowSplit {
  train: Int32Array;
  validation: Int32Array;
  test: Int32Array;
  /** Where a row's weight counts cases, which are dealt out singly: by table row, those in each part. A row is then in several. */
  counts?: Record<'train' | 'validation' | 'test', Float64Array>;
}

/** A table made ready for one model. Every array is indexed by table row. */
export interface Dataset {
  pipeline: Pipeline;
  matrix: FeatureMatrix;
  /** The number to predict, or an index into `classes`. NaN where it is blank. */
  target: Float64Array;
  /** Empty for regression. */
  classes: string[];
  weights: Float64Array | undefined;
  /** Rows with a blank target, and rows that a stage dropped, are in no part. */
  split: RowSplit;
  /** Rows with the same entry belong together, in folds and intervals as in the split. */
  groups?: Int32Array;
  /** Each row's moment, where the split is time-ordered. */
  time?: Float64Array;
  notices: Notice[];
}

export type CategoryInput = Extract<Input, { kind: 'category' }>;
export type PipelineStageOf<Kind extends PipelineStage['kind']> = Extract<PipelineStage, { kind: Kind }>;

/** The part of a model that says how a labelled table is read. */
export interface FittedProblem {
  problem: Problem;
  pipeline: Pipeline;
  classes: string[];
}
