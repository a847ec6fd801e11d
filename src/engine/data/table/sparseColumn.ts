import { SparseValues } from './sparse';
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
