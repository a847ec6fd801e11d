import { Refusal } from '../../../messages';
import { quoted, whole } from '../../../wording';
import { limits } from '../limits';

const NUMBER = /^[-+]?(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?|nan|inf|infinity)$/i;

export interface SparseRow {
  label: string;
  indices: number[];
  values: string[];
}

/** The first item of a line; empty for a blank line or a comment. */
export function labelOf(line: string): string {
  return /^\s*([^\s#]*)/.exec(line)?.[1] ?? '';
}

/** Undefined for a blank line or a comment. */
export function parseLine(name: string, text: string, line: number): SparseRow | undefined {
  const [label, ...items] = text.replace(/#.*/, '').trim().split(/\s+/);
  if (label === '') return undefined;
  const refuse = (fault: string): Refusal => new Refusal('badLine', `Line ${line} of ${name} ${fault}.`);
  if (!NUMBER.test(label))
    throw refuse(`starts with ${quoted(label)}. A LIBSVM line starts with one number, its label`);
  const row: SparseRow = { label, indices: [], values: [] };
  for (const item of items) {
    if (item.startsWith('qid:')) continue;
    const [, index, value] = /^(\d+):(.*)$/.exec(item) ?? [];
    if (!index || !NUMBER.test(value)) throw refuse(`has ${quoted(item)}. A LIBSVM item is index:value, such as 3:0.5`);
    if (Number(index) > limits.sparseColumns) {
      throw refuse(
        `has the index ${quoted(index)}, and the limit is ${whole(limits.sparseColumns)} features. Keep fewer features`,
      );
    }
    row.indices.push(Number(index));
    row.values.push(value);
  }
  if (new Set(row.indices).size < row.indices.length)
    throw refuse('gives one index twice. Keep one value for each index');
  return row;
}

const [SPACE, MINUS, POINT, ZERO, COLON] = [' ', '-', '.', '0', ':'].map((letter) => letter.charCodeAt(0));
/** Up to this many digits a number and its power of ten are exact, so their quotient is correctly rounded. */
const EXACT_DIGITS = 15;
const POWERS = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

function isDigit(code: number): boolean {
  return code >= ZERO && code <= ZERO + 9;
}

/** NaN for a value that the reader of number columns must see: a blank, an infinity, -0, or a very long whole number. */
function ordinaryValue(text: string): number {
  const value = Number(text);
  return Number.isFinite(value) && !Object.is(value, -0) && !/^[-+]?\d{16,}$/.test(text) ? value : Number.NaN;
}

/** The items of some lines, row after row. */
export class Items {
  readonly indices: Int32Array;
  readonly values: Float64Array;
  /** Where each row's items end. */
  readonly ends: number[] = [];
  count = 0;

  /** An item and its space take four letters or more. */
  constructor(letters: number) {
    this.indices = new Int32Array(letters >> 2);
    this.values = new Float64Array(letters >> 2);
  }

  clear(): void {
    this.count = 0;
    this.ends.length = 0;
  }

  add(name: string, text: string, line: number): void {
    if (!this.addPlain(text)) {
      const row = parseLine(name, text, line);
      if (!row) return;
      this.indices.set(row.indices, this.count);
      this.values.set(row.values.map(ordinaryValue), this.count);
      this.count += row.indices.length;
    }
    this.ends.push(this.count);
  }

  /** The usual line, with single spaces and rising indices, ten times as fast as `parseLine`. It gives up on any other. */
  private addPlain(text: string): boolean {
    const { indices, values } = this;
    const { length } = text;
    let at = text.indexOf(' ') + 1;
    if (at === 0 || !NUMBER.test(text.slice(0, at - 1))) return false;
    let count = this.count;
    for (let previous = -1; at < length; at++) {
      const indexStart = at;
      let index = 0;
      for (; isDigit(text.charCodeAt(at)); at++) index = 10 * index + text.charCodeAt(at) - ZERO;
      if (text.charCodeAt(at) !== COLON || at === indexStart || index <= previous || index > limits.sparseColumns)
        return false;
      const start = ++at;
      let whole = 0;
      let digits = 0;
      let point = -1;
      let isShort = true;
      for (; at < length; at++) {
        const code = text.charCodeAt(at);
        if (code === SPACE) break;
        if (isDigit(code)) {
          whole = 10 * whole + (code - ZERO);
          digits++;
        } else if (code === POINT && point < 0) point = digits;
        else if (code !== MINUS || at > start) isShort = false;
      }
      if (isShort && whole > 0 && digits <= EXACT_DIGITS) {
        values[count] = (text.charCodeAt(start) === MINUS ? -whole : whole) / POWERS[point < 0 ? 0 : digits - point];
      } else if (NUMBER.test(text.slice(start, at))) values[count] = ordinaryValue(text.slice(start, at));
      else return false;
      indices[count++] = index;
      previous = index;
    }
    this.count = count;
    return true;
  }
}
