import type { Problem } from '../features/types';
import { findColumn } from './columns';
import type { Column, Table } from './types';

export interface ColumnRole {
  name: string;
  role: 'feature' | 'target' | 'ignore';
  /** Why the column is set aside. */
  reason?: string;
}

function reasonToIgnore(column: Column): string | undefined {
  if (column.type === 'text') return 'free text or an id';
  return /^(id|rownames)$/i.test(column.name) ? 'an id' : undefined;
}

export function suggestRoles(table: Table, target?: string): ColumnRole[] {
  return table.columns.map((column) => {
    if (column.name === target) return { name: column.name, role: 'target' };
    const reason = reasonToIgnore(column);
    return reason ? { name: column.name, role: 'ignore', reason } : { name: column.name, role: 'feature' };
  });
}

export function suggestTarget(table: Table): string {
  return table.columns[table.reading.format === 'libsvm' ? 0 : table.columns.length - 1].name;
}

export function suggestProblem(table: Table, target: string): Problem {
  const column = findColumn(table, target);
  const measured = 'values' in column && new Set(column.values.filter((value) => !Number.isNaN(value))).size > 2;
  const features = suggestRoles(table, column.name).filter(({ role }) => role === 'feature');
  return {
    target: column.name,
    task: measured ? 'regression' : 'classification',
    features: features.map(({ name }) => name),
    categorical: [],
  };
}
