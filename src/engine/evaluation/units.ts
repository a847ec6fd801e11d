import type { Dataset } from '../data/features/types';

/**
 * For each of `rows`, the unit (from 0) that it is drawn with in an interval: its group, or under a time-ordered split
 * its block of about √n consecutive rows. Undefined where rows are independent.
 */
export function unitsOf({ groups, time }: Dataset, rows: Int32Array): Int32Array | undefined {
  if (groups) return numbered(rows.map((row) => groups[row]));
  if (!time) return undefined;
  const moment = (at: number): number => (Number.isNaN(time[rows[at]]) ? -Number.MAX_VALUE : time[rows[at]]);
  const order = Int32Array.from(rows.keys()).sort((first, second) => moment(first) - moment(second) || first - second);
  const blocks = Math.ceil(Math.sqrt(rows.length));
  const units = new Int32Array(rows.length);
  for (let place = 0; place < order.length; place++) units[order[place]] = Math.floor((place * blocks) / order.length);
  return units;
}

/** Numbers the distinct entries from 0. */
export function numbered(entries: Int32Array): Int32Array {
  const numbers = new Map<number, number>();
  return entries.map((entry) => numbers.get(entry) ?? numbers.set(entry, numbers.size).size - 1);
}

export function unitCount(units: Int32Array): number {
  return units.reduce((count, unit) => Math.max(count, unit + 1), 0);
}
