import { blockRows, FeatureLayout, HistogramPlan, Lane, laneBytes, pairBytes } from '../../kernels/generated/bindings';
import { reserveOverhead } from '../../kernels/workspace';
import { binCount } from '../bins';
import type { Setup } from '../recipe';
import type { TrainingRows } from '../rows';

const smallestHistogramRows = 64;
/** One cache line. */
const maxPanelWidth = 64;
/** Nodes that find the pool empty are searched straight from their rows, which is slower but gives the same cuts. */
const poolBytesPerShard = 96e6;
const maxPoolBytes = 384e6;

function scratchBytes(panelWidth: number): number {
  return panelWidth * laneBytes + blockRows * (pairBytes + panelWidth);
}

/** A level's histograms are kept until the next level has used them. Each takes `slotBytes`: a part per shard. */
function poolBytes({ data, settings }: Setup, slotBytes: number, shards: number): number {
  const widestLevel = Math.min(2 ** (settings.maxDepth - 1), data.split.train.length / smallestHistogramRows);
  return Math.min((Math.ceil(widestLevel) + 1) * slotBytes, shards * poolBytesPerShard, maxPoolBytes);
}

export function histogramBytesNeeded(setup: Setup, threads: number, shards: number): number {
  const features = setup.data.pipeline.features.length;
  const panels = Math.ceil(features / maxPanelWidth);
  const panelBytes = setup.data.split.train.length * Math.min(maxPanelWidth, features + 15) + reserveOverhead;
  const pool = poolBytes(setup, shards * features * 256 * pairBytes, shards);
  return panels * panelBytes + pool + threads * scratchBytes(maxPanelWidth) + features * 64 + 4096;
}

/** Groups features so that the product of each group's bin counts stays within `limit`: first fit, largest first. */
export function bundle(binCounts: number[], limit: number): number[][] {
  const useful = [...binCounts.keys()].filter((feature) => binCounts[feature] > 1);
  const lanes: { features: number[]; codes: number }[] = [];
  let open: typeof lanes = [];
  for (const feature of useful.sort((first, second) => binCounts[second] - binCounts[first])) {
    let lane = open.find(({ codes }) => codes * binCounts[feature] <= limit);
    if (!lane) {
      lane = { features: [], codes: 1 };
      lanes.push(lane);
      open.push(lane);
    }
    lane.features.push(feature);
    lane.codes *= binCounts[feature];
    if (lane.codes * 2 > limit) open = open.filter((other) => other !== lane);
  }
  return lanes.map(({ features }) => features);
}

/** The row-major copy of the bins, and a pool of histograms to build from it. A histogram is named by its pointer. */
export class Histograms {
  /** By feature. */
  readonly layouts: FeatureLayout[];
  readonly bytes: number;
  /** A node with fewer rows is cheaper to search straight from them. */
  readonly minRows: number;
  private readonly rows: TrainingRows;
  private readonly plan: HistogramPlan;
  private readonly lanes: { features: number[]; pointer: number }[];
  private readonly activeLanes: Uint32Array;
  private readonly all: number[];
  private free: number[] = [];

  constructor(setup: Setup, rows: TrainingRows, pairs: number) {
    const { workspace, features, trainCount, partition } = rows;
    const binCounts = features.map(binCount);
    this.rows = rows;
    this.layouts = workspace.records(FeatureLayout, features.length);
    let offset = 0;
    for (const [feature, { column, valueBins, edges }] of features.entries()) {
      const bins = binCounts[feature];
      Object.assign(this.layouts[feature], { column: column.byteOffset, valueBins, bins, isCategory: !edges, offset });
      offset += bins * pairBytes;
    }
    this.bytes = offset;
    this.minRows = Math.max(smallestHistogramRows, offset / pairBytes / features.length);

    // Spreading a shared lane costs each node as much as adding that many rows, so small tables share less.
    const groups = bundle(binCounts, Math.min(256, trainCount / 64));
    const panelWidth = 16 * Math.ceil(groups.length / Math.ceil(groups.length / maxPanelWidth) / 16) || 16;
    const records = workspace.records(Lane, groups.length);
    let panel = 0;
    this.lanes = groups.map((group, index) => {
      if (index % panelWidth === 0) panel = workspace.reserve(Uint8Array, trainCount * panelWidth).byteOffset;
      for (let digit = 1; digit < group.length; digit++) {
        this.layouts[group[digit - 1]].next = this.layouts[group[digit]].pointer;
      }
      const codes = group.reduce((product, feature) => product * binCounts[feature], 1);
      Object.assign(records[index], { panel, byte: index % panelWidth, first: this.layouts[group[0]].pointer, codes });
      return { features: group, pointer: records[index].pointer };
    });
    this.activeLanes = workspace.reserve(Uint32Array, groups.length);
    this.plan = workspace.record(HistogramPlan, {
      rows: partition.pointer,
      pairs,
      panelWidth,
      lanes: this.activeLanes.byteOffset,
      histogramBytes: this.bytes,
      scratch: workspace.reserve(Uint8Array, workspace.seats * scratchBytes(panelWidth)).byteOffset,
      scratchBytes: scratchBytes(panelWidth),
    });

    const slotBytes = partition.shards * this.bytes;
    const slots = Math.floor(poolBytes(setup, slotBytes, partition.shards) / slotBytes) || 0;
    const pool = workspace.reserve(Uint8Array, slots * slotBytes).byteOffset;
    this.all = Array.from({ length: slots }, (_, slot) => pool + slot * slotBytes);
    this.beginTree(() => true);
    workspace.run('packLanes', Math.ceil(trainCount / blockRows), this.plan.pointer, trainCount);
  }

  /** Empties the pool. Until the next call, only the offered features are sure to be summed. */
  beginTree(isOffered: (feature: number) => boolean): void {
    let count = 0;
    for (const { features, pointer } of this.lanes) if (features.some(isOffered)) this.activeLanes[count++] = pointer;
    this.plan.laneCount = count;
    this.free = this.all.toReversed();
  }

  isExhausted(): boolean {
    return this.free.length === 0;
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
