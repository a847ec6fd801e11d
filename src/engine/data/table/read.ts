import { type Notice, Refusal } from '../../messages';
import { counted, listed, quoted } from '../../wording';
import type { Batch, Records } from './batches';
import { recordsOf, rowsIn } from './batches';
import { collectColumns } from './collect';
import { openRecords } from './formats/open';
import { isLegacy, RULES } from './legacy';
import { limits } from './limits';
import { columnNotices } from './notices';
import type { ObjectSource } from './objects';
import { findLayout, type Layout } from './shape/layout';
import { RowFilter } from './shape/rows';
import { sampler } from './shape/sample';
import { isTotalRow } from './shape/totals';
import { contentOf } from './source';
import { compacted } from './sparseColumn';
import type { ByteSource, Reading, ReadOptions, ReadProgress, Table } from './types';
import type { ReadColumn } from './values/valueReader';

/** A file whose format and layout are known, whose rows can be iterated any number of times. */
class OpenTable {
  /** What the last whole pass found. */
  filter: RowFilter;
  passNotices: Notice[] = [];
  totalLine: number | undefined;
  sample: { wanted: number; total: number } | undefined;

  private constructor(
    readonly records: Records,
    readonly layout: Layout,
    readonly notices: Notice[],
    private readonly progress: ReadProgress,
  ) {
    this.filter = new RowFilter(layout, undefined);
  }

  static async of(source: ByteSource | ObjectSource, options: ReadOptions, progress: ReadProgress): Promise<OpenTable> {
    const notices: Notice[] = [];
    const whole =
      'records' in source ? source.records : await openRecords(contentOf(source), options, notices, progress);
    const records = whole.narrowed ?? whole;
    return new OpenTable(records, await findLayout(source.name, records, options, notices), notices, progress);
  }

  async *rows(): AsyncGenerator<Batch> {
    const { progress, layout } = this;
    const filter = new RowFilter(layout, this.totalLine);
    const pick = this.sample ? sampler(this.sample.wanted, this.sample.total) : (batch: Batch) => batch;
    const notices: Notice[] = [];
    for await (const batch of this.records.batches(notices, layout.names.length)) {
      for (const rows of filter.take(batch)) yield pick(rows);
      await progress.pause?.();
      progress.signal?.throwIfAborted();
      progress.onProgress?.(batch.share);
    }
    for (const rows of filter.finish()) yield pick(rows);
    [this.filter, this.passNotices] = [filter, notices];
  }

  /** Counts the rows, so that later passes can pick a fair sample without holding any. */
  async prepareSample(most: number): Promise<void> {
    let total = 0;
    for await (const batch of this.rows()) total += rowsIn(batch);
    const wanted = Math.min(most, Math.floor(limits.cells / 2 / this.layout.names.length));
    if (wanted < total) this.sample = { wanted, total };
  }
}

function isEmpty({ column, field, remarks }: ReadColumn): boolean {
  const blank = 'codes' in column ? column.levels.length === 0 : column.values.every(Number.isNaN);
  return blank && remarks.length === 0 && !field.missing?.length;
}

function unnamedNotices({ headerRow, named }: Layout, columns: ReadColumn[], kept: boolean[]): Notice[] {
  const dropped = kept.filter((keep) => !keep).length;
  const made = columns
    .filter((_, field) => headerRow && kept[field] && !named[field])
    .map(({ column }) => quoted(column.name));
  const texts = [
    dropped > 0 && `Left out ${counted(dropped, 'column')} with neither a name nor values.`,
    made.length > 0 && `The header has no name for ${counted(made.length, 'column')}, now called ${listed(made)}.`,
  ];
  return texts.flatMap((text) => (text ? [{ code: 'unnamedColumns', level: 'info', text }] : []));
}

/** Strings of digits, such as postcodes, may be meant as labels. */
function stringNotices({ declared }: Records, columns: ReadColumn[], chosen: Set<string>): Notice[] {
  const text = 'strings were read as numbers. If they are codes, change the type to category.';
  const converted = columns.filter(
    ({ column }, field) => declared?.[field].hasStrings && column.type === 'number' && !chosen.has(column.name),
  );
  return columnNotices(
    converted.map(({ column }) => ({
      name: column.name,
      remarks: [{ code: 'stringsAsNumbers', level: 'info', text }],
    })),
  );
}

/** Without names, columns are matched by position, which holds only if both files have the same ones. */
function positionNotices({ headerRow, names }: Layout, trainedOn: Reading | undefined): Notice[] {
  const trained = trainedOn?.fields?.length ?? 0;
  if (headerRow !== 0 || trainedOn?.options.headerRow !== 0 || Math.abs(names.length - trained + 0.5) < 1) return [];
  const text = `This file has ${counted(names.length, 'column')} and the training file had ${trained}. Neither has a header, so they were matched by position. Check that they line up.`;
  return [{ code: 'matchedByPosition', level: 'warning', text }];
}

