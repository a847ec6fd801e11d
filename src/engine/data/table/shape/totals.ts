import { cellText } from '../columns';
import type { Column, NumberColumn } from '../types';
import { isTotalLabel } from './asides';

/** How a row's value compares with the sum of all the others. `beyond` exceeds each of them and 90% of their sum, as a total of rounded or filtered rows does. */
function standing({ values }: NumberColumn, row: number): 'sum' | 'beyond' | 'ordinary' | 'blank' {
  const value = values[row];
  if (Number.isNaN(value)) return 'blank';
  let [sum, largest, terms] = [0, 0, 0];
  for (let other = 0; other < values.length; other++) {
    if (other === row || !values[other]) continue;
    sum += values[other];
    largest = Math.max(largest, Math.abs(values[other]));
    terms++;
  }
  if (terms < 2 || value === 0) return 'ordinary';
  if (Math.abs(value - sum) <= 1e-4 * Math.abs(sum)) return 'sum';
  return Math.abs(value) > largest && value / sum > 0.9 ? 'beyond' : 'ordinary';
}

/** Whether the first or last row, which looks like any other, in fact adds the others up. */
export function isTotalRow(columns: Column[], row: number, rowCount: number): boolean {
  const numbers = columns.filter((column) => column.type === 'number');
  const labels = columns.filter((column) => column.type !== 'number').map((column) => cellText(column, row));
  if (labels.some(isTotalLabel)) return numbers.some((column) => ['sum', 'beyond'].includes(standing(column, row)));
  if (row === 0 || rowCount < 5 || numbers.length === 0) return false;
  const unnamed = labels.length > 0 && labels.every((label) => label === '');
  const gappy = unnamed || (labels.length === 0 && numbers.some(({ values }) => Number.isNaN(values[row])));
  if (gappy && numbers.filter((column) => standing(column, row) === 'sum').length >= (unnamed ? 1 : 2)) return true;
  return numbers.length > 1 && numbers.every((column) => standing(column, row) === 'sum');
}
