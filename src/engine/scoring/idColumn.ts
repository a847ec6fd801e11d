import { numbersOf } from '../data/table/columns';
import type { Column, Table } from '../data/table/types';
import type { Model } from '../model/types';

const CHECKED_ROWS = 1000;

/** Labels, or whole numbers, that do not repeat among the first rows. */
function namesItsRows(column: Column): boolean {
  const first = ('codes' in column ? column.codes : numbersOf(column)).subarray(0, CHECKED_ROWS);
  return first.every(Number.isInteger) && new Set(first).size === first.length;
}

/** A column called id; else, of those that the model does not use, one named like an id or without repeats. */
export function likelyId({ problem }: Model, { columns }: Table): string | undefined {
  const used = new Set([...problem.features, problem.target, problem.weight]);
  const spare = columns.filter(({ name }) => !used.has(name));
  const found =
    columns.find(({ name }) => /^id$/i.test(name)) ??
    spare.find(({ name }) => /[\W_]id$|I[dD]$/.test(name)) ??
    spare.find(namesItsRows);
  return found?.name;
}
