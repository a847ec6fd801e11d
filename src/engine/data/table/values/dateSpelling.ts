import type { DateOrder } from '../types';
import { clock as clockRule, days, monthNames, toUsualOrder } from './dateRules';

interface SpelledDate {
  /** Milliseconds since 1970, UTC. */
  time: number;
  hasDate: boolean;
  hasTime: boolean;
  /** The order that the spelling proves, or `either` for 01/02/2024. */
  order?: DateOrder | 'either';
  zoned?: boolean;
  shortYear?: boolean;
}

const MONTHS = monthNames.map((names) => ` ${names}`);

const DAY = 86_400_000;
/** The spelling of nearly every large file, which takes a short cut. */
const PLAIN =
  /^(\d{1,4}[-/.]\d\d?[-/.]\d{1,4})(?:[T ]([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.(\d{3})\d*)?)?(?:Z|\+00(?::00)?)?)?$/;
const KNOWN_DAYS = 20_000;
const REWRITES = toUsualOrder.map(([pattern, usual]) => [new RegExp(pattern, 'g'), usual] as const);
const CLOCK = new RegExp(clockRule[0]);
const DAYS = days.map(([pattern, parts]) => [new RegExp(`^${pattern}$`), parts] as const);
const PERIOD = /^((?:1[6-9]|2[01])\d\d)[-/ ]?(?:Q([1-4])|M(\d\d)|W(\d\d?)(?:-([1-7]))?)$/i;

function monthNumber(name: string): number {
  const word = ` ${name}`;
  return MONTHS.findIndex((names) => names.includes(word)) + 1;
}

/** Undefined for a day that the calendar does not have. */
function calendarDay(yearText: string, month: number, day: number): SpelledDate | undefined {
  const shortYear = yearText.length === 2;
  const year = Number(yearText) + (shortYear ? (Number(yearText) < 69 ? 2000 : 1900) : 0);
  const time = Date.UTC(year, month - 1, day);
  const real = year >= 1000 && month >= 1 && month <= 12 && day >= 1 && time < Date.UTC(year, month, 1);
  return real ? { time, hasDate: true, hasTime: false, shortYear } : undefined;
}

/** A cache of parsed days, which repeat even where every timestamp differs. */
const knownDays = {
  dayFirst: new Map<string, SpelledDate | undefined>(),
  monthFirst: new Map<string, SpelledDate | undefined>(),
};

function plainMoment(parts: RegExpExecArray, order: DateOrder): SpelledDate | undefined {
  const known = knownDays[order];
  let day = known.get(parts[1]);
  if (!day) {
    if (known.size >= KNOWN_DAYS) known.clear();
    day = readDay(parts[1], order);
    known.set(parts[1], day);
  }
  if (!day || parts[2] === undefined) return day;
  const since = ((+parts[2] * 60 + +parts[3]) * 60 + +(parts[4] ?? 0)) * 1000 + +(parts[5] ?? 0);
  return { time: day.time + since, hasDate: true, hasTime: since > 0, order: day.order, shortYear: day.shortYear };
}

function readDay(text: string, order: DateOrder): SpelledDate | undefined {
  const plain = /^[ -~]*$/.test(text) ? text : text.normalize('NFD').replace(/\p{M}/gu, '').normalize();
  const rule = DAYS.find(([pattern]) => pattern.test(plain));
  if (!rule) return undefined;
  const [year, month, day, eitherWay] = plain.replace(rule[0], rule[1]).split('|');
  const [first, second] = [/\d/.test(month) ? Number(month) : monthNumber(month), Number(day || 1)];
  if (!eitherWay) return calendarDay(year, first, second);
  const proven = first > 12 ? 'dayFirst' : second > 12 ? 'monthFirst' : undefined;
  const date = (proven ?? order) === 'dayFirst' ? calendarDay(year, second, first) : calendarDay(year, first, second);
  if (date && first !== second) date.order = proven ?? 'either';
  return date;
}

/** Reads a tidied cell as a date, a time of day, or both. `order` settles only dates such as 01/02/2024. */
export function readDate(text: string, order: DateOrder): SpelledDate | undefined {
  if (text.length > 70 || text.length < 4 || !/[\d０-９]/.test(text)) return undefined;
  const plain = PLAIN.exec(text);
  if (plain) return plainMoment(plain, order);
  const lower = REWRITES.reduce(
    (rest, [pattern, usual]) => rest.replace(pattern, usual),
    text.normalize('NFKC').toLowerCase(),
  );
  const clock = CLOCK.exec(lower);
  if (!clock) return readDay(lower, order);
  const date =
    clock.index === 0 ? { time: 0, hasDate: false, hasTime: true } : readDay(lower.slice(0, clock.index), order);
  const [, hours, minutes, seconds = '0', fraction = '0', half, sign, zoneHours, zoneMinutes = '0'] = clock;
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  const since =
    ((hour * 60 + Number(minutes)) * 60 + Number(seconds)) * 1000 + Number(fraction.padEnd(3, '0').slice(0, 3));
  const possible = since <= DAY && Number(minutes) < 60 && Number(seconds) <= 60 && !(half && Number(hours) > 12);
  // Without a date, 10:00-11:00 is a span of time and no zone.
  if (!date || !possible || (sign && !date.hasDate)) return undefined;
  const offset = sign ? Number(`${sign}1`) * (Number(zoneHours) * 60 + Number(zoneMinutes)) * 60_000 : 0;
  return { ...date, time: date.time + since - offset, hasTime: since > 0 || !date.hasDate, zoned: offset !== 0 };
}

/** Reads a quarter, an ISO week or a statistician's `2024M01` as its first day. */
export function readPeriod(text: string): SpelledDate | undefined {
  const parts = PERIOD.exec(text.replace(/^([QW]\d\d?)[-/ ]?(\d{4})$/i, '$2$1'));
  if (!parts) return undefined;
  const [, year, quarter, month, week, weekday = '1'] = parts;
  if (!week) return calendarDay(year, quarter ? 3 * Number(quarter) - 2 : Number(month), 1);
  // Week 1 holds the 4th of January, and a week belongs to the year of its Thursday.
  const fourth = new Date(Date.UTC(Number(year), 0, 4));
  const monday = fourth.getTime() + (7 * (Number(week) - 1) - ((fourth.getUTCDay() + 6) % 7)) * DAY;
  if (new Date(monday + 3 * DAY).getUTCFullYear() !== Number(year)) return undefined;
  return { time: monday + (Number(weekday) - 1) * DAY, hasDate: true, hasTime: false };
}

/** Reads 20240131, or a spreadsheet's count of days from 1927 to 2119. Only for columns that are known to hold dates. */
export function readDateNumber(text: string): SpelledDate | undefined {
  const compact = /^((?:19|20)\d\d)(\d\d)(\d\d)$/.exec(text);
  if (compact) return calendarDay(compact[1], Number(compact[2]), Number(compact[3]));
  if (!/^[1-7]\d{4}(?:[.,]\d+)?$/.test(text)) return undefined;
  const time = Date.UTC(1899, 11, 30) + Math.round(Number(text.replace(',', '.')) * 86_400) * 1000;
  return { time, hasDate: true, hasTime: time % DAY !== 0 };
}
