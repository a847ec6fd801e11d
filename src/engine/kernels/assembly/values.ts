import { at, put } from './lib/access';

/** The slots of `listDistinct`'s hash table. */
export const distinctSlots: i32 = 2048;

/**
 * Lists the distinct numbers among `values` and returns how many there are, or gives up at `limit` + 1.
 * `slots` must be filled with NaN.
 */
export function listDistinct(values: usize, count: i32, limit: i32, slots: usize, distinct: usize): i32 {
  let found = 0;
  for (let index = 0; index < count && found <= limit; index++) {
    const value = at<f64>(values, index) + 0.0;
    const bits = reinterpret<u64>(value);
    let slot = i32(((u32(bits) ^ rotr<u32>(u32(bits >> 32), 8)) * 0x9e3779b9) >> 21);
    if (at<f64>(slots, slot) === value || Number.isNaN(value)) continue;
    while (at<f64>(slots, slot) !== value) {
      if (Number.isNaN(at<f64>(slots, slot))) {
        put<f64>(slots, slot, value);
        put<f64>(distinct, found++, value);
      } else {
        slot = (slot + 1) & (distinctSlots - 1);
      }
    }
  }
  return found;
}

/** A byte of the number, once its bits are changed so that they sort as the numbers do. */
// @inline
function digitOf(bits: i64, shift: i32): i32 {
  return i32((bits ^ ((bits >> 63) | i64.MIN_VALUE)) >> shift) & 255;
}

/** A radix sort, several times as fast as Float64Array's own. `starts` holds 256 i32. No value may be NaN. */
export function sortNumbers(values: usize, count: i32, spare: usize, starts: usize): void {
  let source = values;
  let target = spare;
  for (let shift = 0; shift < 64; shift += 8) {
    memory.fill(starts, 0, 1024);
    for (let index = 0; index < count; index++) {
      const digit = digitOf(at<i64>(source, index), shift);
      put<i32>(starts, digit, at<i32>(starts, digit) + 1);
    }
    if (at<i32>(starts, digitOf(at<i64>(source, 0), shift)) === count) continue;
    for (let digit = 0, start = 0; digit < 256; digit++) {
      const size = at<i32>(starts, digit);
      put<i32>(starts, digit, start);
      start += size;
    }
    for (let index = 0; index < count; index++) {
      const bits = at<i64>(source, index);
      const digit = digitOf(bits, shift);
      const place = at<i32>(starts, digit);
      put<i64>(target, place, bits);
      put<i32>(starts, digit, place + 1);
    }
    const sorted = target;
    target = source;
    source = sorted;
  }
  if (source !== values) memory.copy(values, source, usize(count) * 8);
}
