import type { Notice, Progress } from '../../messages';
import type { SparseValues } from './sparse';

export type ColumnType = 'number' | 'category' | 'date' | 'duration' | 'text';

export type DecimalMark = '.' | ',';
export type DateOrder = 'dayFirst' | 'monthFirst';

export interface NumberColumn {
  name: string;
  type: 'number';
  /** NaN is missing. */
  values: Float64Array;
  /** Where this is set, `values` is a dense copy that is made on demand. See `numbersOf`. */
  readonly sparse?: SparseValues;
  /** The values are seconds. To a model a duration is a number like any other. */
  isDuration?: boolean;
}

export interface DateColumn {
  name: string;
  type: 'date';
  /** Milliseconds since 1970, read as UTC. NaN is missing. */
  values: Float64Array;
  hasDate: boolean;
  hasTime: boolean;
}

/** `text` is a label column with too many distinct values to be a useful category. */
export interface LabelColumn {
  name: string;
  type: 'category' | 'text';
  /** Indices into `levels`; -1 is missing. */
  codes: Int32Array;
  levels: string[];
}

export type Column = NumberColumn | DateColumn | LabelColumn;

/** A file that can be read more than once. A browser `File` is one. */
export interface ByteSource {
  name: string;
  size: number;
  stream(): ReadableStream<Uint8Array>;
  /** The same bytes in pieces that overwrite one another, which spares fresh memory for each. */
  pieces?(): Iterable<Uint8Array>;
}

/** A folder, which has no bytes of its own. The names of its files are paths within it, with `/`. */
export interface FolderSource extends ByteSource {
  files: ByteSource[];
}

/** What the user decided about reading. Whatever is left out is detected. */
export interface ReadOptions {
  encoding?: string;
  /** A space stands for any run of spaces and tabs. */
  delimiter?: string;
  decimalMark?: DecimalMark;
  /** The line on which the header starts, from 1; 0 for a file without a header. */
  headerRow?: number;
  /** Further spellings of "missing", in every column, whatever their letter case. */
  missingMarkers?: string[];
  dateOrder?: DateOrder;
  /** The first of the hundred years in which two-digit years fall. */
  centuryStart?: number;
  sheet?: string;
  /** Pairs of column name and type: a list, because a column may be called `__proto__`. */
  columnTypes?: [string, ColumnType][];
  /** Keep a seeded random sample of at most this many rows, for files past the size limits. */
  sampleRows?: number;
  /** How a model's training file was read. It decides whatever is ambiguous in this file. */
  trainedOn?: Reading;
  /** Read by the rules of version 1, for work that was stored under them. */
  legacy?: boolean;
}

/** One field of the file's records, and how its cells were read. */
export interface FieldReading {
  name: string;
  /** Absent where the field has neither a name nor values, and so is no column of the table. */
  type?: ColumnType;
  /** The spellings that were met and read as missing, besides the blank. */
  missing?: string[];
  /** For numbers: how `1,234` and `1.234` were read. */
  decimalMark?: DecimalMark;
  /** For numbers that needed more than trimming: decimal commas, grouping, currency, percent, brackets. */
  formatted?: boolean;
  /** For numbers: the currency, percent sign or unit that was dropped. */
  unit?: string;
  /** For numbers: some had a status flag, or marked a bound as `250,000+` does. */
  marked?: boolean;
  /** For numbers: what `2,500-` meant, if such a cell was met. */
  trailingMinus?: 'bound' | 'negative';
  /** For labels: declared levels that would otherwise be merged or read as missing. */
  verbatim?: string[];
  /** For dates: some were quarters, weeks or the like, or followed a declared pattern. */
  respelled?: boolean;
  /** The file declares it to be the index of a pandas frame. */
  isIndex?: boolean;
  /** For yes-or-no labels: the level for no, then the level for yes. */
  booleans?: [string, string];
  /** For codes with leading zeros: their common length. */
  digits?: number;
  /** For dates: how `01/02/2024` was read. */
  dateOrder?: DateOrder;
  /** For dates: the first one, as written. */
  example?: string;
}

/** How the file was in fact read. */
export interface Reading {
  fileName: string;
  /** The version of the reader's rules; absent for version 1. */
  rules?: number;
  format: 'csv' | 'json' | 'libsvm' | 'arff' | 'xlsx' | 'parquet' | 'generated';
  /** The options in force, detected or chosen. `columnTypes` holds only the chosen ones; `sampleRows` is set only for a sample. */
  options: ReadOptions;
  /** A workbook's sheets, or an archive's files. `options.sheet` is the one that was read. */
  sheets?: string[];
  /** For LIBSVM: the indices start at 0, not at 1. */
  zeroBased?: boolean;
  archive?: 'gzip' | 'zip';
  /** How many part files make up the table, where it comes in parts. */
  parts?: number;
  /** How many rows of the header were joined into the names. */
  headerLines?: number;
  /** Every field of the file, in its order. */
  fields?: FieldReading[];
  /** The line on which the first row of data starts. */
  firstLine?: number;
  /** How many records below that line are not rows: notes, totals, repeated headers, overlong rows. Blank ones are not counted. */
  skippedRows?: number;
  /** The cells of the first 50 records that were left out as titles, notes or totals. */
  asides?: string[][];
  /** The line of a row that was recognised as a total by its values, which are the sums of the other rows. */
  totalLine?: number;
  /** For a sample: the number of rows in the whole file. */
  sampledFrom?: number;
}

export interface Table {
  rowCount: number;
  columns: Column[];
  notices: Notice[];
  reading: Reading;
}

/** A piece of a file's bytes. `share` says how much of the file has been read once it is used up. */
export interface Chunk {
  bytes: Uint8Array;
  share: number;
}

/** A file's content, out of any archive. */
export interface Content {
  name: string;
  /** Unknown inside gzip. */
  size: number | undefined;
  /** Present for a folder. */
  files?: (Content & { size: number })[];
  /** With `reusing`, a chunk may be overwritten by the next. */
  chunks(reusing?: boolean): AsyncGenerator<Chunk>;
}

export interface ReadProgress extends Progress {
  /** Yields to the event loop, so that `signal` can be aborted. */
  pause?: () => Promise<void>;
  /** Changes the speed, never the table. Defaults to the host's number. */
  threads?: number;
}
