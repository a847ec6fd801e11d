import { Refusal } from '../../messages';
import { quoted } from '../../wording';
import type { DeclaredType, Records } from './batches';
import { storedText } from './formats/stored';
import { checkWidth } from './limits';
import type { ByteSource } from './types';

const BATCH_ROWS = 500;
const LEADING_ZERO = /^0\d+$/;

/** One key's values. Dates are kept as text, since the caller may change a `Date` later. */
interface Field {
  name: string;
  cells: (string | number | undefined)[];
  kinds: Set<'number' | 'date' | 'boolean' | 'string' | 'code'>;
}

/** A table in memory, which has records and no bytes. */
export interface ObjectSource extends ByteSource {
  records: Records;
}

function store(field: Field, row: number, value: unknown): void {
  if (value === null || value === undefined || Number.isNaN(value)) return;
  if (typeof value === 'number') field.kinds.add('number');
  else if (typeof value === 'bigint') field.kinds.add(Number.isSafeInteger(Number(value)) ? 'number' : 'code');
  else if (typeof value === 'boolean') field.kinds.add('boolean');
  else if (typeof value === 'string') field.kinds.add(LEADING_ZERO.test(value) ? 'code' : 'string');
  else if (value instanceof Date) field.kinds.add('date');
  else {
    throw new Refusal(
      'badValue',
      `${quoted(field.name)} at index ${row} is not a number, bigint, string, boolean, Date or null. Flatten it, or leave that key out.`,
    );
  }
  field.cells[row] = typeof value === 'number' ? value : storedText(value);
}

function fieldsOf(name: string, rows: readonly unknown[]): Field[] {
  const fields = new Map<string, Field>();
  for (const [index, row] of rows.entries()) {
    if (typeof row !== 'object' || row === null || Symbol.iterator in row) {
      throw new Refusal(
        'badValue',
        `The row at index ${index} is not a plain object. Write a row as { column: value }.`,
      );
    }
    for (const [key, value] of Object.entries(row)) {
      let field = fields.get(key);
      if (!field) {
        field = { name: key, cells: new Array(rows.length), kinds: new Set() };
        checkWidth(name, fields.set(key, field).size);
      }
      store(field, index, value);
    }
  }
  return [...fields.values()];
}

/** Undefined where the cells decide, as a file's do. */
function declaredType({ kinds, cells }: Field): DeclaredType | undefined {
  // One "00501" among digits shows that all are codes, however few have a leading zero.
  if (kinds.has('code') && !cells.some((cell) => /\d[.,]\d/.test(String(cell)))) return 'labels';
  const [kind] = kinds;
  return kinds.size === 1 && (kind === 'number' || kind === 'date') ? kind : undefined;
}

/** Copies an array of objects. The columns are all their keys in order of appearance; an absent key is a missing value. */
export function objectSource(name: string, rows: readonly unknown[]): ObjectSource {
  const rowCount = rows.length;
  const fields = fieldsOf(name, rows);
  if (fields.length === 0) throw new Refusal('noRows', `${name} has no values. Give at least one row with a column.`);
  const records: Records = {
    format: 'generated',
    storesNumbers: true,
    options: {},
    declared: fields.map((field) => ({
      name: field.name,
      type: declaredType(field),
      hasStrings: field.kinds.has('string'),
    })),
    *batches() {
      for (let from = 0; from < rowCount; from += BATCH_ROWS) {
        const lines = Array.from({ length: Math.min(BATCH_ROWS, rowCount - from) }, (_, row) => from + row + 1);
        const cells = lines.map((line) => fields.map((field) => storedText(field.cells[line - 1])));
        yield { records: cells, lines, share: (from + lines.length) / rowCount };
      }
    },
  };
  return { name, size: 0, stream: () => new Blob().stream(), records };
}
