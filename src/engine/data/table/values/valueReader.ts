import { counted, listed, quoted } from '../../../wording';
import type { Batch, Declaration } from '../batches';
import { tidyLabel } from '../columns';
import type { Remark } from '../notices';
import type { Column, DateOrder, DecimalMark, FieldReading } from '../types';
import { isMissingValue } from './missing';

/** What holds for all the columns of a file. */
export interface Conventions {
  /** The user's further missing markers, in lower case. */
  markers: Set<string>;
  /** Used for ambiguous cells, unless other cells of their column decide. */
  decimalMark: DecimalMark;
  dateOrder: DateOrder;
  /** The user chose it, so no cell overrules it. */
  markChosen: boolean;
  orderChosen: boolean;
  /** The format stores numbers as such, so a point is never a thousands separator. */
  storesNumbers: boolean;
  /** No cell of the file proves the mark, or the order. */
  markGuessed: boolean;
  orderGuessed: boolean;
  /** The file comes from where the comma is the decimal mark, to judge by its semicolons or its other columns. */
  commaHabit: boolean;
  /** Stored numbers stand among text cells, so a chosen decimal comma does not rule out a point. */
  mixesNumbers: boolean;
  centuryStart?: number;
  /** Durations, periods, bounds and flags are not understood, as under the rules of version 1. */
  legacy: boolean;
  /** What the format says of this column. */
  declared?: Declaration;
  /** How this column was read in a model's training file. */
  trained?: FieldReading;
}

export interface ReadColumn {
  column: Column;
  field: FieldReading;
  remarks: Remark[];
}

/** Enough different stray cells to judge a column by. */
const STRAYS_KEPT = 200;

/** A substring keeps its whole chunk of the file alive; this copy does not. */
export function detached(text: string): string {
  return text.length < 13 ? text : ` ${text}`.slice(1);
}

export function missingRemarks(markers: Iterable<string>): Remark[] {
  const spellings = [...markers].sort().map(quoted);
  if (spellings.length === 0) return [];
  return [
    {
      code: 'missingMarkers',
      level: 'info',
      text: `${listed(spellings)} ${spellings.length === 1 ? 'was' : 'were'} read as missing.`,
    },
  ];
}

/** Turns a column's cells into numbers one at a time, and keeps the evidence on whether that was the right reading. */
export abstract class ValueReader {
  /** Cells that were understood. */
  understood = 0;
  /** Cells that were neither understood nor missing. */
  strayCount = 0;
  protected readonly strays = new Map<string, number>();
  protected readonly markersMet = new Set<string>();

  constructor(protected readonly conventions: Conventions) {}

  /** Reads one field of each record into `values`, from `offset` on. */
  readField(batch: Batch, field: number, values: Float64Array, offset: number): void {
    if ('records' in batch) {
      for (let row = 0; row < batch.records.length; row++)
        values[offset + row] = this.read(batch.records[row][field], 1);
    } else
      for (let row = 0, { count } = batch; row < count; row++)
        values[offset + row] = this.read(batch.cell(row, field), 1);
  }

  /** NaN for a missing or stray cell. `count` is how many rows hold this cell. */
  read(cell: string, count: number): number {
    if (cell === '' || this.markersMet.has(cell)) return Number.NaN;
    const text = tidyLabel(cell);
    const marked = this.conventions.markers.size > 0 && this.conventions.markers.has(text.toLowerCase());
    const value = marked ? Number.NaN : this.parse(text, count);
    if (!Number.isNaN(value)) this.understood += count;
    else if (marked || isMissingValue(text)) {
      if (text !== '' && this.markersMet.size < STRAYS_KEPT) this.markersMet.add(detached(text));
    } else {
      this.strayCount += count;
      const seen = this.strays.get(text);
      if (seen || this.strays.size < STRAYS_KEPT) this.strays.set(detached(text), (seen ?? 0) + count);
    }
    return value;
  }

  /** Whether the cells that were not understood are few enough to be typing errors. */
  protected straysAreFew(): boolean {
    const { strayCount, understood } = this;
    return strayCount <= 0.05 * (strayCount + understood) || (strayCount <= 2 && understood >= 3 * strayCount);
  }

  /** Some cells that were not understood, for a sentence. */
  get strayExamples(): string {
    return listed([...this.strays.keys()].map(quoted), 5);
  }

  protected commonRemarks(kind: string): Remark[] {
    const remarks = missingRemarks(this.markersMet);
    if (this.strayCount === 0) return remarks;
    const verb = this.strayCount === 1 ? `is not a ${kind} and was` : `are not ${kind}s and were`;
    return [
      ...remarks,
      {
        code: 'unreadableCells',
        level: 'warning',
        text: `${counted(this.strayCount, 'cell')} ${verb} read as missing: ${this.strayExamples}.`,
      },
    ];
  }

  protected abstract parse(text: string, count: number): number;
  /** Whether the cells so far, which gave `values`, are of this reader's type. */
  abstract fits(values: Float64Array): boolean;
  /** A fresh reader, where the cells show that this one read the ambiguous ones the wrong way round. */
  abstract corrected(): ValueReader | undefined;
  /** A fresh reader that reads as this one does. */
  abstract fresh(): ValueReader;
  abstract finish(name: string, values: Float64Array): ReadColumn;
}
