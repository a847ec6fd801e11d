import type { Dataset } from '../../data/features/types';
import type { Pause } from '../../messages';
import { leafOf } from '../../model/predict';
import type { Model, Tree } from '../../model/types';
import { forEachRow, rowReading } from '../rowReading';
import { ScoreTrack } from '../scoreTrack';

/** Some training rows around one round, for one output. Every array has an entry per row. */
export interface RowErrors {
  rows: Int32Array;
  weights: Float64Array;
  /** The node that the row ends in; 0 at round 0, which has no tree. */
  leaves: Int32Array;
  actual: Float64Array;
  /** The predicted number or probability, without and with this round. */
  before: Float64Array;
  after: Float64Array;
}

const chunkRows = 8192;
const checkpointBytes = 64e6;

/** Follows rows through the rounds, a chunk at a time so that the work can be interrupted. */
export class ErrorTrack {
  private readonly model: Model;
  private readonly data: Dataset;
  readonly rows: Int32Array;
  private readonly weights: Float64Array;
  private readonly chunks: ScoreTrack[] = [];

  constructor(model: Model, data: Dataset, rows: Int32Array) {
    this.model = model;
    this.data = data;
    this.rows = rows;
    this.weights = new Float64Array(rows.length).map((_, at) => data.weights?.[rows[at]] ?? 1);
    const capacity = Math.min(64, checkpointBytes / (8 * rows.length * model.start.length));
    for (let first = 0; first < rows.length; first += chunkRows) {
      this.chunks.push(new ScoreTrack(model, data.matrix, rows.subarray(first, first + chunkRows), capacity));
    }
  }

  async at(round: number, output: number, pause: Pause): Promise<RowErrors> {
    const { model, data, rows, weights } = this;
    const reading = rowReading(model, output);
    const tree: Tree | undefined = model.rounds[round - 1]?.[output];
    const [actual, before, after] = [0, 1, 2].map(() => new Float64Array(rows.length));
    const leaves = new Int32Array(rows.length);
    for (const [index, chunk] of this.chunks.entries()) {
      const first = index * chunkRows;
      for (const [rounds, predicted] of [
        [Math.max(0, round - 1), before],
        [round, after],
      ] as const) {
        forEachRow(await chunk.scoresAfter(rounds, pause), model.start.length, (at, scores) => {
          predicted[first + at] = reading.predicted(scores);
        });
      }
      for (let at = first; at < first + chunk.rows.length; at++) {
        actual[at] = reading.actual(data.target[rows[at]]);
        if (tree) leaves[at] = leafOf(tree, data.matrix, rows[at]);
      }
      await pause();
    }
    return { rows, weights, leaves, actual, before, after };
  }
}
