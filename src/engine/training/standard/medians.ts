import { MedianJob, MedianPlan } from '../../kernels/generated/bindings';
import { reserveOverhead } from '../../kernels/workspace';
import type { TrainingRows } from '../rows';

const batchSize = 128;

export function mediansBytes(trainCount: number): number {
  return 16 * (trainCount + batchSize) + batchSize * MedianJob.bytes + 5 * reserveOverhead;
}

/** The absolute loss is least at the weighted median, which no Newton step finds. */
export class Medians {
  private readonly rows: TrainingRows;
  private readonly plan: MedianPlan;
  private readonly jobs: MedianJob[];
  private readonly errors: Float64Array;
  private readonly weights: Float64Array;

  constructor(rows: TrainingRows) {
    const { workspace, partition, target, weights, scores, trainCount } = rows;
    this.rows = rows;
    this.jobs = workspace.records(MedianJob, batchSize);
    this.errors = workspace.reserve(Float64Array, trainCount + batchSize);
    this.weights = workspace.reserve(Float64Array, trainCount + batchSize);
    this.plan = workspace.record(MedianPlan, {
      rows: partition.pointer,
      target: target.byteOffset,
      weights: weights?.byteOffset ?? 0,
      scores: scores[0].byteOffset,
    });
  }

  /** The median error, at the present scores, of the rows that each node was shown. */
  of(nodes: { id: number; sums: { rows: number } }[]): number[] {
    const medians: number[] = [];
    while (medians.length < nodes.length) {
      let count = 0;
      for (let used = 0; count < batchSize && medians.length + count < nodes.length; count++) {
        const { id, sums } = nodes[medians.length + count];
        if (used + sums.rows >= this.errors.length) break;
        const job = this.jobs[count];
        job.node = id;
        job.errors = this.errors.byteOffset + 8 * used;
        job.weights = this.weights.byteOffset + 8 * used;
        used += sums.rows + 1;
      }
      this.rows.workspace.run('findMedian', count, this.plan.pointer, this.jobs[0].pointer);
      for (let index = 0; index < count; index++) medians.push(this.jobs[index].median);
    }
    return medians;
  }

  /** The median target. The scores must still be 0. */
  ofAllRows(): number {
    this.rows.partition.reset();
    return this.of([{ id: 0, sums: { rows: this.rows.trainCount } }])[0];
  }
}
