import { labelKey, tidyLabel } from '../table/columns';
import type { Column } from '../table/types';
import { DAY } from './arithmetic';
import { isBlank, lazyOperations, type RowReader, strictOperations, type Term, type Value } from './operations';

export interface Computed {
  column: Column;
  /** The rows that are blank, and those of them in which a step had no result, such as a division by zero. */
  blanks: number;
  undefinedRows: number;
}

function cellReader(column: Column): RowReader {
  if ('codes' in column) {
    const { codes, levels } = column;
    return (row) => (codes[row] < 0 ? Number.NaN : levels[codes[row]]);
  }
  const { values } = column;
  return (row) => (Number.isFinite(values[row]) ? values[row] : Number.NaN);
}

/** A term that several others use is worked out once for each row. */
function remembering(read: RowReader): RowReader {
  let [lastRow, last]: [number, Value] = [-1, 0];
  return (row) => {
    if (row !== lastRow) last = read(row);
    lastRow = row;
    return last;
  };
}

function sharedTerms(root: Term): Set<Term> {
  const [seen, shared] = [new Set<Term>(), new Set<Term>()];
  const visit = (term: Term): void => {
    if (!('operands' in term)) return;
    if (seen.has(term)) shared.add(term);
    else term.operands.forEach(visit);
    seen.add(term);
  };
  visit(root);
  return shared;
}

function strictReader(
  run: (...values: Value[]) => Value,
  [first, second]: RowReader[],
  onUndefined: () => void,
): RowReader {
  return (row) => {
    const a = first(row);
    const b = second ? second(row) : 0;
    if (isBlank(a) || isBlank(b)) return Number.NaN;
    const result = run(a, b);
    if (typeof result === 'string' || Number.isFinite(result)) return result;
    onUndefined();
    return Number.NaN;
  };
}

function readerOf(root: Term, columnOf: (name: string) => Column, onUndefined: () => void): RowReader {
  const shared = sharedTerms(root);
  const readers = new Map<Term, RowReader>();
  const build = (term: Term): RowReader => {
    if ('constant' in term) return () => term.constant;
    if ('column' in term) return cellReader(columnOf(term.column));
    const operands = term.operands.map(reader);
    const lazy: Record<string, (...operands: RowReader[]) => RowReader> = lazyOperations;
    const strict = strictOperations as Record<string, (...values: Value[]) => Value>;
    return lazy[term.operation]?.(...operands) ?? strictReader(strict[term.operation], operands, onUndefined);
  };
  const reader = (term: Term): RowReader => {
    const found = readers.get(term) ?? (shared.has(term) ? remembering(build(term)) : build(term));
    readers.set(term, found);
    return found;
  };
  return reader(root);
}

/** Spellings of one label share a level, as they do when a file is read. */
function labelColumn(name: string, rowCount: number, read: RowReader): Column {
  const codes = new Int32Array(rowCount);
  const levels: string[] = [];
  const [bySpelling, byKey] = [new Map<Value, number>([[Number.NaN, -1]]), new Map([['', -1]])];
  for (let row = 0; row < rowCount; row++) {
    const value = read(row);
    let code = bySpelling.get(value);
    if (code === undefined) {
      const key = labelKey(String(value));
      code = byKey.get(key) ?? levels.push(tidyLabel(String(value))) - 1;
      byKey.set(key, code);
      bySpelling.set(value, code);
    }
    codes[row] = code;
  }
  return { name, type: 'category', codes, levels };
}

/** Works a checked formula out for every row. A row's value depends on no other row. */
export function computeColumn(
  name: string,
  term: Term,
  rowCount: number,
  columnOf: (name: string) => Column,
): Computed {
  const counts = { blanks: 0, undefinedRows: 0 };
  let failed = false;
  const read = readerOf(term, columnOf, () => {
    failed = true;
  });
  const counting: RowReader = (row) => {
    failed = false;
    const value = read(row);
    if (!isBlank(value)) return value;
    counts.blanks++;
    if (failed) counts.undefinedRows++;
    return value;
  };
  if (term.type === 'text') return { column: labelColumn(name, rowCount, counting), ...counts };
  const values = new Float64Array(rowCount);
  // Adding 0 turns -0 into 0.
  for (let row = 0; row < rowCount; row++) values[row] = (counting(row) as number) + 0;
  if (term.type !== 'date') return { column: { name, type: 'number', values }, ...counts };
  const hasTime = values.some((time) => Boolean(time % DAY));
  return { column: { name, type: 'date', values, hasDate: true, hasTime }, ...counts };
}
