import { dateText } from '../columns';

const DAY = 86_400_000;

/** A value of a workbook or a Parquet file, spelled so that reading it back loses nothing. */
export function storedText(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (typeof value !== 'object') return String(value);
  if (!(value instanceof Date))
    return JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? String(item) : item));
  const time = value.getTime();
  return Number.isNaN(time) ? '' : dateText(time, { hasDate: true, hasTime: time % DAY !== 0 });
}

/** A library's error, short enough for a message. The words of a crash would tell a user nothing. */
export function causeOf(error: unknown): string {
  const isCrash = !(error instanceof Error) || error instanceof TypeError || error instanceof RangeError;
  return isCrash ? 'its structure is broken' : error.message.slice(0, 200);
}
