import { fewCells, labelSlots, longestLabel, numberLed, type TextBlock } from '../../../kernels/generated/text';
import type { NumberCounts, PlainRows } from '../batches';
import type { DecimalMark } from '../types';
import { utf8Text } from './decoding';
import { SCAN_CELLS, SCAN_ROWS, type ScanMemory, SPARE_BYTES, TEXT_BYTES } from './scanMemory';

/** Small enough that a tile stays in the CPU cache while its columns are read one by one. */
const TILE_CELLS = 1 << 13;
/** The most labels that one field may cache, so that a column of ids cannot fill the cache. */
const LABELS_OF_ONE_FIELD = labelSlots / 16;

/** Some bytes, decoded whole only once several cells are wanted as text. */
class LazyText {
  private text: string | undefined;
  private asked = 0;

  constructor(
    readonly bytes: Uint8Array,
    private readonly from: number,
    private readonly to: number,
  ) {}

  slice(start: number, end: number): string {
    if (start === end) return '';
    if (this.asked++ < 8) return utf8Text(this.bytes.subarray(start, end));
    this.text ??= utf8Text(this.bytes.subarray(this.from, this.to));
    const ascii = this.text.length === this.to - this.from;
    return ascii ? this.text.slice(start - this.from, end - this.from) : utf8Text(this.bytes.subarray(start, end));
  }
}

/** Rows of one tile. They are a view of the scanner's memory, which a later scan overwrites. */
class ScannedRows implements PlainRows {
  readonly width: number;
  /** The index of the first cell's start among the memory's words. */
  private readonly bounds: number;
  /** The index of the first cell in the block's values and kinds. */
  private readonly entry: number;

  constructor(
    private readonly block: ScannedBlock,
    private readonly text: LazyText,
    private readonly firstRow: number,
    readonly count: number,
    readonly firstLine: number,
    readonly share: number,
  ) {
    const { width, tileRows } = block.scanner;
    const inTile = firstRow % tileRows;
    this.width = width;
    this.bounds = block.record.bounds / 4 + 2 * firstRow * width;
    this.entry = (firstRow - inTile) * width + inTile;
  }

  cell(row: number, field: number): string {
    const { words } = this.block.scanner.memory;
    const at = this.bounds + 2 * (row * this.width + field);
    return this.text.slice(words[at], words[at + 1]);
  }

  record(row: number): string[] {
    const cells: string[] = [];
    for (let field = 0; field < this.width; field++) cells.push(this.cell(row, field));
    return cells;
  }

  lead(row: number): number | 'number' | 'sparse' {
    const field = this.block.leads[this.firstRow + row];
    return field === numberLed ? 'number' : field === fewCells ? 'sparse' : field;
  }

  slice(from: number, to: number): PlainRows {
    return new ScannedRows(this.block, this.text, this.firstRow + from, to - from, this.firstLine + from, this.share);
  }

  readNumbers(field: number, mark: DecimalMark, values: Float64Array, offset: number): NumberCounts {
    const { count, block } = this;
    const { scanner, record } = block;
    const { kernels, pass, numbers } = scanner.memory;
    const code = mark.charCodeAt(0);
    if (block.marks[field] !== code) {
      scanner.marks[field] = code;
      block.marks[field] = 0;
      kernels.readNumbers(pass.pointer, record.pointer, this.firstRow, count, field, code);
    }
    const entry = this.entry + field * scanner.tileRows;
    const first = record.values / 8 + entry;
    values.set(numbers.subarray(first, first + count), offset);
    const unread = kernels.countKinds(pass.pointer, record.kinds + entry, count);
    return { unread, ambiguous: pass.ambiguous, decimals: pass.decimals };
  }

  readLabels(field: number, codeOf: (cell: string) => number, codes: Int32Array, offset: number): void {
    const { count, width } = this;
    const { scanner, record } = this.block;
    const { kernels, pass, places, words } = scanner.memory;
    const first = 4 * this.bounds + 8 * field;
    let unread = kernels.readLabels(pass.pointer, record.text, first, count, field, places.codes);
    codes.set(words.subarray(places.codes / 4, places.codes / 4 + count), offset);
    for (let row = 0; unread > 0; row++) {
      if (codes[offset + row] >= 0) continue;
      const code = codeOf(this.cell(row, field));
      codes[offset + row] = code;
      if (code < LABELS_OF_ONE_FIELD) scanner.remember(record.text, first + 8 * row * width, field, code);
      unread--;
    }
  }

  asCsv(fields: number[]): (string | undefined)[] {
    const { scanner, record } = this.block;
    const { kernels, pass, places, words, bytes } = scanner.memory;
    words.set(fields, places.fields / 4);
    const end = kernels.copyRows(
      pass.pointer,
      record.text,
      4 * this.bounds,
      this.count,
      places.fields,
      fields.length,
      places.copies,
    );
    return utf8Text(bytes.subarray(places.copies, end - 1))
      .split('\n')
      .map((line) => (line === '"' ? undefined : line));
  }
}

