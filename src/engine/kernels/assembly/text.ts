import { at, put } from './lib/access';

// The reader's loops over UTF-8. A cell is a pair of i32 in `bounds`: its start and end, counted from `text`.
// Loads run up to 17 bytes past either end of the text.

const LF: u8 = 10;
const CR: u8 = 13;
const QUOTE: u8 = 34;

// biome-ignore lint/correctness/noPrecisionLoss: AssemblyScript has 64-bit integers
const MIXER: u64 = 0x9e3779b97f4a7c15;

/** The slots of the table of labels, 16 bytes each: a key (u64), the field and length (i32), and the code (i32). */
export const labelSlots: i32 = 262144;
export const longestLabel: i32 = 128;

// @unmanaged
export class TextScan {
  text: usize;
  bounds: usize;
  /** 10 to the powers 0 to 22, all exact. */
  powers: usize;
  constants: usize;
  labels: usize;
  /** For labels of one byte, the commonest kind in large tables: 256 u16 for each field, holding the code plus one. */
  letters: usize;
  /** Where the bytes of the next label longer than 8 go. */
  spare: usize;
  width: i32;
  /** Where `scanRows` stopped. */
  end: i32;
  /** Set by `readNumbers`: cells such as 1.234, whose mark could be grouping thousands, and cells where it cannot. */
  ambiguous: i32;
  decimals: i32;
}

/** The first quote, line end or `delimiter` from `from` on. */
// @inline
function nextStop(from: usize, delimiter: v128): usize {
  let place = from;
  let found = 0;
  for (;;) {
    const bytes = v128.load(place);
    const ends = v128.or(i8x16.eq(bytes, i8x16.splat(LF)), i8x16.eq(bytes, i8x16.splat(CR)));
    found = i8x16.bitmask(v128.or(ends, v128.or(i8x16.eq(bytes, delimiter), i8x16.eq(bytes, i8x16.splat(QUOTE)))));
    if (found !== 0) break;
    place += 16;
  }
  return place + ctz(found);
}

/**
 * Marks the cells of up to `most` lines and returns their number. It stops before a line that has another number of
 * cells, or quotes anywhere but around a whole cell. The text must end in a line end, with no LF after it.
 */
export function scanRows(scan: TextScan, from: i32, to: i32, delimiter: i32, most: i32): i32 {
  const text = scan.text;
  const width = scan.width;
  const delimiters = i8x16.splat(i8(delimiter));
  let bounds = scan.bounds;
  let place = text + from;
  let rows = 0;
  scan.end = from;
  while (rows < most && place < text + to) {
    let stop: u8 = 0;
    let cells = 0;
    do {
      let start = place;
      let end = nextStop(place, delimiters);
      place = end;
      if (load<u8>(end) === QUOTE) {
        if (end !== start) return rows;
        end = nextStop(++start, i8x16.splat(QUOTE));
        if (load<u8>(end) !== QUOTE) return rows;
        place = end + 1;
      }
      store<i32>(bounds, start - text);
      store<i32>(bounds, end - text, 4);
      bounds += 8;
      stop = load<u8>(place++);
    } while (++cells < width && i32(stop) === delimiter);
    if (cells < width || (stop !== LF && stop !== CR)) return rows;
    if (stop === CR && load<u8>(place) === LF) place++;
    scan.end = i32(place - text);
    rows++;
  }
  return rows;
}

// @inline
function highHalf(value: f64): f64 {
  return 134217729.0 * value - (134217729.0 * value - value);
}

/** The double nearest to digits / divisor, worked in twice the precision (Dekker). NaN too near a tie to tell. */
// @inline
function longQuotient(digits: u64, divisor: f64): f64 {
  // Without its last 11 bits the number is exact in a double, and converts as a signed one.
  const high = 2048 * f64(i64(digits >> 11));
  const quotient = high / divisor;
  const back = quotient * divisor;
  const a = highHalf(quotient);
  const b = highHalf(divisor);
  const lost = a * b - back + a * (divisor - b) + (quotient - a) * b + (quotient - a) * (divisor - b);
  const rest = (high - back - lost + f64(i32(digits) & 2047)) / divisor;
  const value = quotient + rest * 0.99999999999999;
  return value === quotient + rest * 1.00000000000001 ? value : Number.NaN;
}

/** The number that 16 digits spell, by adding neighbours in three steps. */
// @inline
function digitValue(digits: v128, constants: usize): u64 {
  const tens = i16x8.shr_u(i16x8.mul(digits, v128.load(constants, 64)), 8);
  const hundreds = i32x4.dot_i16x8_s(tens, v128.load(constants, 80));
  const halves = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(hundreds, hundreds), v128.load(constants, 96));
  return u64(u32(i32x4.extract_lane(halves, 0))) * 100000000 + u64(u32(i32x4.extract_lane(halves, 1)));
}

