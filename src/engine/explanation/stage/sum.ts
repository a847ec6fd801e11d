import type { Dataset, FeatureMatrix } from '../../data/features/types';
import { addTrees } from '../../model/forest';
import { predictScores } from '../../model/predict';
import type { Model } from '../../model/types';
import { sampleRows, seededRandom } from '../../random';
import { rowReading } from '../rowReading';

/** What the start, or the trees of rounds `first` to `last`, add to the score at each place. */
export interface SumTerm {
  first: number;
  last: number;
  values: Float64Array;
}

/** A model's score as the start plus its trees. The places are cells of a grid, or rows. */
export interface ModelSum {
  round: number;
  /** The start comes first, as round 0. */
  terms: SumTerm[];
  total: Float64Array;
}

/** Up to `alone` trees stand alone: the first ones and the last. Those between are one term. */
function spansOf(round: number, alone: number): [number, number][] {
  const singles = Array.from({ length: round <= alone + 1 ? round : alone - 1 }, (_, at): [number, number] => [
    at + 1,
    at + 1,
  ]);
  return round <= alone + 1 ? singles : [...singles, [alone, round - 1], [round, round]];
}

export function sumOf(
  model: Model,
  { matrix, rows }: { matrix: FeatureMatrix; rows?: Int32Array },
  { round, output }: { round: number; output: number },
  alone = 3,
): ModelSum {
  const outputs = model.start.length;
  const scoresAfter = (rounds: number): Float64Array =>
    predictScores(model, matrix, { rows, rounds }).filter((_, index) => index % outputs === output);
  const start = scoresAfter(0);
  const terms = spansOf(round, alone).map(([first, last]): SumTerm => {
    const scores = new Float64Array(start.length);
    const trees = model.rounds.slice(first - 1, last).map((byOutput) => byOutput[output]);
    addTrees(trees, { matrix, rows, scores, outputs: 1, firstOutput: 0, sign: 1 });
    return { first, last, values: scores };
  });
  return { round, terms: [{ first: 0, last: 0, values: start }, ...terms], total: scoresAfter(round) };
}

export interface RowSum extends ModelSum {
  /** The table rows, by their score. */
  rows: Int32Array;
  /** The place of the row whose numbers are written out, and what its score predicts. */
  example: number;
  predicted: number;
}

const shownRows = 24;

/** The sum over a few training rows. `row` joins them as the example; without it, one with a high score is taken. */
export function rowSumOf(
  { model, data }: { model: Model; data: Dataset },
  { round, output, row }: { round: number; output: number; row?: number },
): RowSum {
  const outputs = model.start.length;
  const drawn = sampleRows(data.split.train, shownRows, seededRandom(0));
  const chosen = row !== undefined && row < data.matrix.rowCount ? [row] : [];
  const candidates = Int32Array.from(new Set([...drawn, ...chosen]));
  // Sorting by the finished model keeps each row in its place from round to round.
  const scores = predictScores(model, data.matrix, { rows: candidates });
  const order = [...candidates.keys()].sort((a, b) => scores[a * outputs + output] - scores[b * outputs + output]);
  const rows = Int32Array.from(order, (at) => candidates[at]);
  const example = chosen.length > 0 ? rows.indexOf(chosen[0]) : Math.floor((rows.length - 1) * 0.92);
  const own = predictScores(model, data.matrix, { rows: rows.subarray(example, example + 1), rounds: round });
  return {
    ...sumOf(model, { matrix: data.matrix, rows }, { round, output }),
    rows,
    example,
    predicted: rowReading(model, output).predicted(own),
  };
}
