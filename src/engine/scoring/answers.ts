import type { FeatureMatrix } from '../data/features/types';
import { linkOf } from '../losses/links';
import { decide, predictScores, startingScores } from '../model/predict';
import type { Predictor } from '../model/types';

/** What a model says about some rows. Every array has one entry per row. */
export interface Answers {
  /** A number, or a class index. */
  predicted: Float64Array;
  /** One column per class; empty for regression. */
  probabilities: Float64Array[];
}

/** Turns row-major scores into predictions, under the model's threshold. */
export function answersFrom(model: Predictor, scores: Float64Array): Answers {
  const link = linkOf(model);
  const outputs = model.start.length;
  const predicted = new Float64Array(scores.length / outputs);
  const probabilities = model.classes.map(() => new Float64Array(predicted.length));
  const own = new Float64Array(outputs);
  for (let row = 0; row < predicted.length; row++) {
    for (let output = 0; output < outputs; output++) own[output] = scores[row * outputs + output];
    const response = link.respond(own);
    predicted[row] = decide(model, response);
    for (let label = 0; label < probabilities.length; label++) probabilities[label][row] = response[label];
  }
  return { predicted, probabilities };
}

/** Rows times trees in one step: some tens of milliseconds. */
const STEP_WORK = 2_000_000;

/** With fewer rows, laying the trees out for the bulk kernel takes longer than it saves. */
const BULK_ROWS = 4096;

/** Called between steps of long work, with the share that is done. It may throw to end the work. */
export type Pace = (share: number) => Promise<void>;

/** `predictScores` in steps, so that a worker can hear messages in between. Many rows go on several threads. */
export async function scoreInSteps(
  model: Predictor,
  matrix: FeatureMatrix,
  rows: Int32Array,
  pace?: Pace,
  threads?: number,
): Promise<Float64Array> {
  const outputs = model.start.length;
  if (rows.length >= BULK_ROWS && rows.length * model.roundsInUse * outputs >= STEP_WORK) {
    const batch = { matrix, rows, scores: startingScores(model, matrix, rows), outputs };
    const { addTreesInBulk } = await import('../model/bulk');
    await addTreesInBulk(model.rounds.slice(0, model.roundsInUse).flat(), batch, { pace, threads });
    return batch.scores;
  }
  if (!pace) return predictScores(model, matrix, { rows });
  const step = Math.max(2048, Math.ceil(STEP_WORK / (1 + model.roundsInUse * outputs)));
  const scores = new Float64Array(rows.length * outputs);
  for (let from = 0; from < rows.length; from += step) {
    await pace(from / rows.length);
    scores.set(predictScores(model, matrix, { rows: rows.subarray(from, from + step) }), from * outputs);
  }
  return scores;
}
