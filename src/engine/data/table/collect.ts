import type { Batch, Records } from './batches';
import { recordsOf, rowsIn } from './batches';
import { matchName } from './columns';
import { ESTIMATE_MARGIN, limits, tooManyCells } from './limits';
import type { ColumnType, ReadOptions } from './types';
import { type Builder, createBuilder } from './values/builders';
import { conventionsLike, inferConventions, spellingsOf } from './values/infer';
import type { Conventions, ReadColumn } from './values/valueReader';

const FIRST_ROWS = 500;
const FIRST_CELLS = 6000;

export interface Job {
  fileName: string;
  names: string[];
  /** The line of the first row. */
  firstLine: number;
  records: Records;
  options: ReadOptions;
  /** Goes through the table's rows once more. */
  rows(): AsyncGenerator<Batch>;
}

/** For each column, the item with its exact name, or else one that `matchName` assigns to it. */
function byColumn<Item>(names: string[], items: [string, Item][]): (Item | undefined)[] {
  const exact = new Map(items);
  const found = names.map((name) => exact.get(name));
  const present = new Set(names);
  for (const [name, item] of items.filter(([name]) => !present.has(name)).slice(0, 1000)) {
    const index = matchName(names, name);
    if (index >= 0) found[index] ??= item;
  }
  return found;
}

function planColumns(
  { names, firstLine, records, options }: Job,
  first: string[][],
): { builders: Builder[]; conventions: Conventions } {
  const spellings = names.map((_, field) => spellingsOf(first, field));
  const conventions = inferConventions(spellings, options, records);
  const chosen = byColumn<ColumnType>(names, options.columnTypes ?? []);
  const trained = byColumn(names, options.trainedOn?.fields?.map((field) => [field.name, field]) ?? []);
  const builders = names.map((name, field) => {
    const keepsCase = chosen[field] === 'category' && trained[field]?.type === 'text';
    const declared = records.declared?.[field];
    const type = keepsCase ? 'text' : (chosen[field] ?? declared?.type ?? records.typeBelow?.(firstLine, field));
    // A chosen decimal mark is for text, never for numbers that the format stores.
    const stored = declared?.type === 'number' && ({ decimalMark: '.', markChosen: false } as const);
    const own = conventionsLike(
      { ...conventions, ...stored, declared },
      trained[field],
      options.trainedOn?.options.delimiter === records.options.delimiter,
    );
    return createBuilder({ name, field, chosen: type, conventions: own }, spellings[field]);
  });
  return { builders, conventions };
}

/** The first pass: the first rows decide how each column is collected, and the share read so far how much room it gets. */
async function firstPass(job: Job): Promise<{ builders: Builder[]; conventions: Conventions; rowCount: number }> {
  const width = job.names.length;
  const first: string[][] = [];
  let plan: ReturnType<typeof planColumns> | undefined;
  let [rowCount, capacity] = [0, 0];
  /** For estimating the row count. Batches of one block all carry the share at its end, so count only finished blocks. */
  const known = { rows: 0, share: 0, next: 0 };

  function add(builders: Builder[], batch: Batch): void {
    if (batch.share > known.next) Object.assign(known, { rows: rowCount, share: known.next, next: batch.share });
    const needed = rowCount + rowsIn(batch);
    const estimated = known.share > 0 ? known.rows / known.share : 0;
    const sure = known.rows * width > 4e6 ? estimated / ESTIMATE_MARGIN : 0;
    if (Math.max(needed, sure) * width > limits.cells)
      throw tooManyCells(job.fileName, Math.max(needed, estimated) * width);
    if (needed > capacity) {
      const room = estimated > needed ? Math.max(1.05 * estimated, 1.15 * needed) : (estimated > 0 ? 1.15 : 2) * needed;
      capacity = Math.ceil(Math.min(room, limits.cells / width));
      for (const builder of builders) builder.reserve(capacity);
    }
    for (const builder of builders) builder.add(batch, rowCount);
    rowCount = needed;
  }

  function start(): ReturnType<typeof planColumns> {
    const made = planColumns(job, first.slice(0, firstRows));
    add(made.builders, { records: first.splice(0), lines: [], share: 0 });
    return made;
  }

  const firstRows = Math.max(20, Math.min(FIRST_ROWS, Math.floor(FIRST_CELLS / width)));
  for await (const batch of job.rows()) {
    if (plan) add(plan.builders, batch);
    else {
      const wanted = 'records' in batch ? batch.records.length : Math.min(batch.count, firstRows - first.length);
      for (const record of recordsOf('records' in batch ? batch : batch.slice(0, wanted))) first.push(record);
      if (first.length < firstRows) continue;
      plan = start();
      if (!('records' in batch) && wanted < batch.count) add(plan.builders, batch.slice(wanted, batch.count));
    }
  }
  return { ...(plan ?? start()), rowCount };
}

/** Reads every column. No text is kept, so a column whose later rows contradict its first type is read again. */
export async function collectColumns(
  job: Job,
): Promise<{ columns: ReadColumn[]; conventions: Conventions; rowCount: number }> {
  const { builders, conventions, rowCount } = await firstPass(job);
  let results = builders.map((builder) => builder.finish(rowCount));
  for (;;) {
    const again = results.filter((result) => 'add' in result);
    if (again.length === 0) return { columns: results as ReadColumn[], conventions, rowCount };
    for (const builder of again) builder.reserve(rowCount);
    let offset = 0;
    for await (const batch of job.rows()) {
      for (const builder of again) builder.add(batch, offset);
      offset += rowsIn(batch);
    }
    results = results.map((result) => ('add' in result ? result.finish(rowCount) : result));
  }
}
