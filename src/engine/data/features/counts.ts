import { type Random, seededRandom } from '../../random';
import type { Dataset, RowSplit } from './types';

const COUNT_STREAM = 7002;
const DRAWN_SINGLY = 2000;

/** A binomial draw. A large one is normal, by a sum of uniform numbers, which every engine rounds alike. */
export function binomial(count: number, share: number, random: Random): number {
  let drawn = 0;
  if (count <= DRAWN_SINGLY) {
    for (let one = 0; one < count; one++) if (random() < share) drawn++;
    return drawn;
  }
  for (let term = 0; term < 12; term++) drawn += random() - 0.5;
  return Math.max(0, Math.min(count, Math.round(count * share + drawn * Math.sqrt(count * share * (1 - share)))));
}

/** Deals each row's cases at random into parts of these shares. The last entry holds the rest. */
function deal(rows: Int32Array, counts: Float64Array, shares: number[], seed: number): Float64Array[] {
  const random = seededRandom(seed, COUNT_STREAM, shares.length);
  const rest = counts.slice();
  let left = 1;
  const parts = shares.map((share) => {
    const part = new Float64Array(counts.length);
    for (const row of share > 0 ? rows : []) {
      part[row] = binomial(rest[row], Math.min(1, share / left), random);
      rest[row] -= part[row];
    }
    left -= share;
    return part;
  });
  return [...parts, rest];
}

function splitOf(rows: Int32Array, counts: NonNullable<RowSplit['counts']>): RowSplit {
  const rowsOf = (part: Float64Array): Int32Array => rows.filter((row) => part[row] > 0);
  return { train: rowsOf(counts.train), validation: rowsOf(counts.validation), test: rowsOf(counts.test), counts };
}

export function splitCounts(
  rows: Int32Array,
  counts: Float64Array,
  options: { validation: number; test: number; seed: number },
): RowSplit {
  const [validation, test, train] = deal(rows, counts, [options.validation, options.test], options.seed);
  return splitOf(rows, { train, validation, test });
}

export function foldCounts(
  rows: Int32Array,
  counts: Float64Array,
  { folds, seed }: { folds: number; seed: number },
): RowSplit[] {
  return deal(rows, counts, new Array(folds - 1).fill(1 / folds), seed + 1).map((validation) =>
    splitOf(rows, {
      train: counts.map((count, row) => count - validation[row]),
      validation,
      test: new Float64Array(counts.length),
    }),
  );
}

/** By table row, the weights that go with `rows`. Those of a held-out part differ where counts were divided. */
export function weightsFor({ split, weights }: Dataset, rows: Int32Array): Float64Array | undefined {
  if (!split.counts) return weights;
  return rows === split.validation ? split.counts.validation : rows === split.test ? split.counts.test : weights;
}
