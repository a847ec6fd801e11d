import { type Notice, Refusal } from '../../../messages';
import { counted, quoted } from '../../../wording';
import type { Batch, PlainRows, RecordBatch } from '../batches';
import { tidyLabel } from '../columns';
import { LineTally } from '../notices';
import { asideKind, isAsideLabel, isSummaryLabel } from './asides';
import { extentOf, filledCells, isBlank, isRule, kindOf } from './cells';
import type { Layout } from './layout';
import { fitOf } from './profile';

/** Footnotes are looked for among this many records at the end. */
const HELD_RECORDS = 200;
const ASIDES_KEPT = 50;

interface Held {
  cells: string[];
  line: number;
  afterBlank: boolean;
}

function leadOf(cells: string[]): string {
  return tidyLabel(cells.find((cell) => !isBlank(cell)) ?? '');
}

/**
 * Lets the table's rows through, each of the table's width, and accounts for every other record. A doubtful record is
 * held until it is known whether an ordinary row follows, since only then can it be told from a footnote.
 */
export class RowFilter {
  rowCount = 0;
  /** The lines of the first and the last row. */
  readonly span = { first: 0, last: 0 };
  /** The cells of the first notes and totals. */
  readonly asides: string[][] = [];
  private readonly left = {
    blank: new LineTally(),
    header: new LineTally(),
    note: new LineTally(),
    total: new LineTally(),
    long: new LineTally(),
  };
  private readonly short = new LineTally();
  private readonly padded = new LineTally();
  private readonly examples: { note?: string; total?: string; long?: number } = {};
  private readonly width: number;
  private readonly headerLead: string | undefined;
  private held: Held[] = [];
  private afterBlank = false;
  private otherWidth = 0;
  private ready: RecordBatch = { records: [], lines: [], share: 0 };

  /** `totalLine` is a line that is known to hold totals. */
  constructor(
    private readonly layout: Layout,
    private readonly totalLine: number | undefined,
  ) {
    this.width = layout.names.length;
    this.headerLead = layout.header && leadOf(layout.header);
  }

  /** Records that were left out, other than blank ones. */
  get skipped(): number {
    const { header, note, total, long } = this.left;
    return header.count + note.count + total.count + long.count;
  }

  private count(line: number, rows: number): void {
    this.span.first ||= line;
    this.span.last = line + rows - 1;
    this.rowCount += rows;
  }

  private accept(cells: string[], line: number): void {
    const { width } = this;
    if (cells.length > width && extentOf(cells) > width) {
      this.left.long.add(line);
      this.examples.long ??= cells.length;
      return;
    }
    if (cells.length !== width) this[cells.length < width ? 'short' : 'padded'].add(line);
    this.ready.records.push(
      cells.length === width ? cells : Array.from({ length: width }, (_, field) => cells[field] ?? ''),
    );
    this.ready.lines.push(line);
    this.count(line, 1);
  }

  private setAside(kind: 'note' | 'total', cells: string[], line: number): void {
    this.left[kind].add(line);
    this.examples[kind] ??= quoted(filledCells(cells).join(' '));
    if (this.asides.length < ASIDES_KEPT) this.asides.push(cells);
  }

  private release(atEnd: boolean, count: number = this.held.length): void {
    let apart = false;
    const released = this.held.splice(0, count);
    for (const [at, { cells, line, afterBlank }] of released.entries()) {
      apart ||= afterBlank;
      const beforeSummary = at + 1 < released.length && isSummaryLabel(leadOf(released[at + 1].cells));
      const kind: 'total' | 'note' | undefined =
        line === this.totalLine
          ? 'total'
          : asideKind(cells, this.layout.profile ?? [], { atEnd, apart, beforeSummary });
      if (kind) this.setAside(kind, cells, line);
      else this.accept(cells, line);
      apart ||= kind !== undefined;
    }
  }

  private isHeader(cells: string[]): boolean {
    const header = this.layout.header ?? [];
    // Under a header of numbers, such as 0,1,2, a row may equal it by chance.
    if (cells.every((cell) => /^\d*$/.test(cell))) return false;
    return (
      this.width > 1 &&
      header.every((name, field) => tidyLabel(name) === tidyLabel(cells[field] ?? '')) &&
      cells.length <= header.length + 1
    );
  }

  /** Reports often end in a narrower table, under a blank line and a header of its own. */
  private inOtherTable(cells: string[], afterBlank: boolean): boolean {
    if (this.otherWidth > 0 && extentOf(cells) <= this.otherWidth) return true;
    this.otherWidth = 0;
    if (!afterBlank && !this.held.at(-1)?.afterBlank) return false;
    const extent = extentOf(cells);
    const named = extent > 1 && cells.slice(0, extent).every((cell) => kindOf(cell) === 'word');
    if (
      named &&
      extent < this.width &&
      fitOf(cells, this.layout.profile ?? []).misfits.length > 0 &&
      !isAsideLabel(leadOf(cells))
    )
      this.otherWidth = extent;
    return this.otherWidth > 0;
  }

