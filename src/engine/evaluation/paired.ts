import { extent } from 'd3-array';
import type { Dataset } from '../data/features/types';
import { predictScores } from '../model/predict';
import type { Model } from '../model/types';
import { sampleRows, seededRandom } from '../random';
import { lossOf } from '../recipes';
import type { Outcomes } from './types';
import { unitCount } from './units';

const FITTED_ROWS = 20_000;
const SEARCH_STEPS = 40;

/** Some rows of a dataset, with their row-major scores. */
export interface ScoredRows {
  data: Dataset;
  rows: Int32Array;
  scores: Float64Array;
}

/** Each row's loss, in the model's own terms. */
export function rowLosses(model: Model, { data, rows, scores }: ScoredRows): Float64Array {
  const loss = lossOf(model);
  const own = new Float64Array(model.start.length);
  return new Float64Array(rows.length).map((_, at) => {
    for (let output = 0; output < own.length; output++) own[output] = scores[at * own.length + output];
    return loss.value(data.target[rows[at]], own);
  });
}

/** The rows with the scores of the first `rounds` rounds. */
export function scoredAt(model: Model, { data, rows }: Omit<ScoredRows, 'scores'>, rounds: number): ScoredRows {
  return { data, rows, scores: predictScores(model, data.matrix, { rows, rounds }) };
}

/** What to add to each starting score to make it the constant with the least loss on these rows. */
function bestShift(model: Model, part: ScoredRows): number[] {
  const { start, training } = model;
  // Training has found that constant already, unless the recipe starts from 0.
  if (training && start.some((score) => score !== 0)) return start.map(() => 0);
  const { data } = part;
  const rows = sampleRows(part.rows, FITTED_ROWS, seededRandom(1));
  const weightOf = (row: number): number => data.weights?.[row] ?? 1;
  if (start.length > 1) {
    const sums = start.map(() => Number.EPSILON);
    for (const row of rows) sums[data.target[row]] += weightOf(row);
    return sums.map((sum, output) => Math.log(sum) - start[output]);
  }
  const { scores } = scoredAt(model, { data, rows }, 0);
  const lossAt = (shift: number): number =>
    rowLosses(model, { data, rows, scores: scores.map((score) => score + shift) }).reduce(
      (sum, loss, at) => sum + loss * weightOf(rows[at]),
      0,
    );
  const [least = 0, most = 0] = extent(part.scores);
  const reach = most - least + Math.abs(least) + Math.abs(start[0]) + 5;
  let [low, high] = [least - start[0] - reach, most - start[0] + reach];
  for (let step = 0; step < SEARCH_STEPS; step++) {
    const [middle, nudge] = [(low + high) / 2, (high - low) / 1000];
    if (lossAt(middle - nudge) < lossAt(middle + nudge)) high = middle + nudge;
    else low = middle - nudge;
  }
  return [(low + high) / 2];
}

/** `part` under the baseline: the one constant that suits the model's loss best on `learnedFrom`. */
export function baselineRows(model: Model, part: ScoredRows, learnedFrom: ScoredRows): ScoredRows {
  const shift = bestShift(model, learnedFrom);
  const start = scoredAt(model, part, 0);
  return { ...start, scores: start.scores.map((score, at) => score + shift[at % shift.length]) };
}

export interface Paired {
  /** The two mean losses. */
  loss: number;
  rival: number;
  /** The standard error of their difference; infinite with fewer than two units. */
  error: number;
  units: number;
}

type Draws = Partial<Pick<Outcomes, 'weights' | 'units' | 'areCounts'>>;

/** Compares two losses row by row. Rows of one unit count as one draw. */
export function paired(losses: Float64Array, rivals: Float64Array, { weights, units, areCounts }: Draws): Paired {
  const count = units ? unitCount(units) : losses.length;
  const gains = new Float64Array(count);
  const sizes = new Float64Array(count);
  let [loss, rival, total] = [0, 0, 0];
  for (let at = 0; at < losses.length; at++) {
    const weight = weights ? weights[at] : 1;
    if (weight === 0) continue;
    gains[units ? units[at] : at] += weight * (rivals[at] - losses[at]);
    sizes[units ? units[at] : at] += weight;
    loss += weight * losses[at];
    rival += weight * rivals[at];
    total += weight;
  }
  const mean = (rival - loss) / total;
  const squares = gains.reduce(
    (sum, gain, unit) => sum + (gain - mean * sizes[unit]) ** 2 / ((areCounts && sizes[unit]) || 1),
    0,
  );
  const draws = areCounts ? total : count;
  const error = draws > 1 ? Math.sqrt((squares * draws) / (draws - 1)) / total : Infinity;
  return { loss: loss / total, rival: rival / total, error, units: draws };
}

/** Two mean losses, and the ends of an interval for the first divided by the second. */
export interface Ratio extends Pick<Paired, 'loss' | 'rival'> {
  low: number;
  high: number;
}

/**
 * The ratio of two mean losses on the same rows, with its interval by the delta method on its logarithm. Both means
 * vary with the rows, so the error of their difference says little about a ratio that is far from 1.
 */
export function pairedRatio(losses: Float64Array, rivals: Float64Array, draws: Draws, z: number): Ratio {
  const { loss, rival } = paired(losses, rivals, draws);
  const ratio = loss === rival ? 1 : loss / rival;
  if (!(loss > 0 && rival > 0)) return { loss, rival, low: ratio, high: ratio };
  const relative = (values: Float64Array, mean: number): Float64Array => values.map((value) => value / mean);
  const factor = Math.exp(margin(paired(relative(losses, loss), relative(rivals, rival), draws), z));
  return { loss, rival, low: ratio / factor, high: ratio * factor };
}

/** How far the difference may be off: `z` standard errors, widened as Student's t is for few units. */
export function margin({ error, units }: Paired, z: number): number {
  const freedom = Math.max(1, units - 1);
  return error * (z + (z ** 3 + z) / (4 * freedom) + (5 * z ** 5 + 16 * z ** 3 + 3 * z) / (96 * freedom ** 2));
}
