import { gatherRows, SparseValues, valueAt } from '../table/sparse';

/** Columns as numbers, indexed by table row: values, or a label's code. */
export type Cells = ArrayLike<number>[];

/** Fewer repeated rows than this share cannot move a score. */
const FEWEST_COPIES = 0.01;
const FEW_VALUES = 50;
const FEWEST_DISTINCT = 10;
/** Rows that reach one in this many combinations of their columns' values repeat by chance. */
const FILLED_GRID = 8;
const LARGEST_SET = { rows: 20, share: 0.02 };

const number = new Float64Array(1);
const halves = new Int32Array(number.buffer);

function mixedHalves(hash: number, first: number, second: number): number {
  const low = Math.imul(hash ^ first, 0x9e3779b1);
  const high = Math.imul(low ^ (low >>> 15) ^ second, 0x85ebca6b);
  return high ^ (high >>> 13);
}

/** Folds a cell into a 32-bit hash. */
export function mixed(hash: number, value: number): number {
  // NaN has many bit patterns.
  number[0] = Number.isNaN(value) ? Number.POSITIVE_INFINITY : value;
  return mixedHalves(hash, halves[0], halves[1]);
}

/** Calls `fold` with each column's cells at `rows`, as the pairs of halves that `mixed` takes. */
function eachColumn(columns: Cells, rows: Int32Array, fold: (bits: Int32Array) => void): void {
  const cells = new Float64Array(rows.length);
  const bits = new Int32Array(cells.buffer);
  for (const values of columns) {
    gatherRows(values, rows, cells);
    if (!(values instanceof SparseValues))
      for (let at = 0; at < cells.length; at++) if (Number.isNaN(cells[at])) cells[at] = Number.POSITIVE_INFINITY;
    fold(bits);
  }
}

/** A hash of each of `rows`. */
export function hashRows(columns: Cells, rows: Int32Array): Int32Array {
  const hashes = new Int32Array(rows.length);
  eachColumn(columns, rows, (bits) => {
    for (let at = 0; at < hashes.length; at++) hashes[at] = mixedHalves(hashes[at], bits[2 * at], bits[2 * at + 1]);
  });
  return hashes;
}

/** Folds the cells of `rows` into one hash, column after column. */
export function hashCells(start: number, columns: Cells, rows: Int32Array): number {
  const hash = Int32Array.of(start);
  eachColumn(columns, rows, (bits) => {
    let own = hash[0];
    for (let at = 0; at < bits.length; at += 2) own = mixedHalves(own, bits[at], bits[at + 1]);
    hash[0] = own;
  });
  return hash[0];
}

/** By table row, a hash of the cells that are not 0, whichever way their columns are held. */
export function hashesOfFilled(columns: Cells, rowCount: number): Int32Array {
  const hashes = new Int32Array(rowCount);
  for (const [column, values] of columns.entries()) {
    const sparse = values instanceof SparseValues ? values : undefined;
    const cells = sparse?.filled ?? values;
    for (let at = 0; at < cells.length; at++) {
      const row = sparse ? sparse.rows[at] : at;
      if (cells[at] !== 0) hashes[row] = mixed(Math.imul(hashes[row] + column + 1, 0x2c1b3c6d), cells[at]);
    }
  }
  return hashes;
}

/** Each row's filled cells, as a number that only rows with the same cells share. */
function patternsOf(columns: SparseValues[]): Int32Array {
  const patterns = new Int32Array(columns[0].length);
  // For each pattern so far, the latest column that parted it, and what its first value there made of it.
  const capacity = 1 + columns.reduce((sum, { rows }) => sum + rows.length, 0);
  const [partedBy, firstPart] = [new Int32Array(capacity), new Int32Array(capacity)];
  let count = 1;
  for (const [column, { rows, filled }] of columns.entries()) {
    const first = count;
    const cellOfPattern: number[] = [];
    const others = new Map<string, number>();
    for (let at = 0; at < rows.length; at++) {
      const before = patterns[rows[at]];
      if (partedBy[before] <= column) {
        partedBy[before] = column + 1;
        firstPart[before] = count;
        cellOfPattern[count++ - first] = at;
      }
      let after = firstPart[before];
      if (filled[cellOfPattern[after - first]] !== filled[at]) {
        const key = `${before}:${filled[at]}`;
        after = others.get(key) ?? count++;
        others.set(key, after);
      }
      patterns[rows[at]] = after;
    }
  }
  return patterns;
}

