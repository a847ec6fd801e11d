import { quoted } from '../../../wording';
import type { Batch, DeclaredType } from '../batches';
import { limits, tooLarge } from '../limits';
import { inferValues } from './infer';
import { finishLabels, type Spellings } from './labels';
import { type Conventions, detached, type ReadColumn, type ValueReader } from './valueReader';

interface ColumnPlan {
  name: string;
  /** The column's position in a record. */
  field: number;
  chosen: DeclaredType | undefined;
  conventions: Conventions;
}

/** Collects one column while the file streams past. */
export interface Builder {
  /** Makes room for this many rows in all. */
  reserve(capacity: number): void;
  add(batch: Batch, offset: number): void;
  /** The column, or a builder for another pass where later rows contradict the type that the first ones suggested. */
  finish(rowCount: number): ReadColumn | Builder;
}

/** A little slack is left in place, since copying it away would hold the column twice. */
function trimmed<Values extends Float64Array | Int32Array>(values: Values, length: number): Values {
  return (values.length > 1.2 * length ? values.slice(0, length) : values.subarray(0, length)) as Values;
}

function countCodes(codes: Int32Array, size: number): number[] {
  // Four tallies in turn, so that a run of one code does not wait on a single counter.
  const counts = new Int32Array(4 * size);
  for (let row = 0; row < codes.length; row++) counts[4 * codes[row] + (row & 3)]++;
  return Array.from(
    { length: size },
    (_, code) => counts[4 * code] + counts[4 * code + 1] + counts[4 * code + 2] + counts[4 * code + 3],
  );
}

/** Parses each cell as it comes, and keeps only the numbers. */
function valueBuilder(plan: ColumnPlan, reader: ValueReader, isCorrected = false): Builder {
  let values = new Float64Array(0);
  return {
    reserve(capacity): void {
      const larger = new Float64Array(capacity);
      larger.set(values);
      values = larger;
    },
    add: (batch, offset) => reader.readField(batch, plan.field, values, offset),
    finish(rowCount): ReadColumn | Builder {
      values = trimmed(values, rowCount);
      if (!plan.chosen && !reader.fits(values)) return spellingBuilder(plan);
      const corrected = isCorrected ? undefined : reader.corrected();
      return corrected ? valueBuilder(plan, corrected, true) : reader.finish(plan.name, values);
    },
  };
}

/** Holds each different cell once, and types the column at the end. */
function spellingBuilder({ name, field, chosen, conventions }: ColumnPlan): Builder {
  const codeOf = new Map<string, number>();
  const cells: string[] = [];
  let codes = new Int32Array(0);

  function admit(cell: string): number {
    if (codeOf.size === limits.distinctLabels)
      throw tooLarge(`The column ${quoted(name)}`, 'more than 16 million different values');
    const kept = detached(cell);
    codeOf.set(kept, codeOf.size);
    return cells.push(kept) - 1;
  }

  const encode = (cell: string): number => codeOf.get(cell) ?? admit(cell);

  return {
    reserve(capacity): void {
      const larger = new Int32Array(capacity);
      larger.set(codes);
      codes = larger;
    },
    add(batch, offset): void {
      if (!('records' in batch)) batch.readLabels(field, encode, codes, offset);
      else for (let row = 0; row < batch.records.length; row++) codes[offset + row] = encode(batch.records[row][field]);
    },
    finish(rowCount): ReadColumn {
      codeOf.clear();
      codes = trimmed(codes, rowCount);
      const spellings = { cells, counts: countCodes(codes, cells.length) };
      const { trial, remark } = inferValues(name, spellings, conventions, chosen);
      if (trial)
        return trial.reader.finish(
          name,
          new Float64Array(codes).map((index) => trial.values[index]),
        );
      const read = finishLabels(
        name,
        spellings,
        codes,
        conventions,
        chosen === 'category' || chosen === 'text' ? chosen : undefined,
      );
      if (remark) read.remarks.push(remark);
      return read;
    },
  };
}

/** The first rows decide how a column is collected; all its rows decide what it is. */
export function createBuilder(plan: ColumnPlan, first: Spellings): Builder {
  const reader = inferValues(plan.name, first, plan.conventions, plan.chosen).trial?.reader;
  return reader && reader.understood > 0 ? valueBuilder(plan, reader.fresh()) : spellingBuilder(plan);
}
