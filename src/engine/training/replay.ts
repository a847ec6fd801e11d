import { Checkpoints } from '../model/checkpoints';
import type { Model, Tree } from '../model/types';
import { resetScores, type TrainingRows } from './rows';

const checkpointBytes = 64e6;
const maxCheckpoints = 32;

/** Brings the scores to where they stood after any round, to the bit, by running the trees over the bins. */
export class Replay {
  private readonly model: Model;
  private readonly rows: TrainingRows;
  private readonly checkpoints: Checkpoints<Float64Array[]>;
  private round = 0;

  constructor(model: Model, rows: TrainingRows) {
    this.model = model;
    this.rows = rows;
    const capacity = Math.min(maxCheckpoints, checkpointBytes / (rows.scores.length * rows.scores[0].byteLength));
    this.checkpoints = new Checkpoints(8, capacity);
  }

  /** Returns false if a tree is too large to have been grown on these rows. */
  moveTo(round: number): boolean {
    while (this.stepToward(round));
    return this.round === round;
  }

  /** Adds at most one round. Returns false once it can get no nearer. */
  stepToward(round: number): boolean {
    const nearest = this.checkpoints.latest(round);
    if (this.round > round || this.round < nearest.round) this.restore(nearest.round, nearest.scores);
    if (this.round >= round) return false;
    const trees = this.model.rounds[this.round];
    if (trees.some((tree) => tree.feature.length > this.rows.partition.maxNodes)) return false;
    for (const [output, tree] of trees.entries()) this.addTree(tree, this.rows.scores[output]);
    this.round++;
    this.checkpoints.offer(this.round, () => this.rows.scores.map((scores) => scores.slice()));
    return true;
  }

  private restore(round: number, copies: Float64Array[] | undefined): void {
    if (copies) for (const [output, scores] of this.rows.scores.entries()) scores.set(copies[output]);
    else resetScores(this.rows, this.model.start);
    this.round = round;
  }

  private addTree(tree: Tree, scores: Float64Array): void {
    const { partition } = this.rows;
    const leaves: number[] = [];
    partition.reset();
    // A parent comes before its children, and a shard makes its splits in the order they were queued.
    for (const [node, feature] of tree.feature.entries()) {
      if (feature < 0) {
        leaves.push(node);
        continue;
      }
      const { threshold, leftCodes, missingGoesLeft } = tree;
      const question = {
        feature,
        threshold: threshold[node],
        leftCodes: leftCodes[node],
        missingGoesLeft: missingGoesLeft[node],
      };
      partition.queueSplit(node, question, tree.left[node], tree.right[node]);
    }
    partition.flush();
    const steps = leaves.map((leaf) => tree.value[leaf] * tree.scale);
    partition.addSteps(leaves, steps, scores);
  }
}
