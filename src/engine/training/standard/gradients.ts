import { Objective, PairSums, pairBytes, RowSampling, RunSums, rowsPerRun } from '../../kernels/generated/bindings';
import { type LossName, losses, parametersOf } from '../../losses';
import { seededRandom } from '../../random';
import type { TrainingRows } from '../rows';
import type { LearnerInput } from '../trainer';

/** Keeps row sampling apart from the other uses of the seed. */
const rowStream = 101;

/** Sums in the pairs' whole units. */
export interface WholeSums {
  rows: number;
  residuals: number;
  hessians: number;
}

/** One tree's pairs: how many whole units make 1.0, and the sums of the rows that it is shown. */
export interface Quantised {
  residualScale: number;
  hessianScale: number;
  total: WholeSums;
  /** Squared residuals over Hessians, of all training rows: about what a cut at random gains. */
  dispersion: number;
}

export function gradientBytes(positions: number, threads: number): number {
  return positions * (pairBytes + 8 + 1 + RunSums.bytes / rowsPerRun) + threads * rowsPerRun * pairBytes + 4096;
}

const bits = new DataView(new ArrayBuffer(8));

/** The largest power of two, within reason, that keeps `sum` below 2^`room` when multiplied with it. */
function scaleFor(sum: number, room: number): number {
  bits.setFloat64(0, sum);
  const exponent = room + 1022 - ((bits.getUint16(0) >> 4) & 0x7ff);
  bits.setFloat64(0, 0);
  bits.setUint16(0, (1023 + Math.max(-1022, Math.min(1000, exponent))) << 4);
  return bits.getFloat64(0);
}

function totalWeight({ weights }: TrainingRows, begin: number, end: number): number {
  return weights ? weights.subarray(begin, end).reduce((sum, weight) => sum + weight, 0) : end - begin;
}

/** The losses and, for each tree, every training row's residual and Hessian as a pair (see assembly/lib/pairs.ts). */
export class Gradients {
  readonly pairs: number;
  readonly rowShift: number;
  readonly shown: Uint8Array | undefined;
  private readonly input: LearnerInput;
  private readonly rows: TrainingRows;
  private readonly kernel: `${LossName}Loss`;
  private readonly objective: Objective;
  private readonly sampling: RowSampling;
  /** The scales that each output's last tree had. */
  private readonly scales: { residualScale: number; hessianScale: number }[];
  private readonly trainRuns: RunSums[];
  private readonly validationRuns: RunSums[];
  private readonly shardTotals: PairSums[];
  private readonly trainWeight: number;
  private readonly validationWeight: number;

  constructor(input: LearnerInput, rows: TrainingRows) {
    const { workspace, partition, trainCount, scores } = rows;
    const { loss, rowFraction } = input.settings;
    const count = rows.tableRows.length;
    this.input = input;
    this.rows = rows;
    this.kernel = `${loss}Loss`;
    this.pairs = workspace.reserve(Uint8Array, trainCount * pairBytes).byteOffset;
    this.rowShift = Math.min(51, 32 + Math.clz32(trainCount));
    const hidesRows = rowFraction < 1 || rows.weights?.subarray(0, trainCount).includes(0);
    this.shown = hidesRows ? workspace.reserve(Uint8Array, trainCount) : undefined;
    this.trainWeight = totalWeight(rows, 0, trainCount);
    this.validationWeight = totalWeight(rows, trainCount, count);

    const firstValidationRun = Math.ceil(trainCount / rowsPerRun);
    const runs = workspace.records(RunSums, firstValidationRun + Math.ceil((count - trainCount) / rowsPerRun));
    this.trainRuns = runs.slice(0, firstValidationRun);
    this.validationRuns = runs.slice(firstValidationRun);
    this.objective = workspace.record(Objective, {
      parameter: Object.values(parametersOf(losses[loss], input.settings))[0] ?? 0,
      rows: partition.pointer,
      target: rows.target.byteOffset,
      weights: rows.weights?.byteOffset ?? 0,
      countWeights: rows.weights && input.settings.countWeights ? 1 : 0,
      scores: scores[0].byteOffset,
      outputStride: (scores[1] ?? scores[0]).byteOffset - scores[0].byteOffset,
      outputs: scores.length,
      normalisers: scores.length > 1 ? workspace.reserve(Float64Array, count).byteOffset : 0,
      pairs: this.pairs,
      rowShift: this.rowShift,
      runs: runs[0].pointer,
      firstValidationRun,
      scratch: workspace.reserve(Uint8Array, workspace.seats * rowsPerRun * pairBytes).byteOffset,
    });
    this.scales = scores.map(() => ({ residualScale: 0, hessianScale: 0 }));
    this.shardTotals = workspace.records(PairSums, partition.shards);
    this.sampling = workspace.record(RowSampling, {
      rows: partition.pointer,
      pairs: this.pairs,
      rowShift: this.rowShift,
      shown: this.shown?.byteOffset ?? 0,
      weights: this.objective.weights,
      rowFraction,
      totals: this.shardTotals[0].pointer,
    });
  }

  measure(): { train: number; validation: number } {
    this.rows.workspace.run(this.kernel, this.rows.partition.shards, this.objective.pointer);
    const mean = (runs: RunSums[], weight: number): number =>
      weight > 0 ? Math.max(0, runs.reduce((sum, run) => sum + run.loss, 0) / weight) : 0;
    return {
      train: mean(this.trainRuns, this.trainWeight),
      validation: mean(this.validationRuns, this.validationWeight),
    };
  }

  /**
   * Once for each output after `measure`. The scales follow from the sums, which are known only once the pairs are
   * written. So the last tree's scales are tried first, and on the rare occasion that they differ the work is redone.
   */
  quantise(round: number, output: number): Quantised {
    if (this.input.outputs > 1) this.writePairs(output);
    let absoluteResiduals = 0;
    let hessians = 0;
    for (const run of this.trainRuns) {
      absoluteResiduals += run.absoluteResiduals;
      hessians += run.hessians;
    }
    const residualScale = scaleFor(absoluteResiduals, 50);
    const hessianScale = scaleFor(hessians, this.rowShift - 1);
    if (residualScale !== this.objective.residualScale || hessianScale !== this.objective.hessianScale) {
      this.scales[output] = { residualScale, hessianScale };
      this.writePairs(output);
    }
    const all = { rows: this.rows.trainCount, residuals: 0, hessians: 0 };
    let squares = 0;
    for (const run of this.trainRuns) {
      all.residuals += run.wholeResiduals;
      all.hessians += run.wholeHessians;
      squares += run.wholeSquares;
    }
    const total = this.shown ? this.drawRows(round, output) : all;
    return { residualScale, hessianScale, total, dispersion: squares / all.hessians };
  }

  private writePairs(output: number): void {
    const { workspace, partition } = this.rows;
    const { pointer } = Object.assign(this.objective, this.scales[output]);
    if (this.input.outputs > 1) workspace.run('softmaxPairs', partition.shards, pointer, output);
    else workspace.run(this.kernel, partition.shards, pointer);
  }

  private drawRows(round: number, output: number): WholeSums {
    const key = seededRandom(this.input.settings.seed, rowStream, round, output)() * 2 ** 32;
    this.rows.workspace.run('drawRows', this.rows.partition.shards, this.sampling.pointer, key);
    const total = { rows: 0, residuals: 0, hessians: 0 };
    for (const part of this.shardTotals) {
      total.rows += part.rows;
      total.residuals += part.residuals;
      total.hessians += part.hessians;
    }
    return total;
  }
}
