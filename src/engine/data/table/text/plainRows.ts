import { type Kernels, labelSlots, longestLabel, TextScan } from '../../../kernels/generated/bindings';
import { kernelModule } from '../../../kernels/module';
import type { NumberCounts, PlainRows } from '../batches';
import type { DecimalMark } from '../types';
import { utf8Text } from './decoding';

/** Small enough that a batch stays in the CPU cache while its columns are read one by one. */
const BATCH_CELLS = 1 << 13;
const TEXT_BYTES = 2 << 20;
/** For the bytes of remembered labels. */
const SPARE_BYTES = 1 << 20;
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

/** A view of the scanner's memory, which its next scan overwrites. */
class ScannedRows implements PlainRows {
  readonly width: number;
  readonly count: number;
  private readonly pointer: number;

  constructor(
    private readonly scanner: PlainScanner,
    readonly text: LazyText,
    readonly bounds: Int32Array,
    readonly firstLine: number,
    readonly share: number,
  ) {
    this.width = scanner.width;
    this.pointer = bounds.byteOffset;
    this.count = bounds.length / (2 * this.width);
  }

  cell(row: number, field: number): string {
    const at = 2 * (row * this.width + field);
    return this.text.slice(this.bounds[at], this.bounds[at + 1]);
  }

  record(row: number): string[] {
    const cells: string[] = [];
    for (let field = 0; field < this.width; field++) cells.push(this.cell(row, field));
    return cells;
  }

  slice(from: number, to: number): PlainRows {
    const bounds = this.bounds.subarray(2 * from * this.width, 2 * to * this.width);
    return new ScannedRows(this.scanner, this.text, bounds, this.firstLine + from, this.share);
  }

  private pointerTo(row: number, field: number): number {
    return this.pointer + 8 * (row * this.width + field);
  }

  readNumbers(field: number, mark: DecimalMark, values: Float64Array, offset: number): NumberCounts {
    const { kernels, state, numbers } = this.scanner;
    const unread = kernels.readNumbers(
      state.pointer,
      this.pointerTo(0, field),
      this.count,
      mark.charCodeAt(0),
      this.scanner.column,
    );
    values.set(this.count === numbers.length ? numbers : numbers.subarray(0, this.count), offset);
    return { unread, ambiguous: state.ambiguous, decimals: state.decimals };
  }

  readLabels(field: number, codeOf: (cell: string) => number, codes: Int32Array, offset: number): void {
    const { scanner, count } = this;
    const found = scanner.codes;
    let unread = scanner.kernels.readLabels(
      scanner.state.pointer,
      this.pointerTo(0, field),
      count,
      field,
      scanner.column,
    );
    for (let row = 0; unread > 0; row++) {
      if (found[row] >= 0) continue;
      found[row] = codeOf(this.cell(row, field));
      if (found[row] < LABELS_OF_ONE_FIELD) scanner.remember(this.pointerTo(row, field), field, found[row]);
      unread--;
    }
    codes.set(count === found.length ? found : found.subarray(0, count), offset);
  }
}

/** The fast path, for lines with the right number of cells and quotes only around whole cells. */
export class PlainScanner {
  readonly kernels: Kernels;
  readonly state: TextScan;
  /** The address of one column of a batch. `numbers` and `codes` are views of it. */
  readonly column: number;
  readonly numbers: Float64Array;
  readonly codes: Int32Array;
  private readonly memory: Uint8Array;
  private readonly batchRows: number;
  private block: Uint8Array = new Uint8Array(0);
  private labelCount = 0;

  constructor(
    private readonly delimiter: number,
    readonly width: number,
  ) {
    this.batchRows = Math.max(width > 1000 ? 64 : 256, Math.floor(BATCH_CELLS / width));
    let size = 1 << 16;
    const claim = (bytes: number): number => {
      const pointer = size;
      size += 16 * Math.ceil(bytes / 16);
      return pointer;
    };
    const [record, column] = [claim(TextScan.bytes), claim(8 * this.batchRows)];
    const places = {
      powers: claim(8 * 23),
      constants: claim(128),
      bounds: claim(8 * this.batchRows * width),
      letters: claim(512 * width),
      labels: claim(16 * labelSlots),
      spare: claim(SPARE_BYTES),
      text: claim(TEXT_BYTES + 32),
    };
    const pages = Math.ceil(size / 65_536);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const { buffer } = memory;
    this.kernels = new WebAssembly.Instance(kernelModule(false), { env: { memory } }).exports as unknown as Kernels;
    this.memory = new Uint8Array(buffer);
    this.state = Object.assign(new TextScan(new DataView(buffer), record), places, { width });
    this.column = column;
    this.numbers = new Float64Array(buffer, column, this.batchRows);
    this.codes = new Int32Array(buffer, column, this.batchRows);
    this.kernels.prepareText(this.state.pointer);
  }

  /** Copies a block of whole lines into the kernels' memory. False if it does not fit. */
  load(block: Uint8Array): boolean {
    if (block.length > TEXT_BYTES) return false;
    this.block = block;
    this.memory.set(block, this.state.text);
    this.memory[this.state.text + block.length] = 0;
    return true;
  }

  /** The plain lines from `from` on, and where they end. Undefined where the first one is not plain. */
  scan(from: number, line: number, share: number): { rows: PlainRows; end: number } | undefined {
    const { state, block } = this;
    const count = this.kernels.scanRows(state.pointer, from, block.length, this.delimiter, this.batchRows);
    if (count === 0) return undefined;
    const bounds = new Int32Array(this.memory.buffer, state.bounds, 2 * count * this.width);
    return { rows: new ScannedRows(this, new LazyText(block, from, state.end), bounds, line, share), end: state.end };
  }

  remember(cell: number, field: number, code: number): void {
    // The text lies right after the spare bytes.
    const hasRoom = 2 * this.labelCount < labelSlots && this.state.spare + longestLabel <= this.state.text;
    if (hasRoom) this.labelCount += this.kernels.rememberLabel(this.state.pointer, cell, field, code);
  }
}
