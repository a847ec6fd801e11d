// Writes a cell as scoring/csv.ts would, where that needs no apostrophe. A cell here holds no quote or line end.
// Loads and stores run up to 32 bytes past its end.

const QUOTE: u8 = 34;
const COMMA: u8 = 44;
const MINUS: u8 = 45;
const POINT: u8 = 46;

// @inline
function isDigit(place: usize): bool {
  return u32(load<u8>(place)) - 48 < 10;
}

function afterDigits(from: usize, end: usize): usize {
  let place = from;
  while (place < end && isDigit(place)) place++;
  return place;
}

/** Such as 12, 1,5 or 1.5e-07. */
function isNumber(start: usize, end: usize): bool {
  let place = afterDigits(start, end);
  if (place === start) return false;
  if (place < end && (load<u8>(place) === POINT || load<u8>(place) === COMMA)) place = afterDigits(place + 1, end);
  if (place + 1 < end && (load<u8>(place) | 32) === 101) {
    place += 1 + usize(load<u8>(place + 1) === 43 || load<u8>(place + 1) === MINUS);
    return place < end && afterDigits(place, end) === end;
  }
  return place === end;
}

/** Whether the character that starts here is a control character or may be white space. */
function mayBeSpace(place: usize): bool {
  const two = u32(load<u16>(place));
  const three = load<u32>(place) & 0xffffff;
  if ((two & 0xff) < 32 || two === 0xa0c2 || two === 0x80e2 || two === 0x81e2) return true;
  return three === 0x809ae1 || three === 0x8080e3 || three === 0xbfbbef;
}

function copyText(start: usize, end: usize, target: usize): usize {
  let first = start;
  let last = end;
  while (first < last && load<u8>(first) === 32) first++;
  while (first < last && load<u8>(last - 1) === 32) last--;
  if (first < last) {
    const lead = load<u8>(first);
    if (lead === 61 || lead === 64 || ((lead === 43 || lead === MINUS) && !isNumber(first + 1, last))) return 0;
    let final = last - 1;
    while ((load<u8>(final) & 0xc0) === 0x80) final--;
    if (mayBeSpace(first) || mayBeSpace(final)) return 0;
  }
  let quoted = first !== start || last !== end;
  for (let place = first; place < last && !quoted; place += 16) {
    const commas = i8x16.bitmask(i8x16.eq(v128.load(place), i8x16.splat(COMMA)));
    quoted = commas !== 0 && place + ctz(commas) < last;
  }
  store<u8>(target, QUOTE);
  const copy = target + usize(quoted);
  for (let done: usize = 0; done < end - start; done += 16) v128.store(copy + done, v128.load(start + done));
  store<u8>(copy + (end - start), QUOTE);
  return copy + (end - start) + usize(quoted);
}

// What moves the digits to the lowest signed bytes, where that puts 9, and points.
// biome-ignore format: one row for each vector
const VECTORS = memory.data<u32>([
  0x50505050, 0x50505050, 0x50505050, 0x50505050,
  0x89898989, 0x89898989, 0x89898989, 0x89898989,
  0x2e2e2e2e, 0x2e2e2e2e, 0x2e2e2e2e, 0x2e2e2e2e,
], 16);

// @inline
function nonDigits(bytes: v128): u32 {
  return i8x16.bitmask(i8x16.gt_s(i8x16.add(bytes, v128.load(VECTORS)), v128.load(VECTORS, 16)));
}

/** Returns the end of what it wrote, or 0 for a cell that it leaves to scoring/csv.ts. */
// @inline
export function copyCell(start: usize, end: usize, target: usize): usize {
  const length = u32(end - start);
  const low = v128.load(start);
  const high = v128.load(start, 16);
  const inside = (u32(1) << length) - 1 - u32(load<u8>(start) === MINUS);
  const others = (nonDigits(low) | (nonDigits(high) << 16)) & inside;
  const points = u32(i8x16.bitmask(i8x16.eq(low, v128.load(VECTORS, 32))));
  // Digits with at most a minus and one point go straight through.
  if (((others & ~points) | (others & (others - 1))) !== 0 || length - 1 >= 31 || !isDigit(end - 1))
    return copyText(start, end, target);
  v128.store(target, low);
  v128.store(target, high, 16);
  return target + length;
}
