// The spellings of dates, in lower case. The reader runs these rules, and so does the PySpark job.

/** A regular expression that Java and JavaScript read alike, and what takes the place of each match. */
export type Rewrite = [pattern: string, replacement: string];

/** English, German, French, Spanish, Portuguese, Italian and Dutch, without accents. Three letters or more of a name will do. */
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

const zones = { edt: '-04', 'est|cdt': '-05', 'mst|pdt': '-07', pst: '-08', cet: '+01', cest: '+02' };

/** From the formats of particular programs to a day followed by a time. */
export const toUsualOrder: Rewrite[] = [
  ['^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.]?,? | [(][a-z ]+[)]$| uhr$', ''],
  // Unix: jan 31 10:00:00 utc 2024
  ['^([a-z]{3} \\d\\d?) (\\d\\d:.*) (\\d{4})$', '$1 $3 $2'],
  // SAS and web servers: 31jan2024:10:00:00
  ['^(\\d\\d/?[a-z]{3}/?\\d{2,4}):', '$1 '],
  // Oracle and Db2: 31-jan-24 10.00.00.000000 am
  ['(?<=.{8})[ -](\\d\\d)[.](\\d\\d)[.](\\d\\d)', ' $1:$2:$3'],
  [' ?(?:上午|午前|오전) ?(.*)', ' $1 am'],
  [' ?(?:下午|午後|오후) ?(.*)', ' $1 pm'],
  ...Object.entries(zones).map(([names, offset]): Rewrite => [` (?:${names})$`, offset]),
];

/** Hour, minute, second, fraction, a or p, and the zone's sign, hours and minutes. */
export const clock: Rewrite = [
  '(?:^|,? (?:at )?|(?<=\\d)t)(\\d\\d?):(\\d\\d)(?::(\\d\\d)(?:[.,](\\d+))?)? ?(?:([ap])[.]?m[.]?)? ?(?:z|utc|gmt)? ?(?:([-+])(\\d\\d):?(\\d\\d)?)?$',
  '|$1|$2|$3|$4|$5|$6|$7|$8',
];

const [small, year, name, ordinal] = ['(\\d\\d?)', '(\\d{4}|\\d\\d)', '([a-z]{3,})', 'st|nd|rd|th'];

/** A day's spelling, and its year, month and day. `?` marks two numbers that may stand either way round. */
export const days: Rewrite[] = [
  [`(\\d{4})([-/.]) ?${small}\\2 ?${small}[.]?`, '$1|$3|$4|'],
  // 2011-12 is a month. A column of seasons also holds 2012-13, which is no date, and so stays labels.
  ['(\\d{4})[-/](\\d\\d)', '$1|$2||'],
  [`(\\d{4})[年년] ?${small}[月월](?: ?${small}[日일])?`, '$1|$2|$3|'],
  // With dots and a short year, both other parts must have two digits: 1.2.10 is a version.
  [`(?!(?:\\d[.]\\d+|\\d+[.]\\d)[.]\\d\\d(?!\\d))${small}([-/.]) ?${small}\\2 ?${year}`, '$4|$1|$3|?'],
  [`${small}(?:${ordinal}|[.])?[-/ ]?(?:de |of )?${name}[.]?,?[-/ ]?(?:de )?${year}`, '$3|$2|$1|'],
  [`${name}[.]?[-/ ]${small}(?:${ordinal})?(?:, ?|[-/ ])${year}`, '$3|$1|$2|'],
  // Excel shows a month as Jan-24, and a day as 24-Jan.
  [`${name}(?:[.]?[-/ ](\\d{4})|-(\\d\\d))`, '$2$3|$1||'],
  [`(\\d{4})[-/ ]${name}(?:[-/ ]${small})?`, '$1|$2|$3|'],
];
