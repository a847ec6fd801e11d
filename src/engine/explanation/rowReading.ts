import type { Model } from '../model/types';
import { lossOf } from '../recipes';

/** One row's numbers as the charts show them for one output. `y` is as in `Dataset.target`. */
export interface RowReading {
  /** The target, or 1 and 0 for whether the row is of the output's class. */
  actual(y: number): number;
  /** The predicted number, or the probability of the output's class. */
  predicted(scores: ArrayLike<number>): number;
  /** What the tree of `round` is asked to fit, given the scores that the earlier rounds left. */
  residual(round: number, y: number, scores: ArrayLike<number>): number;
}

export function rowReading(model: Model, output: number): RowReading {
  const loss = lossOf(model);
  const shownClass = model.task === 'binary' ? 1 : output;
  const regression = model.task === 'regression';
  return {
    actual: (y) => (regression || Number.isNaN(y) ? y : Number(y === shownClass)),
    predicted: (scores) => loss.respond(scores)[shownClass],
    residual(round, y, scores) {
      if (round === 1 && loss.firstTarget) return loss.firstTarget(y);
      return loss.residual(y, scores, output);
    },
  };
}

/** Calls `visit` with each row's index and its own scores, in an array that is used again for the next row. */
export function forEachRow(
  scores: Float64Array,
  outputs: number,
  visit: (index: number, own: Float64Array) => void,
): void {
  const own = new Float64Array(outputs);
  for (let index = 0; index * outputs < scores.length; index++) {
    for (let output = 0; output < outputs; output++) own[output] = scores[index * outputs + output];
    visit(index, own);
  }
}
