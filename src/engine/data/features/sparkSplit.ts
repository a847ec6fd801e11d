import { xorShiftRandom } from '../../sparkRandom';
import { numbersOf } from '../table/columns';
import { SparseValues, valueAt } from '../table/sparse';
import type { Column, Table } from '../table/types';
import { datePartValues } from './dates';
import { type Labels, labelsOf } from './labels';
import type { Unsplit } from './preparation';
import { rowsWhere } from './rows';
import type { Source } from './sources';
import type { FeatureValues, RowSplit } from './types';

/** By code point, which is the order of the UTF-8 bytes that Spark sorts. */
function compareText(first: string, second: string): number {
  let at = 0;
  while (at < first.length && first[at] === second[at]) at++;
  return (first.codePointAt(at) ?? -1) - (second.codePointAt(at) ?? -1);
}

/** The rank of each code, shifted by one so that the blank's code has an entry: rank 0. */
function levelRanks({ levels, numeric }: Labels): Int32Array {
  const order = levels.map((_, code) => code);
  order.sort((a, b) => (numeric ? Number(levels[a]) - Number(levels[b]) : compareText(levels[a], levels[b])));
  const ranks = new Int32Array(levels.length + 1);
  for (const [rank, code] of order.entries()) ranks[code + 1] = rank + 1;
  return ranks;
}

/** The DataFrame's columns as numbers that sort alike. Neighbouring categories are packed into one while they fit. */
function sortKeys(sources: Source[]): FeatureValues[] {
  const keys: FeatureValues[] = [];
  let room = 0;
  for (const source of sources) {
    if (source.kind !== 'category') {
      keys.push(source.kind === 'date' ? datePartValues(source.values, source.part) : source.values);
      room = 0;
      continue;
    }
    const { codes } = source.labels;
    const ranks = levelRanks(source.labels);
    if (room < ranks.length) {
      keys.push(new Float64Array(codes.length));
      room = 2 ** 52;
    }
    const packed = keys[keys.length - 1] as Float64Array;
    for (let row = 0; row < codes.length; row++) packed[row] = packed[row] * ranks.length + ranks[codes[row] + 1];
    room /= ranks.length;
  }
  return keys;
}

function asRead(column: Column): Source {
  return 'codes' in column
    ? { kind: 'category', column: column.name, labels: labelsOf(column), areCodes: false }
    : { kind: 'number', column: column.name, values: numbersOf(column) };
}

/** Spark reads a LIBSVM file as a label and a sparse vector, which sorts by its indices and then by its values. */
function sparseVectorKeys({ columns, rowCount }: Table): FeatureValues[] {
  const [label, ...features] = sortKeys(columns.map(asRead));
  const indices: Float32Array[] = [];
  const filled = new Int32Array(rowCount);
  for (const [index, values] of features.entries()) {
    for (const row of values instanceof SparseValues ? values.rows : rowsWhere(rowCount, (row) => values[row] !== 0)) {
      indices[filled[row]] ??= new Float32Array(rowCount).fill(-1);
      indices[filled[row]++][row] = index;
    }
  }
  return [label, ...indices, ...features];
}

function frameKeys({ table, settings, sources, target, weights }: Unsplit): FeatureValues[] {
  if (settings.splitFrame === 'features') return [...sortKeys(sources), target.values, ...(weights ? [weights] : [])];
  return table.reading.format === 'libsvm' ? sparseVectorKeys(table) : sortKeys(table.columns.map(asRead));
}

function nullsFirst(value: number): number {
  return Number.isFinite(value) ? value : Number.NEGATIVE_INFINITY;
}

function sortedRows(unsplit: Unsplit): Int32Array {
  const keys = frameKeys(unsplit);
  return unsplit.target.rows.slice().sort((firstRow, secondRow) => {
    for (let key = 0; key < keys.length; key++) {
      const first = nullsFirst(valueAt(keys[key], firstRow));
      const second = nullsFirst(valueAt(keys[key], secondRow));
      if (first !== second) return first < second ? -1 : 1;
    }
    return firstRow - secondRow;
  });
}

function draws(count: number, seed: number): Float64Array {
  return new Float64Array(count).map(xorShiftRandom(BigInt(seed)));
}

/**
 * `randomSplit([1 - validation - test, validation, test], seed)` of a one-partition DataFrame that holds the rows with
 * a target. Its columns are the file's, or else the input slots in order (text as strings, the rest as doubles, blanks as
 * null), then the label as a double, then the weight. Training rows keep Spark's sorted order, since its sums run in it.
 */
export function randomSplit(unsplit: Unsplit): RowSplit {
  const { validation, test, seed } = unsplit.settings;
  const train = 1 - validation - test;
  const total = train + validation + test;
  const trainEnd = train / total;
  const validationEnd = test === 0 ? 1 : trainEnd + validation / total;
  const rows = sortedRows(unsplit);
  const drawn = draws(rows.length, seed);
  const between = (low: number, high: number): Int32Array =>
    rows.filter((_, at) => drawn[at] >= low && drawn[at] < high);
  return {
    train: between(0, trainEnd),
    validation: between(trainEnd, validationEnd).sort(),
    test: between(validationEnd, 1).sort(),
  };
}

/** The folds that PySpark's CrossValidator draws from these rows, which keep their order. */
export function pysparkFolds(rows: Int32Array, { folds, seed }: { folds: number; seed: number }): RowSplit[] {
  const drawn = draws(rows.length, seed);
  const width = 1 / folds;
  return Array.from({ length: folds }, (_, fold) => {
    const isHeld = (at: number): boolean => drawn[at] >= fold * width && drawn[at] < (fold + 1) * width;
    return {
      train: rows.filter((_, at) => !isHeld(at)),
      validation: rows.filter((_, at) => isHeld(at)),
      test: new Int32Array(0),
    };
  });
}
