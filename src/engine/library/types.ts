// The library's public types. They are released: add to them, but change or remove nothing.
import type { Check } from '../evaluation/checklist/types';
import type { ErrorFigures, Ranking, Segment, Stakes } from '../evaluation/deciding/types';
import type { Notice } from '../messages';
import type { SettingOverrides } from '../recipes/settings';
import type { RecipeName } from '../recipes/types';
import type { MetricName } from '../settings/metrics';

export type { Check, Ranking, Segment, Stakes };
export type ColumnType = 'number' | 'category' | 'date' | 'duration' | 'text';
export type Task = 'regression' | 'classification';
export type Recipe = RecipeName;
export type Metric = MetricName;

/** Any of the recipe's settings. The rest take their defaults. */
export type Settings = SettingOverrides;

/** A `Blob`, a `File`, or anything else whose bytes can be streamed more than once. */
export interface FileLike {
  readonly name?: string;
  readonly size: number;
  /** A new `ReadableStream` of `Uint8Array`s. */
  stream(): { getReader(): unknown };
  /** The same bytes in pieces, each of which may overwrite the one before. A large file is read faster through this. */
  pieces?(): Iterable<Uint8Array>;
}

/** A file's content. A string is the text itself, never a path. */
export type Content = string | Uint8Array | ArrayBuffer | FileLike;

/** A folder of data files. Each file's name is its path inside the folder, with `/` between the parts. */
export interface DataFolder {
  readonly name?: string;
  readonly files: readonly FileLike[];
}

/** A file in any supported format, a folder of part files, or an array with one object for each row. */
export type TableSource = Content | DataFolder | readonly object[];

/** A table, or a source that is read first. */
export type Data = Table | TableSource;

/** A folder whose files are read on demand. */
export interface Folder {
  /** Paths inside the folder, with `/` between their parts. */
  readonly paths: readonly string[];
  read(path: string): Promise<Uint8Array>;
}

/** A model file, or a saved Spark model as a zip or a folder. */
export type ModelSource = Content | Folder;

/** A handle on typed columns, from `readTable`. */
export interface Table {
  readonly name: string;
  readonly rowCount: number;
  readonly columns: readonly { readonly name: string; readonly type: ColumnType }[];
  /** What was repaired, assumed or left out in reading. */
  readonly notices: readonly Notice[];
}

/** A handle on a model, from `train` or `loadModel`. */
export interface Model {
  readonly target: string;
  readonly task: Task;
  /** Empty for regression. */
  readonly classes: readonly string[];
  /** The columns that `predict` needs. */
  readonly columns: readonly string[];
  /** What the trees split on. A date column gives several features. */
  readonly features: readonly string[];
  /** The rounds that were grown, and how many of them predictions use. */
  readonly rounds: number;
  readonly roundsInUse: number;
  readonly notices: readonly Notice[];
}

/** A model straight from `train`. */
export interface TrainedModel extends Model {
  readonly report: TrainingReport;
}

/** With `refit`, this describes the first training, which chose the number of rounds. */
export interface TrainingReport {
  readonly rows: { readonly training: number; readonly validation: number; readonly test: number };
  readonly features: number;
  readonly rounds: number;
  readonly roundsInUse: number;
  /** With the setting `folds`: how many models were averaged. Their rounds are counted together. */
  readonly members?: number;
  /** At `roundsInUse`. `label` is for display, such as "mean squared error". */
  readonly loss: { readonly label: string; readonly training: number; readonly validation?: number };
  /** The rows of the second training, if there was one. */
  readonly refitRows?: number;
  /** Its warnings are among the model's notices too. */
  readonly checklist: readonly Check[];
}

/** Later releases may add stages. */
export type ProgressStage = 'reading' | 'training' | 'refitting' | 'checking' | 'tuning' | 'predicting' | 'explaining';

export interface ProgressOptions {
  /** Cancels the call, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** `share` runs from 0 to 1 within each stage. */
  onProgress?: (share: number, stage: ProgressStage) => void;
  /** Changes the speed, never the result. In Node it defaults to all cores, up to 8. Elsewhere there is one thread. */
  threads?: number;
}

