import { deviation, mean } from 'd3-array';
import { isTrainingData } from '../../engine/data/features/dataset';
import { cellText } from '../../engine/data/table/columns';
import type { Column, ColumnType } from '../../engine/data/table/types';
import type { CallContext } from '../protocol';

/** Nothing here is a cell of any one row. */
export interface ColumnFacts {
  name: string;
  type: ColumnType;
  blanks: number;
  /** For numbers. */
  mean?: number;
  deviation?: number;
  /** For categories and text. */
  levels?: number;
}

export interface DataFacts {
  columns: ColumnFacts[];
  /** False where a saved model is open on other rows than it learned from. */
  trainedOn: boolean;
  /** The cells of the first rows, by row and then column. */
  firstRows: string[][];
}

function factsOf(column: Column): ColumnFacts {
  const { name, type } = column;
  if ('codes' in column) {
    const blanks = column.codes.reduce((count, code) => count + Number(code < 0), 0);
    return { name, type, blanks, levels: column.levels.length };
  }
  const { values } = column;
  const blanks = values.reduce((count, value) => count + Number(Number.isNaN(value)), 0);
  if (type === 'date' || values.length - blanks < 2) return { name, type, blanks };
  return { name, type, blanks, mean: mean(values), deviation: deviation(values) };
}

export async function dataFacts({ rows }: { rows: number }, context: CallContext): Promise<DataFacts> {
  const { data, file } = context.session.requireData();
  const { table } = file;
  const columns: ColumnFacts[] = [];
  for (const column of table.columns) {
    columns.push(factsOf(column));
    await context.pause();
  }
  const firstRows = Array.from({ length: Math.min(rows, table.rowCount) }, (_, row) =>
    table.columns.map((column) => cellText(column, row)),
  );
  return { columns, trainedOn: isTrainingData(data), firstRows };
}
