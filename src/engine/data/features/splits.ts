import { bisectLeft } from 'd3-array';
import { Refusal } from '../../messages';
import { seededRandom, shuffle } from '../../random';
import type { Settings } from '../../settings/types';
import { foldCounts, splitCounts } from './counts';
import type { RowSplit } from './types';

/** How rows are put in line before they are dealt out. Arrays are indexed by table row. */
export interface Ordering {
  method: Settings['split'];
  seed: number;
  /** A number, or a class index. */
  target: Float64Array;
  /** 0 for regression. */
  classes: number;
  /** Without it, a time-ordered split follows file order. A blank time counts as the earliest. */
  time?: Float64Array;
  /** Rows with the same entry stay on one side. Shares then count groups, not rows. */
  groups?: Int32Array;
  /** The cases that each row stands for. They are dealt out singly, as the rows of the expanded table would be. */
  counts?: Float64Array;
}

const SPLIT_STREAM = 7001;
const REGRESSION_STRATA = 20;
const QUANTILE_SAMPLE = 2000;

const TRAIN = 0;
const VALIDATION = 1;
const TEST = 2;

/** A stable counting sort by class, or by quantile band of a numeric target. `rows` must be shuffled. */
function groupByStratum(rows: Int32Array, { target, classes }: Ordering): Int32Array {
  const sample = Float64Array.from(rows.subarray(0, QUANTILE_SAMPLE), (row) => target[row]).sort();
  const edges = Array.from(
    { length: REGRESSION_STRATA - 1 },
    (_, band) => sample[Math.floor(((band + 1) * sample.length) / REGRESSION_STRATA)],
  );
  const strata = rows.map((row) => (classes > 0 ? target[row] : bisectLeft(edges, target[row])));
  const starts = new Int32Array((classes || REGRESSION_STRATA) + 1);
  for (const stratum of strata) starts[stratum + 1]++;
  for (let stratum = 1; stratum < starts.length; stratum++) starts[stratum] += starts[stratum - 1];
  const grouped = new Int32Array(rows.length);
  for (let at = 0; at < rows.length; at++) grouped[starts[strata[at]]++] = rows[at];
  return grouped;
}

/** Rows in the order in which they are dealt out. */
export function inLine(rows: Int32Array, ordering: Ordering): Int32Array {
  const { method, seed, time } = ordering;
  if (method === 'time') {
    if (!time) return rows.slice().sort();
    const moment = (row: number): number => (Number.isNaN(time[row]) ? -Number.MAX_VALUE : time[row]);
    return rows.slice().sort((first, second) => moment(first) - moment(second) || first - second);
  }
  const shuffled = shuffle(rows.slice(), seededRandom(seed, SPLIT_STREAM));
  return method === 'random' ? shuffled : groupByStratum(shuffled, ordering);
}

/** The line without the only row of any class: a model cannot learn a class that it is never shown. */
function withoutLoneRows(line: Int32Array, { target, classes }: Ordering): Int32Array {
  if (classes === 0) return line;
  const counts = new Int32Array(classes);
  for (const row of line) counts[target[row]]++;
  return counts.includes(1) ? line.filter((row) => counts[target[row]] > 1) : line;
}

/** `count` rows at even steps along the line, so that each stretch of it gives its share. */
function evenlySpaced(line: Int32Array, count: number): Int32Array {
  const picked = new Int32Array(count);
  for (let step = 0; step < count; step++) picked[step] = line[Math.floor(((step + 0.5) * line.length) / count)];
  return picked;
}

/** Gives one row back to training for each class that was held out whole. */
function keepEveryClass(line: Int32Array, parts: Uint8Array, { target, classes }: Ordering): void {
  if (classes === 0) return;
  const trained = new Uint8Array(classes);
  for (const row of line) if (parts[row] === TRAIN) trained[target[row]] = 1;
  for (const row of line) {
    if (trained[target[row]]) continue;
    trained[target[row]] = 1;
    parts[row] = TRAIN;
  }
}

function collect(rows: Int32Array, parts: Uint8Array): RowSplit {
  const ascending = rows.slice().sort();
  const rowsOf = (part: number): Int32Array => ascending.filter((row) => parts[row] === part);
  return { train: rowsOf(TRAIN), validation: rowsOf(VALIDATION), test: rowsOf(TEST) };
}

