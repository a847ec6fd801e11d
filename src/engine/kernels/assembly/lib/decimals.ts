import { put } from './access';

// Decimal numbers in UTF-8, read to the same bits as `Number` would. Loads run up to 16 bytes past either end of a cell.
//
// A cell's shape is its length, the place of its mark, its sign, and whether its first digit is 0. A table tells for each
// shape where the digits are and what to divide them by, which takes a third of the instructions of working that out.

/** What a cell says of the decimal mark. An ambiguous one is like 1.234, whose mark could be grouping thousands. */
export const AMBIGUOUS: i32 = 1;
export const DECIMAL: i32 = 2;
export const UNREAD: i32 = 3;

const LONGEST = 27;
const MINUS: u8 = 45;
const ZERO: u8 = 48;

/** The tables take the module's second, third and fourth page. Loading a vector is faster than building it in a loop. */
const VECTORS: usize = 65536;
const POWERS: usize = VECTORS + 128;
const SHAPES: usize = VECTORS + 1024;

// A power has three f64: 10^n, which is exact up to 10^22, then 26 bits of its reciprocal, then the rest of that.
const POWER_BYTES: usize = 24;
// A shape starts with three swizzles: the last 16 digits from the cell's first 16 bytes, and from its last 16, and then
// the digits before those. Its power, which has the cell's sign, is NaN where such a cell calls for thought.
const POWER_AT: usize = 48;
const KIND_AT: usize = 72;
const PLACES_AT: usize = 73;
const SHAPE_BYTES: usize = 80;

// @inline
function shapeAt(length: i32, markAt: i32, negative: i32, zero: i32): usize {
  return SHAPE_BYTES * usize(4 * (17 * length + markAt) + 2 * negative + zero);
}

// @inline
function first26Bits(value: f64): f64 {
  return reinterpret<f64>((reinterpret<u64>(value) >> 27) << 27);
}

function preparePowers(): void {
  for (let places = 0, power = 1.0; places <= 22; places++, power *= 10) {
    const entry = POWERS + POWER_BYTES * places;
    const reciprocal = first26Bits(1 / power);
    const high = first26Bits(power);
    store<f64>(entry, power);
    store<f64>(entry, reciprocal, 8);
    store<f64>(entry, (1 - reciprocal * high - reciprocal * (power - high)) / power, 16);
  }
}

/** A `markAt` of `length` means no mark, and one of 16 that none is among the first 16 bytes. */
function prepareShape(length: i32, markAt: i32, negative: i32, zero: i32): void {
  const shape = SHAPES + shapeAt(length, markAt, negative, zero);
  const marked = i32(markAt < length);
  const before = markAt - negative;
  const places = length - markAt - marked;
  const padded = zero === 1 && before > 1;
  const isPlain = before >= 1 && before <= 15 && markAt + marked <= 16 && places >= marked && places <= 22 && !padded;
  const ambiguous = places === 3 && before <= 3 && zero === 0;
  store<u8>(shape + KIND_AT, isPlain ? (ambiguous ? AMBIGUOUS : DECIMAL * marked) : UNREAD);
  store<u8>(shape + PLACES_AT, places);
  for (let part: usize = 0; part < POWER_BYTES; part += 8) {
    const size = isPlain ? load<f64>(POWERS + POWER_BYTES * places + part) : Number.NaN;
    store<f64>(shape + POWER_AT + part, negative === 1 ? -size : size);
  }
  for (let part: usize = 0; part < POWER_AT; part += 16) v128.store(shape + part, i8x16.splat(-1));
  for (let place = length - 1, lane = 15; isPlain && place >= negative; place--) {
    if (place === markAt) continue;
    if (lane < 0) store<u8>(shape + 48 + lane, place);
    else if (place < 16) store<u8>(shape + lane, place);
    else store<u8>(shape + 16 + lane, place + 16 - length);
    lane--;
  }
}