/** Whatever is left out is detected. */
export interface ReadOptions {
  /** What messages call the table. Defaults to a `File`'s name. */
  name?: string;
  encoding?: string;
  /** A space stands for any run of spaces and tabs. */
  delimiter?: string;
  decimalMark?: '.' | ',';
  /** The line on which the header starts, from 1; 0 for a file without one. */
  headerRow?: number;
  /** A workbook's sheet, or a file in a zip archive. */
  sheet?: string;
  /** How to read 01/02/2024. */
  dateOrder?: 'dayFirst' | 'monthFirst';
  /** Two-digit years fall in the 100 years from this one. Defaults to 1969. */
  centuryStart?: number;
  /** Further spellings of "missing". */
  missingMarkers?: readonly string[];
  columnTypes?: Readonly<Record<string, ColumnType>>;
  /** Keeps a seeded random sample of at most this many rows. */
  sampleRows?: number;
}

export interface DataOptions extends ProgressOptions {
  /** How to read the data, where it is not yet a `Table`. */
  read?: ReadOptions;
}

export interface InspectOptions extends DataOptions {
  /** Marks this column as the target, and warns of columns that leak it. */
  target?: string;
}

/** Numbers have `sum`, `min` and `max`; dates and durations `min` and `max`; labels `distinct` and `commonest`. */
export interface ColumnReport {
  name: string;
  type: ColumnType;
  role: 'feature' | 'target' | 'ignore';
  /** Why the column is ignored. */
  reason?: string;
  missing: number;
  sum?: number;
  min?: number | string;
  max?: number | string;
  distinct?: number;
  commonest?: { level: string; count: number }[];
}

export interface Inspection {
  rows: number;
  columns: ColumnReport[];
  notices: Notice[];
  /** The format, and the options that were chosen or detected. */
  reading: Omit<ReadOptions, 'name'> & { format: string; archive?: string; sheets?: string[] };
  /** The same as a table of text, for a terminal. */
  text: string;
}

/** What to learn and how, for `train` and `tune`. */
export interface LearnOptions extends DataOptions {
  target: string;
  /** Inferred from the target unless given. */
  task?: Task;
  /** Defaults to `standard`. */
  recipe?: Recipe;
  settings?: Settings;
  /** Formula columns by name, such as `{ age: '2024 - [year built]' }`. Any option may name one, and `predict` works them out again. */
  derive?: Readonly<Record<string, string>>;
  /** A formula that is true for the rows to train and validate on. It never drops a row from scored data. */
  where?: string;
  /** Exactly these columns, in this order. Defaults to all but ids, free text and constants. */
  features?: readonly string[];
  drop?: readonly string[];
  /** Number columns whose values are codes. */
  categorical?: readonly string[];
  /** The column of row weights. */
  weight?: string;
  /** A column that multiplies the prediction, such as the years insured. The loss then defaults to `poisson`. */
  exposure?: string;
  /** Learns the target's logarithm. Predictions are still in the target's unit. */
  logTarget?: boolean;
  /** By column: whether the prediction may only go `up`, or only `down`, as that column rises. */
  monotone?: Record<string, 'up' | 'down'>;
  /** Holds out the latest rows by this column. */
  timeColumn?: string;
  /** Keeps rows with the same value in this column on one side of every split. It is no feature unless `features` lists it. */
  group?: string;
  /** Hears each of the result's notices as soon as it is known. */
  onNotice?: (notice: Notice) => void;
}

export interface TrainOptions extends LearnOptions {
  /** Trains again on all rows, for the rounds that the first training chose. */
  refit?: boolean;
  /** Trains with this search's best settings, and stores the search in the model. */
  tuning?: Tuning;
}

export interface TuneOptions extends LearnOptions {
  /** The values to try for each setting. Defaults to a small grid. */
  grid?: { [Name in keyof Settings]?: readonly NonNullable<Settings[Name]>[] };
  /** Draws this many points from the range of each list, in place of the whole grid. */
  random?: number;
  /** 2 to 10, or 1 for one split. Defaults to 5. */
  folds?: number;
  /** Defaults to `rmse`, or `logLoss` for classes. */
  metric?: Metric;
  /** Hears each trial as it finishes. */
  onTrial?: (trial: Trial, progress: { done: number; total: number; metric: Metric }) => void;
}

export interface Trial {
  settings: Settings;
  /** The metric on each fold; null where it has no value. */
  scores: (number | null)[];
  /** The mean and standard deviation of the scores. */
  mean: number | null;
  spread: number | null;
  /** Why these settings could not be scored. */
  failure?: string;
}

/** A handle on a finished search, from `tune`. */
export interface Tuning {
  readonly metric: Metric;
  readonly best: Trial;
  /** Best first. */
  readonly trials: readonly Trial[];
  /** The trials as CSV. */
  readonly csv: string;
  readonly notices: readonly Notice[];
}

