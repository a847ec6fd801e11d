import type { RecipeName } from '../settings/types';
import { type Learner, loadRecipe, type Setup } from './recipe';
import { layOutRows, type TrainingRows } from './rows';
import type { Pause } from './types';

export interface Work {
  learner: Learner;
  rows: TrainingRows;
}

/** Bins the rows and sets a recipe to work on them, at the starting scores. The caller releases `rows.workspace`. */
export async function openLearner(name: RecipeName, setup: Setup, threads: number, pause?: Pause): Promise<Work> {
  const recipe = await loadRecipe(name);
  const rows = await layOutRows(recipe, setup, threads, pause);
  try {
    const learner = recipe.createLearner(setup, rows);
    for (const [output, scores] of rows.scores.entries()) scores.fill(learner.start[output]);
    return { learner, rows };
  } catch (error) {
    rows.workspace.release();
    throw error;
  }
}