export function prepareDecimals(): void {
  v128.store(VECTORS, i8x16.splat(ZERO));
  v128.store(VECTORS, i8x16.splat(9), 16);
  v128.store(VECTORS, i16x8.splat(10 * 256 + 1), 32);
  v128.store(VECTORS, i32x4.splat(100 + 65536), 48);
  v128.store(VECTORS, i32x4.splat(10000 + 65536), 64);
  preparePowers();
  for (let length = 0; length <= LONGEST; length++) {
    for (let markAt = 0; markAt <= min(16, length); markAt++)
      for (let flags = 0; flags < 4; flags++) prepareShape(length, markAt, flags >> 1, flags & 1);
  }
}

/** `bytes` are the first 16 at `start`. The shape's fields lie `SHAPES` bytes after what this returns. */
// @inline
function shapeOf(start: usize, length: i32, seen: i32, bytes: v128, marks: v128): usize {
  const negative = i32(load<u8>(start) === MINUS);
  const markAt = ctz(i8x16.bitmask(i8x16.eq(bytes, marks)) | (1 << seen));
  return shapeAt(length, markAt, negative, i32(load<u8>(start + negative) === ZERO));
}

// @inline
function digitsOf(bytes: v128, swizzle: v128): v128 {
  return i8x16.swizzle(i8x16.sub(bytes, v128.load(VECTORS)), swizzle);
}

// @inline
function hasOthers(digits: v128): bool {
  return v128.any_true(i8x16.sub_sat_u(digits, v128.load(VECTORS, 16)));
}

/** The four numbers that 16 digits spell, four digits each, by adding neighbours twice. */
// @inline
function fours(digits: v128): v128 {
  return i32x4.dot_i16x8_s(i16x8.shr_u(i16x8.mul(digits, v128.load(VECTORS, 32)), 8), v128.load(VECTORS, 48));
}

/** The numbers of eight digits that two results of `fours` make. */
// @inline
function eights(first: v128, second: v128): v128 {
  return i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(first, second), v128.load(VECTORS, 64));
}

// @inline
function sixteen(twoEights: u64): u64 {
  return u64(u32(twoEights)) * 100000000 + (twoEights >> 32);
}

/** A cell's digits as one number. The largest u64 where they are not all digits, or more than the 19 that always fit. */
// @inline
function longDigits(bytes: v128, end: usize, shape: usize): u64 {
  const tail = v128.or(
    digitsOf(bytes, v128.load(shape, SHAPES)),
    digitsOf(v128.load(end - 16), v128.load(shape, SHAPES + 16)),
  );
  const head = digitsOf(bytes, v128.load(shape, SHAPES + 32));
  const parts = eights(fours(tail), fours(head));
  const top = rotl<u64>(i64x2.extract_lane(parts, 1), 32);
  if (hasOthers(i8x16.max_u(head, tail)) || top > 999) return u64.MAX_VALUE;
  return top * 10000000000000000 + sixteen(i64x2.extract_lane(parts, 0));
}

/**
 * The double nearest to `digits` over a power of ten, or NaN too near a tie to tell. The first 27 bits of the digits
 * times the first 26 of the reciprocal is exact. The rest is far smaller, and wrong by under 6 parts in 2^53.
 */
// @inline
function longQuotient(digits: u64, power: usize): f64 {
  const dropped = u64(max(1, 37 - i32(clz(digits))));
  const kept = (digits >> dropped) << dropped;
  // Halved, it converts as a signed number.
  const half = f64(i64(kept >> 1));
  const high = half + half;
  const low = f64(i64(digits - kept));
  const exact = high * load<f64>(power, 8);
  const rest = low * load<f64>(power, 8) + (high + low) * load<f64>(power, 16);
  const value = exact + rest * 0.999999999999998;
  return value === exact + rest * 1.000000000000002 ? value : Number.NaN;
}

