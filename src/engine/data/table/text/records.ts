import { type Notice, Refusal } from '../../../messages';
import type { Batch, RecordBatch } from '../batches';
import { limits } from '../limits';
import { LineTally } from '../notices';
import { joinBytes } from '../source';
import { CR, LF, lineEnd, nextLine } from './blocks';
import { utf8Text } from './decoding';
import { type Dialect, FieldSplitter } from './fields';
import type { ScannedBlock } from './plainRows';

const BATCH_RECORDS = 200;
/** The most cells with line breaks that one record may have. It bounds the work that stray quotes can cause. */
const OPEN_CELLS = 200;
const LINE_END = /\r\n?|\n/;

interface Framed {
  cells: string[];
  end: number;
  lineCount: number;
}

/** Finds the records in blocks of whole lines. Plain lines stay bytes; every other one goes through PapaParse. */
export class RecordReader {
  readonly strayQuotes = new LineTally();
  private readonly swallowing = new LineTally();
  private readonly splitter: FieldSplitter;
  /** The start of a record whose quote was still open at the end of the last block. */
  private carried = new Uint8Array(0);
  private line = 1;
  /** Before this position in the block, a quote is known not to close. */
  private unclosedBefore = 0;
  /** The line of a quote that stayed open past the limit, until the next quote shows whether it was a stray one. */
  private overlongLine: number | undefined;

  constructor(
    dialect: Dialect,
    private readonly width?: number,
  ) {
    this.splitter = new FieldSplitter(dialect);
  }

  /** The first quote from `at` on that is not doubled, or -1. */
  private closingQuote(bytes: Uint8Array, at: number): number {
    const quote = this.splitter.dialect.quote.charCodeAt(0);
    let found = bytes.indexOf(quote, at);
    while (found >= 0 && bytes[found + 1] === quote && bytes[found - 1] !== 0x5c)
      found = bytes.indexOf(quote, found + 2);
    return found;
  }

  /** Refuses a cell that is too long, if the next quote from `at` on closes it. */
  private checkOverlong(bytes: Uint8Array, at: number): void {
    const quote = this.closingQuote(bytes, at);
    if (quote < 0) return;
    const ends = [LF, CR, this.splitter.dialect.delimiter.charCodeAt(0)];
    const line = this.overlongLine;
    this.overlongLine = undefined;
    if (!ends.includes(bytes[quote + 1]) || bytes[quote - 1] === ends[2]) return;
    throw new Refusal(
      'lineTooLong',
      `The quoted cell that starts on line ${line} is longer than 4 MB, the limit for one cell. Shorten it, or remove the quote if it is a stray one.`,
    );
  }

  /** Two stray quotes can pair up and take the rows between them for one cell. */
  private checked(cells: string[], text: string, end: number): Framed | undefined {
    const lines = text.split(LINE_END);
    const rowsInside =
      this.width !== 1 && lines.every((line) => this.splitter.splitLoosely(line).length === this.width);
    if (rowsInside && cells.length !== this.width) return undefined;
    if (rowsInside) this.swallowing.add(this.line);
    return { cells, end, lineCount: lines.length };
  }

  /** Follows a record whose first line ends inside quotes. Undefined where they never close properly. */
  private follow(bytes: Uint8Array, start: number, firstEnd: number, last: boolean): Framed | 'unfinished' | undefined {
    let end = firstEnd;
    for (let open = 0; open < OPEN_CELLS; open++) {
      const quote = this.closingQuote(bytes, end);
      if ((quote < 0 ? bytes.length : quote) - start > limits.quotedBytes) {
        this.overlongLine = this.line;
        this.checkOverlong(bytes, end);
        break;
      }
      if (quote < 0) {
        if (last) break;
        return 'unfinished';
      }
      this.unclosedBefore = end;
      end = lineEnd(bytes, quote);
      const text = utf8Text(bytes.subarray(start, end));
      const cells = this.splitter.split(text);
      if (cells === 'broken') break;
      if (cells !== 'open') return this.checked(cells, text, end);
    }
    return undefined;
  }

  private frame(bytes: Uint8Array, start: number, last: boolean): Framed | 'unfinished' {
    const end = lineEnd(bytes, start);
    const text = end > start ? utf8Text(bytes.subarray(start, end)) : '';
    const cells = this.splitter.split(text);
    if (typeof cells !== 'string') return { cells, end, lineCount: 1 };
    const longer = cells === 'open' && start >= this.unclosedBefore ? this.follow(bytes, start, end, last) : undefined;
    if (longer) return longer;
    this.strayQuotes.add(this.line);
    return { cells: this.splitter.splitLoosely(text), end, lineCount: 1 };
  }

  /** `last` says that no block follows. Without `scanned`, no line stays bytes. */
  *read(block: Uint8Array, share: number, last: boolean, scanned?: ScannedBlock): Generator<Batch> {
    const bytes = this.carried.length > 0 ? joinBytes([this.carried, block]) : block;
    let batch: RecordBatch = { records: [], lines: [], share };
    let at = 0;
    const blockStart = this.carried.length;
    this.unclosedBefore = 0;
    if (this.overlongLine) this.checkOverlong(bytes, 0);
    while (at < bytes.length) {
      const plain = at < blockStart ? undefined : scanned?.rowsAt(at - blockStart, this.line, share);
      if (batch.records.length >= (plain ? 1 : BATCH_RECORDS)) {
        yield batch;
        batch = { records: [], lines: [], share };
      }
      if (plain) {
        yield plain.rows;
        this.line += plain.rows.count;
        at += plain.length;
        continue;
      }
      const framed = this.frame(bytes, at, last);
      if (framed === 'unfinished') break;
      batch.records.push(framed.cells);
      batch.lines.push(this.line);
      this.line += framed.lineCount;
      at = nextLine(bytes, framed.end);
    }
    this.carried = bytes.slice(at);
    if (batch.records.length > 0) yield batch;
  }

  notices(): Notice[] {
    return [
      ...this.strayQuotes.notice(
        'strayQuote',
        'warning',
        (lines) =>
          `A quote on ${lines} is never closed or is out of place. It was read as quoting nothing, so no row was lost. Check those cells.`,
      ),
      ...this.swallowing.notice(
        'quoteSpansRows',
        'warning',
        (lines) =>
          `A quoted cell that starts on ${lines} runs over lines that look like rows. If they are rows, remove the stray quotes.`,
      ),
    ];
  }
}
