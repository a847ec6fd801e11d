import { type Batch, rowsIn } from '../data/table/batches';
import { findColumn } from '../data/table/columns';
import { readRows } from '../data/table/read';
import type { ByteSource, ReadProgress, Table } from '../data/table/types';
import { type Notice, Refusal } from '../messages';
import { predictRanges, rangeNotice } from '../model/ranges';
import type { Model } from '../model/types';
import { type Cell, type CsvOptions, csvLines } from './csv';
import type { Predictions } from './predictions';

/** The columns of a predictions file. */
export interface Layout {
  /** `all` is the file's own columns, the prediction and each class's probability; `id` is one id and one answer. */
  columns: 'all' | 'id';
  /** For `id`. Without one, rows are numbered from 1. */
  idColumn?: string | null;
  /** For `id`: this class's probability stands in place of the predicted class. */
  probabilityOf?: string;
  /** The prediction's header. */
  name: string;
  /** Adds `lower` and `upper`: a range that should hold this share of actual values. */
  range?: number;
  /** The rest is for `scoredFile`. Keeps only so many rows, from the highest prediction down. */
  top?: number;
  /** How many reasons each row gets. */
  reasons?: number;
  /** For the training file: says which part of the split each row was in. */
  markSplit?: boolean;
}

export type Pass = Pick<ReadProgress, 'onProgress' | 'threads'>;

export interface Output {
  header: string[];
  /** How many columns at the end are the model's. */
  added: number;
  notices: Notice[];
  /**
   * Batches of finished records, without the header. The file's own cells are read again, as written. With `join`, most
   * records start with what that makes of their CSV, in place of those cells, which spares making a string of each.
   */
  records<Own = never>(progress?: Pass, join?: (csv: string) => Own): AsyncGenerator<(Cell | Own)[][]>;
}

/** The file's own columns keep their names; an added column that would repeat one gets a number. */
export function freeNames(own: string[], wanted: string[]): { names: string[]; notices: Notice[] } {
  const taken = new Set(own);
  const notices: Notice[] = [];
  const names = wanted.map((name) => {
    let free = name;
    for (let copy = 2; taken.has(free); copy++) free = `${name}_${copy}`;
    taken.add(free);
    if (free !== name)
      notices.push({
        code: 'outputColumnRenamed',
        level: 'warning',
        text: `There is already a column "${name}", so the new one is "${free}".`,
      });
    return free;
  });
  return { names, notices };
}

type Field = { name: string; cell: (at: number) => Cell };

function answerFields(model: Model, predictions: Predictions, layout: Layout): Field[] {
  const { classes } = model;
  const { predicted, probabilities } = predictions;
  const name = layout.name.trim() || 'prediction';
  const prediction: Field = { name, cell: (at) => (classes.length > 0 ? classes[predicted[at]] : predicted[at]) };
  if (layout.range !== undefined) {
    const { lower, upper } = predictRanges(model, predictions, layout.range);
    return [prediction, { name: 'lower', cell: (at) => lower[at] }, { name: 'upper', cell: (at) => upper[at] }];
  }
  const chances = classes.map(
    (label, index): Field => ({ name: `probability_${label}`, cell: (at) => probabilities[index][at] }),
  );
  if (layout.columns === 'all') return [prediction, ...chances];
  const chosen = layout.probabilityOf === undefined ? -1 : classes.indexOf(layout.probabilityOf);
  return [chosen < 0 ? prediction : { ...chances[chosen], name }];
}

/** Gives these fields of a row of the batch. */
function cellsOf<Own>(batch: Batch, fields: number[], join?: (csv: string) => Own): (row: number) => (Cell | Own)[] {
  if ('records' in batch) return (row) => fields.map((field) => batch.records[row][field]);
  const lines = join && fields.length > 0 ? batch.asCsv(fields) : [];
  return (row) => {
    const line = lines[row];
    return join && line !== undefined ? [join(line)] : fields.map((field) => batch.cell(row, field));
  };
}

/** Lays predictions beside the rows that they belong to. A skipped row keeps its place, with blank answers. */
export function outputOf(
  model: Model,
  { source, table }: { source: ByteSource; table: Table },
  predictions: Predictions,
  layout: Layout,
): Output {
  const { rows, dropped } = predictions;
  const byId = layout.columns === 'id';
  const id = byId && typeof layout.idColumn === 'string' ? findColumn(table, layout.idColumn) : undefined;
  const { fields: inFile = [] } = table.reading;
  const dropsFields = inFile.some(({ type }) => !type);
  const columnFields = dropsFields
    ? inFile.flatMap(({ type }, field) => (type ? field : []))
    : [...table.columns.keys()];
  const ownFields = byId ? columnFields.filter((_, column) => table.columns[column] === id) : columnFields;
  const own = byId ? [id?.name ?? 'row'] : table.columns.map(({ name }) => name);
  const fields = answerFields(model, predictions, layout);
  const { names, notices } = freeNames(
    own,
    fields.map(({ name }) => name),
  );
  if (layout.range !== undefined) notices.push(rangeNotice(model, layout.range));
  async function* records<Own>(
    { onProgress, threads }: Pass = {},
    join?: (csv: string) => Own,
  ): AsyncGenerator<(Cell | Own)[][]> {
    let row = 0;
    let at = 0;
    for await (const batch of readRows(source, table.reading, { threads })) {
      const finished: (Cell | Own)[][] = [];
      const ownCells = cellsOf(batch, ownFields, join);
      for (let inBatch = 0, count = rowsIn(batch); inBatch < count; inBatch++, row++) {
        if (rows[at] !== row) continue;
        const cells = byId && !id ? [row + 1] : ownCells(inBatch);
        for (const { cell } of fields) cells.push(dropped?.[row] ? '' : cell(at));
        finished.push(cells);
        at++;
      }
      onProgress?.(row / table.rowCount);
      yield finished;
    }
    if (row !== table.rowCount)
      throw new Refusal('fileChanged', `${source.name} changed while it was being read. Open it again.`);
  }
  return { header: [...own, ...names], added: names.length, notices, records };
}

/** The output as CSV text, piece by piece. */
export async function* csvOf(output: Output, options: CsvOptions & Pass = {}): AsyncGenerator<string> {
  yield csvLines([output.header], options);
  for await (const batch of output.records(options, (csv) => ({ csv }))) yield csvLines(batch, options);
}
