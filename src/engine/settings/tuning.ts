import type { Axis, SettingOverrides } from '../recipes/settings';
import type { MetricName } from './metrics';

export type { Axis };

/** What to search. Tuning sees only the training rows, so validation and test rows stay a fair check. */
export interface TuningPlan {
  /** The last axis varies fastest, as in PySpark. */
  axes: Axis[];
  /** `random` draws numbers between an axis's smallest and largest value, and other values from its list. */
  search: 'grid' | 'random';
  /** How many settings a random search draws. */
  draws: number;
  /** 2 to 10, or 1 for one split that holds out a quarter. */
  folds: number;
  metric: MetricName;
}

/** One point of the search. */
export interface Trial {
  /** A value for each axis. */
  settings: SettingOverrides;
  /** The metric on each fold; null until that fold is done, and where the metric has no meaning on it. */
  scores: (number | null)[];
  /** The mean and standard deviation over the folds; null until all are done. */
  mean: number | null;
  spread: number | null;
  /** Why training was refused. */
  failure?: string;
}

/** A search, finished or not. Plain data that survives JSON. */
export interface Tuning {
  plan: TuningPlan;
  trials: Trial[];
  /** Index of the best finished trial, the first on ties; -1 while there is none. */
  best: number;
}
