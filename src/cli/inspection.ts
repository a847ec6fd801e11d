import { leakNotices } from '../engine/data/roles/leaks';
import { type ColumnRole, suggestProblem, suggestRoles } from '../engine/data/roles/roles';
import { readTable } from '../engine/data/table/read';
import { summariseColumn } from '../engine/data/table/summary';
import type { Column, ColumnType, Table } from '../engine/data/table/types';
import { counted, listed, quoted, whole } from '../engine/wording';
import { fileSource } from './files';
import { print, printNotices } from './output';
import { type ReadFlags, readOptionsFrom } from './readOptions';

/** Numbers have `sum`, `min` and `max`; dates `min` and `max`; labels `distinct` and their `commonest` levels. */
interface ColumnReport extends ColumnRole {
  type: ColumnType;
  missing: number;
  sum?: number;
  min?: number | string;
  max?: number | string;
  distinct?: number;
  commonest?: { level: string; count: number }[];
}

function reportColumn(column: Column, { name, role, reason }: ColumnRole): ColumnReport {
  const { missing, distribution } = summariseColumn(column);
  const report = { name, type: column.type, role, reason, missing };
  if (!distribution) return column.type === 'number' ? { ...report, sum: 0 } : report;
  if (distribution.kind === 'levels')
    return { ...report, distinct: distribution.distinct, commonest: distribution.top };
  const { sum, min, max, range } = distribution;
  return range ? { ...report, min: range[0], max: range[1] } : { ...report, sum, min, max };
}

function valuesText({ min, max, distinct, commonest }: ColumnReport): string {
  if (commonest)
    return listed(
      commonest.map(({ level }) => quoted(level)),
      3,
      distinct,
    );
  return min === undefined ? '' : `${min} to ${max}`;
}

function asText({ rowCount, reading }: Table, columns: ColumnReport[]): string {
  const { encoding, delimiter, sheet } = reading.options;
  const how = [
    reading.archive,
    reading.format,
    encoding,
    delimiter && `delimiter ${JSON.stringify(delimiter)}`,
    sheet && `sheet ${quoted(sheet)}`,
  ];
  const rows = [
    ['column', 'type', 'role', 'missing', 'values'],
    ...columns.map((column) => [
      column.name,
      column.type,
      column.role,
      whole(column.missing),
      column.reason ? `set aside: ${column.reason}` : valuesText(column),
    ]),
  ];
  const widths = rows[0].map((_, field) => Math.min(40, Math.max(...rows.map((row) => row[field].length))));
  const lines = rows.map((row) =>
    row
      .map((cell, field) => cell.padEnd(widths[field]))
      .join('  ')
      .trimEnd(),
  );
  const size = `${counted(rowCount, 'row')}, ${counted(columns.length, 'column')}`;
  return `${reading.fileName}: ${size} (${how.filter(Boolean).join(', ')})\n\n${lines.join('\n')}\n`;
}

export async function inspect(path: string, flags: ReadFlags & { json?: boolean; target?: string }): Promise<void> {
  const table = await readTable(await fileSource(path), readOptionsFrom(flags));
  const problem = flags.target === undefined ? undefined : suggestProblem(table, flags.target);
  const roles = suggestRoles(table, problem?.target);
  const columns = table.columns.map((column, index) => reportColumn(column, roles[index]));
  const notices = [...table.notices, ...(problem ? leakNotices(table, problem) : [])];
  if (!flags.json) {
    await print(asText(table, columns));
    printNotices(notices);
    return;
  }
  const { format, archive, sheets, options } = table.reading;
  const report = {
    rows: table.rowCount,
    columns,
    notices: notices.map(({ text }) => text),
    reading: { format, archive, sheets, ...options },
  };
  await print(`${JSON.stringify(report, null, 2)}\n`);
}
