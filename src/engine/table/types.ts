import type { Notice } from '../messages';

export type ColumnType = 'number' | 'category' | 'date' | 'text';

export interface NumberColumn {
  name: string;
  type: 'number';
  /** NaN is missing. */
  values: Float64Array;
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
}

/** What the user decided about reading. Whatever is left out is detected. */
export interface ReadOptions {
  encoding?: string;
  delimiter?: string;
  decimalMark?: '.' | ',';
  /** The header's record number, from 1; 0 for a file without a header. */
  headerRow?: number;
  missingMarkers?: string[];
  dateOrder?: 'dayFirst' | 'monthFirst';
  sheet?: string;
  /** Pairs of column name and type: a list, because a column may be called `__proto__`. */
  columnTypes?: [string, ColumnType][];
  /** Keep a seeded random sample of about this many rows, for files past the size limits. */
  sampleRows?: number;
}

/** How the file was in fact read. */
export interface Reading {
  fileName: string;
  format: 'csv' | 'libsvm' | 'arff' | 'xlsx' | 'parquet' | 'generated';
  /** The options in force, detected or chosen. `columnTypes` holds only the chosen ones. */
  options: ReadOptions;
  sheets?: string[];
}

export interface Table {
  rowCount: number;
  columns: Column[];
  notices: Notice[];
  reading: Reading;
}
