import { gatherRows, SparseValues } from './sparse';
import type { Column, NumberColumn, Table } from './types';

/** The last dense copy, so that a loop over `column.values[row]` makes only one. */
let latest: { sparse: SparseValues; values: Float64Array } | undefined;

const denseOnDemand = {
  enumerable: true,
  get(this: { sparse: SparseValues }): Float64Array {
    if (latest?.sparse !== this.sparse) latest = { sparse: this.sparse, values: this.sparse.subarray() };
    return latest.values;
  },
};

/** A spread or a structured clone of this column is an ordinary dense one. */
export function sparseColumn(name: string, sparse: SparseValues): NumberColumn {
  const column = { name, type: 'number' } as NumberColumn;
  return Object.defineProperties(column, { sparse: { value: sparse }, values: denseOnDemand });
}

/** A column with more of its cells filled is held as an ordinary array. */
export const MOST_FILLED = 0.1;
/** A few sparse columns save too little to be worth their slower cells. */
const FEWEST_COLUMNS = 64;

/** `rows` is room for the work. A blank, an infinity and -0 cannot be held. */
function asSparse(values: Float64Array, rows: Int32Array): SparseValues | undefined {
  const bits = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  let count = 0;
  for (let first = 0; first < values.length; first += 256) {
    for (let row = first, end = Math.min(values.length, first + 256); row < end; row++) {
      rows[count] = row;
      count += Number((bits[2 * row] | bits[2 * row + 1]) !== 0);
    }
    // Dense columns are given up within their first rows.
    if (count > 128 + 2 * MOST_FILLED * first) return undefined;
  }
  if (count > MOST_FILLED * values.length) return undefined;
  const filled = gatherRows(values, rows.subarray(0, count));
  const canHold = filled.every((value) => value !== 0 && Number.isFinite(value));
  return canHold ? new SparseValues(values.length, rows.slice(0, count), filled) : undefined;
}

/** The table with its columns of mostly zeros held sparse, if it has many of them, as a one-hot table does. */
export function compacted(table: Table): Table {
  if (table.columns.length < FEWEST_COLUMNS) return table;
  const rows = new Int32Array(table.rowCount);
  const found = table.columns.map((column) =>
    column.type === 'number' && !column.isDuration ? asSparse(column.values, rows) : undefined,
  );
  if (found.filter(Boolean).length < FEWEST_COLUMNS) return table;
  const columns = table.columns.map((column, index) => {
    const values = found[index];
    return values ? sparseColumn(column.name, values) : column;
  });
  return { ...table, columns };
}

type PackedColumn = Column | { name: string; type: 'sparse'; rows: Int32Array; filled: Float64Array };

/** A table on its way to another thread, which would otherwise receive its sparse columns dense. */
export type PackedTable = Omit<Table, 'columns'> & { columns: PackedColumn[] };

export function packTable(table: Table): PackedTable {
  const columns = table.columns.map((column): PackedColumn => {
    if (column.type !== 'number' || !column.sparse) return column;
    return { name: column.name, type: 'sparse', rows: column.sparse.rows, filled: column.sparse.filled };
  });
  return { ...table, columns };
}

export function unpackTable(table: PackedTable): Table {
  const columns = table.columns.map((column) =>
    column.type === 'sparse'
      ? sparseColumn(column.name, new SparseValues(table.rowCount, column.rows, column.filled))
      : column,
  );
  return { ...table, columns };
}
