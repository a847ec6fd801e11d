import { type Notice, Refusal } from '../../messages';
import { counted, listed, quoted } from '../../wording';

const incidents = {
  infinite: { code: 'infiniteAsBlank', level: 'warning', text: 'Infinite numbers are treated as blanks' },
  unseenAsBlank: { code: 'unseenLevels', level: 'warning', text: 'Levels unseen in training are treated as blanks' },
  unseenKept: {
    code: 'unseenLevels',
    level: 'warning',
    text: 'Levels unseen in training get the extra index of handleInvalid = keep',
  },
  newBlank: {
    code: 'newBlanks',
    level: 'warning',
    text: 'Some cells are blank in columns that had no blank in training',
  },
  blankKept: {
    code: 'blankLevelKept',
    level: 'info',
    text: 'Blank categories get the extra index of handleInvalid = keep',
  },
  mean: { code: 'blanksImputed', level: 'info', text: 'The Imputer filled blanks with the training mean' },
  median: { code: 'blanksImputed', level: 'info', text: 'The Imputer filled blanks with the training median' },
  mode: {
    code: 'blanksImputed',
    level: 'info',
    text: 'The Imputer filled blanks with the most frequent training value',
  },
  skipped: {
    code: 'rowsDropped',
    level: 'warning',
    text: 'Rows with a blank or unseen level are dropped, as handleInvalid = skip asks',
  },
  outsideBuckets: {
    code: 'rowsDropped',
    level: 'warning',
    text: "Rows outside the Bucketizer's splits, at which Spark would stop, are dropped",
  },
  noExposure: {
    code: 'rowsDropped',
    level: 'warning',
    text: 'Rows whose exposure is blank, 0 or negative are dropped',
  },
  outsideFilter: {
    code: 'outsideFilter',
    level: 'warning',
    text: "Rows that fail the model's filter are scored too, though it learned from none like them",
  },
  recomputed: {
    code: 'formulaRecomputed',
    level: 'info',
    text: "The model's formula is used in place of the file's column of the same name",
  },
  droppedBlank: { code: 'rowsDropped', level: 'warning', text: 'Rows with a blank number are dropped' },
} satisfies Record<string, Notice>;

export type Incident = keyof typeof incidents;

/** What a pass through a pipeline met on its way: the rows it dropped, and the cells worth a notice. */
export class Ledger {
  dropped: Uint8Array | undefined;
  private readonly inScope: Uint8Array | undefined;
  private readonly tallies = new Map<Incident, Map<string, { count: number; example?: string }>>();

  /** With `rows`, what happens in other rows is neither counted nor refused. */
  constructor(
    readonly rowCount: number,
    rows?: Int32Array,
  ) {
    if (!rows || rows.length === rowCount) return;
    this.inScope = new Uint8Array(rowCount);
    for (const row of rows) this.inScope[row] = 1;
  }

  private matters(row: number): boolean {
    return (!this.inScope || this.inScope[row] === 1) && !this.dropped?.[row];
  }

  note(incident: Incident, column: string, row: number, example?: string): void {
    if (!this.matters(row)) return;
    const columns = this.tallies.get(incident) ?? new Map();
    const tally = columns.get(column);
    if (tally) tally.count++;
    else this.tallies.set(incident, columns.set(column, { count: 1, example }));
  }

  drop(incident: Incident, column: string, row: number, example?: string): void {
    this.note(incident, column, row, example);
    this.dropped ??= new Uint8Array(this.rowCount);
    this.dropped[row] = 1;
  }

  /** Applies an indexer's `handleInvalid` to a level that it does not know; `level` is undefined for a blank. */
  invalid(rule: 'keep' | 'error' | 'skip', column: string, row: number, level: string | undefined): void {
    if (rule === 'skip') this.drop('skipped', column, row, level);
    else if (rule === 'keep') this.note(level === undefined ? 'blankKept' : 'unseenKept', column, row, level);
    else if (this.matters(row)) {
      const found = level === undefined ? 'is blank' : `has "${level}", which no training row has`;
      throw new Refusal(
        'invalidLevel',
        `In row ${row + 1}, "${column}" ${found}. With handleInvalid = error Spark stops here. Train with keep to give such values an index of their own, or with skip to drop their rows.`,
        {
          fixes: [
            { label: 'Set handleInvalid to keep', settings: { handleInvalid: 'keep' } },
            { label: 'Set handleInvalid to skip', settings: { handleInvalid: 'skip' } },
          ],
        },
      );
    }
  }

  /** One notice for each kind of incident, naming the columns with the most first. */
  notices(): Notice[] {
    return Array.from(this.tallies, ([incident, columns]) => {
      const tallies = [...columns].sort(([, first], [, second]) => second.count - first.count);
      const isOfColumn = incident !== 'outsideFilter';
      const parts = tallies.map(([column, { count, example }]) => {
        const instance = example === undefined ? '' : ` (such as ${quoted(example)})`;
        return `${counted(count, 'row')} ${isOfColumn ? 'in' : 'outside'} ${quoted(column)}${instance}`;
      });
      const { code, level, text } = incidents[incident];
      return {
        code,
        level,
        text: `${text}: ${listed(parts)}.`,
        ...(isOfColumn && tallies.length === 1 && { column: tallies[0][0] }),
      };
    });
  }
}
