import {
  blockRows,
  codeBits,
  FeatureLayout,
  HistogramPlan,
  Lane,
  laneBytes,
  pairBytes,
} from '../../kernels/generated/bindings';
import { reserveOverhead, type Workspace } from '../../kernels/workspace';
import { type BinnedFeature, binCount } from '../binned';
import type { TrainingRows } from '../rows';
import type { LayoutPlan, LearnerInput } from '../trainer';

/** What a byte can hold. */
const laneCodes = 256;
/** One cache line. */
const maxPanelWidth = 64;
/** A node that finds its pool empty is summed another way, which is slower but gives the same cuts. */
const mostBytes = { kept: 192e6, parts: 32e6 };
const mostParts = 32;
const fewestKeptRows = 64;

function scratchBytes(panelWidth: number): number {
  const gathered = blockRows * (pairBytes + maxPanelWidth);
  return panelWidth * laneBytes + Math.max(gathered, 2 ** codeBits * pairBytes) + reserveOverhead;
}

/** The bytes of each pool. A level's histograms are kept until the next level has used them. */
function poolBytes({ data, settings }: LearnerInput, bytes: number, shards: number): typeof mostBytes {
  const leaves = settings.maxLeaves || Number.POSITIVE_INFINITY;
  const widestLevel = Math.min(2 ** (settings.maxDepth - 1), leaves, data.split.train.length / fewestKeptRows);
  return {
    kept: Math.min((Math.ceil(widestLevel) + 1) * bytes, mostBytes.kept),
    parts: Math.min(mostParts * shards * bytes, shards * mostBytes.parts),
  };
}

export function histogramBytesNeeded(
  input: LearnerInput,
  binCounts: number[],
  { threads, shards }: LayoutPlan,
): number {
  const features = binCounts.length;
  const panels = Math.ceil(features / maxPanelWidth);
  const panelBytes = input.data.split.train.length * Math.min(maxPanelWidth, features + 15) + reserveOverhead;
  const { kept, parts } = poolBytes(input, binCounts.reduce((sum, bins) => sum + bins, 0) * pairBytes, shards);
  return panels * panelBytes + kept + parts + threads * scratchBytes(maxPanelWidth) + features * 64 + 4096;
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

/** Stretches of memory of one size, each named by its pointer. */
class Pool {
  private readonly all: number[];
  private free: number[] = [];

  constructor(workspace: Workspace, bytes: number, slotBytes: number) {
    const slots = Math.floor(bytes / slotBytes) || 0;
    const first = workspace.reserve(Uint8Array, slots * slotBytes).byteOffset;
    this.all = Array.from({ length: slots }, (_, slot) => first + slot * slotBytes);
    this.releaseAll();
  }

  /** Returns 0 when none is free. */
  take(): number {
    return this.free.pop() ?? 0;
  }

  release(slot: number): void {
    if (slot) this.free.push(slot);
  }

  releaseAll(): void {
    this.free = this.all.toReversed();
  }
}

function describe(layout: FeatureLayout, rank: number, feature: BinnedFeature): void {
  const { column, valueBins, edges, sparse } = feature;
  layout.rank = rank;
  layout.column = column.byteOffset;
  layout.binBytes = column.BYTES_PER_ELEMENT;
  layout.valueBins = valueBins;
  layout.bins = binCount(feature);
  layout.isCategory = edges ? 0 : 1;
  layout.positions = sparse?.positions.byteOffset ?? 0;
  layout.filled = sparse?.positions.length ?? 0;
  layout.zeroBin = sparse?.zeroBin ?? 0;
}

/** The row-major copy of the bins, and room for the histograms that are built from it. */
export class Histograms {
  /** By rank. */
  readonly layouts: FeatureLayout[];
  readonly plan: HistogramPlan;
  /** Of the features that have histograms; 0 without any. */
  readonly meanBins: number;
  /** Histograms that children will subtract from. */
  readonly kept: Pool;
  /** Each slot holds a histogram for every shard. */
  readonly parts: Pool;

  /** `ranked` lists the features to sum. */
  constructor(input: LearnerInput, rows: TrainingRows, pairs: number, ranked: number[]) {
    const { workspace, trainCount, partition } = rows;
    const layouts = workspace.records(FeatureLayout, ranked.length);
    for (const [rank, feature] of ranked.entries()) describe(layouts[rank], rank, rows.features[feature]);
    let histogramBytes = 0;
    const place = (layout: FeatureLayout): void => {
      layout.offset = histogramBytes;
      histogramBytes += layout.bins * pairBytes;
    };

    // Spreading a shared lane costs each node as much as adding that many rows, so small tables share less.
    const narrowCounts = layouts.map(({ positions, binBytes, bins }) => (positions || binBytes > 1 ? Infinity : bins));
    const groups = bundle(narrowCounts, Math.min(laneCodes, trainCount / 64));
    const evenWidth = groups.length / Math.ceil(groups.length / maxPanelWidth);
    const panelWidth = evenWidth > 8 ? 16 * Math.ceil(evenWidth / 16) : 8;
    const lanes = workspace.records(Lane, groups.length);
    let panel = 0;
    for (const [index, group] of groups.entries()) {
      if (index % panelWidth === 0) panel = workspace.reserve(Uint8Array, trainCount * panelWidth).byteOffset;
      for (const [digit, rank] of group.entries()) {
        place(layouts[rank]);
        layouts[rank].next = layouts[group[digit + 1]]?.pointer ?? 0;
      }
      lanes[index].codes = panel + (index % panelWidth);
      lanes[index].first = layouts[group[0]].pointer;
      lanes[index].codeCount = group.reduce((product, rank) => product * layouts[rank].bins, 1);
      lanes[index].bytes = histogramBytes - layouts[group[0]].offset;
    }
    const wide = layouts.filter(({ binBytes }) => binBytes > 1);
    for (const layout of wide) place(layout);
    this.layouts = layouts;
    this.meanBins = histogramBytes / pairBytes / layouts.filter(({ positions }) => !positions).length || 0;
    this.plan = workspace.record(HistogramPlan, {
      rows: partition.pointer,
      pairs,
      panelWidth,
      lanes: lanes[0]?.pointer ?? 0,
      laneCount: lanes.length,
      wideFeatures: workspace.pointersTo(wide),
      wideCount: wide.length,
      histogramBytes,
      scratch: workspace.reserve(Uint8Array, workspace.seats * scratchBytes(panelWidth)).byteOffset,
      scratchBytes: scratchBytes(panelWidth),
    });
    const pools = poolBytes(input, histogramBytes, partition.shards);
    this.kept = new Pool(workspace, pools.kept, histogramBytes);
    this.parts = new Pool(workspace, pools.parts, partition.shards * histogramBytes);
    workspace.run('packLanes', Math.ceil(trainCount / blockRows), this.plan.pointer, trainCount);
  }
}
