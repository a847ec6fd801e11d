import { at, put, recordAt } from '../lib/access';
import { copyCell } from '../lib/copying';
import { AMBIGUOUS, DECIMAL, prepareDecimals, readDecimals, UNREAD } from '../lib/decimals';
import { lineAfter, markCells } from '../lib/delimited';
import { keyOf, slotOf, tagOf } from '../lib/labels';

// The reader's loops over blocks of UTF-8. A block's plain lines are its rows. They are taken a tile at a time, so that
// their text and bounds stay in the cache while each field is read. Within a tile, `values` and `kinds` go field by field.

export const labelSlots: i32 = 262144;
export const longestLabel: i32 = 128;
/** The kernels keep their own tables in this many bytes at the start of the memory. */
export const tableBytes: i32 = 262144;

/** What `leads` holds in place of a field: the row has fewer than three filled cells, or its first is a number. */
export const fewCells: i32 = 65535;
export const numberLed: i32 = 65534;

/** What holds for a whole pass over a file. */
// @unmanaged
export class TextPass {
  width: i32;
  delimiter: i32;
  tileRows: i32;
  /** The most rows that one scan may find. */
  mostRows: i32;
  labels: usize;
  /** For labels of one byte, the commonest kind in large tables: 256 u16 for each field, holding the code plus one. */
  letters: usize;
  /** Where the bytes of the next label longer than 8 go. */
  spare: usize;
  /** Set by `countKinds`. */
  ambiguous: i32;
  decimals: i32;
}

// @unmanaged
export class TextBlock {
  text: usize;
  length: i32;
  /** For each field, the decimal mark with which a scan reads it as numbers, or 0. */
  marks: usize;
  /** Where the next scan starts. */
  scanned: i32;
  rowCount: i32;
  /** For each row, two i32: the start of its line, and of the next. */
  lines: usize;
  /** For each row, a u16: its first filled field. */
  leads: usize;
  bounds: usize;
  values: usize;
  kinds: usize;
}

export function prepareText(): void {
  prepareDecimals();
}

/** The 64 bytes after the text must be zeros. */
export function isAscii(block: TextBlock): i32 {
  let bits = i8x16.splat(0);
  for (let place = block.text, end = place + block.length; place < end; place += 64) {
    const first = v128.or(v128.load(place), v128.load(place, 16));
    bits = v128.or(bits, v128.or(first, v128.or(v128.load(place, 32), v128.load(place, 48))));
  }
  return i32(i8x16.bitmask(bits) === 0);
}

// @inline
function leadOf(text: usize, bounds: usize, width: i32): i32 {
  let filled = 0;
  let lead = 0;
  for (let field = 0; field < width && filled < 3; field++) {
    const start = text + at<i32>(bounds, 2 * field);
    const end = text + at<i32>(bounds, 2 * field + 1);
    if (end === start || (load<u8>(start) <= 32 && load<u8>(end - 1) <= 32)) continue;
    if (filled++ === 0) lead = field;
  }
  if (filled < min(3, width)) return fewCells;
  const first = u32(load<u8>(text + at<i32>(bounds, 2 * lead)));
  const last = u32(load<u8>(text + at<i32>(bounds, 2 * lead + 1) - 1));
  return first - 45 <= 12 && last - 48 <= 9 ? numberLed : lead;
}

function scanTile(pass: TextPass, block: TextBlock): void {
  const text = block.text;
  const width = pass.width;
  const delimiter = pass.delimiter;
  const textEnd = text + block.length;
  let place = text + block.scanned;
  let row = block.rowCount;
  for (const lastRow = row + pass.tileRows; row < lastRow && place < textEnd; ) {
    const bounds = block.bounds + 8 * row * width;
    const end = markCells(text, place, bounds, width, delimiter);
    put<i32>(block.lines, 2 * row, i32(place - text));
    place = lineAfter(end !== 0 ? end : place);
    if (end === 0) continue;
    put<i32>(block.lines, 2 * row + 1, i32(place - text));
    put<u16>(block.leads, row++, u16(leadOf(text, bounds, width)));
  }
  block.scanned = i32(place - text);
  block.rowCount = row;
}

