import { Refusal } from '../../messages';
import { quoted } from '../../wording';
import { findColumn, matchName } from '../table/columns';
import type { Column, Table } from '../table/types';
import { type Checked, checkFormula } from './check';
import { type Computed, computeColumn } from './compute';
import { Fault } from './fault';
import type { Term } from './operations';
import type { Formula, Place, SourceColumn } from './types';

export interface Compiled extends Checked {
  /** The file's columns and the formulas that it depends on, also through other formulas. */
  reads: SourceColumn[];
  uses: string[];
}

const MAX_CHAIN = 30;

export function sourceColumnOf({ name, type }: Column): SourceColumn {
  return { column: name, type: type === 'text' ? 'category' : type };
}

/** A column without rows, which is enough to check a formula against. */
export function emptyColumn({ column: name, type }: SourceColumn): Column {
  if (type === 'category') return { name, type, codes: new Int32Array(0), levels: [] };
  const values = new Float64Array(0);
  return type === 'date' ? { name, type, values, hasDate: true, hasTime: true } : { name, type, values };
}

/** A table and its formulas, which may name each other in any order. Each is checked and worked out once, when asked for. */
export class Sheet {
  private readonly names: string[];
  private readonly fileColumns: Map<string, Column>;
  private readonly compiled = new Map<string, Compiled | Fault>();
  private readonly computed = new Map<string, Computed>();
  /** The formulas that are being checked, each waiting for the next. */
  private readonly chain: string[] = [];

  constructor(
    private readonly table: Pick<Table, 'columns' | 'rowCount'>,
    private readonly formulas: Formula[],
  ) {
    this.fileColumns = new Map(table.columns.map((column) => [column.name, column]));
    this.names = [...this.fileColumns.keys(), ...formulas.map(({ name }) => name)];
  }

  /** Checks a formula that has no name here, such as a filter. */
  compile(formula: string, wanted?: 'condition'): Compiled | Fault {
    const [reads, uses] = [new Map<string, SourceColumn>(), new Set<string>()];
    const resolve = (written: string, place: Place): Term => {
      const name = this.names[matchName(this.names, written)] ?? this.failAtUnknown(written, place);
      const column = this.fileColumns.get(name);
      if (column) {
        const source = sourceColumnOf(column);
        reads.set(name, source);
        return { type: source.type === 'category' ? 'text' : source.type, column: name };
      }
      const inner = this.dependency(name, place);
      for (const source of inner.reads) reads.set(source.column, source);
      for (const used of [...inner.uses, name]) uses.add(used);
      return { type: inner.term.type, column: name };
    };
    try {
      const checked = checkFormula(formula, { resolve, fileColumn: (name) => this.fileColumns.get(name) }, wanted);
      if (reads.size > 0 && checked.term.type !== 'blank')
        return { ...checked, reads: [...reads.values()], uses: [...uses] };
      const message = "This is the same in every row. A column's name goes in square brackets, not in quotes.";
      return new Fault({ from: 0, to: formula.length }, message);
    } catch (error) {
      if (error instanceof Fault) return error;
      throw error;
    }
  }

  /** Checks one of the sheet's formulas. */
  named(name: string): Compiled | Fault {
    let found = this.compiled.get(name);
    if (found) return found;
    this.chain.push(name);
    found = this.compile(this.formulas.find((one) => one.name === name)?.formula ?? '');
    this.chain.pop();
    this.compiled.set(name, found);
    return found;
  }

  compute({ term }: Checked, name: string): Computed {
    const columnOf = (used: string): Column => this.fileColumns.get(used) ?? this.valuesOf(used).column;
    return computeColumn(name, term, this.table.rowCount, columnOf);
  }

  /** Works out one of the sheet's formulas, which must have no fault. */
  valuesOf(name: string): Computed {
    const compiled = this.named(name);
    if (compiled instanceof Fault) throw compiled;
    const found = this.computed.get(name) ?? this.compute(compiled, name);
    this.computed.set(name, found);
    return found;
  }

  private dependency(name: string, place: Place): Compiled {
    if (this.chain.includes(name)) throw new Fault(place, `${quoted(name)} would depend on itself.`);
    const inner = this.chain.length < MAX_CHAIN ? this.named(name) : undefined;
    if (inner instanceof Fault) throw new Fault(place, `Mend the formula for ${quoted(name)} first.`, true);
    if (!inner) throw new Fault(place, `More than ${MAX_CHAIN} formulas build on each other here. Merge some.`);
    return inner;
  }

  private failAtUnknown(name: string, place: Place): never {
    const columns = this.names.map((column) => emptyColumn({ column, type: 'number' }));
    try {
      findColumn(
        { columns, rowCount: 0, notices: [], reading: { fileName: 'The table', format: 'generated', options: {} } },
        name,
      );
    } catch (error) {
      if (error instanceof Refusal)
        throw new Fault(
          place,
          `${error.message} Text goes in quotes, and a name with spaces or signs in square brackets.`,
        );
    }
    throw new Error(`${name} was found after all.`);
  }
}
