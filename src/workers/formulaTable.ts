import { withRolesChecked } from '../engine/data/features/formulaRoles';
import type { Problem } from '../engine/data/features/types';
import { type Derivation, derive, filterRows } from '../engine/data/formulas/derive';
import { Fault } from '../engine/data/formulas/fault';
import { Sheet } from '../engine/data/formulas/sheet';
import type { DerivedTable, Formula } from '../engine/data/formulas/types';
import type { Column, Table } from '../engine/data/table/types';
import type { Cache } from './cache';

type Held = { table: Table; cache: Cache };

function lenientTable(table: Table, formulas: Formula[]): DerivedTable {
  const sheet = new Sheet(table, formulas);
  const columns = formulas.map(({ name }): Column => {
    if (!(sheet.named(name) instanceof Fault)) return sheet.valuesOf(name).column;
    return { name, type: 'number', values: new Float64Array(table.rowCount).fill(Number.NaN) };
  });
  const fitted = formulas.flatMap((formula) => {
    const compiled = sheet.named(formula.name);
    return compiled instanceof Fault ? [] : { ...formula, reads: compiled.reads };
  });
  return { ...table, columns: [...table.columns, ...columns], derived: { fitted: { formulas: fitted }, notices: [] } };
}

export async function trainingTable({ table, cache }: Held, problem: Problem): Promise<DerivedTable> {
  // A column that was added but never given a formula is passed over.
  const formulas = problem.formulas?.filter(({ formula }) => formula !== '');
  const question = [formulas, problem.filter];
  return withRolesChecked(
    await cache.recent('derived', question, async () => derive(table, { ...problem, formulas })),
    problem,
  );
}

/** The table as the Data screen shows it. A formula with a fault is a blank column, so that it keeps its place and role. */
export async function shownTable({ table, cache }: Held, formulas: Formula[] = []): Promise<DerivedTable> {
  // Two are kept, since a change of formulas is judged against the table before it.
  return formulas.length === 0
    ? table
    : cache.recent('formulas', formulas, async () => lenientTable(table, formulas), 2);
}

/** 1 for each row that the filter keeps. Undefined without a filter, or for one with a fault. */
export function shownRows({ table }: Held, { formulas = [], filter }: Derivation): Uint8Array | undefined {
  if (filter === undefined) return undefined;
  const sheet = new Sheet(table, formulas);
  const compiled = sheet.compile(filter, 'condition');
  return compiled instanceof Fault ? undefined : filterRows(sheet, compiled).kept;
}
