import { recipes } from '../recipes';
import { metricsTable } from './metrics';
import { parseSetting, type SettingValue, settingNames } from './resolve';
import type { Trial, Tuning, TuningPlan } from './tuning';
import type { RecipeName, SettingName, SettingOverrides } from './types';

export const MAX_FOLDS = 10;
export const MAX_TRIALS = 1000;

/** Every setting but those that choose the held-out rows: scores on different rows cannot be compared. */
export function tunableSettings(recipe: RecipeName): SettingName[] {
  return settingNames(recipe).filter((name) => !['validation', 'test', 'split', 'folds'].includes(name));
}

/** Reads a list such as "3, 5, 7". */
export function parseValues(recipe: RecipeName, name: SettingName, written: string): SettingValue[] {
  const items = written.split(/[\s,;]+/).filter((item) => item !== '');
  return [...new Set(items.map((item) => parseSetting(recipe, name, item)))];
}

export function trialCount({ search, draws, axes }: TuningPlan): number {
  return search === 'random' ? draws : axes.reduce((count, { values }) => count * values.length, 1);
}

/** What a point of the search is trained with. Searching the rounds turns early stopping off, which would overrule it. */
export function trialSettings(recipe: RecipeName, base: SettingOverrides, point: SettingOverrides): SettingOverrides {
  return { ...base, ...(point.rounds === undefined ? {} : recipes[recipe].withoutEarlyStopping), ...point };
}

/** The trials from best to worst, then the unfinished and the failed. Ties keep their order. */
export function rankedTrials({ plan, trials }: Tuning): Trial[] {
  const sign = metricsTable[plan.metric].better === 'lower' ? 1 : -1;
  const finished = trials.filter(({ mean }) => mean !== null);
  finished.sort((first, second) => sign * (Number(first.mean) - Number(second.mean)));
  return [...finished, ...trials.filter(({ mean }) => mean === null)];
}
