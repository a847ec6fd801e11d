import type { DecimalMark } from '../types';

interface SpelledNumber {
  value: number;
  /** The decimal mark that the spelling proves, or `either` for `1,234` and `1.234`. */
  mark?: DecimalMark | 'either';
  grouped?: boolean;
  /** A currency, a percent sign or a unit of measure. */
  unit?: string;
  /** A negative written `(12)` or `12-`. */
  accounting?: boolean;
}

const CURRENCY = String.raw`(?:US|AU|CA|NZ|HK|NT|MX|[RACS])?\p{Sc}|USD|EUR|GBP|JPY|CNY|RMB|CHF|CAD|AUD|INR|BRL|SEK|NOK|DKK|PLN|CZK|RUB|kr\.?|Rs\.?|zł|Kč|руб\.?|元|円|원`;
const FORMATTED = new RegExp(
  String.raw`^([-+]?) ?(${CURRENCY}|%)? ?([-+]?)(\(?) ?([\d.,](?:[\d.,' ]*[\d.,])?)((?:e[-+]?\d+)?) ?(\)?) ?(${CURRENCY}|%)?(-?)$`,
  'iu',
);
const ACCOUNTING_ZERO = new RegExp(`^(?:(${CURRENCY}) ?-+|-+ ?(${CURRENCY}))$`, 'u');
/** Single letters need a space before them, since 12m and 3l may be codes, or millions. */
const MEASURE =
  /(?: ?(?:[kmµ]g|[kcm]m[²³23]?|m[²³]|km\/h|kmpl|mph|m[lL]|ms|lbs?|oz|ft|sq ?ft|[kMG]?Hz|[kM]Wh?|[kKMGT]B|b?hp|cc|CC|°[CF]?|℃|㎡|mins?|secs?|hrs?|yrs?|(?:second|minute|hour|day|week|month|year|mile)s?)| [gmlLshVW])$/;
/** A fast path for the most common formatted numbers: $1,234.50 and 1.234,50 €. */
const MONEY = {
  '.': /^(-?)([$€£])?([1-9]\d{0,2}(?:,\d{3})+|\d+)\.(\d\d?)(?:(?<![$€£].*) ?([€%]))?$/,
  ',': /^(-?)([$€£])?([1-9]\d{0,2}(?:\.\d{3})+|\d+),(\d\d?)(?:(?<![$€£].*) ?([€%]))?$/,
};
const EITHER = /^[1-9]\d{0,2}[.,]\d{3}$/;
const UNGROUPED = /^(?:\d+([.,]\d*)?|([.,]\d+))$/;
/** Groups of three, or the Indian 12,34,567; then maybe decimals after a different mark. */
const GROUPED = /^([1-9]\d{0,2}([.,' ])(?:(?:\d{3}\2)*|(?<=,)(?:\d{2},)+)\d{3})(?:(?!\2)([.,])(\d+))?$/;

function readDigits(digits: string, exponent: string, mark: DecimalMark): SpelledNumber | undefined {
  const either = exponent === '' && EITHER.test(digits);
  if (either) {
    const grouped = !digits.includes(mark);
    return { value: Number(digits.replace(/[.,]/, grouped ? '' : '.')), mark: 'either', grouped };
  }
  const plain = UNGROUPED.exec(digits);
  if (plain) {
    return {
      value: Number(digits.replace(',', '.') + exponent),
      mark: (plain[1] ?? plain[2])?.[0] as DecimalMark | undefined,
    };
  }
  const parts = exponent === '' ? GROUPED.exec(digits) : null;
  if (!parts) return undefined;
  const [, units, separator, written, decimals = '0'] = parts;
  const implied = separator === '.' ? ',' : separator === ',' ? '.' : undefined;
  return {
    value: Number(`${units.replace(/\D/g, '')}.${decimals}`),
    mark: (written as DecimalMark) ?? implied,
    grouped: true,
  };
}

/** A plus for "or more", or a status flag as statistics offices write them: `17.2 u`, `17.2 (p)`, `17.2*`. */
const MARKED = /^(.*\d%?)(?: ?(\+)| [bcdefnprsuz]{1,3}| ?[([][a-zA-Z]{1,2}[)\]]| ?[*†‡]{1,3})$/;

export function splitMark(text: string): { number: string; kind: 'bound' | 'flag' } | undefined {
  const parts = text.length > 40 ? null : MARKED.exec(text);
  return parts ? { number: parts[1], kind: parts[2] ? 'bound' : 'flag' } : undefined;
}

export function isMeasure(unit: string): boolean {
  return MEASURE.exec(` ${unit}`)?.index === 0;
}

/** Reads a tidied cell as people write numbers. `mark` settles only `1,234` and `1.234`; `12%` is 12. */
export function readNumber(text: string, mark: DecimalMark): SpelledNumber | undefined {
  if (text.length > 400 || !/[-–\d０-９]/.test(text)) return undefined;
  const money = MONEY[mark].exec(text);
  if (money) {
    const value = Number(`${money[1]}${money[3].replace(/\D/g, '')}.${money[4]}`);
    return { value, mark, grouped: /\D/.test(money[3]), unit: money[2] ?? money[5] };
  }
  // Full-width forms only: NFKC would also turn 10² into 102.
  const ascii = text
    .replace(/[\uff01-\uff5e]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[−–]/g, '-')
    .replace(/’/g, "'");
  const bracketed = ascii.startsWith('(') && ascii.endsWith(')');
  const parts = FORMATTED.exec(bracketed ? ascii.slice(1, -1) : ascii);
  if (!parts) {
    const measure = MEASURE.exec(ascii);
    const amount =
      measure && /\d$/.test(ascii.slice(0, measure.index))
        ? readNumber(ascii.slice(0, measure.index), mark)
        : undefined;
    if (measure && amount && !amount.unit) return { ...amount, unit: measure[0].trim() };
    const zero = ACCOUNTING_ZERO.exec(ascii);
    return zero ? { value: 0, unit: zero[1] ?? zero[2] } : undefined;
  }
  const [, outerSign, prefix, innerSign, open, digits, exponent, close, suffix, trailingSign] = parts;
  const signs = outerSign + innerSign + trailingSign + (bracketed ? '-' : '') + (open ? '-' : '');
  if (signs.length > 1 || open.length !== close.length || (prefix && suffix && !/^[A-Z]{3}$/.test(suffix)))
    return undefined;
  const number = readDigits(digits, exponent, mark);
  if (!number || !Number.isFinite(number.value)) return undefined;
  if (signs === '-') number.value = -number.value;
  number.unit = prefix ?? suffix;
  number.accounting = bracketed || open !== '' || trailingSign !== '';
  return number;
}
