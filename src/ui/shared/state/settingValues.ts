import { ruleOf, type SettingValue } from '../../../engine/settings/resolve';
import type { RecipeName, SettingName, TableShape } from '../../../engine/settings/types';
import type { AppState } from './store';

/** A model that was opened without its rows shows its own settings, and cannot be retrained. */
export function isLocked({ run }: AppState): boolean {
  return run !== undefined && run.rows === undefined;
}

export function shownRecipe(state: AppState): RecipeName {
  return state.run && isLocked(state) ? state.run.recipe : state.recipe;
}

export function shapeOf({ run, table, problem }: AppState): TableShape {
  const classes = run?.classes.length ?? (problem?.task === 'classification' ? 2 : 0);
  return { rows: table?.rowCount ?? 0, features: problem?.features.length ?? 0, classes };
}

/** The user's choice, else the default that the run really took, else the one it would take. */
export function settingValue(state: AppState, name: SettingName): SettingValue | undefined {
  const { run, overrides, recipe } = state;
  if (run && isLocked(state)) return run.settings[name];
  if (overrides[name] !== undefined) return overrides[name];
  const fallback = ruleOf(recipe, name)?.default;
  if (typeof fallback !== 'function') return fallback;
  return run?.recipe === recipe ? run.settings[name] : fallback(shapeOf(state));
}
