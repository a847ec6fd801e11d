import { bisectLeft } from 'd3-array';
import type { Problem } from '../../data/features/types';
import { cellText } from '../../data/table/columns';
import type { Column, Table } from '../../data/table/types';
import { figure } from '../figures';
import type { Amounts } from './ranking';
import type { Segment } from './types';

const MOST_SEGMENTS = 12;
const BANDS = 10;
const SAMPLED_ROWS = 5000;
const FEWEST_ROWS = 20;
const LISTED = 5;
const SEARCHED_COLUMNS = 200;

interface Partition {
  labels: string[];
  /** An index into `labels`, for a row that is not blank. */
  of(row: number): number;
}

function byLevel(codes: Int32Array, levels: string[], rows: Int32Array): Partition {
  const counts = new Int32Array(levels.length);
  for (const row of rows) if (codes[row] >= 0) counts[codes[row]]++;
  const named = [...counts.keys()].sort((a, b) => counts[b] - counts[a]).slice(0, MOST_SEGMENTS);
  const places = new Int32Array(levels.length).fill(named.length);
  for (const [place, code] of named.entries()) places[code] = place;
  return { labels: [...named.map((code) => levels[code]), 'any other'], of: (row) => places[codes[row]] };
}

/** Each value by itself where they are few, and otherwise bands of about equal count. */
function byBand(column: Column, values: Float64Array, rows: Int32Array): Partition {
  const stride = Math.ceil(rows.length / SAMPLED_ROWS);
  const filled = rows.filter((row) => !Number.isNaN(values[row]));
  const sorted = Float64Array.from(
    filled.filter((_, at) => at % stride === 0),
    (row) => values[row],
  ).sort();
  const distinct = [...new Set(sorted)];
  const deciles = Array.from(
    { length: BANDS - 1 },
    (_, band) => sorted[Math.floor(((band + 1) * sorted.length) / BANDS)],
  );
  const edges = distinct.length <= MOST_SEGMENTS ? distinct : [...new Set(deciles)];
  const of = (row: number): number => bisectLeft(edges, values[row]);
  const ends = Array.from({ length: edges.length + 1 }, () => ({ low: -1, high: -1 }));
  for (const row of filled) {
    const own = ends[of(row)];
    if (own.low < 0 || values[row] < values[own.low]) own.low = row;
    if (own.high < 0 || values[row] > values[own.high]) own.high = row;
  }
  // Whole numbers may be years or codes, which take no separator.
  const text = (row: number): string =>
    column.type === 'date' || Number.isInteger(values[row]) ? cellText(column, row) : figure(values[row], 4);
  return {
    labels: ends.map(({ low, high }) => (low < 0 ? '' : [...new Set([text(low), text(high)])].join(' to '))),
    of,
  };
}

/** Actual against expected for each level or band of a column. `amounts` follow `rows`. */
export function segmentsBy(column: Column, rows: Int32Array, { actual, expected, weights }: Amounts): Segment[] {
  const { labels, of } =
    'codes' in column ? byLevel(column.codes, column.levels, rows) : byBand(column, column.values, rows);
  const isBlank = (row: number): boolean =>
    'codes' in column ? column.codes[row] < 0 : Number.isNaN(column.values[row]);
  const sums = [...labels, 'blank'].map((label) => ({
    label,
    rows: 0,
    weight: 0,
    actual: 0,
    expected: 0,
    squares: 0,
    spread: 0,
  }));
  let [squares, spread] = [0, 0];
  rows.forEach((row, at) => {
    const own = sums[isBlank(row) ? labels.length : of(row)];
    const weight = weights ? weights[at] : 1;
    const square = (weight * (actual[at] - expected[at])) ** 2;
    own.rows++;
    own.weight += weight;
    own.actual += weight * actual[at];
    own.expected += weight * expected[at];
    own.squares += square;
    own.spread += weight * weight;
    squares += square;
    spread += weight * weight;
  });
  return sums
    .filter(({ weight }) => weight > 0)
    .map((own) => {
      const bias = (own.actual - own.expected) / own.weight;
      // A segment that happens to lack the rare large errors would look certain, so none is calmer than the whole.
      const variance = Math.max(own.squares - bias * bias * own.spread, (squares / spread) * own.spread);
      return {
        column: column.name,
        label: own.label,
        rows: own.rows,
        actual: own.actual / own.weight,
        expected: own.expected / own.weight,
        error: Math.sqrt(variance) / own.weight,
      };
    });
}

/** Features and dates. Any other column may be an outcome, by which a model is always wrong. */
export function searchedColumns({ columns }: Table, { features }: Problem): Column[] {
  return columns.filter(({ name, type }) => type === 'date' || features.includes(name)).slice(0, SEARCHED_COLUMNS);
}

/** The segments whose gap is largest beside its error, one for each column, and only beyond what so many looks give by luck. */
export function worstSegments(segments: Segment[]): Segment[] {
  const judged = segments.filter(({ rows }) => rows >= FEWEST_ROWS);
  const size = ({ actual, expected, error }: Segment): number => Math.abs(actual - expected) / error;
  // Past this, the two tails of all the segments hold under 5% together.
  const luck = Math.sqrt(2 * Math.log(judged.length / 0.1));
  const ranked = judged.filter((segment) => size(segment) > luck).sort((a, b) => size(b) - size(a));
  return ranked
    .filter(({ column }, rank) => ranked.findIndex((other) => other.column === column) === rank)
    .slice(0, LISTED);
}
