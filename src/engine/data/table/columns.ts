import { Refusal } from '../../messages';
import { type SparseValues, valueAt } from './sparse';
import type { Column, ColumnType, DateColumn, NumberColumn, Table } from './types';

/** Terminal colour codes, control characters other than white space, and marks of no width. */
const INVISIBLE = /\p{Cc}\[[\d;]*m|[^\P{Cc}\t\n\r]|[\u00ad\u200b\u200e\u200f\u2060\ufeff]/gu;
const PLAIN = /^(?! |.* {2})[ -~]*[!-~]$/;

/** A label as it is shown: without padding, invisible characters or runs of white space. */
export function tidyLabel(text: string): string {
  const tidy = PLAIN.test(text) ? text : text.replace(INVISIBLE, '').replace(/\s+/g, ' ').trim().normalize('NFC');
  // Exports write ="007" to keep Excel from dropping the zeros.
  return tidy.startsWith('="') ? tidy.replace(/^="([^"]*)"$/, '$1') : tidy;
}

/** Equal for two spellings of one label: `Yes`, ` yes`, `ＹＥＳ` and `yes.`; also `1` and `1.0`. */
export function labelKey(text: string): string {
  const key = tidyLabel(text).normalize('NFKC').toLowerCase();
  return key.replace(/^(-?\d+)\.0+$/, '$1').replace(/([^.\s])\.$/, '$1');
}

/** Equal for two spellings of one column name: `Sale Price`, `sale_price` and `SalePrice`. */
export function nameKey(name: string): string {
  return labelKey(name).replace(/[\s_.-]+/g, '');
}

/** `SaleDate` and `sale_date` both become `sale date`. */
export function nameWords(name: string): string {
  return name
    .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
    .replace(/[\s_.:-]+/g, ' ')
    .trim()
    .toLowerCase();
}

/** The position of `name` among `names`: the exact name, or else the only one that differs just in spelling. Otherwise -1. */
export function matchName(names: string[], name: string): number {
  const exact = names.indexOf(name);
  if (exact >= 0) return exact;
  const key = nameKey(name);
  const alike = names.flatMap((other, index) => (nameKey(other) === key ? [index] : []));
  return alike.length === 1 ? alike[0] : -1;
}

/** Dice's coefficient over pairs of neighbouring letters, from 0 to 1. */
function likeness(first: string, second: string): number {
  const pairs = (text: string): Set<string> => new Set(Array.from(` ${text}`, (letter, at) => letter + text[at]));
  const [ours, theirs] = [pairs(first), pairs(second)];
  return (2 * [...ours].filter((pair) => theirs.has(pair)).length) / (ours.size + theirs.size);
}

const columnsByName = new WeakMap<Column[], Map<string, Column>>();

export function findColumn(table: Table, name: string): Column {
  const byName = columnsByName.get(table.columns) ?? new Map(table.columns.map((column) => [column.name, column]));
  columnsByName.set(table.columns, byName);
  const exact = byName.get(name);
  if (exact) return exact;
  const names = table.columns.map((column) => column.name);
  const index = matchName(names, name);
  if (index >= 0) return table.columns[index];
  const near = names
    .map((other) => ({ other, score: likeness(nameKey(name), nameKey(other)) }))
    .filter(({ score }) => score >= 0.5)
    .sort((a, b) => b.score - a.score)
    .slice(0, 3)
    .map(({ other }) => `"${other}"`);
  const listed = names.slice(0, 12).map((other) => `"${other}"`);
  const hint =
    near.length > 0
      ? `Did you mean ${near.join(' or ')}?`
      : `Its columns are ${listed.join(', ')}${names.length > 12 ? ` and ${names.length - 12} more` : ''}.`;
  throw new Refusal('unknownColumn', `${table.reading.fileName} has no column "${name}". ${hint}`);
}

/** ISO 8601, with only the parts that the column has. */
export function dateText(time: number, { hasDate, hasTime }: Pick<DateColumn, 'hasDate' | 'hasTime'>): string {
  const [date, clock] = new Date(time)
    .toISOString()
    .replace(/(\.000)?Z$/, '')
    .split('T');
  if (!hasTime) return date;
  return hasDate ? `${date} ${clock}` : clock;
}

/** `h:mm:ss`, with as many hours as it takes. */
export function durationText(seconds: number): string {
  const size = Math.abs(seconds);
  const [digits, fraction] = (size < 1e-6 ? size.toFixed(9).replace(/\.?0+$/, '') : String(size)).split('.');
  const whole = Number(digits);
  const [minutes, rest] = [Math.floor(whole / 60) % 60, whole % 60].map((part) => String(part).padStart(2, '0'));
  return `${seconds < 0 ? '-' : ''}${Math.floor(whole / 3600)}:${minutes}:${rest}${fraction ? `.${fraction.slice(0, 9)}` : ''}`;
}

/** The type as the user sees and chooses it. */
export function typeOf(column: Column): ColumnType {
  return column.type === 'number' && column.isDuration ? 'duration' : column.type;
}

/** A column's values as they are held. Work that goes over all columns uses this, so that sparse ones stay sparse. */
export function numbersOf(column: NumberColumn | DateColumn): Float64Array | SparseValues {
  return (column.type === 'number' && column.sparse) || column.values;
}

/** A cell as it was understood, with all its digits. Empty where it is missing. */
export function cellText(column: Column, row: number): string {
  if ('codes' in column) return column.codes[row] < 0 ? '' : column.levels[column.codes[row]];
  const value = valueAt(numbersOf(column), row);
  if (Number.isNaN(value)) return '';
  if (column.type === 'date') return dateText(value, column);
  return column.isDuration ? durationText(value) : String(value);
}
