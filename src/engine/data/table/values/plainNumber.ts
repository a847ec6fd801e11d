import type { NumberCounts } from '../batches';
import type { DecimalMark } from '../types';

const PLAIN = { '.': /^-?(?:0|[1-9]\d{0,14})(?:\.\d+)?$/, ',': /^-?(?:0|[1-9]\d{0,14})(?:,\d+)?$/ };

/** Reads a cell such as `-12.5` and counts its mark. NaN for any other spelling, which `readNumber` handles. */
export function plainNumber(cell: string, mark: DecimalMark, counts: Omit<NumberCounts, 'unread'>): number {
  if (cell === '0') return 0;
  if (!PLAIN[mark].test(cell)) return Number.NaN;
  const markAt = cell.indexOf(mark);
  if (markAt < 0) return Number(cell);
  const start = cell[0] === '-' ? 1 : 0;
  if (cell.length - markAt === 4 && markAt - start <= 3 && cell[start] !== '0') counts.ambiguous++;
  else counts.decimals++;
  return Number(mark === '.' ? cell : cell.replace(',', '.'));
}
