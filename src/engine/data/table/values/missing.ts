/** Missing in every column. */
const ALWAYS =
  /^(?:|\?+|[nN]\/[aA]|NULL|null|\(null\)|NaN|nan|NaT|<NA>|\\N|#(?:N\/A|NA|NV|DIV\/0!|VALUE!|REF!|NAME\?|NUM!|NULL!|WERT!|N\/D|ZAHL!|BEZUG!|VALEUR!|SPILL!|CALC!|ERROR!))$/;
/** Missing among numbers and dates, but possible labels: Namibia is NA, and None is a kind of garage. */
const AMONG_VALUES =
  /^(?:na|n\.[ad]\.?|k\. ?a\.|n\/[ad]|#n\/a|-?nan|[[<]?null[\]>]?|none|nil|missing|undefined|\(blank\)|\.{1,3}|…|:(?: [a-z]{1,3})?|#{3,}|0000-00-00(?: 00:00:00)?)$/i;
const DASHES = /^[-–—]+$/;
const ASTERISKS = /^\*+$/;

/** `text` is a tidied cell of a number, date or yes/no column. */
export function isMissingValue(text: string): boolean {
  return ALWAYS.test(text) || AMONG_VALUES.test(text) || DASHES.test(text) || ASTERISKS.test(text);
}

/** The rule for a column with these tidied labels. A dash beside a plus is a sign, and stars that vary are a rating.
 * `trained` lists what was missing in a model's training file, which then decides. */
export function missingLabelRule(labels: string[], trained?: string[]): (text: string) => boolean {
  if (trained) return (text) => ALWAYS.test(text) || trained.includes(text);
  const signs = labels.includes('+');
  const rating = new Set(labels.filter((label) => ASTERISKS.test(label))).size > 1;
  return (text) => ALWAYS.test(text) || (!signs && DASHES.test(text)) || (!rating && ASTERISKS.test(text));
}