  private judge(cells: string[], line: number): void {
    const { profile, firstLine } = this.layout;
    if (line < firstLine) return;
    if (!profile) {
      this.accept(cells, line);
      return;
    }
    const filled = filledCells(cells);
    const { afterBlank } = this;
    this.afterBlank = filled.length === 0 || isRule(filled);
    if (this.afterBlank) {
      if (cells.length > 1 || filled.length > 0 || this.width === 1) this.left.blank.add(line);
      return;
    }
    const lead = tidyLabel(filled[0]);
    if (lead === this.headerLead && this.isHeader(cells)) {
      this.left.header.add(line);
      return;
    }
    if (this.inOtherTable(cells, afterBlank)) {
      this.release(true);
      this.setAside('note', cells, line);
      return;
    }
    const sparse = filled.length <= 2 && filled.length < this.width;
    const odd = cells.length !== this.width || sparse || line === this.totalLine || isAsideLabel(lead);
    if (odd || ((afterBlank || this.held.length > 0) && fitOf(cells, profile).misfits.length > 0)) {
      if (this.held.push({ cells, line, afterBlank }) > 2 * HELD_RECORDS) this.release(false, HELD_RECORDS);
    } else {
      if (this.held.length > 0) this.release(false);
      this.accept(cells, line);
    }
  }

  /** Whether `judge` would surely accept the row at once. Most rows start with a digit, and need no string at all. */
  private isOrdinary(rows: PlainRows, row: number): boolean {
    const line = rows.firstLine + row;
    if (
      this.afterBlank ||
      this.held.length + this.otherWidth > 0 ||
      line < this.layout.firstLine ||
      line === this.totalLine
    )
      return false;
    const lead = rows.lead(row);
    if (typeof lead === 'string') return lead === 'number';
    const text = tidyLabel(rows.cell(row, lead));
    return text !== '' && text !== this.headerLead && !isAsideLabel(text) && !isRule([text]);
  }

  private *flush(share: number): Generator<Batch> {
    const { records, lines } = this.ready;
    if (records.length === 0) return;
    this.ready = { records: [], lines: [], share };
    yield { records, lines, share };
  }

  *take(batch: Batch): Generator<Batch> {
    if ('records' in batch) {
      for (const [at, cells] of batch.records.entries()) this.judge(cells, batch.lines[at]);
    } else {
      for (let row = 0, { count } = batch; row < count; row++) {
        const from = row;
        while (row < count && this.isOrdinary(batch, row)) row++;
        if (row > from) {
          yield* this.flush(batch.share);
          this.count(batch.firstLine + from, row - from);
          yield batch.slice(from, row);
        }
        if (row < count) this.judge(batch.record(row), batch.firstLine + row);
      }
    }
    yield* this.flush(batch.share);
  }

  *finish(): Generator<Batch> {
    this.release(true);
    yield* this.flush(1);
  }

  /**
   * Refuses a file with so many overlong rows that the rest would be a biased sample. When `scoring`, even a blank
   * row is worth a warning, since it gets no prediction.
   */
  notices(name: string, scoring: boolean): Notice[] {
    const { blank, header, note, total, long } = this.left;
    const { examples, width } = this;
    const overlong = (lines: string): string => `${lines} (${examples.long} fields where the table has ${width})`;
    const advice = 'A delimiter inside a cell needs quotes around that cell.';
    if (long.count > (this.rowCount > 0 ? Math.max(2, this.rowCount / 10) : 0)) {
      const [{ text }] = long.notice('raggedRows', 'warning', overlong);
      throw new Refusal(
        'raggedRows',
        `${name} has ${counted(long.count, 'row')} with too many fields, on ${text}. ${advice} Mend those rows, or set the delimiter or the header row.`,
      );
    }
    return [
      ...long.notice(
        'raggedRows',
        'warning',
        (lines) => `Left out ${counted(long.count, 'row')} with too many fields, on ${overlong(lines)}. ${advice}`,
      ),
      ...this.short.notice(
        'raggedRows',
        'warning',
        (lines) =>
          `Found ${counted(this.short.count, 'row')} with fewer than ${width} fields, on ${lines}. The last fields were read as missing.`,
      ),
      ...this.padded.notice('trailingFields', 'info', (lines) => `Empty fields at the end of ${lines} were ignored.`),
      ...total.notice(
        'totalsLeftOut',
        'warning',
        (lines) => `Left out ${lines} as totals of other rows: ${examples.total}.`,
      ),
      ...note.notice('notesLeftOut', 'warning', (lines) => `Left out ${lines} as notes, not rows: ${examples.note}.`),
      ...header.notice('repeatedHeader', 'info', (lines) => `Left out the repeated header on ${lines}.`),
      ...blank.notice(
        'blankRows',
        scoring ? 'warning' : 'info',
        (lines) => `Left out ${counted(blank.count, 'row')} without any value, on ${lines}.`,
      ),
    ];
  }
}
