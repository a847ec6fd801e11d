import { cellText, labelKey } from '../table/columns';
import type { Column } from '../table/types';

/** Any column seen as labels. */
export interface Labels {
  /** Indices into `levels`; -1 is blank. */
  codes: Int32Array;
  levels: string[];
  /** Whether the levels are `String(value)` of numbers. */
  numeric: boolean;
}

export function labelsOf(column: Column): Labels {
  if ('codes' in column) return { codes: column.codes, levels: column.levels, numeric: false };
  const { values } = column;
  const numeric = column.type === 'number';
  const codes = new Int32Array(values.length).fill(-1);
  const levels: string[] = [];
  const codeOf = new Map<number, number>();
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (!Number.isFinite(value)) continue;
    let code = codeOf.get(value);
    if (code === undefined) {
      code = levels.push(numeric ? String(value) : cellText(column, row)) - 1;
      codeOf.set(value, code);
    }
    codes[row] = code;
  }
  return { codes, levels, numeric };
}

/** A level that some rows hold. `code` indexes `Labels.levels`. */
export interface LevelCount {
  level: string;
  code: number;
  count: number;
}

/** Shifted by one, so that the blank's code has an entry. */
function tally(codes: Int32Array, levels: number, rows: Int32Array | undefined): Int32Array {
  const counts = new Int32Array(levels + 1);
  if (rows) for (let at = 0; at < rows.length; at++) counts[codes[rows[at]] + 1]++;
  else for (let row = 0; row < codes.length; row++) counts[codes[row] + 1]++;
  return counts;
}

/** Counts the levels among `rows`, which are distinct, or among all rows. Levels that do not occur are left out. */
export function countLevels({ codes, levels }: Labels, rows?: Int32Array): { found: LevelCount[]; blanks: number } {
  const counts = tally(codes, levels.length, rows?.length === codes.length ? undefined : rows);
  const all = levels.map((level, code) => ({ level, code, count: counts[code + 1] }));
  return { found: all.filter(({ count }) => count > 0), blanks: counts[0] };
}

/** By UTF-16 code unit, as Java compares strings: the same in every locale. */
export function byName(first: LevelCount, second: LevelCount): number {
  return first.level < second.level ? -1 : Number(first.level > second.level);
}

export function byValue(first: LevelCount, second: LevelCount): number {
  return Number(first.level) - Number(second.level);
}

/** The order of Spark's StringIndexer. */
export function byFrequency(first: LevelCount, second: LevelCount): number {
  return second.count - first.count || byName(first, second);
}

export function isNumber(level: string): boolean {
  return level.trim() !== '' && Number.isFinite(Number(level));
}

function numberKey(level: string): string {
  return isNumber(level) ? String(Number(level)) : level;
}

/**
 * For each level, its index in `known`, or -1. The same spelling wins; failing that, the same `labelKey`.
 * Where the file gave numbers, their spelling is lost, so 7 also finds "007".
 */
export function matchLevels({ levels, numeric }: Labels, known: string[]): number[] {
  const exact = new Map(known.map((level, index) => [level, index]));
  const matches = levels.map((level) => exact.get(level) ?? -1);
  if (!matches.includes(-1)) return matches;
  const keyOf = (level: string): string => labelKey(numeric ? numberKey(level) : level);
  const byKey = new Map<string, number>();
  for (let index = known.length - 1; index >= 0; index--) byKey.set(keyOf(known[index]), index);
  return matches.map((match, code) => (match >= 0 ? match : (byKey.get(keyOf(levels[code])) ?? -1)));
}
