// Finds the cells of a line. A cell is a pair of i32 in `bounds`: its start and end, counted from `text`.
// The text ends in a line end, with no LF after it, and loads run up to 64 bytes past that.

const LF: u8 = 10;
const CR: u8 = 13;
const QUOTE: u8 = 34;

// Vectors of LF, CR and quotes, since loading one is faster than building it in a loop.
// biome-ignore format: one row for each vector
const STOPS = memory.data<u32>([
  0x0a0a0a0a, 0x0a0a0a0a, 0x0a0a0a0a, 0x0a0a0a0a,
  0x0d0d0d0d, 0x0d0d0d0d, 0x0d0d0d0d, 0x0d0d0d0d,
  0x22222222, 0x22222222, 0x22222222, 0x22222222,
], 16);

// @inline
function lineEnds(bytes: v128): v128 {
  return v128.or(i8x16.eq(bytes, v128.load(STOPS)), i8x16.eq(bytes, v128.load(STOPS, 16)));
}

// @inline
function endsAndQuotes(bytes: v128): v128 {
  return v128.or(lineEnds(bytes), i8x16.eq(bytes, v128.load(STOPS, 32)));
}

// @inline
function bitsOf(a: v128, b: v128, c: v128, d: v128): u64 {
  const low = u32(i8x16.bitmask(a) | (i8x16.bitmask(b) << 16));
  return u64(low) | (u64(u32(i8x16.bitmask(c) | (i8x16.bitmask(d) << 16))) << 32);
}

/** The first quote, line end or `delimiter` from `from` on. */
// @inline
function nextStop(from: usize, delimiter: v128): usize {
  let place = from;
  let found = 0;
  for (;;) {
    const bytes = v128.load(place);
    found = i8x16.bitmask(v128.or(endsAndQuotes(bytes), i8x16.eq(bytes, delimiter)));
    if (found !== 0) break;
    place += 16;
  }
  return place + ctz(found);
}

/** The start of the line after the one that holds `from`. */
// @inline
export function lineAfter(from: usize): usize {
  let place = from;
  while (!v128.any_true(lineEnds(v128.load(place)))) place += 16;
  place += ctz(i8x16.bitmask(lineEnds(v128.load(place))));
  return place + 1 + usize(load<u16>(place) === CR + 256 * u16(LF));
}

/** `markCells`, a cell at a time, for a line with quotes. */
function markQuotedCells(text: usize, from: usize, first: usize, width: i32, delimiter: i32): usize {
  const delimiters = i8x16.splat(i8(delimiter));
  let bounds = first;
  let place = from;
  let stop: u8 = 0;
  let cells = 0;
  do {
    let start = place;
    let end = nextStop(place, delimiters);
    place = end;
    if (load<u8>(end) === QUOTE) {
      if (end !== start) return 0;
      end = nextStop(++start, v128.load(STOPS));
      if (load<u8>(end) !== QUOTE) return 0;
      place = end + 1;
    }
    store<i32>(bounds, start - text);
    store<i32>(bounds, end - text, 4);
    bounds += 8;
    stop = load<u8>(place++);
  } while (++cells < width && i32(stop) === delimiter);
  return cells === width && (stop === LF || stop === CR) ? place - 1 : 0;
}

/** A delimiter's position times this, plus 2^32, is the end of one cell followed by the start of the next. */
const TWICE: u64 = 0x100000001;

/**
 * Marks the cells of the line at `from`, and returns where it ends. Returns 0 where it has another number of cells, or
 * quotes anywhere but around a whole cell. It may write up to 70 cells more than `width`.
 */
// @inline
export function markCells(text: usize, from: usize, first: usize, width: i32, delimiter: i32): usize {
  const delimiters = i8x16.splat(i8(delimiter));
  const last = first + 8 * (width - 1);
  let bounds = first;
  store<i32>(bounds, from - text);
  for (let place = from; bounds <= last; place += 64) {
    const a = v128.load(place);
    const b = v128.load(place, 16);
    const c = v128.load(place, 32);
    const d = v128.load(place, 48);
    const others = bitsOf(endsAndQuotes(a), endsAndQuotes(b), endsAndQuotes(c), endsAndQuotes(d));
    let found = bitsOf(
      i8x16.eq(a, delimiters),
      i8x16.eq(b, delimiters),
      i8x16.eq(c, delimiters),
      i8x16.eq(d, delimiters),
    );
    found &= (others - 1) & ~others;
    const base = u64(place - text) * TWICE + (TWICE - 1);
    let next = bounds;
    bounds += 8 * usize(popcnt(found));
    // Four at a time, wanted or not, so that the number of turns seldom varies.
    do {
      store<u64>(next, base + ctz(found) * TWICE, 4);
      found &= found - 1;
      store<u64>(next, base + ctz(found) * TWICE, 12);
      found &= found - 1;
      store<u64>(next, base + ctz(found) * TWICE, 20);
      found &= found - 1;
      store<u64>(next, base + ctz(found) * TWICE, 28);
      found &= found - 1;
      next += 32;
    } while (found !== 0);
    if (others !== 0) {
      const end = place + usize(ctz(others));
      if (load<u8>(end) === QUOTE) return markQuotedCells(text, from, first, width, delimiter);
      store<i32>(bounds, end - text, 4);
      return bounds === last ? end : 0;
    }
  }
  return 0;
}
