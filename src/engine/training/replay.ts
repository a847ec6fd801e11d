import type { Model, Tree } from '../model/types';
import type { TrainingRows } from './rows';

const checkpointBytes = 64e6;
const maxCheckpoints = 32;

/** Brings the scores to where they stood after any round, to the bit, by running the trees over the bins. */
export class Replay {
  private readonly model: Model;
  private readonly rows: TrainingRows;
  /** Rounding cannot be undone, so going back starts from a copy of the scores at an earlier round. */
  private readonly checkpoints = new Map<number, Float64Array[]>();
  private readonly capacity: number;
  private spacing = 8;
  private round = 0;

  constructor(model: Model, rows: TrainingRows) {
    this.model = model;
    this.rows = rows;
    this.capacity = Math.min(maxCheckpoints, checkpointBytes / (rows.scores.length * rows.scores[0].byteLength));
  }

  /** Returns false if a tree is too large to have been grown on these rows. */
  moveTo(round: number): boolean {
    while (this.stepToward(round));
    return this.round === round;
  }

  /** Adds at most one round. Returns false once it can get no nearer. */
  stepToward(round: number): boolean {
    const nearest = Math.max(0, ...[...this.checkpoints.keys()].filter((kept) => kept <= round));
    if (this.round > round || this.round < nearest) this.restore(nearest);
    if (this.round >= round) return false;
    const trees = this.model.rounds[this.round];
    if (trees.some((tree) => tree.feature.length > this.rows.partition.maxNodes)) return false;
    for (const [output, tree] of trees.entries()) this.addTree(tree, this.rows.scores[output]);
    this.round++;
    this.remember();
    return true;
  }

  private restore(round: number): void {
    const copies = this.checkpoints.get(round);
    for (const [output, scores] of this.rows.scores.entries()) {
      if (copies) scores.set(copies[output]);
      else scores.fill(this.model.start[output]);
    }
    this.round = round;
  }

  private remember(): void {
    if (this.round % this.spacing !== 0 || this.checkpoints.has(this.round)) return;
    const copies = this.rows.scores.map((scores) => scores.slice());
    this.checkpoints.set(this.round, copies);
    if (this.checkpoints.size <= this.capacity) return;
    this.spacing *= 2;
    for (const round of this.checkpoints.keys()) if (round % this.spacing !== 0) this.checkpoints.delete(round);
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
