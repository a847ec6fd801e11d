import type { Loss } from '../../losses/types';
import { type Notice, Refusal } from '../../messages';
import { counted, listed, quoted } from '../../wording';
import { findColumn, labelKey } from '../table/columns';
import type { Column, Table } from '../table/types';
import {
  byFrequency,
  byName,
  byValue,
  countLevels,
  isNumber,
  type Labels,
  type LevelCount,
  labelsOf,
  matchLevels,
} from './labels';
import { allFinite, rowsWhere } from './rows';
import type { Problem } from './types';

const MAX_CLASSES = 100;

/** Pairs whose second word is class 1, however often each occurs. */
const pairsWithMeaning = [
  ['false', 'true'],
  ['no', 'yes'],
  ['n', 'y'],
  ['f', 't'],
  ['negative', 'positive'],
];

export interface Target {
  /** As `Dataset.target`. */
  values: Float64Array;
  classes: string[];
  /** The rows that have a value, ascending. */
  rows: Int32Array;
  notices: Notice[];
}

/** Names a target's classes in order, given its name and the levels that it holds, of which there is at least one. */
export type ClassChooser = (name: string, found: LevelCount[]) => string[];

export function areNumbers(found: LevelCount[]): boolean {
  return found.every(({ level }) => isNumber(level));
}

function orderClasses(found: LevelCount[]): LevelCount[] {
  if (areNumbers(found)) return found.toSorted(byValue);
  if (found.length !== 2) return found.toSorted(byName);
  const words = found.map(({ level }) => labelKey(level));
  const pair = pairsWithMeaning.find((known) => known.every((word) => words.includes(word)));
  // Otherwise the rarer class is class 1.
  return pair ? pair.map((word) => found[words.indexOf(word)]) : found.toSorted(byFrequency);
}

export function usualClasses(name: string, found: LevelCount[]): string[] {
  if (found.length === 1) {
    throw new Refusal(
      'oneClass',
      `The target "${name}" has only one class, "${found[0].level}", so there is nothing to tell apart. Choose another target, or add rows of another class.`,
    );
  }
  if (found.length > MAX_CLASSES) {
    const advice = areNumbers(found) ? 'Predict it as a number (regression)' : 'Group its rare values';
    throw new Refusal(
      'tooManyClasses',
      `The target "${name}" has ${counted(found.length, 'class', 'classes')}, and the limit is ${MAX_CLASSES}. ${advice}, or choose another target.`,
    );
  }
  return orderClasses(found).map(({ level }) => level);
}

function leftOut(column: string, count: number, reason: string): Notice[] {
  const text = `Left out ${counted(count, 'row')} whose target "${column}" ${reason}.`;
  return count > 0 ? [{ code: 'targetRowsLeftOut', level: 'warning', text, column }] : [];
}

type Values = Pick<Target, 'values' | 'notices'>;

function classValues(name: string, labels: Labels, classes: string[], hidden: number): Values {
  const matches = matchLevels(labels, classes);
  const values = new Float64Array(labels.codes.length);
  for (let row = 0; row < values.length; row++) {
    const code = labels.codes[row];
    values[row] = code >= 0 && matches[code] >= 0 ? matches[code] : Number.NaN;
  }
  const { found, blanks } = countLevels(labels);
  const unknown = found.filter(({ code }) => matches[code] < 0);
  const names = listed(unknown.map(({ level }) => quoted(level)));
  if (unknown.length > 0 && unknown.length === found.length) {
    throw new Refusal(
      'unknownClass',
      `The target "${name}" holds ${names}, but the model's classes are ${listed(classes.map(quoted))}. Use a file with the same labels.`,
    );
  }
  const unknownRows = unknown.reduce((sum, { count }) => sum + count, 0);
  const notices = [
    ...leftOut(name, blanks - hidden, 'is blank'),
    ...leftOut(name, unknownRows, `is a class that the model does not know (${names})`),
  ];
  return { values, notices };
}

