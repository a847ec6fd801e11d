import type { RecipeName } from '../settings/types';
import { type Learner, type LearnerInput, loadRecipe } from './recipe';
import { layOutRows, type TrainingRows } from './rows';
import type { Pause } from './types';

export interface OpenLearner {
  learner: Learner;
  rows: TrainingRows;
}

/** Bins the rows and sets a recipe to work on them, at the starting scores. The caller releases `rows.workspace`. */
export async function openLearner(
  name: RecipeName,
  input: LearnerInput,
  threads: number,
  pause?: Pause,
): Promise<OpenLearner> {
  const recipe = await loadRecipe(name);
  const rows = await layOutRows(recipe, input, threads, pause);
  try {
    const learner = recipe.createLearner(input, rows);
    for (const [output, scores] of rows.scores.entries()) scores.fill(learner.start[output]);
    return { learner, rows };
  } catch (error) {
    rows.workspace.release();
    throw error;
  }
}
