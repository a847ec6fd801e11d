import type { DatePart } from '../../data/features/types';
import type { SqlDialect } from '../types';

/** One level of the query: the named values that it computes from the level below. */
export type Step = [name: string, expression: string][];

export interface Query {
  table: string;
  steps: Step[];
  /** Each added column's quoted name, and its expression over the values of the last step. */
  answers: Step;
}

export interface Dialect {
  name(name: string): string;
  text(text: string): string;
  /** Makes a number literal a double, where it is not one already. */
  double(literal: string): string;
  /** A column of the row, inside the first step. */
  cell(name: string): string;
  asText(cell: string): string;
  /** NULL for a cell that is no number. */
  asNumber(cell: string): string;
  /** NULL for a cell that is neither a date nor ISO 8601 text. */
  datePart(cell: string, part: DatePart): string;
  /** Of a number of milliseconds since 1970. */
  partOfTime(time: string, part: Exclude<DatePart, 'time'>): string;
  /** The function that gives the place of a text in another, from 1. */
  position: string;
  greatest: string;
  least: string;
  /** The most values that one step may hold. */
  maxColumns: number;
  select(query: Query): string;
}

const doubleQuoted = (name: string): string => `"${name.replaceAll('"', '""')}"`;
const singleQuoted = (text: string): string => `'${text.replaceAll("'", "''")}'`;

function listOf(step: Step, first: string[] = []): string {
  return [
    ...first,
    ...step.map(([name, expression]) => (name === expression ? name : `${expression} AS ${name}`)),
  ].join(',\n  ');
}

/** Nests the steps, and hands the whole row up through them as one value. `fence` keeps a planner from merging them. */
function carryingRow({ table, steps, answers }: Query, pack: string, unpack: string, fence = ''): string {
  const from = steps.reduce(
    (below, step, at) =>
      `(SELECT\n  ${listOf(step, [at === 0 ? `${pack} AS whole_row` : 'whole_row'])}\nFROM ${below}${fence}) AS step_${at + 1}`,
    `${table} AS boostlab_row`,
  );
  return `SELECT\n  ${listOf(answers, [unpack])}\nFROM ${from}`;
}

const standard = {
  name: doubleQuoted,
  text: singleQuoted,
  double: (literal: string): string => literal,
  cell: (name: string): string => `boostlab_row.${doubleQuoted(name)}`,
  position: 'instr',
  greatest: 'greatest',
  least: 'least',
  maxColumns: Number.POSITIVE_INFINITY,
};

function sqlitePart(moment: string, part: Exclude<DatePart, 'time'>): string {
  const field = `CAST(strftime('%${{ year: 'Y', month: 'm', day: 'd', weekday: 'w', hour: 'H' }[part]}', ${moment}) AS INTEGER)`;
  return part === 'weekday' ? `(${field} + 6) % 7 + 1` : field;
}

const sqlite: Dialect = {
  ...standard,
  greatest: 'max',
  least: 'min',
  maxColumns: 2000,
  asText: (cell) => `CAST(${cell} AS TEXT)`,
  asNumber: (cell) =>
    `CASE WHEN typeof(${cell}) IN ('integer', 'real') OR (${cell} GLOB '*[0-9]*' AND trim(${cell}) NOT GLOB '*[^0-9.eE+-]*') THEN CAST(${cell} AS REAL) END`,
  datePart(cell, part) {
    const date = `CASE WHEN trim(${cell}) GLOB '[0-9][0-9][0-9][0-9]-*' THEN trim(${cell}) END`;
    if (part === 'time') return `round((julianday(${date}) - 2440587.5) * 86400000)`;
    return sqlitePart(date, part);
  },
  partOfTime: (time, part) => sqlitePart(`floor(${time} / 1000), 'unixepoch'`, part),
  // SQLite has neither row values nor LATERAL. A table-valued function may read the row, so the answers pass through JSON.
  select({ table, steps, answers }) {
    // The steps stand side by side, because older versions cannot parse a deep nest of them.
    const named = steps.map(
      (step, at) =>
        `step_${at + 1} AS (SELECT\n  ${listOf(step)}${at > 0 ? `\nFROM step_${at}` : ''} LIMIT 1 OFFSET 0)`,
    );
    const columns: Step = answers.map(([name], at) => [name, `json_extract(answers.value, '$[${at}]')`]);
    const values = answers.map(([, expression]) => expression).join(',\n  ');
    return `SELECT\n  ${listOf(columns, ['boostlab_row.*'])}\nFROM ${table} AS boostlab_row, json_each((WITH ${named.join(',\n')}\nSELECT json_array(json_array(\n  ${values}))\nFROM step_${steps.length})) AS answers`;
  },
};

