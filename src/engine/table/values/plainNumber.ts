const POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const ZERO = 48;
const LETTER_E = 101;
/** Splits a double into halves whose products are exact (Dekker). */
const SPLITTER = 2 ** 27 + 1;
/** More digits than this may not add up exactly in a double. */
const EXACT_DIGITS = 15;

function isDigit(byte: number): boolean {
  return (byte - ZERO) >>> 0 < 10;
}

/** What the rounded `product` of `a` and `b` misses. */
function productError(a: number, b: number, product: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/**
 * The double nearest to (head * 10^tailLength + tail) / 10^scale, worked in twice a double's precision. NaN where
 * the result lies too near a tie for that to settle it.
 */
function longQuotient(head: number, tail: number, tailLength: number, scale: number): number {
  const high = head * POWERS[tailLength];
  const low = productError(head, POWERS[tailLength], high) + tail;
  const divisor = POWERS[scale];
  const quotient = high / divisor;
  const back = quotient * divisor;
  const rest = (high - back - productError(quotient, divisor, back) + low) / divisor;
  const value = quotient + rest * (1 - 1e-12);
  return value === quotient + rest * (1 + 1e-12) ? value : Number.NaN;
}

/**
 * The fast lane for cells such as `-12.5`, which are nearly all the cells of a large file. It gives the same bits as
 * `Number`, and NaN for every spelling that calls for thought: units, leading zeros, long ids.
 */
export class PlainNumbers {
  /** Cells such as `1.234`, whose mark could also be grouping thousands. */
  ambiguous = 0;
  /** Cells whose mark can only be a decimal mark. */
  decimals = 0;
  private readonly markCode: number;
  private readonly pattern: RegExp;

  constructor(private readonly mark: string) {
    this.markCode = mark.charCodeAt(0);
    this.pattern = new RegExp(`^-?(?:0|[1-9]\\d{0,14})(?:[${mark}]\\d+)?$`);
  }

  readText(cell: string): number {
    if (cell === '0') return 0;
    if (!this.pattern.test(cell)) return Number.NaN;
    const markAt = cell.indexOf(this.mark);
    if (markAt < 0) return Number(cell);
    const start = cell.charCodeAt(0) === MINUS ? 1 : 0;
    if (cell.length - markAt === 4 && markAt - start <= 3 && cell.charCodeAt(start) !== ZERO) this.ambiguous++;
    else this.decimals++;
    return Number(this.mark === '.' ? cell : cell.replace(',', '.'));
  }

  /** Reads the cells whose bounds stand at every `step`th place from `first`. Returns how many came out as NaN. */
  readColumn(
    bytes: Uint8Array,
    bounds: Int32Array,
    first: number,
    step: number,
    values: Float64Array,
    offset: number,
  ): number {
    const { markCode } = this;
    let unread = 0;
    for (let slot = first, row = offset; slot < bounds.length; slot += step, row++) {
      const end = bounds[slot + 1];
      let at = bounds[slot];
      if (bytes[at] === SPACE) at++;
      const sign = bytes[at] === MINUS ? -1 : 1;
      if (sign < 0) at++;
      const start = at;
      let digits = 0;
      for (; at < end && isDigit(bytes[at]); at++) digits = digits * 10 + (bytes[at] - ZERO);
      const before = at - start;
      let value = Number.NaN;
      if (before > 0 && before <= EXACT_DIGITS && (before === 1 || bytes[start] !== ZERO)) {
        if (at === end) value = digits;
        else if (bytes[at] === markCode) {
          const exactEnd = Math.min(end, start + EXACT_DIGITS + 1);
          for (at++; at < exactEnd && isDigit(bytes[at]); at++) digits = digits * 10 + (bytes[at] - ZERO);
          const after = at - start - before - 1;
          if (at < end) value = this.readRest(bytes, at, end, digits, after, true);
          else if (after > 0) {
            // One division of two exact numbers rounds correctly.
            value = digits / POWERS[after];
            if (after === 3 && before <= 3 && bytes[start] !== ZERO) this.ambiguous++;
            else this.decimals++;
          }
        } else value = this.readRest(bytes, at, end, digits, 0, false);
      }
      values[row] = sign * value;
      if (Number.isNaN(value)) unread++;
    }
    return unread;
  }

  /** Further decimals and an exponent, after `head`, of whose digits `after` were decimals. */
  private readRest(bytes: Uint8Array, from: number, end: number, head: number, after: number, marked: boolean): number {
    let at = from;
    let tail = 0;
    for (; at < end && isDigit(bytes[at]); at++) tail = tail * 10 + (bytes[at] - ZERO);
    const tailLength = at - from;
    let scale = after + tailLength;
    if (at < end) {
      // Without its sign, 7e091613 is more likely a hex code.
      const sign = bytes[at + 1] === MINUS ? -1 : 1;
      if ((bytes[at] | 32) !== LETTER_E || (sign > 0 && bytes[at + 1] !== PLUS) || end - at < 3) return Number.NaN;
      let exponent = 0;
      for (at += 2; at < end && isDigit(bytes[at]); at++) exponent = exponent * 10 + (bytes[at] - ZERO);
      scale -= sign * exponent;
    }
    if (at < end || Math.abs(scale) >= POWERS.length || tailLength > 7 || (scale < 0 && tailLength > 0))
      return Number.NaN;
    const short = scale < 0 ? head * POWERS[-scale] : head / POWERS[scale];
    const value = tailLength === 0 ? short : longQuotient(head, tail, tailLength, scale);
    if (marked && !Number.isNaN(value)) this.decimals++;
    return value;
  }
}
