import { cellText } from './columns';
import type { Column, DateColumn, LabelColumn, NumberColumn } from './types';
import { distinctUpTo } from './values/numbers';

const BINS = 20;
const TOP_LEVELS = 8;

export type Distribution =
  /** Counts in bins of equal width from `min` to `max`. For dates and durations, `range` holds those two as text. */
  | { kind: 'values'; min: number; max: number; sum: number; counts: number[]; range?: [string, string] }
  /** The commonest levels, commonest first. */
  | { kind: 'levels'; distinct: number; top: { level: string; count: number }[] };

export interface ColumnSummary {
  missing: number;
  /** Undefined for a column without values. */
  distribution: Distribution | undefined;
}

function summariseValues(column: NumberColumn | DateColumn): ColumnSummary {
  const sparse = column.type === 'number' ? column.sparse : undefined;
  // One 0 stands for all of a sparse column's.
  const values = sparse ? Float64Array.from([0, ...sparse.filled]) : column.values;
  let [missing, min, max, sum, lost] = [0, Infinity, -Infinity, 0, 0];
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (Number.isNaN(value)) {
      missing++;
      continue;
    }
    if (value < min) min = value;
    if (value > max) max = value;
    // Neumaier's compensation keeps the sum from depending on the order of the rows.
    const next = sum + value;
    lost += Math.abs(sum) >= Math.abs(value) ? sum - next + value : value - next + sum;
    sum = next;
  }
  if (missing === values.length) return { missing, distribution: undefined };
  const stepped = max - min < BINS && distinctUpTo(values, BINS + 1) <= BINS && values.every((value) => !(value % 1));
  const counts = new Array<number>(stepped ? max - min + 1 : BINS).fill(0);
  const scale = stepped ? 1 : BINS / (max - min);
  const binOf = (value: number): number => Math.min(counts.length - 1, Math.floor((value - min) * scale) || 0);
  for (let row = 0; row < values.length; row++) if (!Number.isNaN(values[row])) counts[binOf(values[row])]++;
  if (sparse) counts[binOf(0)] += sparse.length - values.length;
  const endText = (value: number): string => cellText({ ...column, values: Float64Array.of(value) }, 0);
  const range: [string, string] | undefined =
    column.type === 'date' || column.isDuration ? [endText(min), endText(max)] : undefined;
  return { missing, distribution: { kind: 'values', min, max, sum: sum + (lost || 0), counts, range } };
}

function summariseLabels({ codes, levels }: LabelColumn): ColumnSummary {
  const counts = new Int32Array(levels.length + 1);
  for (let row = 0; row < codes.length; row++) counts[codes[row] + 1]++;
  const top: { level: string; count: number }[] = [];
  for (const [code, level] of levels.entries()) {
    const count = counts[code + 1];
    if (top.length === TOP_LEVELS && count <= top[TOP_LEVELS - 1].count) continue;
    top.push({ level, count });
    top.sort((first, second) => second.count - first.count).splice(TOP_LEVELS);
  }
  return {
    missing: counts[0],
    distribution: levels.length > 0 ? { kind: 'levels', distinct: levels.length, top } : undefined,
  };
}

export function summariseColumn(column: Column): ColumnSummary {
  return 'codes' in column ? summariseLabels(column) : summariseValues(column);
}
