import { max } from 'd3-array';
import { leakNotices } from '../data/roles/leaks';
import { type ColumnRole, suggestProblem, suggestRoles } from '../data/roles/roles';
import { typeOf } from '../data/table/columns';
import { summariseColumn } from '../data/table/summary';
import type { Column, Table } from '../data/table/types';
import { counted, listed, quoted, whole } from '../wording';
import { checkOptions, dataRules, text } from './options';
import { openData } from './reading';
import type { ColumnReport, Data, Inspection, InspectOptions } from './types';

function reportColumn(column: Column, { name, role, reason }: ColumnRole): ColumnReport {
  const { missing, distribution } = summariseColumn(column);
  const report = { name, type: typeOf(column), role, reason, missing };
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
  const widths = rows[0].map((_, field) => Math.min(40, max(rows, (row) => row[field].length) ?? 0));
  const lines = rows.map((row) =>
    row
      .map((cell, field) => cell.padEnd(widths[field]))
      .join('  ')
      .trimEnd(),
  );
  const size = `${counted(rowCount, 'row')}, ${counted(columns.length, 'column')}`;
  return `${reading.fileName}: ${size} (${how.filter(Boolean).join(', ')})\n\n${lines.join('\n')}\n`;
}

export async function inspect(data: Data, options: InspectOptions): Promise<Inspection> {
  checkOptions('inspect', options, { target: text, ...dataRules });
  const { table } = await openData(data, options);
  const problem = options.target === undefined ? undefined : suggestProblem(table, options.target);
  const roles = suggestRoles(table, problem?.target);
  const columns = table.columns.map((column, index) => reportColumn(column, roles[index]));
  const { format, archive, sheets, options: used } = table.reading;
  const columnTypes = used.columnTypes && Object.fromEntries(used.columnTypes);
  return structuredClone({
    rows: table.rowCount,
    columns,
    notices: [...table.notices, ...(problem ? leakNotices(table, problem) : [])],
    reading: { format, archive, sheets, ...used, columnTypes },
    text: asText(table, columns),
  });
}
