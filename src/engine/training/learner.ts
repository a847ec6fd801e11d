import type { RecipeName } from '../settings/types';
import { layOutRows } from './layout';
import { resetScores, type TrainingRows } from './rows';
import type { Learner, LearnerInput, Trainer } from './trainer';
import type { Pause } from './types';

const trainers: Record<RecipeName, () => Promise<Trainer>> = {
  standard: async () => (await import('./standard/trainer')).standardTrainer,
  spark: async () => (await import('./spark/trainer')).sparkTrainer,
};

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
  const trainer = await trainers[name]();
  const rows = await layOutRows(trainer, input, threads, pause);
  try {
    if (rows.offsets) resetScores(rows, [0]);
    const learner = trainer.createLearner(input, rows);
    resetScores(rows, learner.start);
    return { learner, rows };
  } catch (error) {
    rows.workspace.release();
    throw error;
  }
}
