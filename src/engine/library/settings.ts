import { recipeNames } from '../recipes';
import { checkSetting, findSetting, parseSetting } from '../settings/resolve';
import { checkOptions, oneOf } from './options';
import type { Recipe, Settings } from './types';

export const usualRecipe: Recipe = 'standard';
export const recipeRule = oneOf(recipeNames);

/** Refuses a setting that the recipe lacks, which the engine would pass over. Spark's names become ours. */
export function checkedSettings(recipe: Recipe, settings: Settings): Settings {
  const given = Object.entries(settings).filter(([, value]) => value !== undefined);
  return Object.fromEntries(
    given.map(([written, value]) => {
      const name = findSetting(recipe, written);
      return [name, checkSetting(recipe, name, value)];
    }),
  );
}

export function parseSettings(texts: Readonly<Record<string, string>>, options: { recipe?: Recipe }): Settings {
  checkOptions('parseSettings', options, { recipe: recipeRule });
  const { recipe = usualRecipe } = options;
  return Object.fromEntries(
    Object.entries(texts).map(([written, value]) => {
      const name = findSetting(recipe, written);
      return [name, parseSetting(recipe, name, String(value))];
    }),
  );
}