/** Fills `constants`, 128 bytes. Loading a vector is faster than building it inside a loop. */
export function prepareText(scan: TextScan): void {
  const constants = scan.constants;
  // A load from n bytes into these 32 gives a mask of the last n lanes.
  v128.store(constants, i8x16.splat(-1), 16);
  v128.store(constants, i8x16.splat(48), 32);
  v128.store(constants, i8x16.splat(9), 48);
  v128.store(constants, i16x8.splat(10 * 256 + 1), 64);
  v128.store(constants, i32x4.splat(100 + 65536), 80);
  v128.store(constants, i32x4.splat(10000 + 65536), 96);
  for (let power = 0, value = 1.0; power <= 22; power++, value *= 10) put<f64>(scan.powers, power, value);
}

/** For numbers with an exponent or more than 15 digits. Without its sign, 7e091613 is more likely a hex code. */
function readLong(scan: TextScan, start: usize, last: usize, mark: i32): f64 {
  let end = last;
  let exponent = 0;
  if ((load<u8>(end - 4) | 32) === 101 && end - start > 4) {
    const sign = 44 - i32(load<u8>(end - 3));
    const tens = u32(load<u8>(end - 2)) - 48;
    const ones = u32(load<u8>(end - 1)) - 48;
    if (abs(sign) !== 1 || tens > 9 || ones > 9) return Number.NaN;
    exponent = sign * i32(10 * tens + ones);
    end -= 4;
  }
  const marks = u32(i8x16.bitmask(i8x16.eq(v128.load(start), i8x16.splat(i8(mark)))));
  const before = min(i32(ctz(marks)), i32(end - start));
  const marked = i32(start + before < end);
  const after = i32(end - start) - before - marked;
  if (u32(before - 1) >= 15 || after < marked || (before > 1 && load<u8>(start) === 48)) return Number.NaN;
  const count = min(16, before + after);
  const digits = lastDigits(end, count, marked !== 0 ? min(16, after) : 16, scan.constants);
  if (!allDigits(digits, scan.constants)) return Number.NaN;
  let head: u32 = 0;
  for (let place = 0; place < before + after - count; place++) {
    const digit = u32(load<u8>(start + place + i32(place >= before))) - 48;
    head = 10 * head + digit;
    // 19 digits always fit.
    if (digit > 9 || head > 999) return Number.NaN;
  }
  const value = u64(head) * 10000000000000000 + digitValue(digits, scan.constants);
  const scale = after - exponent;
  if (abs(scale) > 22) return Number.NaN;
  const power = at<f64>(scan.powers, abs(scale));
  let size = Number.NaN;
  if (scale >= 0 && value >> 49 !== 0) size = longQuotient(value, power);
  else if (value >> 53 === 0) size = scale < 0 ? f64(i64(value)) * power : f64(i64(value)) / power;
  scan.decimals += marked & i32(!Number.isNaN(size));
  return size;
}

/** The last `count` digits before `end`, as values, stepping over a mark that stands before the last `after`. */
// @inline
function lastDigits(end: usize, count: i32, after: i32, constants: usize): v128 {
  const joined = v128.bitselect(v128.load(end - 16), v128.load(end - 17), v128.load(constants + after));
  return v128.and(i8x16.sub(joined, v128.load(constants, 32)), v128.load(constants + count));
}

// @inline
function allDigits(digits: v128, constants: usize): bool {
  return !v128.any_true(i8x16.sub_sat_u(digits, v128.load(constants, 48)));
}

/**
 * Reads `count` cells of one field, whose first pair of bounds is `first`, to the same bits as `Number` would. Gives
 * NaN for every spelling that calls for thought (units, leading zeros, long ids), and returns how many there were.
 */
