import { type Notice, Refusal } from '../../messages';
import type { SettingOverrides, Settings } from '../../settings/types';
import { findColumn } from '../table/columns';
import type { Table } from '../table/types';
import type { LevelCount } from './labels';
import type { Source } from './sources';
import { splitRows } from './splits';
import type { Vectors } from './stages';
import type { ClassChooser, Target } from './target';
import type { CategoryInput, Dataset, PipelineStage, Problem, RowSplit } from './types';

/** A labelled table whose rows are about to be split. */
export interface Unsplit {
  table: Table;
  problem: Problem;
  settings: Settings;
  sources: Source[];
  target: Target;
  weights: Float64Array | undefined;
  /** Rows with the same entry stay on one side of the split. */
  groups?: Int32Array;
}

/** Fits one stage to the training rows, or returns undefined where the settings ask for none. `allRows` adds the held-out ones. */
export type StageFitter = (
  vectors: Vectors,
  rows: Int32Array,
  settings: Settings,
  allRows?: Int32Array,
) => PipelineStage | undefined;

export type Levels = Pick<CategoryInput, 'levels' | 'pooled' | 'invalid' | 'blankCode'>;

/** What a recipe decides on the way from a table to a dataset. */
export interface Preparation {
  /** Refuses a target that the recipe cannot learn. */
  chooseClasses: ClassChooser;
  split(unsplit: Unsplit): RowSplit;
  /** Numbers the levels that the training rows hold. */
  chooseLevels(found: LevelCount[], areCodes: boolean, settings: Settings): Levels;
  stages: StageFitter[];
  /** Refuses, or remarks on, the finished dataset. */
  review(data: Dataset, settings: Settings, chosen: SettingOverrides): Notice[];
}

/** What orders the rows of a time-ordered split: a column, or their place in the file. */
export function timesOf({
  table,
  problem,
  settings,
}: Pick<Unsplit, 'table' | 'problem' | 'settings'>): Float64Array | undefined {
  if (settings.split !== 'time') return undefined;
  if (problem.timeColumn === undefined) return new Float64Array(table.rowCount).map((_, row) => row);
  const column = findColumn(table, problem.timeColumn);
  if ('values' in column) return column.values;
  throw new Refusal(
    'badTimeColumn',
    `"${problem.timeColumn}" holds neither dates nor numbers, so it cannot order the rows. Choose another column.`,
  );
}

/** The random, stratified or time-ordered split that the settings ask for. */
export function usualSplit(unsplit: Unsplit): RowSplit {
  const { settings, target, groups } = unsplit;
  const { split: method, validation, test, seed } = settings;
  const ordering = {
    method,
    seed,
    target: target.values,
    classes: target.classes.length,
    time: timesOf(unsplit),
    groups,
  };
  return splitRows(target.rows, { ...ordering, validation, test });
}
