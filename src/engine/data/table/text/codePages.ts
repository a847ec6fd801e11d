import { analyse } from 'chardet';
import { byteText, decode, isValid } from './decoding';

/** Byte pairs of the characters in everyday use. Text in another code page seldom keeps to them. */
const COMMON_PAIRS = new Map([
  ['shift_jis', /^(?:[\x81-\x83\x88-\x98].|\x87[\x40-\x9c])$/s],
  ['gbk', /^[\xa1-\xa3\xb0-\xd7][\xa1-\xfe]$/],
  ['big5', /^[\xa1\xa2\xa4-\xc6].$/s],
  ['euc-kr', /^[\xa1\xa3\xb0-\xc8][\xa1-\xfe]$/],
  ['euc-jp', /^[\xa1\xa3-\xa5\xb0-\xcf][\xa1-\xfe]$/],
]);

/** How a word that is not plain ASCII looks in each one-byte code page. */
const LATIN_WORD = /^(?!.*[^ -~]{4})(?!.*\p{Ll}[^\P{Lu}A-Z])(?:\p{sc=Latin}+(?:[’´–—]\p{sc=Latin}+)*)$/u;
const WORDS = new Map([
  ['windows-1252', LATIN_WORD],
  ['windows-1250', LATIN_WORD],
  ['iso-8859-2', LATIN_WORD],
  ['windows-1254', LATIN_WORD],
  ['windows-1251', /^(?:[А-ЯЁІЇЄ]?[а-яёіїє]+|[А-ЯЁІЇЄ]+)$/],
  ['windows-1253', /^(?:[Α-ΩΆ-Ώ]?[ά-ώ]+|[Α-Ω]+)$/],
  ['windows-1255', /^[א-ת]+$/],
  ['windows-1256', /^[ء-ي]+$/],
]);
const SIGNS = /^[€£¥§©®°±²³µ·«»‘’“”„–—…•™¼½¾×¿¡\xa0]+|[€£¥©®°²³«»‘’“”–—…™\xa0]+$/g;

/** A prior, added to each score: the more common code page wins where the bytes fit several. */
const PRIOR = new Map([
  ['windows-1252', 0.2],
  ['gbk', 0.08],
  ['shift_jis', 0.08],
  ['windows-1251', 0.06],
  ['big5', 0.04],
  ['iso-8859-2', -0.02],
]);
const SAME_LETTERS = new Map([
  ['iso-8859-1', 'windows-1252'],
  ['iso-8859-2', 'windows-1250'],
  ['iso-8859-7', 'windows-1253'],
  ['iso-8859-8', 'windows-1255'],
  ['iso-8859-9', 'windows-1254'],
  ['gb18030', 'gbk'],
]);

function bytesOf(text: string): Uint8Array {
  return Uint8Array.from(text, (byte) => byte.charCodeAt(0));
}

function share<Item>(items: Item[], test: (item: Item) => boolean): number {
  return items.filter(test).length / Math.max(1, items.length);
}

function pairFit(words: string[], encoding: string, common: RegExp): number {
  const sound = words.filter((word) => isValid(bytesOf(word), encoding));
  // Shift-JIS has one-byte katakana, which banks still use.
  const character = encoding === 'shift_jis' ? /[\x81-\x9f\xe0-\xfc].|[\xa1-\xdf]/gs : /[\x81-\xfe]./gs;
  const characters = [...new Set(sound.flatMap((word) => word.match(character) ?? []))];
  const fit = share(characters, (pair) => common.test(pair)) + 0.7 * share(characters, (pair) => pair.length === 1);
  // Hangul fills only the first part of the range that Chinese uses, so text that stays within it is likely Korean.
  const narrow = encoding === 'euc-kr' && fit === 1 ? Math.min(0.2, 0.018 * characters.length) : 0;
  return fit * (sound.length / words.length) ** 4 + narrow;
}

function wordFit(words: string[], encoding: string, shape: RegExp): number {
  const pieces = words.flatMap((word) => decode(bytesOf(word), encoding).split(/[\xa0[-`{-~@]/));
  return share(pieces, (piece) => {
    const word = piece.replace(SIGNS, '');
    // Two accented letters and nothing else are far more often one Chinese character.
    return word === '' || (shape.test(word) && !(shape === LATIN_WORD && /^[^ -~]{2,}$/.test(word)));
  });
}

/**
 * The likeliest code page of text that is not UTF-8. chardet knows the languages but needs running prose, which a table
 * seldom has; so its vote is added to how well the table's own words fit each code page.
 */
export function detectCodePage(bytes: Uint8Array): string {
  const all = byteText(bytes).match(/[@-{}~\x80-\xff]+(?:(?<=[\x81-\xfe])\|[@-{}~\x80-\xff]*)*/g) ?? [];
  const words = [...new Set(all)].filter((word) => word.length < 500 && /[\x80-\xff]/.test(word)).slice(0, 500);
  const votes = new Map<string, number>();
  for (const { name, confidence } of analyse(bytesOf(` ${words.join(' ')} `)).toReversed()) {
    votes.set(SAME_LETTERS.get(name.toLowerCase()) ?? name.toLowerCase(), confidence / 100);
  }
  const weight = Math.min(0.6, words.length / 20);
  const fits = [
    ...[...WORDS].map(([encoding, shape]) => ({ encoding, fit: wordFit(words, encoding, shape) })),
    ...[...COMMON_PAIRS].map(([encoding, common]) => ({ encoding, fit: pairFit(words, encoding, common) })),
  ];
  const score = ({ encoding, fit }: (typeof fits)[number]): number =>
    fit + (PRIOR.get(encoding) ?? 0) + weight * (votes.get(SAME_LETTERS.get(encoding) ?? encoding) ?? 0);
  return fits.reduce((best, next) => (score(next) > score(best) ? next : best)).encoding;
}
