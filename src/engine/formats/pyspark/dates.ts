import { clock, days, monthNames, type Rewrite, toUsualOrder } from '../../data/table/values/dateRules';
import { statement } from './python';

/** Each character of the first text stands for the one at its place in the second. */
export const plainLetters = ['０１２３４５６７８９：／－．äçéû', '0123456789:/-.aceu'];

const spaces: Rewrite[] = [
  ['[\\s\\u00a0\\u202f\\u3000]+', ' '],
  ['^ | $', ''],
];

/** 20240131, and a time without a day. */
const otherDays: Rewrite[] = [
  ['((?:19|20)\\d\\d)(\\d\\d)(\\d\\d)$', '$1|$2|$3|'],
  ['(?=[|](?:[^|]*[|]){5}[|])', '1970|1|1|'],
];

/**
 * Turns a date in lower case into `=year|month|day|?|hour|minute|second|fraction|a or p|sign|zone hours|zone minutes`,
 * which Spark can then work out without leaving the JVM. dates.test.ts holds the result to the reader's.
 */
export const dateRewrites: Rewrite[] = [
  ...spaces,
  ...toUsualOrder,
  clock,
  ...[...days, ...otherDays].map(([pattern, parts]): Rewrite => [`^${pattern}(?![^|])`, `=${parts}`]),
];

/** The constants that template/dates.py works from. */
export function dateConstants(): string {
  return [
    statement('MONTHS = ', monthNames),
    statement('PLAIN_LETTERS = ', plainLetters),
    '# From any spelling to =year|month|day|?|hour|minute|second|fraction|a or p|sign|zone hours|zone minutes.',
    statement('DATE_REWRITES = ', dateRewrites),
  ].join('\n');
}
