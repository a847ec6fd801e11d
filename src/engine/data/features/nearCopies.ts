import { type Random, sampleRows, seededRandom } from '../../random';
import { dense } from '../table/sparse';
import { type Cells, firstCopies, mixed } from './copies';

const TREES = 3;
const LEAF_ROWS = 48;
const MOST_COLUMNS = 48;
/** Near copies lie this many times closer to each other than to any other row. */
const GAP = 3;

interface Axis {
  values: ArrayLike<number>;
  centre: number;
  /** 0 for labels, which are either equal or one apart. */
  spread: number;
}

function axesOf(cells: Cells, isLabel: boolean[], rows: Int32Array, random: Random): Axis[] {
  const sample = sampleRows(rows, 500, random);
  const columns = sampleRows(Int32Array.from(cells.keys()), MOST_COLUMNS, random);
  return Array.from(columns, (column) => {
    const values = dense(cells[column]);
    const sorted = Float64Array.from(sample, (row) => values[row])
      .filter(Number.isFinite)
      .sort();
    const at = (share: number): number => sorted[Math.floor(share * (sorted.length - 1))] ?? 0;
    return { values, centre: at(0.5), spread: isLabel[column] ? 0 : at(0.9) - at(0.1) || at(1) - at(0) };
  });
}

/** Orders the rows along a random direction, in place. */
function sortAlong(rows: Int32Array, axes: Axis[], random: Random): void {
  const keys = new Float64Array(rows.length);
  for (const { values, centre, spread } of axes) {
    const weight = random() - 0.5;
    for (let at = 0; at < rows.length; at++) {
      const value = values[rows[at]];
      const place = spread > 0 ? (value - centre) / spread : mixed(1, value) / 2 ** 32;
      keys[at] += weight * Math.max(-2, Math.min(2, place || 0));
    }
  }
  const order = Int32Array.from(rows.keys()).sort((a, b) => keys[a] - keys[b] || a - b);
  rows.set(order.map((at) => rows[at]));
}

function distancesWithin(leaf: Int32Array, axes: Axis[]): Float64Array {
  const size = leaf.length;
  const distances = new Float64Array(size * size);
  const own = new Float64Array(size);
  for (const { values, spread } of axes) {
    for (let at = 0; at < size; at++) own[at] = values[leaf[at]];
    for (let a = 0; a < size; a++) {
      for (let b = 0; b < a; b++) {
        if (Object.is(own[a], own[b])) continue;
        const apart = Math.abs(own[a] - own[b]) / spread;
        distances[a * size + b] += Math.min(apart, 1) || 1;
        distances[b * size + a] = distances[a * size + b];
      }
    }
  }
  return distances;
}

/** Joins each row of a leaf to the rows that lie before the widest gap in its distances, if that gap is wide. */
function joinWithin(leaf: Int32Array, axes: Axis[], join: (a: number, b: number) => void): void {
  const size = leaf.length;
  const distances = distancesWithin(leaf, axes);
  for (let a = 0; a < size; a++) {
    const own = distances.subarray(a * size, (a + 1) * size);
    const sorted = own.toSorted();
    let reach = -1;
    for (let rank = 1; rank < size / 2; rank++) if (sorted[rank + 1] > GAP * sorted[rank]) reach = sorted[rank];
    // Rows that share their labels and differ in their numbers also stand apart from the rest, but are not near.
    if (reach < 0 || reach > 0.08 * axes.length) continue;
    for (let b = 0; b < size; b++) if (own[b] <= reach) join(leaf[a], leaf[b]);
  }
}

/**
 * By table row, one row of its set of copies and near copies. Neighbours are looked for in the leaves of random
 * projection trees. With `limit`, only a region of at most that many distinct rows is searched.
 */
export function nearCopyGroups(
  cells: Cells,
  isLabel: boolean[],
  rows: Int32Array,
  limit = Infinity,
): { groups: Int32Array; searched(row: number): boolean } {
  const random = seededRandom(1);
  const axes = axesOf(cells, isLabel, rows, random);
  const parent = firstCopies(cells, rows).first;
  const rootOf = (row: number): number => {
    let root = row;
    while (parent[root] !== root) {
      parent[root] = parent[parent[root]];
      root = parent[root];
    }
    return root;
  };
  const join = (a: number, b: number): void => {
    parent[rootOf(a)] = rootOf(b);
  };
  let region = rows.filter((row) => parent[row] === row);
  while (region.length > limit) {
    // One column parts a large table cheaply.
    const { values } = axes[Math.floor(random() * axes.length)];
    const pivot = values[region[Math.floor(random() * region.length)]];
    const below = region.filter((row) => values[row] < pivot);
    const kept = 2 * below.length > region.length ? below : region.filter((row) => !(values[row] < pivot));
    region = kept.length < region.length ? kept : region.subarray(0, Math.ceil(0.98 * region.length) - 1);
  }
  const descend = (part: Int32Array): void => {
    if (part.length > LEAF_ROWS) {
      sortAlong(part, axes, random);
      descend(part.subarray(0, part.length >> 1));
      descend(part.subarray(part.length >> 1));
    } else joinWithin(part, axes, join);
  };
  for (let tree = 0; tree < TREES; tree++) descend(region);
  const groups = parent.map((group, row) => (group < 0 ? group : rootOf(row)));
  const inRegion = new Uint8Array(groups.length);
  for (const row of region) inRegion[groups[row]] = 1;
  return { groups, searched: (row) => inRegion[groups[row]] === 1 };
}