/**
 * Deals out one row of each group, and lets the others follow it. That row is the earliest in a time-ordered split,
 * and otherwise of the group's rarest class, so that each part gets its share of the groups that have such a row.
 */
function byGroup(rows: Int32Array, ordering: Ordering, deal: (leaders: Int32Array) => RowSplit[]): RowSplit[] {
  const { groups, target, classes, method } = ordering;
  if (!groups) return deal(rows);
  const counts = new Int32Array(classes);
  if (classes > 0 && method !== 'time') for (const row of rows) counts[target[row]]++;
  const leaders = new Int32Array(groups.length).fill(-1);
  for (const row of method === 'time' ? inLine(rows, ordering) : rows) {
    const leader = leaders[groups[row]];
    if (leader < 0 || counts[target[row]] < counts[target[leader]]) leaders[groups[row]] = row;
  }
  const ascending = rows.slice().sort();
  return deal(rows.filter((row) => leaders[groups[row]] === row)).map((split) => {
    const followers = (part: Int32Array): Int32Array => {
      const chosen = new Uint8Array(groups.length);
      for (const row of part) chosen[groups[row]] = 1;
      return ascending.filter((row) => chosen[groups[row]]);
    };
    return { train: followers(split.train), validation: followers(split.validation), test: followers(split.test) };
  });
}

type Shares = Ordering & { validation: number; test: number };

/**
 * Parts rows into training, validation and test, each ascending. A share above 0 gets at least one row while
 * training keeps one. A time-ordered split holds out the latest rows, the very latest for the test.
 */
export function splitRows(rows: Int32Array, options: Shares): RowSplit {
  if (options.counts) return splitCounts(rows, options.counts, options);
  return byGroup(rows, options, (leaders) => [dealParts(leaders, options)])[0];
}

function dealParts(rows: Int32Array, options: Shares): RowSplit {
  const parts = new Uint8Array(options.target.length);
  if (options.validation + options.test === 0) return collect(rows, parts);
  const line = withoutLoneRows(inLine(rows, options), options);
  const sizeOf = (share: number, room: number): number =>
    share > 0 ? Math.max(0, Math.min(room, Math.max(1, Math.round(share * rows.length)))) : 0;
  const validation = sizeOf(options.validation, line.length - 1);
  const test = sizeOf(options.test, line.length - 1 - validation);
  const byTime = options.method === 'time';
  const pick = (from: Int32Array, count: number): Int32Array =>
    byTime ? from.subarray(from.length - count) : evenlySpaced(from, count);
  const held = pick(line, validation + test);
  for (const row of held) parts[row] = VALIDATION;
  for (const row of pick(held, test)) parts[row] = TEST;
  if (!byTime) keepEveryClass(line, parts, options);
  return collect(rows, parts);
}

/**
 * One split per fold, with no test part. Each row is validated once, but for the only row of a class.
 * Time-ordered folds chain forward: the rows are cut into `folds + 1` blocks, and each block after the first is
 * validated by a model of the blocks before it.
 */
export function makeFolds(rows: Int32Array, options: Ordering & { folds: number }): RowSplit[] {
  if (options.counts) return foldCounts(rows, options.counts, options);
  return byGroup(rows, options, (leaders) => dealFolds(leaders, options));
}

function dealFolds(rows: Int32Array, options: Ordering & { folds: number }): RowSplit[] {
  const { folds } = options;
  const byTime = options.method === 'time';
  const line = withoutLoneRows(inLine(rows, options), options);
  if (line.length < folds + (byTime ? 1 : 0)) {
    throw new Refusal(
      'tooFewRows',
      `There are too few ${options.groups ? 'groups' : 'rows'} (${line.length}) to make ${folds} folds. Use fewer folds or more rows.`,
    );
  }
  const block = Math.floor(line.length / (folds + 1));
  return Array.from({ length: folds }, (_, fold) => {
    const parts = new Uint8Array(options.target.length);
    if (byTime) {
      const start = line.length - (folds - fold) * block;
      for (let at = start; at < line.length; at++) parts[line[at]] = at < start + block ? VALIDATION : TEST;
    } else {
      for (let at = fold; at < line.length; at += folds) parts[line[at]] = VALIDATION;
      keepEveryClass(line, parts, options);
    }
    return { ...collect(rows, parts), test: new Int32Array(0) };
  });
}
