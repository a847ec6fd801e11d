import { dateText, durationText } from '../../columns';
import { storedText } from '../stored';
import { elements } from './xml';

/** What a number format says of its cell. `clock` shows a time of day and no date. */
export type CellFormat = 'number' | 'percent' | 'date' | 'clock' | 'duration';

const DAY = 86_400_000;
/** Under a clock's format, fewer days than this are elapsed time, and more are a date. */
const LONGEST_ELAPSED = 3650;
/** The formats that a workbook may use without defining them, the East Asian and Thai ones included. */
const BUILT_IN: [CellFormat, RegExp][] = [
  ['percent', /^(?:9|10)$/],
  ['date', /^(?:1[4-7]|22|2[7-9]|3[016]|5[0-8]|7[1-47]|81)$/],
  ['clock', /^(?:1[89]|2[01]|3[2-5]|7[56])$/],
  ['duration', /^(?:4[5-7]|7[89]|80)$/],
];

function formatOf(code: string): CellFormat {
  const shown = code
    .replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|AM\/PM|A\/P/gi, '')
    .split(';')[0]
    .toLowerCase();
  if (shown.includes('[')) return 'duration';
  if (/[#?]|(?<![.,0])0/.test(shown)) return shown.includes('%') ? 'percent' : 'number';
  if (/[yd]|mmm/.test(shown)) return 'date';
  if (shown.includes('h')) return 'clock';
  return shown.includes('s') ? 'duration' : shown.includes('m') ? 'date' : 'number';
}

/** The format of each cell style. */
export function cellFormats(styles: string): CellFormat[] {
  const codes = new Map(
    elements(styles, 'numFmt', 'numFmts').map(({ numFmtId, formatCode = '' }) => [numFmtId, formatOf(formatCode)]),
  );
  return elements(styles, 'xf', 'cellXfs').map(
    ({ numFmtId: id = '0' }) => codes.get(id) ?? BUILT_IN.find(([, ids]) => ids.test(id))?.[0] ?? 'number',
  );
}

/** A count of days, spelled as the date, time of day or duration that it stands for. */
export function serialText(days: number, format: 'date' | 'clock' | 'duration', from1904: boolean): string {
  // Days are stored as fractions, which miss the second by a hair.
  const time = Math.round((days * DAY) / 10) * 10;
  if (format === 'duration') return durationText(Math.round(days * DAY) / 1000);
  if (time >= 0 && time < DAY) return dateText(time, { hasDate: false, hasTime: true });
  if (format === 'clock' && days < LONGEST_ELAPSED) return durationText(time / 1000);
  // Excel counts a 29th of February 1900.
  const dayZero = from1904 ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, days > 0 && days < 60 ? 31 : 30);
  return storedText(new Date(dayZero + time)) || '#NUM!';
}
