import { createLoss, type LossName, type LossParameters, losses, parametersOf } from '../losses';
import type { Loss } from '../losses/types';
import type { Settings } from './settings';
import { spark } from './spark';
import { standard } from './standard';
import type { Recipe, RecipeName } from './types';

export const recipes: Record<RecipeName, Recipe> = { standard, spark };
export const recipeNames = Object.keys(recipes) as RecipeName[];

/** Names a loss as one recipe defines it. A model is one of these. */
export interface LossChoice {
  recipe: RecipeName;
  loss: LossName;
  /** Absent where the loss has none. */
  lossParameters?: Partial<LossParameters>;
}

/** Settings and model files are checked on the way in, so a loss that the recipe lacks is our own fault. */
export function lossOf({ recipe, loss, lossParameters }: LossChoice): Loss {
  const description = recipes[recipe].losses[loss];
  if (!description) throw new Error(`The ${recipes[recipe].label} recipe has no ${loss} loss.`);
  return createLoss(description, lossParameters);
}

export function lossChoiceOf(recipe: RecipeName, settings: Settings): LossChoice {
  const { loss } = settings;
  const lossParameters = parametersOf(losses[loss], settings);
  return Object.keys(lossParameters).length > 0 ? { recipe, loss, lossParameters } : { recipe, loss };
}

export function lossUnder(recipe: RecipeName, settings: Settings): Loss {
  return lossOf(lossChoiceOf(recipe, settings));
}

export function stopsEarly(recipe: RecipeName, settings: Settings): boolean {
  return settings.validation > 0 && recipes[recipe].stopsEarly(settings);
}
