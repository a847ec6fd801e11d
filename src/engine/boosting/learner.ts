import type { RecipeName } from '../settings/types';
import { type Learner, loadRecipe, type Setup } from './recipe';
import { layOutRows, type TrainingRows } from './rows';

/** Bins the rows and sets a recipe to work on them, at the starting scores. The caller releases `rows.workspace`. */
export async function openLearner(
  name: RecipeName,
  setup: Setup,
  threads: number,
): Promise<{ learner: Learner; rows: TrainingRows }> {
  const recipe = await loadRecipe(name);
  const rows = layOutRows(recipe, setup, threads);
  try {
    const learner = recipe.createLearner(setup, rows);
    for (const [output, scores] of rows.scores.entries()) scores.fill(learner.start[output]);
    return { learner, rows };
  } catch (error) {
    rows.workspace.release();
    throw error;
  }
}
