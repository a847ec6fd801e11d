import type { FeatureMatrix } from '../data/features/types';
import type { Pause } from '../messages';
import { Checkpoints } from '../model/checkpoints';
import { addTrees } from '../model/forest';
import { startingScores } from '../model/predict';
import type { Model } from '../model/types';

/** Enough to spread the cost of a kernel call, and few enough to pause every few milliseconds. */
const treesAtOnce = 32;

export type { Pause };

/**
 * The scores of some rows after any round, equal to `predictScores` to the bit. It keeps at most `capacity` evenly
 * spaced copies and the last answer, so a jump costs a few trees however long the model is. The model may be growing.
 */
export class ScoreTrack {
  private readonly model: Model;
  private readonly matrix: FeatureMatrix;
  readonly rows: Int32Array;
  private readonly checkpoints: Checkpoints<Float64Array>;
  private last: { round: number; scores: Float64Array } | undefined;

  constructor(model: Model, matrix: FeatureMatrix, rows: Int32Array, capacity: number) {
    this.model = model;
    this.matrix = matrix;
    this.rows = rows;
    this.checkpoints = new Checkpoints(4, capacity);
  }

  /** Row-major, rows x outputs; not to be changed. Calls may overlap, and a cancelled one keeps its checkpoints. */
  async scoresAfter(round: number, pause: Pause): Promise<Float64Array> {
    const start = this.nearestBefore(round);
    const scores = start.scores.slice();
    const outputs = this.model.start.length;
    for (let done = start.round; done < round; ) {
      const end = Math.min(round, this.checkpoints.nextAfter(done), done + Math.ceil(treesAtOnce / outputs));
      const trees = this.model.rounds.slice(done, end).flat();
      addTrees(trees, { matrix: this.matrix, rows: this.rows, scores, outputs, firstOutput: 0, sign: 1 });
      done = end;
      this.checkpoints.offer(done, () => scores.slice());
      await pause();
    }
    this.last = { round, scores };
    return scores;
  }

  private nearestBefore(round: number): { round: number; scores: Float64Array } {
    const kept = this.checkpoints.latest(round);
    if (this.last && this.last.round <= round && this.last.round >= kept.round) return this.last;
    return { round: kept.round, scores: kept.scores ?? startingScores(this.model, this.matrix, this.rows) };
  }
}
