/** A number column on the sampled rows. NaN is blank. */
interface Term {
  name: string;
  cells: Float64Array;
  /** How well it predicts the target alone. */
  score: number;
}

/** Columns that give the target between them. `how` completes "by ...". */
export interface Formula {
  names: string[];
  how: string;
}

const MOST_COLUMNS = 60;
const MOST_TERMS = 8;
const ROWS_PER_TERM = 10;
/** The share of the target's variance that a formula may leave: rounding and a small charge, but no real noise. */
const UNEXPLAINED = 0.002;
const FEWEST_OF_A_CLASS = 10;

function strongest(terms: Term[]): Term[] {
  const kept = new Set(terms.toSorted((first, second) => second.score - first.score).slice(0, MOST_COLUMNS));
  return terms.filter((term) => kept.has(term));
}

function correlations(columns: Float64Array[]): number[][] {
  const scaled = columns.map((cells) => {
    const mean = cells.reduce((sum, cell) => sum + cell, 0) / cells.length;
    const length = Math.sqrt(cells.reduce((sum, cell) => sum + (cell - mean) ** 2, 0));
    return cells.map((cell) => (length > 0 ? (cell - mean) / length : 0));
  });
  const matrix = scaled.map(() => scaled.map(() => 0));
  for (const [a, first] of scaled.entries()) {
    for (let b = 0; b <= a; b++) {
      const second = scaled[b];
      let sum = 0;
      for (let row = 0; row < first.length; row++) sum += first[row] * second[row];
      matrix[a][b] = matrix[b][a] = sum;
    }
  }
  return matrix;
}

/** The sweep operator: takes column `k` into a least-squares fit, or out again. */
function sweep(matrix: number[][], k: number): void {
  const pivot = matrix[k][k];
  matrix[k] = matrix[k].map((entry, column) => (column === k ? 1 : entry) / pivot);
  for (const [index, row] of matrix.entries()) {
    if (index === k) continue;
    const factor = row[k];
    row[k] = 0;
    for (let column = 0; column < row.length; column++) row[column] -= factor * matrix[k][column];
  }
}

/** The fewest columns whose weighted sum is the target: all are taken in, best first, and then the idle ones out. */
function linearTerms(columns: Float64Array[], target: Float64Array): number[] | undefined {
  const matrix = correlations([...columns, target]);
  const last = columns.length;
  const change = (k: number): number => matrix[k][last] ** 2 / matrix[k][k];
  const taken = new Set<number>();
  if (matrix[last][last] === 0) return undefined;
  while (taken.size < target.length / 3) {
    const free = [...columns.keys()].filter((k) => !taken.has(k) && matrix[k][k] > 1e-9);
    if (free.length === 0) break;
    const best = free.reduce((most, k) => (change(k) > change(most) ? k : most));
    sweep(matrix, best);
    taken.add(best);
  }
  if (matrix[last][last] > UNEXPLAINED) return undefined;
  while (taken.size > 1) {
    const idlest = [...taken].reduce((least, k) => (change(k) < change(least) ? k : least));
    // A small part of an exact sum is still a part: without it the error grows many times over.
    if (change(idlest) > Math.max(matrix[last][last], 1e-9)) break;
    sweep(matrix, idlest);
    taken.delete(idlest);
  }
  const fits = taken.size > 1 && taken.size <= Math.min(MOST_TERMS, target.length / ROWS_PER_TERM);
  return fits && matrix[last][last] <= UNEXPLAINED ? [...taken].sort((a, b) => a - b) : undefined;
}

/** The rows but for the most extreme targets, which alone could make any fit look exact. */
function usualRows(target: Float64Array): number[] {
  const sorted = target.filter(Number.isFinite).sort();
  const cut = Math.ceil(sorted.length / 100);
  return [...target.keys()].filter(
    (row) => target[row] >= sorted[cut] && target[row] <= sorted[sorted.length - 1 - cut],
  );
}

function fitted(terms: Term[], target: Float64Array, blankAsZero: boolean): string[] | undefined {
  const targeted = usualRows(target);
  const isKnown = (cells: Float64Array, row: number): boolean => blankAsZero || Number.isFinite(cells[row]);
  const usable = terms.filter(
    ({ cells }) => targeted.filter((row) => isKnown(cells, row)).length >= 0.9 * targeted.length,
  );
  const rows = targeted.filter((row) => usable.every(({ cells }) => isKnown(cells, row)));
  if (usable.length < 2 || rows.length < 2 * ROWS_PER_TERM) return undefined;
  const on = (cells: Float64Array): Float64Array => Float64Array.from(rows, (row) => cells[row] || 0);
  return linearTerms(
    usable.map(({ cells }) => on(cells)),
    on(target),
  )?.map((index) => usable[index].name);
}

/** Columns of which a numeric target is a weighted sum, or a product or ratio. */
export function formulaOf(all: Term[], target: Float64Array): Formula | undefined {
  const terms = strongest(all);
  const hasBlanks = terms.some(({ cells }) => cells.some(Number.isNaN));
  const summed = fitted(terms, target, true) ?? (hasBlanks ? fitted(terms, target, false) : undefined);
  if (summed) return { names: summed, how: 'a sum or a difference' };
  const logs = terms.map((term) => ({ ...term, cells: term.cells.map(Math.log) }));
  const multiplied = fitted(logs, target.map(Math.log), false);
  return multiplied && { names: multiplied, how: 'a product or a ratio' };
}

const combinations: [how: string, combine: (a: number, b: number) => number][] = [
  ['their difference', (a, b) => a - b],
  ['their sum', (a, b) => a + b],
  ['their ratio', (a, b) => a / b],
  ['their product', (a, b) => a * b],
];

/** Whether each class has its own stretch of these values. It gives up at the first overlap. */
function separates(valueAt: (row: number) => number, labels: Int32Array, classes: number): boolean {
  const low = new Array<number>(classes).fill(Infinity);
  const high = new Array<number>(classes).fill(-Infinity);
  const counts = new Array<number>(classes).fill(0);
  for (let row = 0; row < labels.length; row++) {
    const [value, own] = [valueAt(row), labels[row]];
    if (Number.isNaN(value)) continue;
    counts[own]++;
    if (value >= low[own] && value <= high[own]) continue;
    low[own] = Math.min(low[own], value);
    high[own] = Math.max(high[own], value);
    if (low.some((_, other) => other !== own && low[other] <= high[own] && low[own] <= high[other])) return false;
  }
  const known = counts.reduce((sum, count) => sum + count, 0);
  return known >= labels.length / 2 && counts.filter((count) => count >= FEWEST_OF_A_CLASS).length > 1;
}

/** Two columns whose sum, difference, product or ratio parts the classes without an exception. */
export function separatingPair(all: Term[], target: Float64Array): Formula | undefined {
  const classes = [...new Set(target)];
  if (classes.length > 20) return undefined;
  const labels = Int32Array.from(target, (value) => classes.indexOf(value));
  const terms = strongest(all);
  for (const [how, combine] of combinations) {
    for (const [index, first] of terms.entries()) {
      for (const second of terms.slice(index + 1)) {
        if (separates((row) => combine(first.cells[row], second.cells[row]), labels, classes.length))
          return { names: [first.name, second.name], how };
      }
    }
  }
  return undefined;
}
