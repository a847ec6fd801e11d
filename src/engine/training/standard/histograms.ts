import { blockRows, FeatureLayout, HistogramPlan, Lane, laneBytes, pairBytes } from '../../kernels/generated/bindings';
import { reserveOverhead } from '../../kernels/workspace';
import { binCount } from '../binned';
import type { TrainingRows } from '../rows';
import type { LearnerInput } from '../trainer';

const smallestHistogramRows = 64;
/** What a byte can hold. */
const laneCodes = 256;
/** One cache line. */
const maxPanelWidth = 64;
/** Nodes that find the pool empty are searched straight from their rows, which is slower but gives the same cuts. */
const poolBytesPerShard = 96e6;
const maxPoolBytes = 384e6;

function scratchBytes(panelWidth: number): number {
  return panelWidth * laneBytes + blockRows * (pairBytes + panelWidth) + reserveOverhead;
}

/** A level's histograms are kept until the next level has used them. Each takes `slotBytes`: a part per shard. */
function poolBytes({ data, settings }: LearnerInput, slotBytes: number, shards: number): number {
  const leaves = settings.maxLeaves || Number.POSITIVE_INFINITY;
  const widestLevel = Math.min(2 ** (settings.maxDepth - 1), leaves, data.split.train.length / smallestHistogramRows);
  return Math.min((Math.ceil(widestLevel) + 1) * slotBytes, shards * poolBytesPerShard, maxPoolBytes);
}

export function histogramBytesNeeded(
  input: LearnerInput,
  binCounts: number[],
  plan: { threads: number; shards: number },
): number {
  const { threads, shards } = plan;
  const features = binCounts.length;
  const panels = Math.ceil(features / maxPanelWidth);
  const panelBytes = input.data.split.train.length * Math.min(maxPanelWidth, features + 15) + reserveOverhead;
  const pool = poolBytes(input, shards * binCounts.reduce((sum, bins) => sum + bins, 0) * pairBytes, shards);
  return panels * panelBytes + pool + threads * scratchBytes(maxPanelWidth) + features * 64 + 4096;
}

/** Groups features so that the product of each group's bin counts stays within `limit`: first fit, largest first.
 * A count of infinity keeps a feature out. */
export function bundle(binCounts: number[], limit: number): number[][] {
  const useful = [...binCounts.keys()].filter((feature) => Number.isFinite(binCounts[feature]));
  const lanes: { features: number[]; codes: number }[] = [];
  const open: typeof lanes = [];
  for (const feature of useful.sort((first, second) => binCounts[second] - binCounts[first])) {
    let lane = open.find(({ codes }) => codes * binCounts[feature] <= limit);
    if (!lane) {
      lane = { features: [], codes: 1 };
      lanes.push(lane);
      open.push(lane);
    }
    lane.features.push(feature);
    lane.codes *= binCounts[feature];
    if (lane.codes * 2 > limit) open.splice(open.indexOf(lane), 1);
  }
  return lanes.map(({ features }) => features);
}

/** The row-major copy of the bins, and a pool of histograms to build from it. A histogram is named by its pointer. */
export class Histograms {
  /** By rank. */
  readonly layouts: FeatureLayout[];
  readonly bytes: number;
  /** A node with fewer rows is cheaper to search straight from them. */
  readonly minRows: number;
  private readonly rows: TrainingRows;
  private readonly plan: HistogramPlan;
  private readonly all: number[];
  private free: number[];

  /** `ranked` lists the features to sum. */
  constructor(input: LearnerInput, rows: TrainingRows, pairs: number, ranked: number[]) {
    const { workspace, trainCount, partition } = rows;
    const features = ranked.map((feature) => rows.features[feature]);
    const binCounts = features.map(binCount);
    this.rows = rows;
    this.layouts = workspace.records(FeatureLayout, features.length);
    this.bytes = 0;
    for (const [rank, { column, valueBins, edges, sparse }] of features.entries()) {
      const layout = this.layouts[rank];
      layout.column = column.byteOffset;
      layout.binBytes = column.BYTES_PER_ELEMENT;
      layout.valueBins = valueBins;
      layout.bins = binCounts[rank];
      layout.isCategory = edges ? 0 : 1;
      layout.positions = sparse?.positions.byteOffset ?? 0;
      layout.filled = sparse?.positions.length ?? 0;
      layout.zeroBin = sparse?.zeroBin ?? 0;
      layout.offset = this.bytes;
      if (!sparse) this.bytes += binCounts[rank] * pairBytes;
    }
    const summed = features.filter(({ sparse }) => !sparse).length;
    this.minRows = summed > 0 ? Math.max(smallestHistogramRows, this.bytes / pairBytes / summed / 2) : Infinity;

    // Spreading a shared lane costs each node as much as adding that many rows, so small tables share less.
    const narrowCounts = features.map((each, rank) =>
      each.sparse || each.column.BYTES_PER_ELEMENT > 1 ? Infinity : binCounts[rank],
    );
    const groups = bundle(narrowCounts, Math.min(laneCodes, trainCount / 64));
    const evenWidth = groups.length / Math.ceil(groups.length / maxPanelWidth);
    const panelWidth = evenWidth > 8 ? 16 * Math.ceil(evenWidth / 16) : 8;
    const lanes = workspace.records(Lane, groups.length);
    let panel = 0;
    for (const [index, group] of groups.entries()) {
      if (index % panelWidth === 0) panel = workspace.reserve(Uint8Array, trainCount * panelWidth).byteOffset;
      for (let digit = 1; digit < group.length; digit++) {
        this.layouts[group[digit - 1]].next = this.layouts[group[digit]].pointer;
      }
      lanes[index].codes = panel + (index % panelWidth);
      lanes[index].first = this.layouts[group[0]].pointer;
      lanes[index].codeCount = group.reduce((product, rank) => product * binCounts[rank], 1);
    }
    const wide = this.layouts.filter(({ binBytes }) => binBytes > 1);
    this.plan = workspace.record(HistogramPlan, {
      rows: partition.pointer,
      pairs,
      panelWidth,
      lanes: lanes[0]?.pointer ?? 0,
      laneCount: lanes.length,
      wideFeatures: workspace.pointersTo(wide),
      wideCount: wide.length,
      histogramBytes: this.bytes,
      scratch: workspace.reserve(Uint8Array, workspace.seats * scratchBytes(panelWidth)).byteOffset,
      scratchBytes: scratchBytes(panelWidth),
    });

    const slotBytes = partition.shards * this.bytes;
    const slots = Math.floor(poolBytes(input, slotBytes, partition.shards) / slotBytes) || 0;
    const pool = workspace.reserve(Uint8Array, slots * slotBytes).byteOffset;
    this.all = Array.from({ length: slots }, (_, slot) => pool + slot * slotBytes);
    this.free = this.all.toReversed();
    workspace.run('packLanes', Math.ceil(trainCount / blockRows), this.plan.pointer, trainCount);
  }

  releaseAll(): void {
    this.free = this.all.toReversed();
  }

  isExhausted(): boolean {
    return this.free.length === 0 && this.all.length > 0;
  }

  /** Returns 0 when the pool is empty. */
  take(): number {
    return this.free.pop() ?? 0;
  }

  release(histogram: number): void {
    if (histogram) this.free.push(histogram);
  }

  build(jobs: number, count: number): void {
    this.rows.workspace.run('buildHistograms', this.rows.partition.shards, this.plan.pointer, jobs, count);
  }
}
