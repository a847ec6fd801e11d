import { CR, LF, nextLine } from './blocks';
import { utf8Text } from './decoding';

const QUOTE = 34;
/** Few enough cells that their bytes are still in the cache when each column comes for its own. */
const BATCH_CELLS = 1 << 14;

/** Some bytes, decoded once and only if a cell is wanted as text. */
class LazyText {
  private text: string | undefined;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly from: number,
    private readonly to: number,
  ) {}

  slice(start: number, end: number): string {
    this.text ??= utf8Text(this.bytes.subarray(this.from, this.to));
    const ascii = this.text.length === this.to - this.from;
    return ascii ? this.text.slice(start - this.from, end - this.from) : utf8Text(this.bytes.subarray(start, end));
  }
}

/** Lines that each hold one record of `width` cells, left as UTF-8 so that no string is made for a number. */
export class PlainRows {
  constructor(
    readonly bytes: Uint8Array,
    /** The start and the end of each cell, row after row, without its quotes. */
    readonly bounds: Int32Array,
    readonly width: number,
    readonly firstLine: number,
    readonly share: number,
    readonly text: LazyText,
  ) {}

  get count(): number {
    return this.bounds.length / (2 * this.width);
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
    return new PlainRows(this.bytes, bounds, this.width, this.firstLine + from, this.share, this.text);
  }
}

/** Marks the cells of the line at `from`, and returns the position of its end; or -1 if the line is not plain. */
function scanLine(
  bytes: Uint8Array,
  from: number,
  delimiter: number,
  bounds: Int32Array,
  first: number,
  last: number,
): number {
  let at = from;
  for (let slot = first; ; slot += 2) {
    let byte = bytes[at];
    if (byte === QUOTE) {
      bounds[slot] = ++at;
      for (byte = bytes[at]; byte !== QUOTE; byte = bytes[++at]) if (byte === LF || byte === CR) return -1;
      bounds[slot + 1] = at;
      byte = bytes[++at];
    } else {
      bounds[slot] = at;
      while (byte !== delimiter && (byte > QUOTE || (byte !== LF && byte !== CR && byte !== QUOTE))) byte = bytes[++at];
      bounds[slot + 1] = at;
    }
    if (slot === last) return byte === LF || byte === CR ? at : -1;
    if (byte !== delimiter) return -1;
    at++;
  }
}

/** Takes the lines that need no thought: the right number of cells, and quotes only around whole cells. */
export class PlainScanner {
  /** Where the last scan stopped. */
  end = 0;
  private readonly bounds: Int32Array;

  constructor(
    private readonly delimiter: number,
    private readonly width: number,
  ) {
    this.bounds = new Int32Array(2 * width * Math.max(32, Math.floor(BATCH_CELLS / width)));
  }

  /** `bytes` end in a line end. Undefined where the first line is not plain. */
  scan(bytes: Uint8Array, from: number, line: number, share: number): PlainRows | undefined {
    const { bounds, delimiter, width } = this;
    let [at, slot] = [from, 0];
    for (; at < bytes.length && slot < bounds.length; slot += 2 * width) {
      const end = scanLine(bytes, at, delimiter, bounds, slot, slot + 2 * width - 2);
      if (end < 0) break;
      at = nextLine(bytes, end);
    }
    this.end = at;
    return slot > 0
      ? new PlainRows(bytes, bounds.subarray(0, slot), width, line, share, new LazyText(bytes, from, at))
      : undefined;
  }
}