/** By table row, the first of `rows` with the same cells; and how many rows are such a first. */
export function firstCopies(all: Cells, rows: Int32Array): { first: Int32Array; distinct: number } {
  const sparse = all.filter((values) => values instanceof SparseValues);
  const cells =
    sparse.length > 0 ? [patternsOf(sparse), ...all.filter((values) => !(values instanceof SparseValues))] : all;
  const hashes = hashRows(cells, rows);
  const mask = (2 << (32 - Math.clz32(rows.length))) - 1;
  const slots = new Int32Array(mask + 1).fill(-1);
  const first = new Int32Array(cells[0].length).fill(-1);
  const same = (a: number, b: number): boolean =>
    hashes[a] === hashes[b] && cells.every((values) => Object.is(values[rows[a]], values[rows[b]]));
  let distinct = 0;
  for (let at = 0; at < rows.length; at++) {
    let slot = hashes[at] & mask;
    while (slots[slot] >= 0 && !same(slots[slot], at)) slot = (slot + 1) & mask;
    if (slots[slot] < 0) {
      slots[slot] = at;
      distinct++;
    }
    first[rows[at]] = rows[slots[slot]];
  }
  return { first, distinct };
}

function fillsItsGrid(cells: Cells, distinctRows: Int32Array): boolean {
  let combinations = 1;
  for (const values of cells) {
    const seen = new Set<number>();
    for (const row of distinctRows) if (seen.add(valueAt(values, row)).size > FEW_VALUES) return false;
    combinations *= seen.size;
    if (combinations > FILLED_GRID * distinctRows.length) return false;
  }
  return true;
}

/** Whether rows with the same features have another target at least half as often as any two rows do. */
function targetsDiffer(first: Int32Array, rows: Int32Array, target: Float64Array): boolean {
  const counts = new Map<number, number>();
  let [repeats, differing] = [0, 0];
  for (const row of rows) {
    counts.set(target[row], (counts.get(target[row]) ?? 0) + 1);
    if (first[row] === row) continue;
    repeats++;
    if (target[row] !== target[first[row]]) differing++;
  }
  let alike = 0;
  for (const count of counts.values()) alike += (count / rows.length) ** 2;
  return differing > 0 && differing >= 0.5 * (1 - alike) * repeats;
}

export interface Repeats {
  /** By table row, the first row with the same features. */
  first: Int32Array;
  distinct: number;
  /** Whether new rows would repeat these too: the features allow few combinations, or equal rows have other targets. */
  natural: boolean;
}

export function repeatsOf(cells: Cells, rows: Int32Array, target: Float64Array): Repeats {
  const { first, distinct } = firstCopies(cells, rows);
  const distinctRows = rows.filter((row) => first[row] === row);
  const natural = distinct < FEWEST_DISTINCT || fillsItsGrid(cells, distinctRows) || targetsDiffer(first, rows, target);
  return { first, distinct, natural };
}

/** Groups of rows with the same features, or undefined where repeats are rare or natural. */
export function copyGroups(cells: Cells, rows: Int32Array, target: Float64Array): Int32Array | undefined {
  const most = (1 - FEWEST_COPIES) * rows.length;
  // Two columns tell the rows of most large tables apart, and a hash those of a sparse one.
  const sparse = cells.filter((values) => values instanceof SparseValues);
  const telling = sparse.length > 0 ? [hashesOfFilled(sparse, sparse[0].length)] : cells.slice(0, 2);
  if (cells.length > 2 && firstCopies(telling, rows).distinct > most) return undefined;
  const { first, distinct, natural } = repeatsOf(cells, rows, target);
  if (distinct > most || natural) return undefined;
  const sizes = new Int32Array(first.length);
  for (const row of rows) sizes[first[row]]++;
  // A very common row, such as one of zeros, is a kind of case that training must see.
  const largest = Math.max(LARGEST_SET.rows, LARGEST_SET.share * rows.length);
  return first.map((group, row) => (sizes[group] > largest ? row : group));
}

const SMALL_TABLE = 200;

/** Whether each row stands for as many cases as its weight says, in a table whose cases repeat naturally. */
export function isCountTable(
  cells: Cells,
  rows: Int32Array,
  { target, classes, weights }: { target: Float64Array; classes: number; weights: Float64Array | undefined },
): boolean {
  if (!weights || !rows.every((row) => Number.isInteger(weights[row]))) return false;
  if (rows.reduce((sum, row) => sum + weights[row], 0) < 2 * rows.length) return false;
  // A survey's whole-number weights stand beside rows that repeat; a count has gathered its repeats already.
  const gathered = firstCopies(classes > 0 ? [...cells, target] : cells, rows).distinct === rows.length;
  return (gathered || rows.length < SMALL_TABLE) && repeatsOf(cells, rows, target).natural;
}
