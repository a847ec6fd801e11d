import { statement } from './python';

/** A regular expression that Java and JavaScript read alike, and what takes the place of each match. */
export type Rewrite = [pattern: string, replacement: string];

/** Three letters or more of a name will do. */
export const monthNames = [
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
];

/** Each character of the first text stands for the one at its place in the second. */
export const plainLetters = ['０１２３４５６７８９：／－．äçéû', '0123456789:/-.aceu'];

const zones = { edt: '-04', 'est|cdt': '-05', 'mst|pdt': '-07', pst: '-08', cet: '+01', cest: '+02' };

const toUsualOrder: Rewrite[] = [
  ['[\\s\\u00a0\\u202f\\u3000]+', ' '],
  ['^ | $', ''],
  ['^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.]?,? | [(][a-z ]+[)]$| uhr$', ''],
  ['^([a-z]{3} \\d\\d?) (\\d\\d:.*) (\\d{4})$', '$1 $3 $2'],
  ['^(\\d\\d/?[a-z]{3}/?\\d{2,4}):', '$1 '],
  ['(?<=.{8})[ -](\\d\\d)[.](\\d\\d)[.](\\d\\d)', ' $1:$2:$3'],
  [' ?(?:上午|午前|오전) ?(.*)', ' $1 am'],
  [' ?(?:下午|午後|오후) ?(.*)', ' $1 pm'],
  ...Object.entries(zones).map(([names, offset]): Rewrite => [` (?:${names})$`, offset]),
];

const clock: Rewrite = [
  '(?:^|,? (?:at )?|(?<=\\d)t)(\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d+))?)? ?(?:([ap])[.]?m[.]?)? ?(?:z|utc|gmt)? ?(?:([-+])(\\d\\d):?(\\d\\d)?)?$',
  '|$1|$2|$3|$4|$5|$6|$7|$8',
];

const [small, year, name, ordinal] = ['(\\d\\d?)', '(\\d{4}|\\d\\d)', '([a-z]{3,})', 'st|nd|rd|th'];

/** A day's spelling, and its year, month and day. `?` marks two numbers that may stand either way round. */
const days: Rewrite[] = [
  [`(\\d{4})([-/.]) ?${small}\\2 ?${small}[.]?`, '$1|$3|$4|'],
  ['(\\d{4})[-/](\\d\\d)', '$1|$2||'],
  [`(\\d{4})[年년] ?${small}[月월](?: ?${small}[日일])?`, '$1|$2|$3|'],
  [`(?!(?:\\d[.]\\d+|\\d+[.]\\d)[.]\\d\\d(?!\\d))${small}([-/.]) ?${small}\\2 ?${year}`, '$4|$1|$3|?'],
  [`${small}(?:${ordinal}|[.])?[-/ ]?(?:de |of )?${name}[.]?,?[-/ ]?(?:de )?${year}`, '$3|$2|$1|'],
  [`${name}[.]?[-/ ]${small}(?:${ordinal})?(?:, ?|[-/ ])${year}`, '$3|$1|$2|'],
  [`${name}(?:[.]?[-/ ](\\d{4})|-(\\d\\d))`, '$2$3|$1||'],
  [`(\\d{4})[-/ ]${name}(?:[-/ ]${small})?`, '$1|$2|$3|'],
  ['((?:19|20)\\d\\d)(\\d\\d)(\\d\\d)$', '$1|$2|$3|'],
  ['(?=[|](?:[^|]*[|]){5}[|])', '1970|1|1|'],
];

/**
 * Turns a date in lower case into `=year|month|day|?|hour|minute|second|fraction|a or p|sign|zone hours|zone minutes`,
 * which Spark can then work out without leaving the JVM. dates.test.ts holds these rules to the reader's.
 */
export const dateRewrites: Rewrite[] = [
  ...toUsualOrder,
  clock,
  ...days.map(([pattern, parts]): Rewrite => [`^${pattern}(?![^|])`, `=${parts}`]),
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
