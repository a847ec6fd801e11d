import { CentreJob, CentrePlan } from '../../kernels/generated/bindings';
import { reserveOverhead } from '../../kernels/workspace';
import type { Centre } from '../../losses/types';
import type { TrainingRows } from '../rows';

const batchSize = 128;

export function centresBytes(trainCount: number): number {
  return 16 * (trainCount + batchSize) + batchSize * CentreJob.bytes + 5 * reserveOverhead;
}

/** The absolute, quantile and Huber losses are least at a centre of the errors, which no Newton step finds. */
export class Centres {
  private readonly rows: TrainingRows;
  private readonly plan: CentrePlan;
  private readonly jobs: CentreJob[];
  private readonly errors: Float64Array;
  private readonly weights: Float64Array;

  constructor(rows: TrainingRows, { quantile, huberDelta = 0 }: Centre) {
    const { workspace, partition, target, weights, scores, trainCount } = rows;
    this.rows = rows;
    this.jobs = workspace.records(CentreJob, batchSize);
    this.errors = workspace.reserve(Float64Array, trainCount + batchSize);
    this.weights = workspace.reserve(Float64Array, trainCount + batchSize);
    this.plan = workspace.record(CentrePlan, {
      quantile,
      huberDelta,
      rows: partition.pointer,
      target: target.byteOffset,
      weights: weights?.byteOffset ?? 0,
      scores: scores[0].byteOffset,
    });
  }

  /** The centre of the errors, at the present scores, of the rows that each node was shown. */
  of(nodes: { id: number; sums: { rows: number } }[]): number[] {
    const centres: number[] = [];
    while (centres.length < nodes.length) {
      let count = 0;
      for (let used = 0; count < batchSize && centres.length + count < nodes.length; count++) {
        const { id, sums } = nodes[centres.length + count];
        if (used + sums.rows >= this.errors.length) break;
        const job = this.jobs[count];
        job.node = id;
        job.errors = this.errors.byteOffset + 8 * used;
        job.weights = this.weights.byteOffset + 8 * used;
        used += sums.rows + 1;
      }
      this.rows.workspace.run('findCentre', count, this.plan.pointer, this.jobs[0].pointer);
      for (let index = 0; index < count; index++) centres.push(this.jobs[index].centre);
    }
    return centres;
  }

  /** The centre of the targets. The scores must still be 0, or the offsets. */
  ofAllRows(): number {
    this.rows.partition.reset();
    return this.of([{ id: 0, sums: { rows: this.rows.trainCount } }])[0];
  }
}