export function readNumbers(scan: TextScan, first: usize, count: i32, mark: i32, values: usize): i32 {
  const text = scan.text;
  const constants = scan.constants;
  const marks = i8x16.splat(i8(mark));
  let unread = 0;
  scan.ambiguous = 0;
  scan.decimals = 0;
  for (let row = 0, cell = first; row < count; row++, cell += 8 * scan.width) {
    let start = text + load<i32>(cell);
    const end = text + load<i32>(cell, 4);
    if (load<u8>(start) === 32) start++;
    const negative = load<u8>(start) === 45;
    start += usize(negative);
    const length = i32(end - start);
    let size = Number.NaN;
    if (u32(length - 1) < 15) {
      const before = ctz(i8x16.bitmask(i8x16.eq(v128.load(start), marks)) | (1 << length));
      const marked = i32(before < length);
      const after = length - before - marked;
      const digits = lastDigits(end, length - marked, after | ((marked ^ 1) << 4), constants);
      const zero = i32(load<u8>(start) === 48);
      if (!allDigits(digits, constants)) size = readLong(scan, start, end, mark);
      else if ((i32(before === 0) | i32(after < marked) | (zero & i32(before > 1))) === 0) {
        // One division of two exact numbers rounds correctly.
        size = f64(i64(digitValue(digits, constants))) / at<f64>(scan.powers, after);
        if (after === 3 && before <= 3 && zero === 0) scan.ambiguous++;
        else scan.decimals += marked;
      }
    } else if (length > 0) size = readLong(scan, start, end, mark);
    put<u64>(values, row, reinterpret<u64>(size) | (u64(negative) << 63));
    unread += i32(Number.isNaN(size));
  }
  return unread;
}

/** Up to 8 bytes, with zeros after them. */
// @inline
function word(from: usize, length: i32): u64 {
  const half = u64(32 - 4 * length);
  return load<u64>(from) & ((u64.MAX_VALUE >> half) >> half);
}

/** A label of up to 8 bytes is its own key. A longer one has a hash in the key's low half, and its address in the high. */
// @inline
function keyOf(from: usize, length: i32): u64 {
  if (length <= 8) return word(from, length);
  let hash: u64 = 0;
  for (let done = 0; done < length; done += 8) {
    hash = (rotl<u64>(hash, 29) ^ word(from + done, min(8, length - done))) * MIXER;
  }
  return hash >> 32;
}

function sameBytes(first: usize, second: usize, length: i32): bool {
  for (let done = 0; done < length - 8; done += 8)
    if (load<u64>(first + done) !== load<u64>(second + done)) return false;
  return load<u64>(first + length - 8) === load<u64>(second + length - 8);
}

/** The slot that holds the label, or the empty one where it belongs. */
// @inline
function slotOf(labels: usize, from: usize, length: i32, tag: i32): usize {
  const key = keyOf(from, length);
  let index = i32(((key + (u64(tag) << 24)) * MIXER) >> 46);
  let slot: usize = 0;
  for (; ; index = (index + 1) & (labelSlots - 1)) {
    slot = labels + usize(index) * 16;
    const held = load<i32>(slot, 8);
    if (held === tag) {
      if (
        length <= 8
          ? load<u64>(slot) === key
          : load<u32>(slot) === u32(key) && sameBytes(load<u32>(slot, 4), from, length)
      )
        break;
    } else if (held === 0) break;
  }
  return slot;
}

// @inline
function tagOf(field: i32, length: i32): i32 {
  return ((field + 1) << 8) | length;
}

/** Gives each cell the code that `rememberLabel` was told, or -1, and returns how many had none. */
export function readLabels(scan: TextScan, first: usize, count: i32, field: i32, codes: usize): i32 {
  const text = scan.text;
  const labels = scan.labels;
  const letters = scan.letters + 512 * field;
  const step = usize(8 * scan.width);
  let unread = 0;
  for (let row = 0, cell = first; row < count; row++, cell += step) {
    const length = load<i32>(cell, 4) - load<i32>(cell);
    let code = -1;
    if (length === 1) code += at<u16>(letters, load<u8>(text + load<i32>(cell)));
    else if (length <= longestLabel)
      code += load<i32>(slotOf(labels, text + load<i32>(cell), length, tagOf(field, length)), 12);
    put<i32>(codes, row, code);
    unread += i32(code < 0);
  }
  return unread;
}

/** Returns 1 if the label took a new slot. The caller keeps the table under half full. */
export function rememberLabel(scan: TextScan, cell: usize, field: i32, code: i32): i32 {
  const from = scan.text + load<i32>(cell);
  const length = load<i32>(cell, 4) - load<i32>(cell);
  if (length === 1) put<u16>(scan.letters + 512 * field, load<u8>(from), u16(code + 1));
  if (length === 1 || length > longestLabel) return 0;
  const slot = slotOf(scan.labels, from, length, tagOf(field, length));
  if (load<i32>(slot, 8) !== 0) return 0;
  store<u64>(slot, keyOf(from, length));
  store<i32>(slot, tagOf(field, length), 8);
  store<i32>(slot, code + 1, 12);
  if (length > 8) {
    memory.copy(scan.spare, from, length);
    store<u32>(slot, scan.spare, 4);
    scan.spare += length;
  }
  return 1;
}
