import { createLoss, type LossName, type LossParameters, losses, parametersOf } from '../losses';
import type { LogTarget } from '../losses/logTarget';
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
  logTarget?: LogTarget;
}

/** Settings and model files are checked on the way in, so a loss that the recipe lacks is our own fault. */
export function lossOf({ recipe, loss, lossParameters, logTarget }: LossChoice): Loss {
  const description = recipes[recipe].losses[loss];
  if (!description) throw new Error(`The ${recipes[recipe].label} recipe has no ${loss} loss.`);
  return createLoss(description, lossParameters, logTarget);
}

type Aim = { logTarget?: boolean };

export function lossChoiceOf(recipe: RecipeName, settings: Settings, { logTarget }: Aim = {}): LossChoice {
  const { loss } = settings;
  const lossParameters = parametersOf(losses[loss], settings);
  const hasParameters = Object.keys(lossParameters).length > 0;
  return { recipe, loss, ...(hasParameters && { lossParameters }), ...(logTarget && { logTarget: { factor: 1 } }) };
}

export function lossUnder(recipe: RecipeName, settings: Settings, problem?: Aim): Loss {
  return lossOf(lossChoiceOf(recipe, settings, problem));
}

export function stopsEarly(recipe: RecipeName, settings: Settings): boolean {
  return settings.validation > 0 && recipes[recipe].stopsEarly(settings);
}
