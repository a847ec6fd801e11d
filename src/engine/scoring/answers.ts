import { lossOf } from '../boosting/losses';
import { decide } from '../model/predict';
import type { Model } from '../model/types';

/** What a model says about some rows. Every array has one entry per row. */
export interface Answers {
  /** A number, or a class index. */
  predicted: Float64Array;
  /** One column per class; empty for regression. */
  probabilities: Float64Array[];
}

/** Turns row-major scores into predictions, under the model's threshold. */
export function answersFrom(model: Model, scores: Float64Array): Answers {
  const loss = lossOf(model);
  const outputs = model.start.length;
  const predicted = new Float64Array(scores.length / outputs);
  const probabilities = model.classes.map(() => new Float64Array(predicted.length));
  const own = new Float64Array(outputs);
  for (let row = 0; row < predicted.length; row++) {
    for (let output = 0; output < outputs; output++) own[output] = scores[row * outputs + output];
    const response = loss.respond(own);
    predicted[row] = decide(model, response);
    for (let label = 0; label < probabilities.length; label++) probabilities[label][row] = response[label];
  }
  return { predicted, probabilities };
}
