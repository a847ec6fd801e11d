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

const digitBits = 11;
const digits = 1 << digitBits;
/** The room that `sortNumbers` needs for its counts. */
export const sortCounts: i32 = 6144;

/** Maps the bits of doubles to whole numbers in the same order, and back. */
function reorderBits(values: usize, count: i32): void {
  for (let index = 0; index < count; index++) {
    const bits = at<i64>(values, index);
    put<i64>(values, index, bits ^ ((bits >> 63) & i64.MAX_VALUE));
  }
}

function insertionSort(keys: usize, count: i32): void {
  for (let index = 1; index < count; index++) {
    const key = at<i64>(keys, index);
    let place = index;
    for (; place > 0 && at<i64>(keys, place - 1) > key; place--) put<i64>(keys, place, at<i64>(keys, place - 1));
    put<i64>(keys, place, key);
  }
}

// @inline
function digitOf(key: i64, lowest: i64, shift: i32): i32 {
  return i32(u64(key - lowest) >> shift) & (digits - 1);
}

/** One stable pass. `counts` holds how often each digit occurs. */
function scatter(source: usize, count: i32, target: usize, lowest: i64, shift: i32, counts: usize): void {
  for (let digit = 0, start = 0; digit < digits; digit++) {
    const size = at<i32>(counts, digit);
    put<i32>(counts, digit, start);
    start += size;
  }
  for (let index = 0; index < count; index++) {
    const key = at<i64>(source, index);
    const digit = digitOf(key, lowest, shift);
    const place = at<i32>(counts, digit);
    put<i64>(target, place, key);
    put<i32>(counts, digit, place + 1);
  }
}

/** Sorts by the top three digits of the keys' range, and then each run that these leave tied. */
function sortKeys(keys: usize, count: i32, spare: usize, counts: usize): void {
  let lowest = i64.MAX_VALUE;
  let highest = i64.MIN_VALUE;
  for (let index = 0; index < count; index++) {
    lowest = min(lowest, at<i64>(keys, index));
    highest = max(highest, at<i64>(keys, index));
  }
  if (lowest >= highest) return;
  if (count <= 64) {
    insertionSort(keys, count);
    return;
  }
  const shift = max(0, 64 - i32(clz(highest - lowest)) - 3 * digitBits);
  memory.fill(counts, 0, usize(sortCounts) * 4);
  for (let index = 0; index < count; index++) {
    for (let pass = 0; pass < 3; pass++) {
      const slot = pass * digits + digitOf(at<i64>(keys, index), lowest, shift + pass * digitBits);
      put<i32>(counts, slot, at<i32>(counts, slot) + 1);
    }
  }
  scatter(keys, count, spare, lowest, shift, counts);
  scatter(spare, count, keys, lowest, shift + digitBits, counts + 4 * digits);
  scatter(keys, count, spare, lowest, shift + 2 * digitBits, counts + 8 * digits);
  memory.copy(keys, spare, usize(count) * 8);
  for (let begin = 0, end = 1; begin < count; begin = end++) {
    const top = u64(at<i64>(keys, begin) - lowest) >> shift;
    while (end < count && u64(at<i64>(keys, end) - lowest) >> shift === top) end++;
    if (end - begin > 1) sortKeys(keys + usize(begin) * 8, end - begin, spare, counts);
  }
}

/** A radix sort, several times as fast as Float64Array's own. No value may be NaN. */
export function sortNumbers(values: usize, count: i32, spare: usize, counts: usize): void {
  reorderBits(values, count);
  sortKeys(values, count, spare, counts);
  reorderBits(values, count);
}
