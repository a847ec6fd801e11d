import { Moments, SparkBench, SparkFeature, SparkNode, SparkPlan, sparkGroup } from '../../kernels/generated/bindings';
import { reserveOverhead, type Workspace } from '../../kernels/workspace';
import type { TrainingRows } from '../rows';
import { combine, type SparkSums, sumsAt } from './moments';

/** A node as the kernels need it. */
export interface Query {
  id: number;
  variance: number;
  features: Int32Array;
}

/** Every cut of one feature in one node. A cut's place counts along `order`. It is valid until the next rating. */
export interface RatedCuts {
  order: Int32Array;
  gains: Float64Array;
  /** The gain of an allowed cut; otherwise a negative code. */
  ratings: Float64Array;
  sides(place: number): { left: SparkSums; right: SparkSums };
  binSums(bin: number): SparkSums;
}

export interface Limits {
  minRows: number;
  minWeight: number;
  minGain: number;
}

const batchSize = 256;

export function raterBytes(shape: { rows: number; features: number; bins: number; threads: number }): number {
  const bench = shape.bins * ((sparkGroup + 1) * Moments.bytes + 32) + SparkBench.bytes + 8 * reserveOverhead;
  const batch = batchSize * (SparkNode.bytes + 12 * shape.features);
  return 24 * shape.rows + shape.features * SparkFeature.bytes + batch + shape.threads * bench + 10 * reserveOverhead;
}

type BenchArrays = Record<'histograms' | 'means' | 'totals' | 'gains' | 'ratings', Float64Array> &
  Record<'order' | 'spare', Int32Array>;

function reserveBench(workspace: Workspace, record: SparkBench, bins: number): BenchArrays {
  const arrays = {
    histograms: workspace.reserve(Float64Array, 4 * sparkGroup * bins),
    order: workspace.reserve(Int32Array, bins),
    spare: workspace.reserve(Int32Array, bins),
    means: workspace.reserve(Float64Array, bins),
    totals: workspace.reserve(Float64Array, 4 * bins),
    gains: workspace.reserve(Float64Array, bins),
    ratings: workspace.reserve(Float64Array, bins),
  };
  for (const name of Object.keys(arrays) as (keyof BenchArrays)[]) record[name] = arrays[name].byteOffset;
  return arrays;
}

/** The TypeScript side of the split-search kernels. */
export class Rater {
  /** What the tree fits, by training position. The caller fills it. */
  readonly residuals: Float64Array;
  private readonly rows: TrainingRows;
  private readonly plan: SparkPlan;
  private readonly nodes: SparkNode[];
  private readonly subsets: Int32Array;
  private readonly bestRatings: Float64Array;
  /** The calling thread's. */
  private readonly bench: BenchArrays;

  constructor(rows: TrainingRows, limits: Limits, offered: number) {
    const { workspace, features } = rows;
    const featureRecords = workspace.records(SparkFeature, features.length);
    for (const [index, { column, valueBins, edges }] of features.entries()) {
      Object.assign(featureRecords[index], {
        column: column.byteOffset,
        binBytes: column.BYTES_PER_ELEMENT,
        bins: valueBins,
        isCategory: edges ? 0 : 1,
      });
    }
    const widest = features.reduce((most, { valueBins }) => Math.max(most, valueBins), 1);
    const benches = workspace.records(SparkBench, workspace.seats);
    [this.bench] = benches.map((bench) => reserveBench(workspace, bench, widest));
    this.rows = rows;
    this.residuals = workspace.reserve(Float64Array, rows.trainCount);
    this.nodes = workspace.records(SparkNode, batchSize);
    this.subsets = workspace.reserve(Int32Array, batchSize * offered);
    this.bestRatings = workspace.reserve(Float64Array, batchSize * offered);
    this.plan = workspace.record(SparkPlan, {
      ...limits,
      rows: rows.partition.pointer,
      residuals: this.residuals.byteOffset,
      weights: rows.weights?.byteOffset ?? 0,
      gathered: workspace.reserve(Float64Array, 2 * rows.trainCount).byteOffset,
      features: featureRecords[0].pointer,
      offered,
      widest,
      nodes: this.nodes[0].pointer,
      benches: benches[0].pointer,
    });
  }

  /** For each node, its best rating and the first of its features to reach it. */
  bestFeatures(queries: Query[]): { feature: number; rating: number }[] {
    const { offered, pointer } = this.plan;
    const found = [];
    for (let first = 0; first < queries.length; first += batchSize) {
      const batch = queries.slice(first, first + batchSize);
      this.load(batch);
      this.rows.workspace.run('sparkRateNodes', Math.ceil(offered / sparkGroup), pointer, batch.length);
      for (const [index, { features }] of batch.entries()) {
        const ratings = this.bestRatings.subarray(index * offered, (index + 1) * offered);
        const slot = firstLargest(ratings);
        found.push({ feature: features[slot], rating: ratings[slot] });
      }
    }
    return found;
  }

  cutsOf({ id, variance }: Omit<Query, 'features'>, feature: number): RatedCuts {
    this.load([{ id, variance, features: Int32Array.of(feature) }]);
    this.rows.workspace.kernels.sparkRateFeatures(0, this.plan.pointer, this.nodes[0].pointer, 0, 1);
    const bins = this.rows.features[feature].valueBins;
    const { order, gains, ratings, totals, histograms } = this.bench;
    return {
      order: order.subarray(0, bins),
      gains,
      ratings: ratings.subarray(0, bins),
      sides(place) {
        const left = sumsAt(totals, place);
        return { left, right: combine(sumsAt(totals, bins - 1), -1, left) };
      },
      binSums: (bin) => sumsAt(histograms, bin),
    };
  }

  private load(batch: Query[]): void {
    const { offered, pointer } = this.plan;
    for (const [index, { id, variance, features }] of batch.entries()) {
      const node = this.nodes[index];
      node.id = id;
      node.variance = variance;
      node.features = this.subsets.byteOffset + 4 * index * offered;
      node.ratings = this.bestRatings.byteOffset + 8 * index * offered;
      this.subsets.set(features, index * offered);
    }
    this.rows.workspace.run('sparkGather', batch.length, pointer);
  }
}

export function firstLargest(values: ArrayLike<number>): number {
  let best = 0;
  for (let index = 1; index < values.length; index++) if (values[index] > values[best]) best = index;
  return best;
}
