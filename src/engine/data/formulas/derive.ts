import { type Notice, Refusal } from '../../messages';
import { counted, quoted, whole } from '../../wording';
import { nameKey, tidyLabel } from '../table/columns';
import type { NumberColumn, Table } from '../table/types';
import type { Computed } from './compute';
import { Fault, refusalOf } from './fault';
import { type Compiled, Sheet } from './sheet';
import type { DerivedTable, Formula } from './types';

export interface Derivation {
  formulas?: Formula[];
  filter?: string;
}

/** Why a formula cannot have this name, beside columns and formulas with the names `taken`. */
export function nameFault(name: string, taken: string[]): string | undefined {
  if (nameKey(name) === '' || tidyLabel(name) !== name)
    return 'A formula column needs a name, without spaces at its ends or invisible characters.';
  const key = nameKey(name);
  const other = taken.find((one) => nameKey(one) === key);
  return other && `There is already a column ${quoted(other)}. Give the formula another name.`;
}

/** `subject` opens the refusal. */
export function orRefuse(compiled: Compiled | Fault, formula: string, subject: string): Compiled {
  if (compiled instanceof Fault) throw refusalOf(compiled, formula, subject);
  return compiled;
}

export function formulaNotices({ remarks }: Compiled, { column, undefinedRows }: Computed): Notice[] {
  if (undefinedRows === 0) return remarks;
  const text = `${quoted(column.name)} is blank in ${counted(undefinedRows, 'row')} where its formula has no result, as for a division by zero or the logarithm of 0.`;
  return [...remarks, { code: 'formulaBlanks', level: 'warning', text, column: column.name }];
}

export interface Filtered {
  /** 1 for each row in which the filter is true. */
  kept: Uint8Array;
  count: number;
  notices: Notice[];
}

export function filterRows(sheet: Sheet, filter: Compiled): Filtered {
  const { column, blanks } = sheet.compute(filter, '');
  const kept = new Uint8Array((column as NumberColumn).values);
  const text = `The filter leaves out ${counted(blanks, 'row')} in which it is blank, and so neither true nor false. To keep such rows, add OR ISBLANK(…).`;
  return {
    kept,
    count: kept.reduce((sum, one) => sum + one, 0),
    notices: blanks > 0 ? [...filter.remarks, { code: 'formulaBlanks', level: 'warning', text }] : filter.remarks,
  };
}

function keptNotices({ count, kept, notices }: Filtered, filter: string): Notice[] {
  if (count === 0) {
    const causes = notices.map(({ text }) => ` ${text}`).join('');
    throw new Refusal(
      'noTrainingRows',
      `The filter keeps none of the ${counted(kept.length, 'row')}.${causes || ' Loosen it.'}`,
    );
  }
  const text = `The filter ${tidyLabel(filter)} keeps ${whole(count)} of ${counted(kept.length, 'row')} for training and validation. Every row of a scored file is still predicted.`;
  return [{ code: 'rowsFiltered', level: 'info', text }, ...notices];
}

/** The table made ready for training: with a column for each formula, and the rows that the filter keeps. */
export function derive(table: Table, { formulas = [], filter }: Derivation): DerivedTable {
  const taken = table.columns.map(({ name }) => name);
  for (const { name } of formulas) {
    const fault = nameFault(name, taken);
    if (fault) throw new Refusal('badFormula', fault);
    taken.push(name);
  }
  const sheet = new Sheet(table, formulas);
  const faults = formulas.flatMap(({ name, formula }) => {
    const fault = sheet.named(name);
    return fault instanceof Fault ? { fault, name, formula } : [];
  });
  const first = faults.find(({ fault }) => !fault.isInherited);
  if (first) throw refusalOf(first.fault, first.formula, `The formula for ${quoted(first.name)}`);
  const all = formulas.map((one) => ({
    ...one,
    compiled: sheet.named(one.name) as Compiled,
    computed: sheet.valuesOf(one.name),
  }));
  const derived: NonNullable<DerivedTable['derived']> = {
    fitted:
      all.length > 0
        ? { formulas: all.map(({ name, formula, compiled: { reads } }) => ({ name, formula, reads })) }
        : {},
    notices: all.flatMap(({ compiled, computed }) => formulaNotices(compiled, computed)),
  };
  if (filter !== undefined) {
    const compiled = orRefuse(sheet.compile(filter, 'condition'), filter, 'The filter');
    const filtered = filterRows(sheet, compiled);
    derived.notices.push(...keptNotices(filtered, filter));
    derived.fitted.filter = { formula: filter, reads: compiled.reads };
    derived.kept = filtered.kept;
  }
  return { ...table, columns: [...table.columns, ...all.map(({ computed }) => computed.column)], derived };
}
