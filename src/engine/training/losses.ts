import { Refusal } from '../messages';
import type { Model } from '../model/types';
import { recipeLabels } from '../settings/resolve';
import { sparkLosses } from './spark/losses';
import { standardLosses } from './standard/losses';
import type { Loss } from './types';

const lossesByRecipe = { standard: standardLosses, spark: sparkLosses };

export function lossOf(model: Pick<Model, 'recipe' | 'loss'>): Loss {
  const losses = lossesByRecipe[model.recipe];
  const loss = losses[model.loss];
  if (loss) return loss;
  const known = Object.keys(losses).join(', ');
  throw new Refusal(`The ${recipeLabels[model.recipe]} recipe has no ${model.loss} loss. Use one of ${known}.`);
}
