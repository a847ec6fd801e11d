import { tidyLabel } from '../columns';
import { readDate, readPeriod } from '../values/dateSpelling';
import { readDuration } from '../values/durationSpelling';
import { isMissingValue } from '../values/missing';
import { readNumber, splitMark } from '../values/numberSpelling';

type CellKind = 'blank' | 'missing' | 'number' | 'date' | 'word';

/** Excel's first line `sep=;`, which names the delimiter. */
export const SEPARATOR_LINE = /^"?sep=([^\r\n])"?[,;\t]*(?:$|[\r\n])/i;

export function isBlank(cell: string): boolean {
  const first = cell.charCodeAt(0);
  return cell === '' || ((first <= 32 || first >= 127) && tidyLabel(cell) === '');
}

/** What a cell looks like on its own. A duration counts as a date, since `2:30` may be either. */
export function kindOf(cell: string): CellKind {
  if (/^ ?-?\d+(?:\.\d+)?$/.test(cell)) return 'number';
  const text = tidyLabel(cell);
  if (text === '') return 'blank';
  if (isMissingValue(text) || /^[-+]?inf(?:inity)?$/i.test(text)) return 'missing';
  if (!/\p{Nd}/u.test(text)) return 'word';
  if (readNumber(text, '.')) return 'number';
  // 65+ and 2 b are as often names or labels.
  if (/\d[.,]\d/.test(text) && readNumber(splitMark(text)?.number ?? '', '.')) return 'number';
  const isTime = readDate(text, 'monthFirst') || readPeriod(text) || readDuration(text)?.form === 'elapsed';
  return isTime ? 'date' : 'word';
}

export function filledCells(cells: string[]): string[] {
  return cells.filter((cell) => !isBlank(cell));
}

/** The number of cells up to the last filled one. */
export function extentOf(cells: string[]): number {
  return cells.findLastIndex((cell) => !isBlank(cell)) + 1;
}

/** A ruled line or a code fence, as SQL tools and Markdown draw them. */
export function isRule(filled: string[]): boolean {
  return (
    filled.every((cell) => /^(?:[-=+:_ ]+|```\w*)$/.test(cell)) &&
    filled.some((cell) => /-{3}|={3}|_{3}|```/.test(cell))
  );
}
