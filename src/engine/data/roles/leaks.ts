import { bisectLeft } from 'd3-array';
import type { Notice } from '../../messages';
import { sampleRows, seededRandom, shuffle } from '../../random';
import { listed, quoted, whole } from '../../wording';
import type { Problem } from '../features/types';
import { cellText, findColumn, numbersOf } from '../table/columns';
import { gatherRows } from '../table/sparse';
import type { Column, Table } from '../table/types';
import { formulaOf, separatingPair } from './arithmetic';

const JUDGED_CELLS = 150_000;
const FEWEST_ROWS = 30;
/** The share of the target's variation that one column must explain. Honest ones, such as carat for price, reach about 0.9. */
const SUSPECT = { classification: 0.93, regression: 0.98 };
/** A column that explains this much is strong. Where several are, the classes are simply far apart. */
const STRONG = 0.55;

/** A label's code or a value, with NaN for missing. */
function cellsAt(column: Column, rows: Int32Array): Float64Array {
  if (!('codes' in column)) return gatherRows(numbersOf(column), rows);
  return gatherRows(column.codes, rows).map((code) => (code < 0 ? Number.NaN : code));
}

/** The places of the keys, from the lowest; equal ones keep their order. A sort without a comparison function is far faster. */
function stableOrder(keys: Float64Array): Int32Array {
  const sorted = keys.toSorted();
  const order = new Int32Array(keys.length);
  const taken = new Int32Array(keys.length);
  for (let at = 0; at < keys.length; at++) {
    const first = bisectLeft(sorted, keys[at]);
    order[first + taken[first]++] = at;
  }
  return order;
}

/**
 * How much better each row's target is predicted by the next row in the column's order than by a row at random: from
 * about 0 for an unrelated column to 1 for one that fixes the target. Rows come shuffled, so ties fall at random.
 */
function neighbourScore(
  cells: Float64Array,
  ordered: boolean,
  target: Float64Array,
  distance: (a: number, b: number) => number,
): number {
  const keys = cells.map((cell) => (Number.isNaN(cell) ? Infinity : cell));
  const order = stableOrder(keys);
  let [near, far] = [0, 0];
  for (let at = 1; at < order.length; at++) {
    const random = distance(target[at], target[at - 1]);
    const alike = ordered || keys[order[at]] === keys[order[at - 1]];
    near += alike ? distance(target[order[at]], target[order[at - 1]]) : random;
    far += random;
  }
  return far > 0 ? 1 - near / far : 0;
}

/** A mostly blank column that is filled in for just one class was likely written after the outcome. Gives a row of that class. */
function filledForOneClass(cells: Float64Array, target: Float64Array): { at: number; share: number } | undefined {
  const filled = target.filter((_, at) => !Number.isNaN(cells[at]));
  if (filled.length < FEWEST_ROWS || filled.length > 0.6 * target.length) return undefined;
  const usual = filled.toSorted()[filled.length >> 1];
  const shareIn = (classes: Float64Array): number => classes.filter((value) => value === usual).length / classes.length;
  const share = shareIn(filled);
  return share >= 0.97 && shareIn(target) < 0.8 ? { at: target.indexOf(usual), share } : undefined;
}

function leak(columns: string[], evidence: string): Notice {
  const one = columns.length === 1;
  const advice = one
    ? 'If it is not known before the outcome, it leaks the target: leave it out.'
    : 'If they are not known before the outcome, they leak the target: leave them out.';
  const fixes = [{ label: `Leave out ${listed(columns)}`, drop: columns }];
  return {
    code: 'targetLeak',
    level: 'warning',
    text: `${evidence} ${advice}`,
    ...(one && { column: columns[0] }),
    fixes,
  };
}

function findLeaks(table: Table, { target, task, features, categorical }: Problem): Notice[] {
  const outcome = findColumn(table, target);
  const random = seededRandom(1);
  const size = Math.max(200, Math.min(3000, Math.floor(JUDGED_CELLS / features.length)));
  const sampled = sampleRows(
    new Int32Array(table.rowCount).map((_, row) => row),
    size,
    random,
  );
  const rows = shuffle(
    sampled.filter((row) => cellText(outcome, row) !== ''),
    random,
  );
  if (rows.length < FEWEST_ROWS) return [];
  const values = cellsAt(outcome, rows);
  const distance =
    task === 'regression' ? (a: number, b: number) => (a - b) ** 2 : (a: number, b: number) => Number(a !== b);
  // Ranks keep outliers in the target from dominating the score.
  const sorted = values.toSorted();
  const rankOf = new Map(Array.from(sorted, (value, rank) => [value, rank]));
  const judged = task === 'regression' ? values.map((value) => rankOf.get(value) ?? 0) : values;
  const used = new Set(features);
  // A column that is nearly always 0 can give away only a target that is nearly always one value.
  const middle = sorted[sorted.length >> 1];
  const fewestFilled = (0.5 * table.rowCount * sorted.filter((value) => value !== middle).length) / sorted.length;
  const isTooSparse = (column: Column): boolean =>
    column.type === 'number' && column.sparse !== undefined && column.sparse.rows.length < fewestFilled;
  const columns = table.columns
    .filter((column) => used.has(column.name) && column !== outcome && !isTooSparse(column))
    .map((column) => {
      const cells = cellsAt(column, rows);
      const ordered = 'values' in column && !categorical.includes(column.name);
      return { name: column.name, cells, ordered, score: neighbourScore(cells, ordered, judged, distance) };
    });
  const strong = columns.filter(({ ordered, score }) => ordered && score >= STRONG).length;
  const isMeasurement = ({ ordered, score, cells }: (typeof columns)[number]): boolean =>
    task === 'classification' && ordered && strong >= (score < 0.98 ? 2 : 5) && new Set(cells).size > 2 * rankOf.size;
  const named = quoted(outcome.name);
  const alone = columns.flatMap((column): Notice[] => {
    const { name, cells, score } = column;
    if (score >= SUSPECT[task] && !isMeasurement(column))
      return [leak([name], `${quoted(name)} alone predicts ${named} almost perfectly.`)];
    const one = task === 'classification' ? filledForOneClass(cells, values) : undefined;
    if (!one) return [];
    const evidence = `${quoted(name)} is often blank, and where it is filled in, ${named} is ${quoted(cellText(outcome, rows[one.at]))} in ${whole(Math.floor(100 * one.share))}% of the rows checked.`;
    return [leak([name], evidence)];
  });
  const numbers = columns.filter(({ name, ordered }) => ordered && !alone.some(({ column }) => column === name));
  const together =
    task === 'regression'
      ? formulaOf(numbers, values)
      : separatingPair(
          numbers.filter(({ score }) => score < STRONG && strong < 2),
          values,
        );
  if (!together) return alone;
  const { names, how } = together;
  return [...alone, leak(names, `${listed(names.map(quoted), 8)} together give ${named} almost exactly, by ${how}.`)];
}

/** The latest answer for each table. It is asked for before training, and again by the checklist. */
const latest = new WeakMap<Table, { question: string; notices: Notice[] }>();

/** Warns of features that give the target away, alone or together, judged on a seeded sample of the rows. */
export function leakNotices(table: Table, problem: Problem): Notice[] {
  const question = JSON.stringify([problem.target, problem.task, problem.features, problem.categorical]);
  const known = latest.get(table);
  const notices = known?.question === question ? known.notices : findLeaks(table, problem);
  latest.set(table, { question, notices });
  return notices;
}
