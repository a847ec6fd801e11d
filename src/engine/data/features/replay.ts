import { Refusal } from '../../messages';
import { quoted } from '../../wording';
import { filterRows, orRefuse } from '../formulas/derive';
import { Fault } from '../formulas/fault';
import { emptyColumn, Sheet } from '../formulas/sheet';
import type { DerivedTable, FittedFormula, SourceColumn } from '../formulas/types';
import { matchName, nameKey } from '../table/columns';
import type { Column, Table } from '../table/types';
import { columnsFor, readInputs } from './inputs';
import { labelsOf } from './labels';
import { Ledger } from './ledger';
import { fileColumnsOf } from './needs';
import type { FittedProblem, Input, Pipeline } from './types';

type Replayed = Pick<Pipeline, 'inputs' | 'formulas' | 'filter'>;

function sourcesIn({ formulas = [], filter }: Pick<Pipeline, 'formulas' | 'filter'>): SourceColumn[] {
  const all = [...formulas, ...(filter ? [filter] : [])].flatMap(({ reads }) => reads);
  return [...new Map(all.map((source) => [source.column, source])).values()];
}

/** A model's formulas over no rows, which is enough to check and to translate them. */
export function emptySheet(pipeline: Pick<Pipeline, 'formulas' | 'filter'>): Sheet {
  return new Sheet({ rowCount: 0, columns: sourcesIn(pipeline).map(emptyColumn) }, pipeline.formulas ?? []);
}

/** The column under its name in training, and of its type in training. Refuses one whose cells are of another type. */
function asInTraining({ column: name, type }: SourceColumn, column: Column, table: Table): Column {
  if (type === 'category') return { name, type, ...labelsOf(column) };
  const input: Input =
    type === 'date' ? { kind: type, column: column.name, part: 'time' } : { kind: type, column: column.name };
  const [values] = readInputs([input], { ...table, columns: [column] }, new Ledger(table.rowCount, new Int32Array(0)));
  return { ...emptyColumn({ column: name, type }), values } as Column;
}

/** A model's formulas over a table that is to be scored. The table may have a column of a formula's name, which is never used. */
class Replay {
  readonly own: Column[];
  readonly shadowed: Column[];
  private readonly found = new Map<string, Column>();
  private readonly built = new Map<string, Column>();

  constructor(
    readonly pipeline: Replayed,
    private readonly table: Table,
  ) {
    const keys = new Set(pipeline.formulas?.map(({ name }) => nameKey(name)));
    this.shadowed = table.columns.filter(({ name }) => keys.has(nameKey(name)));
    this.own = table.columns.filter((column) => !this.shadowed.includes(column));
    const sources = sourcesIn(pipeline).map(({ column }) => column);
    const wanted = new Set([...sources, ...pipeline.inputs.map(({ column }) => column)]);
    for (const name of sources) {
      const candidates = this.own.filter((column) => column.name === name || !wanted.has(column.name));
      const column =
        candidates[
          matchName(
            candidates.map(({ name }) => name),
            name,
          )
        ];
      if (column) this.found.set(name, column);
    }
  }

  canRead(reads: SourceColumn[]): boolean {
    return reads.every(({ column }) => this.found.has(column));
  }

  /** Holds the cells of these columns alone, so that a fault in another column does not matter. */
  private sheetOver(reads: SourceColumn[]): Sheet {
    const { table, pipeline } = this;
    const columns = reads.map((source) => asInTraining(source, this.found.get(source.column) as Column, table));
    return new Sheet({ rowCount: table.rowCount, columns }, pipeline.formulas ?? []);
  }

  column({ name, formula, reads }: FittedFormula): Column {
    let column = this.built.get(name);
    if (column) return column;
    const sheet = this.sheetOver(reads);
    orRefuse(sheet.named(name), formula, `The model's formula for ${quoted(name)}`);
    column = sheet.valuesOf(name).column;
    this.built.set(name, column);
    return column;
  }