/** A block of whole lines in the kernels' memory. */
export class ScannedBlock {
  bytes: Uint8Array = new Uint8Array(0);
  /** The decimal mark with which each field was read as numbers, or 0. */
  readonly marks: Uint8Array;
  readonly leads: Uint16Array;
  private readonly lines: Int32Array;
  /** The first row that has not been passed. */
  private row = 0;

  constructor(
    readonly scanner: PlainScanner,
    readonly record: TextBlock,
  ) {
    const { buffer } = scanner.memory.bytes;
    this.marks = new Uint8Array(buffer, record.marks, scanner.width);
    this.leads = new Uint16Array(buffer, record.leads, SCAN_ROWS);
    this.lines = new Int32Array(buffer, record.lines, 2 * SCAN_ROWS);
  }

  /** False if the text does not fit. The block is then empty. */
  load(text: Uint8Array): boolean {
    const { record } = this;
    const { bytes } = this.scanner.memory;
    const fits = text.length <= TEXT_BYTES;
    const end = record.text + (fits ? text.length : 0);
    if (fits) bytes.set(text, record.text);
    bytes.fill(0, end, end + 64);
    this.bytes = bytes.subarray(record.text, end);
    record.length = this.bytes.length;
    this.prepareScan(0);
    return fits;
  }

  get isAscii(): boolean {
    return this.scanner.memory.kernels.isAscii(this.record.pointer) === 1;
  }

  private prepareScan(from: number): void {
    this.record.scanned = from;
    this.record.rowCount = 0;
    this.row = 0;
    this.marks.set(this.scanner.marks);
  }

  /**
   * Some plain lines from `from` on, and how many bytes they take. Undefined where the first one is not plain. `from` is
   * the start of a line, and never goes back. Lines that a helper has not scanned already are scanned now.
   */
  rowsAt(from: number, line: number, share: number): { rows: PlainRows; length: number } | undefined {
    const { record, lines, scanner } = this;
    if (from >= record.scanned) {
      this.prepareScan(from);
      scanner.memory.kernels.scanBlock(0, 0, scanner.memory.pass.pointer, record.pointer);
    }
    const { rowCount } = record;
    while (this.row < rowCount && lines[2 * this.row] < from) this.row++;
    const first = this.row;
    const last = Math.min(rowCount, first - (first % scanner.tileRows) + scanner.tileRows);
    let end = from;
    for (; this.row < last && lines[2 * this.row] === end; this.row++) end = lines[2 * this.row + 1];
    if (end === from) return undefined;
    const text = new LazyText(this.bytes, from, end);
    return { rows: new ScannedRows(this, text, first, this.row - first, line, share), length: end - from };
  }
}

/** One pass of the fast path, for lines with the right number of cells and quotes only around whole cells. */
export class PlainScanner {
  readonly tileRows: number;
  readonly blocks: ScannedBlock[];
  /** The decimal mark with which each field was last asked for as numbers. Later blocks are read so in advance. */
  readonly marks: Uint8Array;
  private labelCount = 0;
  private hasLabels = false;

  constructor(
    readonly memory: ScanMemory,
    delimiter: number,
    readonly width: number,
  ) {
    const mostRows = Math.min(SCAN_ROWS, Math.floor(SCAN_CELLS / width));
    const tileRows = Math.min(mostRows, Math.max(256, Math.floor(TILE_CELLS / width)));
    // A thread on its own uses each tile while that is still in its cache.
    const tiles = memory.helpers ? Math.floor(mostRows / tileRows) : 1;
    Object.assign(memory.pass, { width, delimiter, tileRows, mostRows: tiles * tileRows, spare: memory.places.spare });
    this.tileRows = tileRows;
    this.marks = new Uint8Array(width);
    this.blocks = memory.blocks.map((record) => new ScannedBlock(this, record));
  }

  remember(text: number, cell: number, field: number, code: number): void {
    const { kernels, pass, places } = this.memory;
    const hasRoom = 2 * this.labelCount < labelSlots && pass.spare + longestLabel <= places.spare + SPARE_BYTES;
    if (hasRoom) this.labelCount += kernels.rememberLabel(pass.pointer, text, cell, field, code);
    this.hasLabels = true;
  }

  /** Leaves the memory ready for another pass. */
  close(): void {
    const { memory } = this;
    if (this.hasLabels) memory.clear(memory.pass.letters, 512 * this.width);
    if (this.labelCount > 0) memory.clear(memory.pass.labels, 16 * labelSlots);
    memory.release();
  }
}