/** Reads one field of `count` rows of one tile into `values` and `kinds`. */
export function readNumbers(pass: TextPass, block: TextBlock, row: i32, count: i32, field: i32, mark: i32): void {
  const inTile = row % pass.tileRows;
  const entry = (row - inTile) * pass.width + field * pass.tileRows + inTile;
  const first = block.bounds + 8 * (row * pass.width + field);
  readDecimals(block.text, first, 8 * pass.width, count, mark, block.values + 8 * entry, block.kinds + entry);
}

/** Finds the next rows of block number `task`, and reads the fields that have a mark. */
export function scanBlock(task: i32, _thread: i32, pass: TextPass, blocks: usize): void {
  const block = recordAt<TextBlock>(blocks, task);
  block.rowCount = 0;
  while (block.rowCount < pass.mostRows && block.scanned < block.length) {
    const row = block.rowCount;
    scanTile(pass, block);
    for (let field = 0; field < pass.width; field++) {
      const mark = at<u8>(block.marks, field);
      if (mark !== 0) readNumbers(pass, block, row, block.rowCount - row, field, mark);
    }
  }
}

// @inline
function matches(kinds: v128, kind: i32, inside: i32): i32 {
  return popcnt(i8x16.bitmask(i8x16.eq(kinds, i8x16.splat(i8(kind)))) & inside);
}

/** Counts the ambiguous cells and the decimals, and returns how many were not read. */
export function countKinds(pass: TextPass, kinds: usize, count: i32): i32 {
  let ambiguous = 0;
  let decimals = 0;
  let unread = 0;
  for (let done = 0; done < count; done += 16) {
    const some = v128.load(kinds + done);
    const inside = (1 << min(16, count - done)) - 1;
    ambiguous += matches(some, AMBIGUOUS, inside);
    decimals += matches(some, DECIMAL, inside);
    unread += matches(some, UNREAD, inside);
  }
  pass.ambiguous = ambiguous;
  pass.decimals = decimals;
  return unread;
}

/**
 * Writes some fields (i32) of `count` rows as lines of CSV, and returns the end of them. A row with a cell that
 * `copyCell` leaves alone becomes a lone quote.
 */
export function copyRows(
  pass: TextPass,
  text: usize,
  first: usize,
  count: i32,
  fields: usize,
  fieldCount: i32,
  target: usize,
): usize {
  let line = target;
  for (let row = 0, bounds = first; row < count; row++, bounds += 8 * pass.width) {
    let place = line;
    for (let index = 0; index < fieldCount; index++) {
      const cell = bounds + 8 * at<i32>(fields, index);
      place = copyCell(text + load<i32>(cell), text + load<i32>(cell, 4), place);
      if (place === 0) {
        store<u8>(line, 34);
        place = line + 2;
        break;
      }
      store<u8>(place++, 44);
    }
    store<u8>(place - 1, 10);
    line = place;
  }
  return line;
}

/** Gives each cell the code that `rememberLabel` was told, or -1, and returns how many had none. */
export function readLabels(pass: TextPass, text: usize, first: usize, count: i32, field: i32, codes: usize): i32 {
  const labels = pass.labels;
  const letters = pass.letters + 512 * field;
  const step = usize(8 * pass.width);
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
export function rememberLabel(pass: TextPass, text: usize, cell: usize, field: i32, code: i32): i32 {
  const from = text + load<i32>(cell);
  const length = load<i32>(cell, 4) - load<i32>(cell);
  if (length === 1) put<u16>(pass.letters + 512 * field, load<u8>(from), u16(code + 1));
  if (length === 1 || length > longestLabel) return 0;
  const slot = slotOf(pass.labels, from, length, tagOf(field, length));
  if (load<i32>(slot, 8) !== 0) return 0;
  store<u64>(slot, keyOf(from, length));
  store<i32>(slot, tagOf(field, length), 8);
  store<i32>(slot, code + 1, 12);
  if (length > 8) {
    memory.copy(pass.spare, from, length);
    store<u32>(slot, pass.spare, 4);
    pass.spare += length;
  }
  return 1;
}