/** Reads a file of any format into typed columns. Every repair is a notice, and what cannot be read is a `Refusal`. */
export async function readTable(
  source: ByteSource | ObjectSource,
  given: ReadOptions = {},
  progress: ReadProgress = {},
): Promise<Table> {
  const { trainedOn, sampleRows, ...chosen } = given;
  const markers = [...(trainedOn?.options.missingMarkers ?? []), ...(given.missingMarkers ?? [])];
  const centuryStart = given.centuryStart ?? trainedOn?.options.centuryStart;
  const options = { ...given, missingMarkers: markers, centuryStart };
  const open = await OpenTable.of(source, options, progress);
  const { records, layout } = open;
  if (sampleRows) await open.prepareSample(sampleRows);
  const job = {
    fileName: source.name,
    names: layout.names,
    firstLine: layout.firstLine,
    records,
    options,
    rows: () => open.rows(),
  };
  let read = await collectColumns(job);
  if (layout.profile && !open.sample && read.rowCount > 2) {
    const columns = read.columns.map(({ column }) => column);
    if (isTotalRow(columns, read.rowCount - 1, read.rowCount)) open.totalLine = open.filter.span.last;
    else if (isTotalRow(columns, 0, read.rowCount)) open.totalLine = open.filter.span.first;
    if (open.totalLine) read = await collectColumns(job);
  }
  const { filter, sample, totalLine } = open;
  const { columns, conventions, rowCount } = read;
  const rowNotices = filter.notices(source.name, trainedOn !== undefined);
  if (rowCount === 0) {
    const { sheet } = records.options;
    throw new Refusal(
      'noRows',
      `${sheet ? `${quoted(sheet)} in ` : ''}${source.name} has a header but no rows of data. Export the table again with its rows, or set the header row to 0.`,
    );
  }
  const wanted = new Set(options.columnTypes?.map(([name]) => name));
  const kept = columns.map(
    (column, field) => layout.named[field] || wanted.has(column.column.name) || !isEmpty(column),
  );
  const used = columns.filter((_, field) => kept[field]);
  const sampleText =
    sample &&
    `This is a random sample of ${counted(rowCount, 'row')}, out of ${counted(sample.total, 'row')} in the file.`;
  const notices: Notice[] = [
    ...(sampleText ? [{ code: 'sampled', level: 'warning', text: sampleText } as const] : []),
    ...open.passNotices,
    ...open.notices,
    ...rowNotices,
    ...unnamedNotices(layout, columns, kept),
    ...positionNotices(layout, trainedOn),
    ...stringNotices(records, columns, wanted),
    ...columnNotices(used.map(({ column, remarks }) => ({ name: column.name, remarks }))),
  ];
  const { format, sheets, archive, zeroBased, parts } = records;
  const { decimalMark, dateOrder } = conventions;
  const reading: Reading = {
    ...{ fileName: source.name, format, sheets, archive, zeroBased, parts, totalLine },
    rules: isLegacy(options) ? undefined : RULES,
    headerLines: layout.headerLines,
    options: {
      ...{ ...chosen, ...records.options, decimalMark, dateOrder, centuryStart },
      // A later pass must unpack the format as this one did.
      legacy: isLegacy(options) ? isLegacy(options, format) : undefined,
      headerRow: layout.headerRow ?? records.options.headerRow,
      ...{ missingMarkers: markers.length > 0 ? markers : undefined, sampleRows: sample?.wanted },
    },
    fields: columns.map(({ field }, index) =>
      kept[index] ? { ...field, isIndex: records.declared?.[index].isIndex } : { name: field.name },
    ),
    firstLine: layout.firstLine,
    skippedRows: filter.skipped,
    asides: [...layout.above, ...filter.asides].slice(0, 50),
    sampledFrom: sample?.total,
  };
  // Models store the reading as JSON. Dropping undefined keys now keeps it equal after saving and loading.
  const table = {
    rowCount,
    columns: used.map(({ column }) => column),
    notices,
    reading: JSON.parse(JSON.stringify(reading)),
  };
  return records.complete?.(table) ?? compacted(table);
}

/** The first records, whatever they are, for choosing the header by eye. */
export async function readOpening(
  source: ByteSource,
  { options }: Reading,
  count: number,
): Promise<{ line: number; cells: string[] }[]> {
  const records = await openRecords(contentOf(source), { ...options, sampleRows: Infinity }, [], {});
  for await (const batch of records.batches([])) {
    if ('records' in batch) return batch.records.slice(0, count).map((cells, at) => ({ line: batch.lines[at], cells }));
  }
  return [];
}

/** The table's rows once more, with every field of the file. */
export async function* readRows(
  source: ByteSource,
  reading: Reading,
  progress: ReadProgress = {},
): AsyncGenerator<Batch> {
  const { options, sampledFrom } = reading;
  // The file has been read once already, so `sampleRows: Infinity` turns the size checks off.
  const open = await OpenTable.of(source, { ...options, sampleRows: Infinity, trainedOn: reading }, progress);
  open.totalLine = reading.totalLine;
  if (sampledFrom && options.sampleRows) open.sample = { wanted: options.sampleRows, total: sampledFrom };
  yield* open.rows();
}

/** Batches of the cells as written: one record for each row of the table, aligned with its columns. */
export async function* readRecords(
  source: ByteSource,
  reading: Reading,
  progress?: ReadProgress,
): AsyncGenerator<string[][]> {
  const { fields = [] } = reading;
  const dropsFields = fields.some(({ type }) => !type);
  for await (const batch of readRows(source, reading, progress)) {
    const records = recordsOf(batch);
    yield dropsFields ? records.map((cells) => cells.filter((_, field) => fields[field].type)) : records;
  }
}
