import type { Problem } from '../features/types';
import { findColumn } from '../table/columns';
import type { Column, LabelColumn, NumberColumn, Table } from '../table/types';
import { nameWords } from '../table/values/infer';
import { distinctUpTo } from '../table/values/numbers';

export interface ColumnRole {
  name: string;
  role: 'feature' | 'target' | 'ignore';
  /** Why the column is set aside. */
  reason?: string;
}

/** These are matched against a name's words, in lower case. */
const ID_NAME =
  /(?:^| )(?:id|uuid|guid|key|identifier)$|^id |^(?:(?:row|user|customer|client|order|patient|record|item|product)id)$|[编編]号$/;
const COUNTER_NAME =
  /^(?:#|rownames?|rows?|index|idx|obs|unnamed \d+|index level \d+|sno|序号)$|(?:^| )(?:no|nr|number)$/;
const TIME_NAME = /\b(?:t|x|time|step|period|age|year|month|week|day|hour|minute|second)s?\b/;
const TARGET_NAME = /^(?:target|label|outcome|response|classification|survived|churn|click|species|price|sale price)$/;
const CLASS_NAME = /\b(?:target|label|class|category|type|species|group|cluster|digit)$/;
const ENTITY_NAME =
  /(?:^| )(?:customer|client|user|patient|subject|participant|person|student|member|account|household|family|session|device|speaker|employee|player|policy)(?: ?(?:id|no|nr|number|code|name|ref))?$/;
/** Ids are recognised from this many first rows. */
const JUDGED_ROWS = 20_000;

/** Whether a column is named as one that says whose row it is. */
export function namesAnEntity(name: string): boolean {
  return [ID_NAME, ENTITY_NAME].some((pattern) => pattern.test(nameWords(name)));
}

function isConstant(column: Column): boolean {
  const cells = 'codes' in column ? column.codes : column.values;
  return cells.every((cell) => cell === cells[0]);
}

function numberReason({ name, values }: NumberColumn, isFirst: boolean): string | undefined {
  const words = nameWords(name);
  if (!isFirst && !ID_NAME.test(words) && !COUNTER_NAME.test(words)) return undefined;
  const judged = values.subarray(0, JUDGED_ROWS);
  if (values.length < 3 || !judged.every((value) => Number.isInteger(value) || Number.isNaN(value))) return undefined;
  const counts = judged.every((value, row) => value === judged[0] + row);
  const rises = judged.every((value, row) => row === 0 || value > judged[row - 1]);
  const unique = (): boolean => distinctUpTo(judged, Infinity) > 0.9 * judged.length;
  if (ID_NAME.test(words) && unique()) return 'it is an id: nearly every row has its own value.';
  const unnamed = isFirst && name === 'column_1' && values.length >= 10;
  const counter = COUNTER_NAME.test(words)
    ? rises || (values.length >= 20 && unique())
    : counts &&
      judged[0] <= 1 &&
      judged[0] >= 0 &&
      (unnamed || (isFirst && values.length >= 20 && !TIME_NAME.test(words)));
  return counter ? 'it is an id: it only numbers the rows.' : undefined;
}

function labelReason({ name, type, levels, codes }: LabelColumn): string | undefined {
  const unique = levels.length > 0.9 * codes.length;
  const wordy =
    levels.slice(0, 50).filter((level) => level.split(' ').length > 3).length > Math.min(50, levels.length) / 2;
  if (type === 'text' && wordy) return 'it is free text, with too many different values to learn from.';
  if (unique && (type === 'text' || (codes.length >= 3 && ID_NAME.test(nameWords(name)))))
    return 'it is an id or a name: nearly every row has its own value.';
  return type === 'text' ? 'it is free text or an id, with too many different values to learn from.' : undefined;
}

function reasonToIgnore(table: Table, column: Column, indexNames: Set<string>): string | undefined {
  // Spark numbers a LIBSVM file's features by position, so all of them stay.
  if (table.reading.format === 'libsvm') return undefined;
  if (indexNames.has(column.name)) return 'it is the index of a pandas frame.';
  if (column.type === 'number' && column.sparse?.filled.length) return undefined;
  if ('codes' in column ? column.levels.length === 0 : column.values.every(Number.isNaN)) return 'it has no values.';
  if (table.rowCount > 1 && isConstant(column)) return 'it is constant: every row has the same value.';
  if ('codes' in column) return labelReason(column);
  if (column.type === 'date') return undefined;
  const hasHeader = table.reading.options.headerRow !== 0;
  const isFirst = column === table.columns[0];
  // pandas and R leave the name above their row numbers blank.
  return numberReason(
    isFirst && hasHeader && column.name === 'column_1' ? { ...column, name: 'index' } : column,
    isFirst,
  );
}

const reasons = new WeakMap<Table, (string | undefined)[]>();

export function suggestRoles(table: Table, target?: string): ColumnRole[] {
  const indexNames = new Set(table.reading.fields?.flatMap(({ name, isIndex }) => (isIndex ? name : [])));
  const found = reasons.get(table) ?? table.columns.map((column) => reasonToIgnore(table, column, indexNames));
  reasons.set(table, found);
  return table.columns.map(({ name }, index) => {
    if (name === target) return { name, role: 'target' };
    return found[index] ? { name, role: 'ignore', reason: found[index] } : { name, role: 'feature' };
  });
}

/** A column that is named like a target, or else the last one that could be learned. */
export function suggestTarget(table: Table): string {
  const usable = suggestRoles(table).filter(({ role }, index) => {
    const column = table.columns[index];
    return role === 'feature' && column.type !== 'date' && !('levels' in column && column.levels.length > 100);
  });
  // In the middle of a table, "class" is as likely a feature.
  const named = usable.findLast(
    ({ name }, at) => TARGET_NAME.test(nameWords(name)) || (at === 0 && /^class$/i.test(name)),
  );
  return (named ?? usable.at(-1) ?? table.columns[table.columns.length - 1]).name;
}

/** Numbers are classes if there are two of them, or a few whole ones under a name that says so. */
function holdsClasses(column: Column): boolean {
  if ('codes' in column) return true;
  const distinct = distinctUpTo(column.values, 21);
  if (distinct === 2) return true;
  const few = distinct > 2 && distinct <= Math.min(20, column.values.length / 3);
  return few && CLASS_NAME.test(nameWords(column.name)) && column.values.every((value) => !(value % 1));
}

export function suggestProblem(table: Table, target: string): Problem {
  const column = findColumn(table, target);
  const features = suggestRoles(table, column.name).filter(({ role }) => role === 'feature');
  return {
    target: column.name,
    task: holdsClasses(column) ? 'classification' : 'regression',
    features: features.map(({ name }) => name),
    categorical: [],
  };
}
