import {
  Moments,
  SparkBand,
  SparkBench,
  SparkFeature,
  SparkNode,
  SparkPlan,
  sparkBlock,
} from '../../kernels/generated/bindings';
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
/** A row of a band then takes one cache line, and no row of a band half as wide lies across two. */
const maxLanes = 32;

export interface RaterShape {
  rows: number;
  features: number;
  /** Of those, how many a node is offered. */
  offered: number;
  /** The most that a feature can have. */
  bins: number;
  threads: number;
}

/**
 * How many features a band holds, or 0 where features are read one by one: when a node is offered only some, or when a
 * band's bins could not be numbered in 16 bits. Small tables get narrow bands, so that every thread has one.
 */
function bandWidth({ features, offered, bins, threads }: RaterShape): number {
  if (offered < features || bins * maxLanes >= 2 ** 16) return 0;
  let width = maxLanes;
  while (width > 4 && Math.ceil(features / width) < threads) width /= 2;
  return width;
}

function histogramEntries(shape: RaterShape): number {
  return 1 + Math.max(1, bandWidth(shape)) * shape.bins;
}

export function raterBytes(shape: RaterShape): number {
  const { rows, features, offered, bins, threads } = shape;
  const block = sparkBlock * (2 * maxLanes + 16);
  const bench = (histogramEntries(shape) + 2 * bins) * Moments.bytes + block + SparkBench.bytes + 9 * reserveOverhead;
  const batch = batchSize * (SparkNode.bytes + 12 * offered);
  const bands = bandWidth(shape) && 2 * rows * (features + 3) + features * (SparkBand.bytes + reserveOverhead);
  return 8 * rows + features * SparkFeature.bytes + batch + bands + threads * bench + 10 * reserveOverhead;
}

type BenchArrays = Record<'blockValues' | 'histogram' | 'means' | 'totals' | 'gains' | 'ratings', Float64Array> &
  Record<'order' | 'spare', Int32Array> & { blockEntries: Uint16Array };

function reserveBench(workspace: Workspace, record: SparkBench, shape: RaterShape): BenchArrays {
  const { bins } = shape;
  const arrays = {
    blockEntries: workspace.reserve(Uint16Array, sparkBlock * maxLanes),
    blockValues: workspace.reserve(Float64Array, 2 * sparkBlock),
    histogram: workspace.reserve(Float64Array, 4 * histogramEntries(shape)),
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

function reserveBands(workspace: Workspace, features: SparkFeature[], shape: RaterShape): SparkBand[] {
  const width = bandWidth(shape);
  const bands = workspace.records(SparkBand, width && Math.ceil(features.length / width));
  for (const [index, band] of bands.entries()) {
    const members = features.slice(index * width, (index + 1) * width);
    band.firstFeature = index * width;
    band.featureCount = members.length;
    band.lanes = 4 * Math.ceil(members.length / 4);
    band.entries = workspace.reserve(Uint16Array, shape.rows * band.lanes).byteOffset;
    band.entryCount = 1;
    for (const feature of members) {
      feature.firstEntry = band.entryCount;
      band.entryCount += feature.bins;
    }
  }
  return bands;
}

/** The TypeScript side of the split-search kernels. */
export class Rater {
  /** What the tree fits, by training position. The caller fills it. */
  readonly residuals: Float64Array;
  private readonly rows: TrainingRows;
  private readonly bandCount: number;
  private readonly plan: SparkPlan;
  private readonly nodes: SparkNode[];
  private readonly subsets: Int32Array;
  private readonly bestRatings: Float64Array;
  /** The calling thread's. */
  private readonly bench: BenchArrays;

  constructor(rows: TrainingRows, limits: Limits, shape: RaterShape) {
    const { offered } = shape;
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
    const bands = reserveBands(workspace, featureRecords, shape);
    const benches = workspace.records(SparkBench, workspace.seats);
    [this.bench] = benches.map((bench) => reserveBench(workspace, bench, shape));
    this.rows = rows;
    this.bandCount = bands.length;
    this.residuals = workspace.reserve(Float64Array, rows.trainCount);
    this.nodes = workspace.records(SparkNode, batchSize);
    this.subsets = workspace.reserve(Int32Array, batchSize * offered);
    this.bestRatings = workspace.reserve(Float64Array, batchSize * offered);
    this.plan = workspace.record(SparkPlan, {
      ...limits,
      rows: rows.partition.pointer,
      residuals: this.residuals.byteOffset,
      weights: rows.weights?.byteOffset ?? 0,
      features: featureRecords[0].pointer,
      offered,
      bands: bands[0]?.pointer ?? 0,
      nodes: this.nodes[0].pointer,
      benches: benches[0].pointer,
    });
    workspace.run('sparkLayOutBand', bands.length, this.plan.pointer, rows.trainCount);
  }

  /** For each node, its best rating and the first of its features to reach it. */
  bestFeatures(queries: Query[]): { feature: number; rating: number }[] {
    const { offered, pointer } = this.plan;
    const { workspace } = this.rows;
    const found = [];
    for (let first = 0; first < queries.length; first += batchSize) {
      const batch = queries.slice(first, first + batchSize);
      this.load(batch);
      if (this.bandCount > 0) workspace.run('sparkRateBand', batch.length * this.bandCount, pointer, batch.length);
      else workspace.run('sparkRateFeature', batch.length * offered, pointer);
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
    this.rows.workspace.kernels.sparkRateFeature(0, 0, this.plan.pointer);
    const bins = this.rows.features[feature].valueBins;
    const { order, gains, ratings, totals, histogram } = this.bench;
    return {
      order: order.subarray(0, bins),
      gains,
      ratings: ratings.subarray(0, bins),
      sides(place) {
        const left = sumsAt(totals, place);
        return { left, right: combine(sumsAt(totals, bins - 1), -1, left) };
      },
      binSums: (bin) => sumsAt(histogram, bin),
    };
  }

  private load(batch: Query[]): void {
    const { offered } = this.plan;
    for (const [index, { id, variance, features }] of batch.entries()) {
      const node = this.nodes[index];
      node.id = id;
      node.variance = variance;
      node.features = this.subsets.byteOffset + 4 * index * offered;
      node.ratings = this.bestRatings.byteOffset + 8 * index * offered;
      this.subsets.set(features, index * offered);
    }
  }
}

export function firstLargest(values: ArrayLike<number>): number {
  let best = 0;
  for (let index = 1; index < values.length; index++) if (values[index] > values[best]) best = index;
  return best;
}