/** For a cell whose fourth byte from the end is an e. Without its sign, 7e091613 is more likely a hex code. */
function readExponent(start: usize, last: usize, marks: v128, value: usize, kind: usize): void {
  const length = i32(last - start) - 4;
  const sign = 44 - i32(load<u8>(last - 3));
  const tens = u32(load<u8>(last - 2)) - ZERO;
  const ones = u32(load<u8>(last - 1)) - ZERO;
  if (u32(length) > u32(LONGEST) || abs(sign) !== 1 || tens > 9 || ones > 9) return;
  const bytes = v128.load(start);
  const shape = shapeOf(start, length, min(16, length), bytes, marks);
  const places = i32(load<u8>(shape, SHAPES + PLACES_AT));
  const scale = places - sign * i32(10 * tens + ones);
  const digits = longDigits(bytes, last - 4, shape);
  if (load<u8>(shape, SHAPES + KIND_AT) === UNREAD || digits === u64.MAX_VALUE || abs(scale) > 22) return;
  const power = POWERS + POWER_BYTES * abs(scale);
  let size = Number.NaN;
  if (digits >> 53 === 0) size = scale < 0 ? f64(i64(digits)) * load<f64>(power) : f64(i64(digits)) / load<f64>(power);
  else if (scale >= 0) size = longQuotient(digits, power);
  if (Number.isNaN(size)) return;
  store<f64>(value, copysign(size, load<f64>(shape, SHAPES + POWER_AT)));
  store<u8>(kind, places > 0 ? DECIMAL : 0);
}

// @inline
function startOf(text: usize, cell: usize): usize {
  const start = text + load<i32>(cell);
  return start + usize(load<u8>(start) === 32);
}

function readWithoutExponents(
  text: usize,
  first: usize,
  step: usize,
  count: i32,
  marks: v128,
  values: usize,
  kinds: usize,
): void {
  for (let row = 0, cell = first; row < count; row++, cell += step) {
    const start = startOf(text, cell);
    const end = text + load<i32>(cell, 4);
    const length = i32(end - start);
    const bytes = v128.load(start);
    if (u32(length) <= 16) {
      const shape = shapeOf(start, length, length, bytes, marks);
      const digits = digitsOf(bytes, v128.load(shape, SHAPES));
      if (!hasOthers(digits)) {
        const quarters = fours(digits);
        // One division of two exact numbers rounds correctly.
        const whole = f64(i64(sixteen(i64x2.extract_lane(eights(quarters, quarters), 0))));
        put<f64>(values, row, whole / load<f64>(shape, SHAPES + POWER_AT));
        put<u8>(kinds, row, load<u8>(shape, SHAPES + KIND_AT));
        continue;
      }
    } else if (u32(length) <= u32(LONGEST)) {
      const shape = shapeOf(start, length, 16, bytes, marks);
      const digits = longDigits(bytes, end, shape);
      const value = longQuotient(digits, shape + SHAPES + POWER_AT);
      if (digits !== u64.MAX_VALUE && !Number.isNaN(value)) {
        put<f64>(values, row, value);
        put<u8>(kinds, row, u8(DECIMAL));
        continue;
      }
    }
    put<f64>(values, row, Number.NaN);
    put<u8>(kinds, row, u8(UNREAD));
  }
}

/**
 * Reads `count` cells, whose bounds lie `step` bytes apart, and notes the kind of each. Gives NaN for every spelling
 * that calls for thought: units, leading zeros, long ids.
 */
export function readDecimals(
  text: usize,
  first: usize,
  step: usize,
  count: i32,
  mark: i32,
  values: usize,
  kinds: usize,
): void {
  const marks = i8x16.splat(i8(mark));
  readWithoutExponents(text, first, step, count, marks, values, kinds);
  for (let done = 0; done < count; done += 16) {
    const unread = i8x16.bitmask(i8x16.eq(v128.load(kinds + done), i8x16.splat(i8(UNREAD))));
    for (let left = unread & ((1 << min(16, count - done)) - 1); left !== 0; left &= left - 1) {
      const row = done + ctz(left);
      const end = text + load<i32>(first + step * row, 4);
      if ((load<u8>(end - 4) | 32) === 101)
        readExponent(startOf(text, first + step * row), end, marks, values + 8 * row, kinds + row);
    }
  }
}