/** Every array has one entry per row. It is null where the model's pipeline skips the row. */
export interface Predictions {
  /** A number, or one of `model.classes`. */
  prediction: (number | string | null)[];
  /** By class; empty for regression. */
  probabilities: Record<string, (number | null)[]>;
  /** Where they were asked for: each row's reasons, the strongest first. */
  reasons?: (string[] | null)[];
  /** Where a `range` was asked for: its ends. */
  lower?: (number | null)[];
  upper?: (number | null)[];
  notices: Notice[];
}

export interface PredictOptions extends DataOptions {
  /** Gives each row this many reasons in plain words, from its largest SHAP values. */
  reasons?: number;
  /** For a number: adds `lower` and `upper`, which should hold this share of actual values, from 0.5 to 0.99. */
  range?: number;
}

export interface CsvOptions extends PredictOptions {
  /** Writes only this many rows, from the highest prediction down. Classes are ranked by `probability`, or by the positive class. */
  top?: number;
  /** For the training file: adds the column `split`, which says whether a row was held out. */
  markSplit?: boolean;
  /** Writes only this column and the prediction. */
  id?: string;
  /** The prediction's header. */
  name?: string;
  /** With `id`: writes this class's probability in place of the predicted class. */
  probability?: string;
  /** Puts no apostrophe before text that a spreadsheet would run as a formula. */
  verbatim?: boolean;
  onNotice?: (notice: Notice) => void;
}

export interface EvaluateOptions extends DataOptions {
  /** For two classes: adds the profit and the best threshold to `ranking`. */
  stakes?: Stakes;
  /** Gives actual against expected for each level or band of this column. */
  by?: string;
}

export interface Evaluation extends ErrorFigures {
  /** Gains, deciles and Gini. Absent with many classes, and for a target with negative values. */
  ranking?: Ranking;
  /** For a model with ranges: the share of the rows whose actual value lay within its 90% range, and the median width. */
  range?: { level: number; covered: number; medianWidth: number };
  /** Those of the column `by`. */
  segments?: Segment[];
  /** Levels and bands of the features where the model is clearly off, the worst first. Empty with many classes. */
  worstSegments: Segment[];
  /** The rows that were scored: those with a known target. */
  rows: number;
  /** Those that suit the task. NaN where one has no meaning, such as the AUC of one class. */
  metrics: Partial<Record<Metric, number>>;
  /** Its warnings are among the notices too. */
  checklist: Check[];
  notices: Notice[];
}

/** SHAP values. For each row and output, `base` plus the row's values is the model's score before its link function. */
export interface Explanation {
  features: string[];
  /** One for each class, or just one for regression and for two classes. */
  outputs: {
    /** The class that a high score favours; absent for regression. */
    class?: string;
    base: number;
    /** `values[row][feature]`; null where the model's pipeline skips the row. */
    values: (number[] | null)[];
    /** Where the score is the logarithm of the prediction: `base` in the target's unit. */
    typical?: number;
    /** With `typical`: by how many percent each feature changes it. Applied one after another, they give the prediction. */
    percents?: (number[] | null)[];
  }[];
  notices: Notice[];
}

/** For another program's model, whose file lacks some names. */
export interface LoadOptions extends DataOptions {
  /** Its training data, which supplies the names of the target, the classes, the levels and the columns. */
  data?: Data;
  /** The target among the data's columns. The default is the one that the model predicts best. */
  target?: string;
}

export type ExportFormat = 'debug-string' | 'onnx' | 'pyspark' | 'spark-notebook' | 'sql' | 'xgboost';

export interface ExportOptions {
  format: ExportFormat;
  /** In the debug string, prints names in place of Spark's indices. */
  byName?: boolean;
  /** For SQL. The default is `sqlite`. */
  dialect?: 'sqlite' | 'duckdb' | 'postgres' | 'spark';
  /** For SQL: the table that the query reads. The default is `input`. */
  table?: string;
}

export interface Exported {
  /** Bytes for ONNX, otherwise text. */
  content: string | Uint8Array;
  /** Where the export behaves otherwise than the model. */
  notices: Notice[];
}

/** A lesson, a table that one names, or a zip of both. */
export interface CourseFile {
  name: string;
  content: string | Uint8Array;
}

export interface CheckedCourse {
  lessons: { id: string; title: string; part: string }[];
  /** The names of the lessons' files, and of the tables that they use. */
  used: string[];
}