function numberValues(column: Column, hidden: number): Values {
  const { name } = column;
  if (column.type !== 'number') {
    const labels = labelsOf(column);
    if (labels.levels.length === 0) return { values: new Float64Array(0), notices: [] };
    throw new Refusal(
      'targetNotNumeric',
      `Regression needs numbers, but the target "${name}" holds values such as "${labels.levels[0]}". Use classification, or read the column as numbers.`,
    );
  }
  if (allFinite(column.values)) return { values: column.values, notices: [] };
  const count = (test: (value: number) => boolean): number => column.values.filter(test).length;
  const notices = [
    ...leftOut(name, count(Number.isNaN) - hidden, 'is blank'),
    ...leftOut(
      name,
      count((value) => Math.abs(value) === Number.POSITIVE_INFINITY),
      'is infinite',
    ),
  ];
  return { values: column.values.map((value) => (Number.isFinite(value) ? value : Number.NaN)), notices };
}

function blankUnless(kept: Uint8Array, column: Column): Column {
  return 'codes' in column
    ? { ...column, codes: column.codes.map((code, row) => (kept[row] ? code : -1)) }
    : { ...column, values: column.values.map((value, row) => (kept[row] ? value : Number.NaN)) };
}

/** Reads the target. Labels are matched to the classes that `choose` names. A row that is not `kept` has no target. */
export function readTarget(table: Table, problem: Problem, choose: ClassChooser, kept?: Uint8Array): Target {
  const whole = findColumn(table, problem.target);
  const column = kept ? blankUnless(kept, whole) : whole;
  const hidden = kept ? kept.length - kept.reduce((sum, one) => sum + one, 0) : 0;
  const labels = problem.task === 'classification' ? labelsOf(column) : undefined;
  const found = labels ? countLevels(labels).found : [];
  const classes = found.length > 0 ? choose(column.name, found) : [];
  const { values, notices } = labels ? classValues(column.name, labels, classes, hidden) : numberValues(column, hidden);
  const rows = rowsWhere(values.length, (row) => !Number.isNaN(values[row]));
  if (rows.length === 0) {
    throw new Refusal(
      'targetEmpty',
      `The target "${column.name}" has no values${kept ? ' in the rows that the filter keeps' : ''}. Choose a column that is filled in.`,
    );
  }
  return { values, classes, rows, notices };
}

export function checkTargetSuitsLoss(
  name: string,
  { values, rows }: Target,
  { targetRule, label, link, logsTarget }: Loss,
): void {
  const unfit = targetRule ? rows.filter((row) => !targetRule.allows(values[row])) : [];
  if (unfit.length > 0) {
    const fixes = logsTarget ? [] : [{ label: 'Use squared error', settings: { loss: 'squared' as const } }];
    const cure = logsTarget
      ? 'Leave the log target off; the Tweedie loss takes zeros'
      : 'Use the squared or absolute loss';
    throw new Refusal(
      'targetUnsuitedToLoss',
      `The ${targetRule?.needs}, but "${name}" breaks that in ${counted(unfit.length, 'row')}: row ${unfit[0] + 1} has ${values[unfit[0]]}. ${cure}.`,
      { fixes },
    );
  }
  if (link === 'log' && rows.every((row) => values[row] === 0)) {
    throw new Refusal(
      'targetUnsuitedToLoss',
      `The ${label} needs a count above 0, but "${name}" is 0 in every row. Choose another target.`,
    );
  }
}

/** Row weights, checked on the rows that have a target. */
export function readWeights(table: Table, name: string, rows: Int32Array): Float64Array {
  const column = findColumn(table, name);
  if (column.type !== 'number') {
    throw new Refusal(
      'badWeights',
      `The weight column "${name}" does not hold numbers. Choose a number column, or no weights.`,
    );
  }
  const { values } = column;
  const bad = rows.filter((row) => !(values[row] >= 0 && Number.isFinite(values[row])));
  if (bad.length > 0) {
    const first = Number.isNaN(values[bad[0]]) ? 'is blank' : `has ${values[bad[0]]}`;
    throw new Refusal(
      'badWeights',
      `A weight must be a finite number of 0 or more, but "${name}" breaks that in ${counted(bad.length, 'row')}: row ${bad[0] + 1} ${first}. Mend those rows, or use no weights.`,
    );
  }
  if (rows.every((row) => values[row] === 0)) {
    throw new Refusal('zeroWeights', `The weight "${name}" is 0 in every row. Choose another column, or no weights.`);
  }
  return values;
}