const duckdb: Dialect = {
  ...standard,
  asText: (cell) => `CAST(${cell} AS VARCHAR)`,
  asNumber: (cell) => `TRY_CAST(${cell} AS DOUBLE)`,
  datePart(cell, part) {
    const time = `TRY_CAST(CAST(${cell} AS VARCHAR) AS TIMESTAMP)`;
    return `${part === 'time' ? 'epoch_ms' : part === 'weekday' ? 'isodow' : part}(${time})`;
  },
  partOfTime: (time, part) => `${part === 'weekday' ? 'isodow' : part}(epoch_ms(CAST(${time} AS BIGINT)))`,
  select: (query) => carryingRow(query, 'boostlab_row', 'whole_row.*'),
};

const postgres: Dialect = {
  ...standard,
  maxColumns: 1663,
  text: (text) => (text.includes('\\') ? `E${singleQuoted(text.replaceAll('\\', '\\\\'))}` : singleQuoted(text)),
  double: (literal) => `(${literal})::float8`,
  asText: (cell) => `${cell}::text`,
  asNumber: (cell) =>
    `CASE WHEN ${cell}::text ~ '^ *[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)? *$' THEN ${cell}::text::float8 END`,
  datePart(cell, part) {
    const zoned = `WHEN ${cell}::text ~ '^[0-9]{4}-.*:.*(Z|[-+][0-9:]+)$' THEN ${cell}::text::timestamptz AT TIME ZONE 'UTC'`;
    const time = `CASE ${zoned} WHEN ${cell}::text ~ '^ *[0-9]{4}-[0-9]+-[0-9]' THEN ${cell}::text::timestamp END`;
    return part === 'time'
      ? `round(date_part('epoch', ${time}) * 1000)`
      : `date_part('${part === 'weekday' ? 'isodow' : part}', ${time})`;
  },
  partOfTime: (time, part) =>
    `date_part('${part === 'weekday' ? 'isodow' : part}', to_timestamp(floor(${time} / 1000)) AT TIME ZONE 'UTC')`,
  position: 'strpos',
  select: (query) => carryingRow(query, 'boostlab_row', '(whole_row).*', ' OFFSET 0'),
};

const backQuoted = (name: string): string => `\`${name.replaceAll('`', '``')}\``;

const spark: Dialect = {
  ...standard,
  name: backQuoted,
  // Spark would fill in a variable at "${", even inside quotes.
  text: (text) => `'${text.replace(/['\\]/g, '\\$&').replaceAll('${', '$\\u007B')}'`,
  cell: (name) => `boostlab_row.${backQuoted(name)}`,
  asText: (cell) => `CAST(${cell} AS STRING)`,
  asNumber: (cell) => `try_cast(${cell} AS DOUBLE)`,
  datePart(cell, part) {
    const time = `try_cast(${cell} AS TIMESTAMP)`;
    if (part === 'time') return `unix_millis(from_utc_timestamp(${time}, current_timezone()))`;
    return part === 'weekday' ? `weekday(${time}) + 1` : `${part}(${time})`;
  },
  partOfTime(time, part) {
    if (part === 'hour') return `pmod(floor(${time} / 36e5), 24)`;
    const day = `date_from_unix_date(CAST(floor(${time} / 864e5) AS INT))`;
    return part === 'weekday' ? `weekday(${day}) + 1` : `${part}(${day})`;
  },
  select: (query) => carryingRow(query, 'struct(boostlab_row.*)', 'whole_row.*'),
};

export const dialects: Record<SqlDialect, Dialect> = { sqlite, duckdb, postgres, spark };

/** A cell as a number, with true and false as 1 and 0. */
export function numberIn(cell: string, sql: Dialect): string {
  return `coalesce(${sql.asNumber(cell)}, CASE lower(trim(${sql.asText(cell)})) WHEN 'true' THEN 1 WHEN 'false' THEN 0 END)`;
}

/** What `lower()` may make of a spelling. SQLite's changes only ASCII letters. */
export function lowerCases(spelling: string): string[] {
  return [spelling.toLowerCase(), spelling.replace(/[A-Z]/g, (letter) => letter.toLowerCase())];
}

/** With an exponent, which makes it a double and not a decimal. */
export function literal(value: number): string {
  if (Number.isNaN(value)) return 'NULL';
  const text = String(value);
  return text.includes('e') ? text : `${text}e0`;
}
