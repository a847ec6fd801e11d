import type { DateOrder } from '../types';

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

/** English, German, French, Spanish, Portuguese, Italian and Dutch, without accents. Three letters or more of a name will do. */
const MONTHS = [
  'january januar janvier enero janeiro gennaio januari',
  'february februar fevrier febrero fevereiro febbraio februari',
  'march marz mrz mars marzo marco maart mrt',
  'april avril abril aprile',
  'may mai mayo maio maggio mei',
  'june juni juin junio junho giugno',
  'july juli juillet julio julho luglio',
  'august aout agosto augustus',
  'september septembre septiembre setembro settembre',
  'october oktober octobre octubre outubro ottobre',
  'november novembre noviembre novembro',
  'december dezember decembre diciembre dezembro dicembre',
].map((names) => ` ${names}`);

const DAY = 86_400_000;
/** The spelling of nearly every large file, which takes a short cut. */
const PLAIN =
  /^(\d{1,4}[-/.]\d\d?[-/.]\d{1,4})(?:[T ]([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.(\d{3})\d*)?)?(?:Z|\+00(?::00)?)?)?$/;
const KNOWN_DAYS = 20_000;
/** Rewrites the formats of particular programs into a date followed by a time. */
const REWRITES: [RegExp, string][] = [
  [/^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? | \([a-z ]+\)$| uhr$/g, ''],
  // Unix: jan 31 10:00:00 utc 2024
  [/^([a-z]{3} \d\d?) (\d\d:.*) (\d{4})$/, '$1 $3 $2'],
  // SAS and web servers: 31jan2024:10:00:00
  [/^(\d\d\/?[a-z]{3}\/?\d{2,4}):/, '$1 '],
  // Oracle and Db2: 31-jan-24 10.00.00.000000 am
  [/(?<=.{8})[ -](\d\d)\.(\d\d)\.(\d\d)/, ' $1:$2:$3'],
  [/ ?(?:上午|午前|오전) ?(.*)/, ' $1 am'],
  [/ ?(?:下午|午後|오후) ?(.*)/, ' $1 pm'],
  [/ edt$/, '-04'],
  [/ (?:est|cdt)$/, '-05'],
  [/ (?:mst|pdt)$/, '-07'],
  [/ pst$/, '-08'],
  [/ cet$/, '+01'],
  [/ cest$/, '+02'],
];
const CLOCK =
  /(?:^|,? (?:at )?|(?<=\d)t)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:([ap])\.?m\.?)? ?(?:z|utc|gmt)? ?(?:([-+])(\d\d):?(\d\d)?)?$/;
const YEAR_FIRST = /^(\d{4})(?:([-/.]) ?(\d\d?)\2 ?(\d\d?)\.?|[-/](\d\d)|[年년] ?(\d\d?)[月월](?: ?(\d\d?)[日일])?)$/;
/** With dots and a short year, both other parts must have two digits: 1.2.10 is a version. */
const YEAR_LAST = /^(?!\d\.\d+\.\d\d$|\d+\.\d\.\d\d$)(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)$/;
const DAY_NAME_YEAR = /^(\d\d?)(?:st|nd|rd|th|\.)?[-/ ]?(?:de |of )?([a-z]{3,})\.?,?[-/ ]?(?:de )?(\d{4}|\d\d)$/;
const NAME_DAY_YEAR = /^([a-z]{3,})\.?[-/ ](?:(\d\d?)(?:st|nd|rd|th)?(?:, ?|[-/ ])(\d{4}|\d\d)|(\d{4}))$/;
const YEAR_NAME_DAY = /^(\d{4})[-/ ]([a-z]{3,})(?:[-/ ](\d\d?))?$/;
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
  let parts = YEAR_FIRST.exec(text);
  if (parts) {
    // 2011-12 is read as a month. A column of seasons also holds 2012-13, which is no date, and so stays labels.
    return calendarDay(parts[1], Number(parts[3] ?? parts[5] ?? parts[6]), Number(parts[4] ?? parts[7] ?? 1));
  }
  parts = YEAR_LAST.exec(text);
  if (parts) {
    const [first, second] = [Number(parts[1]), Number(parts[3])];
    const proven = first > 12 ? 'dayFirst' : second > 12 ? 'monthFirst' : undefined;
    const date =
      (proven ?? order) === 'dayFirst' ? calendarDay(parts[4], second, first) : calendarDay(parts[4], first, second);
    if (date && first !== second) date.order = proven ?? 'either';
    return date;
  }
  const plain = text.normalize('NFD').replace(/\p{M}/gu, '');
  parts = DAY_NAME_YEAR.exec(plain);
  if (parts) return calendarDay(parts[3], monthNumber(parts[2]), Number(parts[1]));
  parts = NAME_DAY_YEAR.exec(plain);
  if (parts) return calendarDay(parts[3] ?? parts[4], monthNumber(parts[1]), Number(parts[2] ?? 1));
  // Excel shows a month as Jan-24, and a day as 24-Jan.
  parts = /^([a-z]{3,})-(\d\d)$/.exec(plain);
  if (parts) return calendarDay(parts[2], monthNumber(parts[1]), 1);
  parts = YEAR_NAME_DAY.exec(plain);
  return parts ? calendarDay(parts[1], monthNumber(parts[2]), Number(parts[3] ?? 1)) : undefined;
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
