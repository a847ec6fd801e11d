import type { Notice } from '../../messages';
import type { ColumnType, DecimalMark, Reading, Table } from './types';

export interface NumberCounts {
  /** Cells that were left as NaN. */
  unread: number;
  /** Cells such as `1.234`, whose mark could also be grouping thousands. */
  ambiguous: number;
  /** Cells whose mark can only be a decimal mark. */
  decimals: number;
}

/** Lines that each hold one record, left as UTF-8 so that no string is made for a number or a known label. */
export interface PlainRows {
  readonly width: number;
  readonly count: number;
  readonly firstLine: number;
  readonly share: number;
  cell(row: number, field: number): string;
  record(row: number): string[];
  /** The row's first filled field, unless that starts and ends as a number does, or fewer than three are filled. */
  lead(row: number): number | 'number' | 'sparse';
  slice(from: number, to: number): PlainRows;
  /** Reads cells such as `-12.5` into `values`, from `offset` on, and leaves NaN for all others. */
  readNumbers(field: number, mark: DecimalMark, values: Float64Array, offset: number): NumberCounts;
  /** `codeOf` must give one field's cell the same code throughout a pass. It is asked only about new cells. */
  readLabels(field: number, codeOf: (cell: string) => number, codes: Int32Array, offset: number): void;
  /** One or more fields of each row, joined as CSV. Undefined for a row with a cell that a spreadsheet might run. */
  asCsv(fields: number[]): (string | undefined)[];
}

/** Records that follow one another, with the line on which each starts. */
export interface RecordBatch {
  records: string[][];
  lines: number[];
  share: number;
}

/** A batch may share its memory with the next one, so use it before asking for that. */
export type Batch = RecordBatch | PlainRows;

/** `labels` is a category or text, whichever the number of distinct values calls for. */
export type DeclaredType = ColumnType | 'labels';

/** What a format says of one column. It beats whatever the cells look like. */
export interface Declaration {
  name: string;
  type?: DeclaredType;
  /** The values were strings, so numbers among them may be codes. */
  hasStrings?: boolean;
  /** Present where the levels are declared: the only spellings that mean missing. No two levels are then merged. */
  missing?: string[];
  /** A pattern of Java's SimpleDateFormat. */
  datePattern?: string;
  isIndex?: boolean;
}

/** The common form of all formats: records of cells as written, which can be iterated more than once. */
export interface Records extends Pick<Reading, 'format' | 'options' | 'sheets' | 'archive' | 'zeroBased' | 'parts'> {
  /** The format stores numbers as numbers, so a point is always a decimal point. */
  storesNumbers?: boolean;
  /** Present where the format names its columns, so that every record is a row. */
  declared?: Declaration[];
  /** For a sheet, whose cells are typed one by one: the type that a field has from this line on, if its cells tell. */
  typeBelow?(line: number, field: number): DeclaredType | undefined;
  /** The same rows with fewer fields, where the format reads the others faster by itself. Its `complete` adds them. */
  narrowed?: Records;
  /** Adds the columns that the format has read by itself, and so left out of its records. */
  complete?(table: Table): Table;
  /** Adds the pass's notices to `notices` before it ends. Records of `width` fields may come as `PlainRows`. */
  batches(notices: Notice[], width?: number): AsyncGenerator<Batch> | Generator<Batch>;
}

export function rowsIn(batch: Batch): number {
  return 'records' in batch ? batch.records.length : batch.count;
}

export function recordsOf(batch: Batch): string[][] {
  return 'records' in batch ? batch.records : Array.from({ length: batch.count }, (_, row) => batch.record(row));
}
