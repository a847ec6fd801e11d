import { Refusal } from '../../messages';
import { counted, listed, quoted } from '../../wording';
import { matchName } from '../table/columns';
import type { Column, Table } from '../table/types';
import { datePartValues } from './dates';
import { labelsOf, matchLevels } from './labels';
import type { Ledger } from './ledger';
import { isComplete } from './rows';
import type { CategoryInput, FeatureValues, Input } from './types';
import { withLevelsOf } from './unnamed';

/** LightGBM reads anything up to this size as 0. */
export const nearZero = Math.fround(1e-35);

/** The numbers or times of a column. One that is all blank passes, whatever type the reader gave it. */
function valuesOf(column: Column, type: 'number' | 'date'): Float64Array {
  if (column.type === type) return column.values;
  const { codes, levels: labels } = labelsOf(column);
  // Other libraries train on a boolean column as 0 and 1.
  const levels =
    type === 'date' ? labels : labels.map((label) => label.replace(/^true$/i, '1').replace(/^false$/i, '0'));
  const misfit = levels.find((level) => type === 'date' || level.trim() === '' || Number.isNaN(Number(level)));
  if (misfit !== undefined) {
    throw new Refusal(
      'columnTypeDiffers',
      `The model expects ${type}s in "${column.name}", but this file has "${misfit}" there. Mend the column, or read it as ${type}s.`,
    );
  }
  const numbers = levels.map(Number);
  return Float64Array.from(codes, (code) => (code < 0 ? Number.NaN : numbers[code]));
}

/** The same array, unless it holds an infinity. */
function checkedValues(input: Input, values: Float64Array, ledger: Ledger): Float64Array {
  if (isComplete(values)) return values;
  let checked = values;
  for (let row = 0; row < values.length; row++) {
    if (Number.isFinite(values[row])) continue;
    if (!Number.isNaN(values[row])) {
      if (checked === values) checked = values.slice();
      checked[row] = Number.NaN;
      ledger.note('infinite', input.column, row);
    } else if (input.neverBlank) ledger.note('newBlank', input.column, row);
  }
  return checked;
}

/** The codes as bytes, or undefined if some row has none. This is the usual case, and takes a quarter of the memory. */
function asBytes(codes: Int32Array, lookup: Int32Array): Uint8Array | undefined {
  const bytes = new Uint8Array(codes.length);
  for (let row = 0; row < codes.length; row++) {
    const code = lookup[codes[row] + 1];
    if (code < 0) return undefined;
    bytes[row] = code;
  }
  return bytes;
}

function categoryCodes(input: CategoryInput, column: Column, ledger: Ledger): FeatureValues {
  const labels = labelsOf(column);
  const { codes } = labels;
  const extra = input.levels.length;
  const matches = matchLevels(labels, [...input.levels, ...input.pooled]);
  // Shifted by one, so that the blank's code, -1, has an entry too.
  const lookup = Int32Array.from([input.blankCode ?? -1, ...matches], (match) => Math.min(match, extra));
  const bytes = extra < 256 && asBytes(codes, lookup);
  if (bytes) return bytes;
  const values = new Float32Array(codes.length);
  for (let row = 0; row < codes.length; row++) {
    const code = lookup[codes[row] + 1];
    values[row] = code;
    if (code >= 0) continue;
    const level: string | undefined = codes[row] < 0 ? undefined : labels.levels[codes[row]];
    values[row] = input.invalid === 'keep' ? extra : Number.NaN;
    if (input.invalid !== 'missing') ledger.invalid(input.invalid, input.column, row, level);
    else if (level !== undefined) ledger.note('unseenAsBlank', input.column, row, level);
    else if (input.neverBlank) ledger.note('newBlank', input.column, row);
  }
  return values;
}

/** The column of each input. A name spelled a little differently is found, unless another input has that spelling. */
export function columnsFor(inputs: Input[], table: Table): Column[] {
  const byName = new Map(table.columns.map((column) => [column.name, column]));
  const wanted = new Set(inputs.map(({ column }) => column));
  const spare = table.columns.filter(({ name }) => !wanted.has(name));
  const absent: string[] = [];
  for (const name of wanted) {
    if (byName.has(name)) continue;
    const match = matchName(
      spare.map((column) => column.name),
      name,
    );
    if (match < 0) absent.push(name);
    else byName.set(name, spare.splice(match, 1)[0]);
  }
  if (absent.length === 0) return inputs.map(({ column }) => byName.get(column) as Column);
  throw new Refusal(
    'featuresAbsent',
    `${table.reading.fileName} lacks ${counted(absent.length, 'column')} that the model needs: ${listed(absent.map(quoted), 12)}. Columns are matched by name, so add or rename ${absent.length === 1 ? 'it' : 'them'}.`,
  );
}

/** One array per input slot. Number columns are shared with the table, so nothing may write to them. */
export function readInputs(inputs: Input[], table: Table, ledger: Ledger): FeatureValues[] {
  return columnsFor(inputs, table).map((column, slot) => {
    const input = inputs[slot];
    if (input.kind === 'category') return categoryCodes(withLevelsOf(input, column, table), column, ledger);
    if (column.type === 'number' && column.sparse && input.kind === 'number' && !input.exposure && !input.zeroAsMissing)
      return column.sparse;
    const values = checkedValues(input, valuesOf(column, input.kind), ledger);
    if (input.kind === 'date') return datePartValues(values, input.part);
    if (input.exposure)
      for (let row = 0; row < values.length; row++)
        if (!(values[row] > 0)) ledger.drop('noExposure', input.column, row);
    return input.zeroAsMissing ? values.map((value) => (Math.abs(value) <= nearZero ? Number.NaN : value)) : values;
  });
}