  kept(): Uint8Array | undefined {
    const { filter } = this.pipeline;
    if (!filter || !this.canRead(filter.reads)) return undefined;
    const sheet = unlessRefused(() => this.sheetOver(filter.reads));
    const compiled = sheet?.compile(filter.formula, 'condition');
    return sheet && compiled && !(compiled instanceof Fault) ? filterRows(sheet, compiled).kept : undefined;
  }
}

export function unlessRefused<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

const replays = new WeakMap<Table, Replay>();

function replayOf(pipeline: Replayed, table: Table): Replay {
  const last = replays.get(table);
  const replay = last?.pipeline === pipeline ? last : new Replay(pipeline, table);
  replays.set(table, replay);
  return replay;
}

/** Whether the table has this model's formula columns already. */
function isDerived({ formulas }: Replayed, { derived }: DerivedTable): boolean {
  return derived !== undefined && JSON.stringify(derived.fitted.formulas) === JSON.stringify(formulas);
}

function withColumns(pipeline: Replayed, table: Table, needed: string[], optional: FittedFormula[]): Table {
  const replay = replayOf(pipeline, table);
  const required = pipeline.formulas?.filter(({ name }) => needed.includes(name)) ?? [];
  if (!required.every(({ reads }) => replay.canRead(reads))) {
    const inputs = fileColumnsOf(pipeline, needed).map((column): Input => ({ kind: 'number', column }));
    const others = sourcesIn(pipeline).map(({ column }) => column);
    const names = new Set(inputs.map(({ column }) => column));
    // This refuses, and names every absent column at once.
    columnsFor(inputs, {
      ...table,
      columns: replay.own.filter(({ name }) => names.has(name) || !others.includes(name)),
    });
  }
  const more = optional.filter((one) => !required.includes(one) && replay.canRead(one.reads));
  const columns = [
    ...required.map((one) => replay.column(one)),
    ...more.flatMap((one) => unlessRefused(() => replay.column(one)) ?? []),
  ];
  return { ...table, columns: [...replay.own, ...columns] };
}

/** The table with the formula columns that a prediction needs. Refuses one that lacks what they read. */
export function withInputFormulas(pipeline: Replayed, table: Table): Table {
  if (!pipeline.formulas || isDerived(pipeline, table)) return table;
  return withColumns(
    pipeline,
    table,
    pipeline.inputs.map(({ column }) => column),
    [],
  );
}

/** A labelled table with the formula columns of the features and the target, and with any other that it can give. */
export function withAllFormulas({ pipeline, problem }: Omit<FittedProblem, 'classes'>, table: Table): DerivedTable {
  const { formulas, filter } = pipeline;
  if (!formulas || isDerived(pipeline, table)) return table;
  const needed = [...pipeline.inputs.map(({ column }) => column), problem.target];
  return { ...withColumns(pipeline, table, needed, formulas), derived: { fitted: { formulas, filter }, notices: [] } };
}

/** 1 for each row that the model's filter would have kept. Undefined without a filter, or without its columns. */
export function keptByFilter(pipeline: Replayed, table: Table): Uint8Array | undefined {
  return pipeline.filter && replayOf(pipeline, table).kept();
}

/** Notes the file's columns that a formula replaces, and the rows unlike any that the filter let the model see. */
export function noteReplay(pipeline: Replayed, table: Table, ledger: Ledger): void {
  if (!pipeline.formulas && !pipeline.filter) return;
  const inputs = new Set(pipeline.inputs.map(({ column }) => nameKey(column)));
  const shadowed = isDerived(pipeline, table) ? [] : replayOf(pipeline, table).shadowed;
  const kept = keptByFilter(pipeline, table);
  for (let row = 0; row < table.rowCount; row++) {
    if (kept?.[row] === 0) ledger.note('outsideFilter', pipeline.filter?.formula ?? '', row);
    for (const { name } of shadowed) if (inputs.has(nameKey(name))) ledger.note('recomputed', name, row);
  }
}
