import type { FeatureMatrix } from '../data/features/types';
import { addTrees } from '../model/forest';
import { startingScores } from '../model/predict';
import type { Model } from '../model/types';

/** Enough to spread the cost of a kernel call, and few enough to pause every few milliseconds. */
const treesAtOnce = 32;

/** Lets other work in, and throws if the result is no longer wanted. */
export type Pause = () => Promise<void>;

/**
 * The scores of some rows after any round, equal to `predictScores` to the bit. It keeps at most `capacity` evenly
 * spaced copies and the last answer, so a jump costs a few trees however long the model is. The model may be growing.
 */
export class ScoreTrack {
  private readonly model: Model;
  private readonly matrix: FeatureMatrix;
  readonly rows: Int32Array;
  private readonly capacity: number;
  private readonly checkpoints = new Map<number, Float64Array>();
  private spacing = 4;
  private last: { round: number; scores: Float64Array } | undefined;

  constructor(model: Model, matrix: FeatureMatrix, rows: Int32Array, capacity: number) {
    this.model = model;
    this.matrix = matrix;
    this.rows = rows;
    this.capacity = capacity;
  }

  /** Row-major, rows x outputs; not to be changed. Calls may overlap, and a cancelled one keeps its checkpoints. */
  async scoresAfter(round: number, pause: Pause): Promise<Float64Array> {
    const start = this.nearestBefore(round);
    const scores = start.scores.slice();
    const outputs = this.model.start.length;
    for (let done = start.round; done < round; ) {
      const nextCheckpoint = done - (done % this.spacing) + this.spacing;
      const end = Math.min(round, nextCheckpoint, done + Math.ceil(treesAtOnce / outputs));
      const trees = this.model.rounds.slice(done, end).flat();
      addTrees(trees, { matrix: this.matrix, rows: this.rows, scores, outputs, firstOutput: 0, sign: 1 });
      done = end;
      this.remember(done, scores);
      await pause();
    }
    this.last = { round, scores };
    return scores;
  }

  private nearestBefore(round: number): { round: number; scores: Float64Array } {
    const kept = Math.max(0, ...[...this.checkpoints.keys()].filter((other) => other <= round));
    if (this.last && this.last.round <= round && this.last.round >= kept) return this.last;
    return { round: kept, scores: this.checkpoints.get(kept) ?? startingScores(this.model, this.rows.length) };
  }

  private remember(round: number, scores: Float64Array): void {
    if (round % this.spacing !== 0 || this.checkpoints.has(round)) return;
    this.checkpoints.set(round, scores.slice());
    if (this.checkpoints.size <= this.capacity) return;
    this.spacing *= 2;
    for (const kept of this.checkpoints.keys()) if (kept % this.spacing !== 0) this.checkpoints.delete(kept);
  }
}
