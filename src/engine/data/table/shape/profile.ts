import { isBlank, kindOf } from './cells';

const PROFILED_CELLS = 4000;

/** The most frequent number, the larger on a tie; 0 for an empty list. */
export function commonest(numbers: number[]): number {
  const counts = new Map<number, number>();
  for (const number of numbers) counts.set(number, (counts.get(number) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}

export interface FieldProfile {
  kind: 'number' | 'date' | 'label';
  /** The filled cells, trimmed. */
  cells: string[];
  usuallyFilled: boolean;
}

/** What each field holds in some typical records: the yardstick for telling headers and notes from rows. */
export function profileOf(records: string[][], width: number): FieldProfile[] {
  const typical = records.slice(0, Math.max(20, Math.min(200, PROFILED_CELLS / width)));
  return Array.from({ length: width }, (_, field) => {
    const cells = typical
      .map((record) => record[field] ?? '')
      .filter((cell) => !isBlank(cell))
      .map((cell) => cell.trim());
    const kinds = cells.map(kindOf).filter((kind) => kind !== 'missing');
    const kind = (['number', 'date'] as const).find(
      (value) => kinds.filter((other) => other === value).length > 0.6 * kinds.length,
    );
    return { kind: kind ?? 'label', cells, usuallyFilled: cells.length >= 0.75 * typical.length };
  });
}

export interface Fit {
  /** Cells that are numbers or dates in a field of such. */
  values: string[];
  /** Cells that are something else there. */
  misfits: string[];
}

export function fitOf(cells: string[], profile: FieldProfile[]): Fit {
  const fit: Fit = { values: [], misfits: [] };
  for (const [field, { kind }] of profile.slice(0, cells.length).entries()) {
    const found = kind === 'label' ? 'blank' : kindOf(cells[field]);
    if (found !== 'blank' && found !== 'missing') fit[found === kind ? 'values' : 'misfits'].push(cells[field].trim());
  }
  return fit;
}
