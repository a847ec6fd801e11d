import type { Notice } from '../../messages';
import type { Table } from '../table/types';

/** A column that is worked out, row by row, from other columns. */
export interface Formula {
  name: string;
  formula: string;
}

/** A column of the file, as training spelled and read it. */
export interface SourceColumn {
  column: string;
  type: 'number' | 'date' | 'category';
}

export interface FittedFormula extends Formula {
  /** The file's columns that it depends on, also through other formulas. */
  reads: SourceColumn[];
}

/** What a model keeps of its formulas. */
export interface FittedFormulas {
  formulas?: FittedFormula[];
  /** It chose the training rows, and takes no part in a prediction. */
  filter?: Omit<FittedFormula, 'name'>;
}

/** A table whose last columns may come from formulas. It is plain data, so it can be sent to a worker. */
export interface DerivedTable extends Table {
  derived?: {
    fitted: FittedFormulas;
    /** 1 for each row that the filter keeps. */
    kept?: Uint8Array;
    notices: Notice[];
  };
}

/** A condition is 1 or 0, and a date is milliseconds since 1970. Only `""` and `BLANK()` have the type `blank`. */
export type ValueType = 'number' | 'condition' | 'date' | 'text' | 'blank';

/** Positions in a formula's text: from the first, up to but not including the second. */
export interface Place {
  from: number;
  to: number;
}
