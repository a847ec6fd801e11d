import type { LossName } from '../losses';
import type { LossDescription } from '../losses/types';
import type { Axis, SettingOverrides, Settings } from './settings';

export type RecipeName = 'standard' | 'spark';

/**
 * A way to grow boosted trees, as everything outside training sees it. The compiler also asks a recipe for its
 * preparation of the table (data/features) and its trainer (training/learner.ts).
 */
export interface Recipe {
  label: string;
  losses: Partial<Record<LossName, LossDescription<string>>>;
  /** Whether its trees, settings and random split are those of Spark MLlib. */
  matchesMllib: boolean;
  /** Whether a split's gain is stated per unit of weight, rather than over all its rows. */
  gainPerWeight: boolean;
  /** What is added to a node's sum of Hessians in its gain and its leaf value. */
  l2Penalty(settings: Settings): number;
  /** Whether each split learns a side for blanks. If not, they are filled in before the trees see them. */
  routesBlanks: boolean;
  /** Whether the default rounds are a ceiling that early stopping is expected to cut short. */
  roundsAreCeiling: boolean;
  /** Whether these settings end training early, given validation rows. */
  stopsEarly(settings: Settings): boolean;
  withoutEarlyStopping: SettingOverrides;
  /** A small grid that is worth trying on most tables. */
  usualAxes: Axis[];
}
