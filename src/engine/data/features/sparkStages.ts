import { Refusal } from '../../messages';
import { dense, gatherRows } from '../table/sparse';
import type { StageFitter } from './preparation';
import type { FeatureValues } from './types';

const MEDIAN_RELATIVE_ERROR = 0.001;
/** Spark summarises values in batches of this many. */
export const EXACT_MEDIAN_VALUES = 50_000;

/** Gathers into `present`, which has room for all of `rows`. */
function presentValues(values: FeatureValues, rows: Int32Array, present: Float64Array): Float64Array {
  let count = 0;
  gatherRows(values, rows, present);
  for (let at = 0; at < rows.length; at++) if (!Number.isNaN(present[at])) present[count++] = present[at];
  return present.subarray(0, count);
}

function mean(values: Float64Array): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at];
  return Number.isFinite(sum) ? sum / values.length : values.reduce((total, value) => total + value / values.length, 0);
}

/**
 * Spark's approximate median: the answer of a Greenwald-Khanna summary built from one sorted batch, which is how
 * Spark builds it for up to 50,000 values. Below 1,000 values it is the value of rank ceil(count / 2).
 */
function median(values: Float64Array): number {
  const count = values.length;
  const slack = (rank: number): number =>
    rank === 1 || rank === count ? 0 : Math.floor(2 * MEDIAN_RELATIVE_ERROR * rank);
  const summary: number[] = [];
  let widest = 1;
  for (let rank = count; rank >= 1; ) {
    let merged = 1;
    while (rank - merged > 1 && merged + 1 + slack(rank) < 2 * MEDIAN_RELATIVE_ERROR * count) merged++;
    summary.push(rank);
    widest = Math.max(widest, merged + slack(rank));
    rank -= merged;
  }
  const error = Math.floor(widest / 2);
  const wanted = Math.ceil(count / 2);
  const found = summary.findLast((rank) => rank + slack(rank) - error <= wanted && wanted <= rank + error);
  return values.sort()[(found ?? count) - 1];
}

/** The smallest of the most frequent values. */
function mode(values: Float64Array): number {
  values.sort();
  let best = 0;
  let longest = 0;
  for (let start = 0, end = 0; start < values.length; start = end) {
    while (end < values.length && values[end] === values[start]) end++;
    if (end - start > longest) [best, longest] = [values[start], end - start];
  }
  return best;
}

const statistics = { mean, median, mode };

/** Every number slot gets a fill, so that a blank first met in scoring has one too. */
export const fitImputer: StageFitter = ({ slots, columns }, rows, { imputer: strategy }) => {
  if (slots.every(({ levels }) => levels)) return undefined;
  if (strategy === 'dropRows') return { kind: 'dropMissing' };
  const room = new Float64Array(rows.length);
  const fills = columns.map((values, slot) => {
    const { name, levels } = slots[slot];
    if (levels) return null;
    const present = presentValues(values, rows, room);
    if (present.length > 0) return statistics[strategy](present);
    throw new Refusal(
      'featureAllBlank',
      `"${name}" is blank in every training row, so Spark's Imputer has nothing to fill it with. Leave it out.`,
      { fixes: [{ label: `Leave out ${name}`, drop: [name] }] },
    );
  });
  return { kind: 'imputer', strategy, fills };
};

/** Ascending, except that 0 comes first; null where there are more than `limit`. */
function fewValues(values: FeatureValues, rows: Int32Array, limit: number): number[] | null {
  const distinct = new Set<number>();
  for (let at = 0; at < rows.length; at++) if (distinct.add(values[rows[at]]).size > limit) return null;
  return [...distinct].sort((first, second) => Number(second === 0) - Number(first === 0) || first - second);
}

export const fitVectorIndexer: StageFitter = ({ slots, columns }, rows, { maxCategories, handleInvalid }) => {
  if (maxCategories === 0) return undefined;
  if (maxCategories === 1) {
    throw new Refusal(
      'badSetting',
      "Spark's VectorIndexer needs a maxCategories of at least 2. Use 0 to turn it off.",
      {
        fixes: [{ label: 'Turn VectorIndexer off', settings: { maxCategories: 0 } }],
      },
    );
  }
  const values = columns.map((column, slot) =>
    slots[slot].levels ? null : fewValues(dense(column), rows, maxCategories),
  );
  return { kind: 'vectorIndexer', values, invalid: handleInvalid };
};
